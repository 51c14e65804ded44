#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include <weir/search.hpp>

#include "engine/piecewise/range_relaxation.hpp"
#include "engine/piecewise/split_history.hpp"

namespace weir {

/// A node that has been branched on: what it restricts beyond its parent.
struct RangeFork {
  std::shared_ptr<const RangeFork> parent;
  std::vector<Restriction> restrictions;
  std::int32_t depth = 0;
  double bound = 0;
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

  /// `heuristic` is called while the relaxation holds the optimum of a node that is still open.
  void set_heuristic(std::function<void()> heuristic) { heuristic_ = std::move(heuristic); }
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
  Choice choose(double bound);
  void probe(Choice& choice, double bound);
  void branch(const Choice& choice, double bound);

  RangeRelaxation& relaxation_;
  Search<RangeNode>& search_;
  ProbingEffort effort_;
  std::function<void()> heuristic_;
  SplitHistory history_;
  std::vector<PieceRange> root_ranges_;
  std::vector<std::shared_ptr<const RangeFork>> path_;
  std::vector<Restriction> imposed_;  ///< at the node in hand
  std::vector<Restriction> narrower_;
  std::vector<Split> splits_;
  std::vector<Choice> choices_;
};

}  // namespace weir
