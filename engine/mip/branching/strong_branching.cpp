#include "engine/mip/branching/strong_branching.hpp"

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"

namespace weir {

Lookahead::Trial StrongBranching::try_child(const BoundChange& change, std::int64_t iteration_limit) {
  require_valid(change, context_.problem());
  const ScopedTimer timer(context_.budget(), "strong branching");
  if (trial_count_++ == 0) {
    context_.relaxation().pass_bounds();
    context_.relaxation().save();
  }
  const BoundLiteral branch = literal_of(change);
  const std::int32_t trail_size = context_.domain().trail_size();
  const bool consistent = context_.decide(branch) && context_.propagate();
  const std::int32_t inferences = std::max(0, context_.domain().trail_size() - trail_size - 1);
  const Trial trial = consistent ? solve_child(branch, iteration_limit) : refuted(branch, false);
  context_.knowledge().pseudocosts.record_effect(branch.variable, inferences, trial.bound == kInfinity);
  context_.propagation().backtrack(trail_size);
  return trial;
}

/// A child whose contradiction cannot be proved becomes a node like any other.
Lookahead::Trial StrongBranching::refuted(const BoundLiteral& branch, bool by_lp) {
  if (context_.proof() == nullptr || context_.proof()->refute(branch, by_lp)) return {kInfinity, kInfinity};
  return {-kInfinity, context_.objective()};
}

Lookahead::Trial StrongBranching::solve_child(const BoundLiteral& branch, std::int64_t iteration_limit) {
  const LpOutcome outcome = context_.solve_lp(iteration_limit);
  const LpSolver& lp = context_.lp();
  const double parent = context_.objective();
  Trial trial{std::max(parent, lp.bound() - context_.relaxation().objective_error()), std::max(parent, lp.objective())};
  const double distance = branch.value - sign_of(branch.variable) * context_.values()[column_index(branch.variable)];
  if (lp.status() != Status::kInfeasible && distance > context_.tolerances().integrality &&
      std::isfinite(trial.estimate - parent)) {
    context_.knowledge().pseudocosts.record_gain(branch.variable, std::min(trial.estimate, context_.cutoff()) - parent,
                                                 distance);
  }
  if (context_.proof() != nullptr) trial.bound = -kInfinity;
  if (outcome == LpOutcome::kCutOff) trial = refuted(branch, true);
  if (outcome == LpOutcome::kOptimal && context_.is_integral(lp.values())) context_.submit(lp.values(), "branching");
  context_.relaxation().restore();
  return trial;
}

}  // namespace weir
