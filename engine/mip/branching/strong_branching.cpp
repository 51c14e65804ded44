#include "engine/mip/branching/strong_branching.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"

namespace weir {

void require_valid(const BoundChange& change, const WorkingProblem& problem) {
  if (!problem.columns().contains(change.column)) throw InputError("a bound change", "its column is not a working one");
  if (!std::isfinite(change.value)) throw InputError("a bound change", "its value is not finite");
}

Branching split_at(Col column, double value, Direction first) {
  Branching children(2);
  children[first == Direction::kDown ? 0 : 1].changes = {{column, Side::kUpper, std::floor(value)}};
  children[first == Direction::kDown ? 1 : 0].changes = {{column, Side::kLower, std::floor(value) + 1}};
  return children;
}

Lookahead::Trial StrongBranching::try_child(const BoundChange& change, std::int64_t iteration_limit) {
  require_valid(change, state_.problem());
  const ScopedTimer timer(state_.run().budget, "strong branching");
  if (trial_count_++ == 0) {
    state_.relaxation().pass_bounds();
    state_.relaxation().save();
  }
  const Floor branch = floor_of(change);
  const std::int32_t trail_size = state_.domain().trail_size();
  const bool consistent = state_.choose(branch) && state_.propagate();
  const std::int32_t inferences = std::max(0, state_.domain().trail_size() - trail_size - 1);
  const Trial trial = consistent ? solve_child(branch, iteration_limit) : Trial{kInfinity, kInfinity};
  state_.pseudocosts().record_effect(branch.variable, inferences, trial.bound == kInfinity);
  state_.propagator().backtrack(trail_size);
  return trial;
}

Lookahead::Trial StrongBranching::solve_child(const Floor& branch, std::int64_t iteration_limit) {
  const LpVerdict verdict = state_.solve_lp(iteration_limit);
  const LpSolver& lp = state_.lp();
  const double parent = state_.objective();
  Trial trial{std::max(parent, lp.bound()), std::max(parent, lp.objective())};
  const double distance = branch.value - sign_of(branch.variable) * state_.values()[column_index(branch.variable)];
  if (lp.status() != Status::kInfeasible && distance > kIntegralityTolerance &&
      std::isfinite(trial.estimate - parent)) {
    state_.pseudocosts().record_gain(branch.variable, std::min(trial.estimate, state_.cutoff()) - parent, distance);
  }
  if (verdict == LpVerdict::kClosed) trial = {kInfinity, kInfinity};
  if (verdict == LpVerdict::kOptimal && state_.is_integral(lp.values())) state_.offer(lp.values(), "branching");
  state_.relaxation().restore();
  return trial;
}

}  // namespace weir
