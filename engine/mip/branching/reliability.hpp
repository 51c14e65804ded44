#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/random.hpp"
#include "engine/mip/branching/pseudocosts.hpp"
#include "engine/mip/settings.hpp"

namespace weir {

/// Reliability branching (Achterberg, Koch and Martin, 2005): rates the fractional columns by their pseudocosts, and
/// tries the children of the best while those rest on few samples. With no samples wanted it is pseudocost branching,
/// and with endless ones strong branching.
class ReliabilityBranching final : public BranchingRule {
 public:
  ReliabilityBranching(const Pseudocosts& pseudocosts, BranchingMethod method, std::int32_t nesting,
                       std::uint64_t seed);

  std::optional<Branching> branch(NodeView& node, Lookahead& lookahead) override;
  /// Allows the trials their share of a root that another worker has solved.
  void credit(std::int64_t work) { credited_work_ = work; }

 private:
  struct Candidate {
    Col column;
    double score;
    double down_bound = -kInfinity;
    double up_bound = -kInfinity;
  };

  void rate_candidates(const NodeView& node);
  std::int32_t wanted_samples(const NodeView& node) const;
  bool is_reliable(const Candidate& candidate, std::int32_t samples) const;
  void try_children(Candidate& candidate, NodeView& node, Lookahead& lookahead);
  Branching children_of(const Candidate& candidate, const NodeView& node) const;

  const Pseudocosts& pseudocosts_;
  BranchingMethod method_;
  std::int32_t nesting_;
  Random random_;
  std::vector<Candidate> candidates_;
  std::int64_t credited_work_ = 0;
  std::int64_t trial_work_ = 0;
  std::int64_t node_count_ = 0;
  std::int64_t node_iterations_ = 0;
};

/// Branches on the column that is farthest from a whole number. It needs no LP optimum, only a point.
Branching branch_most_fractional(const NodeView& node);

}  // namespace weir
