// The entry to the LP solver, with the checks and second attempts that extreme numbers need. From here a solve goes
// down through
//
//     presolved_solve.cpp         presolve and postsolve, around an `LpSolver`
//     lp_solver.cpp               scaling, and the translation of the answer
//     huge_bounds.cpp             if there are any: enforces them only as needed
//     method_selector.cpp         simplex, interior_methods.cpp or concurrent_solve.cpp
//     ../simplex/simplex.cpp      the dual and primal simplex, and the final check

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <weir/check.hpp>
#include <weir/error.hpp>
#include <weir/lp_result.hpp>
#include <weir/options.hpp>
#include <weir/problem_arrays.hpp>
#include <weir/solve_lp.hpp>

#include "core/nested_solve.hpp"
#include "core/numerics/tolerances.hpp"
#include "engine/certify/check.hpp"
#include "engine/certify/sums.hpp"
#include "engine/lp/driver/column_shift.hpp"
#include "engine/lp/driver/false_ray.hpp"
#include "engine/lp/driver/presolved_solve.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/huge_bounds.hpp"
#include "engine/problem/objective.hpp"
#include "engine/stages/stages.hpp"

namespace weir {
namespace {

/// The result, with the totals of all stages.
LpResult reported(LpResult result, Budget& budget) {
  result.statistics.set("iterations", budget.iterations());
  budget.report(result);
  return result;
}

/// Scaling cannot bring coefficients and costs beyond this, or its inverse, near to 1.
constexpr double kExtreme = 1e12;

bool is_extreme(double number) {
  return number != 0 && (std::abs(number) > kExtreme || std::abs(number) < 1 / kExtreme);
}

/// Whether some numbers are so large or so small that rounding can defeat the tests of the simplex method.
bool has_extreme_numbers(const ProblemArrays& arrays) {
  return has_huge(arrays.column_lower) || has_huge(arrays.column_upper) || has_huge(arrays.row_lower) ||
         has_huge(arrays.row_upper) || std::ranges::any_of(arrays.cost, is_extreme) ||
         std::ranges::any_of(arrays.matrix.values, is_extreme);
}

/// A solve that gives no verdict which `check` rejects. If the first answer fails, it solves again without scaling. If
/// that fails too, it ends with `StopReason::kNumerics`.
class CheckedSolve {
 public:
  CheckedSolve(const Problem& problem, const Options& options, const Control& control)
      : problem_(problem), arrays_(problem.arrays()), options_(options), budget_(control) {
    arrays_.types.clear();
  }

  LpResult run() {
    std::optional<LpResult> answer = attempt(options_);
    if (!answer && options_.is_on("lp.scaling")) answer = attempt(Options(options_).set("lp.scaling", "off"));
    if (!answer) budget_.stop(StopReason::kNumerics);
    return reported(answer ? std::move(*answer) : std::move(fallback_), budget_);
  }

 private:
  /// A result whose certificate holds for the original problem, or nothing.
  std::optional<LpResult> attempt(const Options& options) {
    const bool is_first = attempts_++ == 0;
    if (!is_first && budget_.spent()) return std::nullopt;
    LpResult result = solve_with_presolve(arrays_, options, main_control(budget_));
    absorb_counted(budget_, result);
    if (result.stop_reason == StopReason::kNone && check(problem_, result).fault.empty()) return result;
    if (is_first) keep_as_fallback(std::move(result));
    return std::nullopt;
  }

  void keep_as_fallback(LpResult result) {
    fallback_.method = result.method;
    fallback_.statistics = result.statistics;
    if (budget_.spent()) fallback_.bound = result.bound;
    if (!result.has_solution()) return;
    result.status = Status::kFeasible;
    result.duals = {};
    if (!check(problem_, result).fault.empty()) return;
    fallback_.status = Status::kFeasible;
    fallback_.objective = result.objective;
    fallback_.values = std::move(result.values);
    fallback_.activities = std::move(result.activities);
  }

