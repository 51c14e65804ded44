#pragma once

#include <cstdint>

#include "engine/mip/branching/children.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Solves the LPs of trial children of the current node, with propagation. Each trial also feeds the pseudocosts,
/// conflict analysis and, if its optimum is integral, the solution pool. It lives for one branching decision.
class StrongBranching final : public Lookahead {
 public:
  explicit StrongBranching(NodeContext& context) : context_(context) {}

  Trial try_child(const BoundChange& change, std::int64_t iteration_limit) override;
  std::int64_t trial_count() const { return trial_count_; }

 private:
  Trial refuted(const BoundLiteral& branch, bool by_lp);
  Trial solve_child(const BoundLiteral& branch, std::int64_t iteration_limit);

  NodeContext& context_;
  std::int64_t trial_count_ = 0;
};

}  // namespace weir
