#include "app/exact/fallback.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "app/linear/problem_facts.hpp"
#include "core/numerics/double_double.hpp"
#include "engine/certify/sums.hpp"
#include "engine/exact/proof/solve_certified.hpp"
#include "engine/problem/results.hpp"

namespace weir {
namespace {

constexpr std::int64_t kBaseExactWork = 30'000'000;

double allowed_error(double objective) { return certify::kTolerance * std::max(1.0, std::abs(objective)); }

/// To first order, how far the objective moves if each term of each row is off by its rounding.
double magnified_rounding(const ProblemArrays& arrays, const LpResult& result) {
  const SparseMatrix& matrix = arrays.matrix;
  double sum = 0;
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    const double value = result.values[Col{column}];
    for (std::int32_t at = matrix.starts[column]; value != 0 && at < matrix.starts[column + 1]; ++at) {
      sum += std::abs(result.duals[Row{matrix.indices[at]}] * matrix.values[at] * value);
    }
  }
  return std::numeric_limits<double>::epsilon() * sum;
}

/// Whether an LP's own certificate is fragile.
bool has_weak_certificate(const Problem& problem, const LpResult& result) {
  constexpr double kLargestExactValue = 1e15;
  constexpr double kRayRoundoff = 1e-12;
  if (result.status == Status::kOptimal)
    return magnified_rounding(problem.arrays(), result) > allowed_error(*result.objective);
  if (result.status == Status::kUnbounded)
    return !certify::ray_fault(problem, result.ray.vector(), kRayRoundoff).empty();
  return !certify::farkas_fault(problem, result.farkas.vector(), kLargestExactValue).empty();
}

/// The work that an exact solve is worth: none if there is no doubt, and little if only the scale gives rise to it.
std::int64_t justified_work(const Problem& problem, const LpResult& first, bool is_lp) {
  constexpr std::int64_t kWorkPerConfirmingUnit = 20;
  const auto work = static_cast<std::int64_t>(first.statistics["work"]);
  if (first.stop_reason == StopReason::kNumerics) return kBaseExactWork + work;
  if (first.stop_reason != StopReason::kNone) return 0;
  if (is_lp && first.status == Status::kOptimal && first.basis.columns.empty()) return 0;
  if (is_lp && has_weak_certificate(problem, first)) return kBaseExactWork + work;
  return scaling_warning(problem.arrays()).empty() ? 0 : kBaseExactWork + work / kWorkPerConfirmingUnit;
}

/// With the default techniques, whichever the first solve had.
ExactResult solve_again(const Problem& problem, const LpResult& first, bool is_lp, const Options& given,
                        const Control& control) {
  Options options = Options().set("threads", 1);
  if (is_lp) return solve_exact_from(ExactProblem(problem), first.basis, options.set("relax", "on"), control);
  for (const char* gap : {"gap", "absolute_gap"}) options.set(gap, given.real(gap));
  ExactResult result{
      as_lp_result(exact::solve_with_proof(ExactProblem(problem), "", options, control, first.values.vector()))};
  if (result.stop_reason == StopReason::kWork) result.stop_reason = StopReason::kNumerics;
  if (first.status == Status::kUnbounded && result.status == Status::kFeasible && !result.bound) {
    // The search takes a bound beyond 1e20 for none. A finite optimum of the relaxation still refutes the ray.
    const ExactResult relaxed = solve_exact(ExactProblem(problem), options.set("relax", "on"), control);
    if (relaxed.status == Status::kOptimal) result.bound = relaxed.objective;
  }
  return result;
}

/// Whether the numbers look as they were meant, and not like 0.30000000000000004.
bool has_short_decimals(const ProblemArrays& arrays) {
  const auto is_short = [](double value) { return std::isinf(value) || DoubleDouble::from_short_decimal(value); };
  return std::ranges::all_of(
      std::array{&arrays.matrix.values, &arrays.row_lower, &arrays.row_upper, &arrays.column_lower,
                 &arrays.column_upper},
      [&](const std::vector<double>* numbers) { return std::ranges::all_of(*numbers, is_short); });
}

/// An answer that holds within the tolerances does not yield to one that may rest on noise in the last digit.
bool replaces(const LpResult& exact, const LpResult& first, const Problem& problem) {
  if (exact.status == Status::kUnknown) return false;
  if (exact.status == Status::kInfeasible) return first.status == Status::kUnknown;
  if (exact.status == Status::kUnbounded)
    return first.status != Status::kUnbounded && certify::ray_fault(problem, exact.ray.vector()).empty();
  if (first.status == Status::kUnbounded) return exact.bound.has_value();
  if (!first.has_solution() || (first.status == Status::kFeasible && exact.status == Status::kOptimal)) return true;
  const auto sign = static_cast<double>(problem.arrays().sense);
  const double allowed = allowed_error(*exact.objective);
  if (sign * (first.bound.value_or(*first.objective) - *exact.objective) > allowed) return true;
  return exact.status == Status::kOptimal && sign * (*exact.bound - *first.objective) > allowed &&
         has_short_decimals(problem.arrays());
}

}  // namespace

std::optional<ExactResult> exact_fallback(const Problem& problem, const LpResult& first, const Options& options,
                                          Control control) {
  constexpr std::int64_t kWorkPerRationalEntry = 300;
  if (!options.is_on("exact.fallback") || problem.has_quadratic_objective() || !problem.objectives().empty() ||
      (problem.has_disjunctions() && !options.is_on("relax"))) {
    return std::nullopt;
  }
  const bool is_lp = options.is_on("relax") || !problem.has_integers();
  const auto work = static_cast<std::int64_t>(first.statistics["work"]);
  control.limits.seconds = std::max(0.0, control.limits.seconds - first.seconds);
  control.limits.work = std::min(control.limits.work - work, justified_work(problem, first, is_lp));
  if (control.limits.work <= kWorkPerRationalEntry * problem.arrays().matrix.entry_count()) return std::nullopt;
  if (control.log && control.log_level >= LogLevel::kDetail)
    control.log(LogLevel::kDetail, "roundoff could decide this answer: solving in rational arithmetic");
  control.log = nullptr;
  control.observer = nullptr;
  ExactResult exact = solve_again(problem, first, is_lp, options, control);
  if (!replaces(exact, first, problem)) return std::nullopt;
  exact.seconds += first.seconds;
  for (const char* count : {"work", "iterations"}) exact.statistics.add(count, first.statistics[count]);
  if (!is_lp) exact.statistics.add("nodes", first.statistics["nodes"]);
  exact.statistics.set("exact_fallback", 1);
  return exact;
}

}  // namespace weir
