#include "engine/mip/global/solution_repair.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "engine/lp/driver/native_link.hpp"
#include "engine/mip/model/feasibility.hpp"
#include "engine/presolve/presolve.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr std::int32_t kEntriesWorthPresolving = 2000;
// A value this near to a decimal of three places has missed it only by rounding, or by the safety margin of a cut.
constexpr double kDecimalScale = 1000;
constexpr double kNoise = 1e-8;

}  // namespace

RepairOutcome SolutionRepair::make_feasible(std::vector<double>& values) {
  std::vector<double> given = task_.disjunctions != nullptr ? values : std::vector<double>();
  const RepairOutcome outcome = meet_rows(values);
  if (outcome != RepairOutcome::kFeasible || !breaks_disjunction(values)) return outcome;
  if (breaks_disjunction(given) || !repair_within_alternatives(given)) return RepairOutcome::kFailed;
  values = std::move(given);
  return RepairOutcome::kFeasible;
}

void SolutionRepair::complete(std::vector<double>& values) {
  round_into_bounds(values);
  lp_.reset();  // from a cold start the fixed columns stay nonbasic, and so exact
  solve_for_continuous(values);
}

RepairOutcome SolutionRepair::meet_rows(std::vector<double>& values) {
  const ScopedTimer timer(budget_, "check solution");
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return RepairOutcome::kFailed;
  round_into_bounds(values);
  if (!is_feasible(values) && !repair_by_presolve(values)) {
    if (solve_for_continuous(values) == Status::kInfeasible) return RepairOutcome::kInfeasible;
    remove_noise(values);  // large coefficients magnify it beyond the tolerance
    if (!is_feasible(values)) return RepairOutcome::kFailed;
  }
  remove_noise(values);
  return RepairOutcome::kFeasible;
}

void SolutionRepair::round_into_bounds(std::vector<double>& values) const {
  const ProblemArrays& problem = task_.problem;
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    double lower = problem.column_lower[column];
    double upper = problem.column_upper[column];
    if (problem.is_integer(column)) {
      values[column] = std::round(values[column]);
      lower = task_.settings.tolerances.ceil(lower);
      upper = task_.settings.tolerances.floor(upper);
    }
    values[column] = std::min(std::max(values[column], lower), upper) + 0.0;  // no negative zero
  }
}

/// Turns 40.000000001 into 40, if the point stays feasible.
void SolutionRepair::remove_noise(std::vector<double>& values) {
  std::vector<double> clean = values;
  for (double& value : clean) {
    const double decimal = std::round(value * kDecimalScale) / kDecimalScale;
    if (std::abs(decimal - value) <= kNoise) value = decimal;
  }
  round_into_bounds(clean);
  if (clean != values && is_feasible(clean)) values = std::move(clean);
}

bool SolutionRepair::is_feasible(std::span<const double> values) {
  const ProblemArrays& problem = task_.problem;
  const double tolerance = task_.settings.tolerances.feasibility;
  budget_.charge(problem.matrix.entry_count() / 2 + 4 * problem.column_count());
  if (!satisfies_rows(problem, values, tolerance)) return false;
  const auto holds = [&](const Inequality& row) { return satisfies(row.view(), values, tolerance); };
  return task_.lazy_constraints == nullptr || std::ranges::all_of(task_.lazy_constraints->known(), holds);
}

/// With the integers fixed, presolve leaves a far smaller LP. A solution from it is checked, but its verdict of
/// infeasibility is not relied on.
bool SolutionRepair::repair_by_presolve(std::vector<double>& values) try {
  const bool is_worthwhile = !lp_ && task_.problem.matrix.entry_count() >= kEntriesWorthPresolving;
  if (!is_worthwhile || task_.lazy_constraints != nullptr) return false;
  ProblemArrays fixed = task_.problem;
  for (std::int32_t column = 0; column < fixed.column_count(); ++column) {
    if (fixed.is_integer(column)) fixed.column_lower[column] = fixed.column_upper[column] = values[column];
  }
  fixed.types.clear();
  const Presolved presolved = presolve(fixed, task_.settings.presolve, budget_);
  if (presolved.status == PresolveStatus::kInfeasible) return false;
  LpSolver lp(presolved.reduced, task_.settings.options);
  if (NativeLink::solve(lp, budget_) != Status::kOptimal) return false;
  std::vector<double> repaired = presolved.restore(lp.values());
  round_into_bounds(repaired);
  if (has_huge(repaired) || !is_feasible(repaired)) return false;
  statistics_.add("repairs", 1);
  values = std::move(repaired);
  return true;
} catch (const Interrupted&) {
  return false;
}

bool SolutionRepair::breaks_disjunction(std::span<const double> values) const {
  return task_.disjunctions != nullptr && !task_.disjunctions->violated(values).empty();
}

/// For a point that met the disjunctions until it was repaired. Other alternatives might beat a result that is worse
/// than that point, so such a result does not count.
bool SolutionRepair::repair_within_alternatives(std::vector<double>& values) {
  const double before = minimised_objective(task_.problem, values);
  ProblemArrays narrowed = task_.problem;
  for (const auto [column, lower, upper] : task_.disjunctions->met_by(values)) {
    const std::int32_t j = to_int(column);
    narrowed.column_lower[j] = std::max(narrowed.column_lower[j], lower);
    narrowed.column_upper[j] = std::min(narrowed.column_upper[j], upper);
  }
  lp_.emplace(narrowed, task_.settings.options);
  round_into_bounds(values);
  solve_for_continuous(values);
  lp_.reset();
  remove_noise(values);
  return is_feasible(values) && !breaks_disjunction(values) &&
         minimised_objective(task_.problem, values) <=
             before + task_.settings.tolerances.feasibility * std::max(1.0, std::abs(before));
}

Status SolutionRepair::solve_for_continuous(std::vector<double>& values) {
  const ProblemArrays& problem = task_.problem;
  if (std::ranges::count(problem.types, VariableType::kInteger) == problem.column_count()) return Status::kInfeasible;
  if (!lp_) lp_.emplace(problem, task_.settings.options);
  LpSolver& lp = *lp_;
  if (task_.lazy_constraints != nullptr) {
    const std::span<const Inequality> known = task_.lazy_constraints->known();
    for (const Inequality& row : known.subspan(lp.row_count() - problem.row_count())) append_row(lp, row.view());
  }
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (problem.is_integer(column)) lp.set_bounds(Col{column}, values[column], values[column]);
  }
  statistics_.add("repairs", 1);
  const Status status = NativeLink::solve(lp, budget_);
  if (status == Status::kInfeasible) return status;
  if (status != Status::kOptimal && status != Status::kUnbounded) return Status::kUnknown;
  std::ranges::copy(lp.values(), values.begin());
  round_into_bounds(values);
  return status;
}

}  // namespace weir
