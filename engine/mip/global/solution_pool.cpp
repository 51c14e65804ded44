#include "engine/mip/global/solution_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/scoped_timer.hpp"

namespace weir {

SolutionPool::SolutionPool(const MipTask& task, SearchFrame& search, Budget& budget, Statistics& statistics)
    : task_(task), search_(search), budget_(budget), statistics_(statistics), repair_(task, budget, statistics) {}

SubmitResult SolutionPool::submit(std::vector<double> values, std::string_view source) {
  const RepairOutcome outcome = repair_.make_feasible(values);
  if (outcome == RepairOutcome::kInfeasible) return {Verdict::kInfeasible};
  if (outcome == RepairOutcome::kFailed) return {Verdict::kRejected};
  if (task_.lazy_constraints != nullptr) {
    const ScopedTimer callback(budget_, "lazy constraints");
    if (!task_.lazy_constraints->accept(values)) return {Verdict::kRejected};
  }
  if (task_.proof != nullptr) {
    const bool improves = solutions_.empty() || minimised_objective(task_.problem, values) < solutions_[0].objective;
    if (improves && !task_.proof->make_exact(values)) return {Verdict::kRejected};
  }
  return keep(std::move(values), source);
}

SubmitResult SolutionPool::complete(std::vector<double> values, std::string_view source) {
  repair_.complete(values);
  return submit(std::move(values), source);
}

bool SolutionPool::has_room_for(double objective) const {
  return objective < task_.cutoff &&
         (count_of(solutions_) < task_.settings.pool_size || objective < solutions_.back().objective);
}

SubmitResult SolutionPool::keep(std::vector<double> values, std::string_view source) {
  const double objective = minimised_objective(task_.problem, values);
  const auto is_same = [&](const MipSolution& other) {
    const auto near = [&](double a, double b) { return std::abs(a - b) <= task_.settings.tolerances.feasibility; };
    return std::ranges::equal(other.values.vector(), values, near);
  };
  if (!has_room_for(objective)) return {Verdict::kFeasible, objective};
  if (const auto twin = std::ranges::find_if(solutions_, is_same); twin != solutions_.end()) {
    // With large costs, a difference within the tolerance can still be worth much.
    if (objective > twin->objective - task_.settings.tolerances.feasibility) return {Verdict::kFeasible, objective};
    solutions_.erase(twin);
  }

  const bool improves = solutions_.empty() || objective < solutions_.front().objective;
  const auto place = std::ranges::upper_bound(solutions_, objective, {}, &MipSolution::objective);
  solutions_.insert(place, {objective, Array<Col, double>(std::move(values))});
  if (count_of(solutions_) > task_.settings.pool_size) solutions_.pop_back();
  if (!improves) return {Verdict::kFeasible, objective};
  ++improvement_count_;
  statistics_.add("solutions." + std::string(source), 1);
  const ShownActivity finder(search_, source);
  search_.improve(task_.proof != nullptr ? task_.proof->incumbent() : objective);
  return {Verdict::kNewIncumbent, objective};
}

}  // namespace weir