  const Problem& problem_;
  ProblemArrays arrays_;
  const Options& options_;
  Budget budget_;
  LpResult fallback_;
  std::int32_t attempts_ = 0;
};

/// Whether the user has asked for less accuracy than `check` demands.
bool has_loose_tolerances(const Options& options) {
  const Tolerances tolerances(options);
  return std::max({tolerances.primal, tolerances.dual, lp_check_tolerance(options)}) > certify::kTolerance;
}

LpResult solve_relaxation(const Problem& problem, const Options& options, const Control& control) {
  const bool is_checked = !has_loose_tolerances(options);
  if (is_checked && has_extreme_numbers(problem.arrays())) return CheckedSolve(problem, options, control).run();
  std::optional<ProblemArrays> relaxation;
  if (problem.has_integers()) relaxation.emplace(problem.arrays()).types.clear();
  LpResult result = solve_with_presolve(relaxation ? *relaxation : problem.arrays(), options, control);
  if (is_checked) withdraw_false_ray(problem, result);
  return result;
}

/// Whether some column's bounds keep it so far from 0 that its rounding could show in the objective.
bool has_far_column(const ProblemArrays& arrays) {
  constexpr double kFar = 1e7;
  return std::ranges::any_of(arrays.column_lower, [](double lower) { return lower >= kFar; }) ||
         std::ranges::any_of(arrays.column_upper, [](double upper) { return upper <= -kFar; });
}

/// Solves with the columns shifted toward 0. The basis, the duals and the rays stay the same under a shift. It ends
/// with `kNumerics` and no answer if there is nothing to shift, or if the answer fails the check on the original
/// problem.
LpResult solve_shifted(const Problem& problem, const Options& options, const Control& control) {
  Budget budget(control);
  ProblemArrays relaxation = problem.arrays();
  relaxation.types.clear();
  const ColumnShift shift(relaxation, {}, options, budget);
  LpResult answer;
  if (!shift.amounts().empty()) answer = solve_relaxation(Problem(shift.shifted()), options, main_control(budget));
  absorb_counted(budget, answer);
  shift.restore(answer.values);
  if (!answer.values.empty()) {
    const std::vector<certify::Sum> sums = certify::row_sums(relaxation, answer.values.vector());
    answer.activities.resize(relaxation.row_count());
    std::ranges::transform(sums, answer.activities.begin(), &certify::Sum::value);
  }
  if (shift.amounts().empty() || answer.stop_reason == StopReason::kNumerics ||
      (answer.stop_reason == StopReason::kNone && !check(problem, answer).fault.empty())) {
    answer = {};
    budget.stop(StopReason::kNumerics);
  }
  return reported(std::move(answer), budget);
}

}  // namespace

LpResult solve_lp(const Problem& problem, const Options& options, const Control& control) {
  if (is_discrete(problem, options)) {
    throw InputError("the problem is not a linear program; the option 'relax' solves its relaxation");
  }
  require_linear_objective(problem.arrays(), "solve_lp, unlike solve_qp,");
  if (!problem.objectives().empty()) return solve_lp_in_stages(problem, options, control);
  // The LP is solved as given or shifted, whichever suits it, and after numerical trouble in the other way.
  const auto [first, second] = has_far_column(problem.arrays()) ? std::pair(&solve_shifted, &solve_relaxation)
                                                                : std::pair(&solve_relaxation, &solve_shifted);
  Budget budget(control);
  LpResult result = first(problem, options, control);
  if (result.stop_reason != StopReason::kNumerics) return result;
  absorb_counted(budget, result);
  if (!budget.spent()) {
    LpResult again = second(problem, options, main_control(budget));
    absorb_counted(budget, again);
    if (again.stop_reason == StopReason::kNone || result.method.empty()) result = std::move(again);
  }
  return reported(std::move(result), budget);
}

}  // namespace weir
