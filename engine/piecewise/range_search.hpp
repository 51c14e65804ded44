#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "engine/piecewise/range_relaxation.hpp"
#include "engine/piecewise/split_history.hpp"
#include "engine/search/divided_search.hpp"

namespace weir {

/// A node that has been branched on: what it restricts beyond its parent.
struct RangeFork {
  std::shared_ptr<const RangeFork> parent;
  std::vector<Restriction> restrictions;
  std::int32_t depth = 0;
  double optimum = 0;  ///< of its relaxation
};

/// An open node: one side of a split, or the root if it has no parent.
struct RangeNode {
  std::shared_ptr<const RangeFork> parent;
  Split split;
  bool is_right = false;
  bool was_probed = false;
};

/// How hard to look for a good split.
struct ProbingEffort {
  std::int32_t splits = 4;    ///< the most whose children are solved at one node
  std::int32_t reliable = 0;  ///< observations after which a pseudo-cost replaces that; 0 for never
};

/// Branch and bound on ranges of pieces. Splits are ranked by pseudo-costs, and the best are probed.
///
/// Invariant: the relaxation holds the restrictions of `path_`, with a `save` before each fork. So every node starts
/// from the optimum of its nearest ancestor on that path.
class RangeSearch {
 public:
  /// The caller pushes the root. At its end, the search takes its restrictions back.
  RangeSearch(RangeRelaxation& relaxation, Search<RangeNode>& search, ProbingEffort effort);
  RangeSearch(const RangeSearch&) = delete;
  RangeSearch& operator=(const RangeSearch&) = delete;
  ~RangeSearch();

  /// `interlude` is called whenever the relaxation holds a new optimum of a node that is still open, to look for
  /// solutions elsewhere. Returning false leaves the node unsolved.
  void set_interlude(std::function<bool()> interlude) { interlude_ = std::move(interlude); }
  /// Works on one node. Returns false if the search is over.
  bool step();
  /// Those of the root after its narrowing. No solution outside them is worth finding.
  const std::vector<PieceRange>& root_ranges() const { return root_ranges_; }

 private:
  /// A split with what is known of its two children.
  struct Choice {
    Split split;
    std::array<double, 2> bounds{};
    double score = 0;
    bool was_probed = false;
  };

  void move_to(const std::shared_ptr<const RangeFork>& fork);
  Restriction side_of(const Split& split, bool is_right) const;
  void impose(const Restriction& restriction);
  bool process(const RangeNode& node, double bound);
  bool stays_open(double& bound);
  bool tighten(double& bound);
  Choice choose();
  void record(const Split& split, bool is_right, double parent, double child);
  void probe(Choice& choice);
  void branch(const Choice& choice);

  RangeRelaxation& relaxation_;
  Search<RangeNode>& search_;
  ProbingEffort effort_;
  std::function<bool()> interlude_;
  SplitHistory history_;
  std::vector<PieceRange> root_ranges_;
  std::vector<std::shared_ptr<const RangeFork>> path_;
  /// Of the forks that exist. Open nodes may keep some beyond the end of this search.
  std::shared_ptr<std::int64_t> fork_bytes_ = std::make_shared<std::int64_t>(0);
  std::int64_t counted_bytes_ = 0;
  double optimum_ = 0;                ///< of the relaxation at the node in hand, whose inherited bound may be higher
  std::vector<Restriction> imposed_;  ///< at the node in hand
  std::vector<Restriction> narrower_;
  std::vector<Split> splits_;
  std::vector<Choice> choices_;
};

}  // namespace weir
