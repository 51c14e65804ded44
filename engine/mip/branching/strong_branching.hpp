#pragma once

#include <cstdint>

#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// Throws `InputError` unless a plug-in's bound change names a working column and a number.
void require_valid(const BoundChange& change, const WorkingProblem& problem);

/// Tries children of the node in hand, with propagation. Each trial also feeds the pseudocosts, the conflicts and, if
/// its optimum is integral, the incumbents. It lives for one branching decision.
class StrongBranching final : public Lookahead {
 public:
  explicit StrongBranching(NodeState& state) : state_(state) {}

  Trial try_child(const BoundChange& change, std::int64_t iteration_limit) override;
  std::int64_t trial_count() const { return trial_count_; }

 private:
  Trial solve_child(const Floor& branch, std::int64_t iteration_limit);

  NodeState& state_;
  std::int64_t trial_count_ = 0;
};

}  // namespace weir
