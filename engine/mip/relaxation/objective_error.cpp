#include "engine/mip/relaxation/objective_error.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "engine/mip/domain/reduced_cost_fixing.hpp"
#include "engine/mip/model/inequality.hpp"

namespace weir {
namespace {

constexpr double kMinSideError = 1e-12;  // after division by a small coefficient
// Over a range between these two, a dual value below the tolerance but above roundoff can change the objective.
constexpr double kMinWideRange = 1e6;
constexpr double kMaxWideRange = 1e12;
constexpr double kDualRoundoff = 1e-14;

/// What the objective gains when a variable with this dual value moves to `bound`.
double objective_fall(double dual, double value, double bound) {
  return std::abs(value - bound) < kMaxWideRange ? std::max(0.0, dual * (value - bound)) : 0;
}

}  // namespace

ObjectiveErrorEstimator::ObjectiveErrorEstimator(const WorkingProblem& problem, const Tolerances& tolerances)
    : problem_(problem), tolerance_(tolerances.feasibility) {
  find_inexact_rows();
  find_wide_ranges();
}

void ObjectiveErrorEstimator::find_inexact_rows() {
  for (std::int32_t index = 0; index < problem_.row_count(); ++index) {
    const RowView row = row_of(problem_, index);
    const double error = std::max(representation_error(row.lower), representation_error(row.upper));
    double divisor = 1;
    for (const double coefficient : row.coefficients) divisor = std::min(divisor, std::abs(coefficient));
    if (error > kMinSideError * divisor) inexact_rows_.emplace_back(Row{index}, error);
  }
}

void ObjectiveErrorEstimator::find_wide_ranges() {
  const ProblemArrays& arrays = problem_.arrays;
  std::vector<std::uint8_t> is_wide(problem_.row_count());
  for (const Col column : problem_.columns()) {
    const double range = arrays.column_upper[to_int(column)] - arrays.column_lower[to_int(column)];
    if (range >= kMaxWideRange) continue;
    if (range >= kMinWideRange) wide_columns_.push_back(column);
    for (const auto [row, coefficient] : entries_of(problem_, column)) {
      if (std::abs(coefficient) * range >= kMinWideRange) is_wide[row] = 1;
    }
  }
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    if (is_wide[row] != 0 && arrays.row_lower[row] < arrays.row_upper[row]) wide_rows_.push_back(Row{row});
  }
}

double ObjectiveErrorEstimator::estimate(const LpSolver& lp, Budget& budget) const {
  if (lp.status() != Status::kOptimal && lp.stop_reason() != StopReason::kCutoff) return 0;
  double error = error_from_dual_tolerance(lp);
  for (const auto& [row, side_error] : inexact_rows_) error += std::abs(lp.dual(row)) * side_error;
  budget.charge(std::ssize(wide_columns_) + std::ssize(wide_rows_) + 4 * std::ssize(inexact_rows_));
  return error > tolerance_ * std::max(1.0, std::abs(lp.objective())) ? error : 0;
}

double ObjectiveErrorEstimator::error_from_dual_tolerance(const LpSolver& lp) const {
  const auto is_tolerated = [this](double dual) {
    return std::abs(dual) > kDualRoundoff && std::abs(dual) <= tolerance_;
  };
  double error = 0;
  for (const Col column : wide_columns_) {
    const double reduced_cost = lp.reduced_costs()[to_int(column)];
    if (is_tolerated(reduced_cost))
      error += objective_fall(reduced_cost, lp.values()[to_int(column)], cheaper_bound(lp, column, reduced_cost));
  }
  for (const Row index : wide_rows_) {
    const double dual = lp.dual(index);
    if (!is_tolerated(dual)) continue;
    const RowView row = row_of(problem_, to_int(index));
    double cheapest = 0;  // of the activities within the columns' bounds
    for (std::size_t k = 0; k < row.columns.size(); ++k)
      cheapest += row.coefficients[k] * cheaper_bound(lp, Col{row.columns[k]}, dual * row.coefficients[k]);
    error += objective_fall(dual, activity(row, lp.values()), std::clamp(cheapest, row.lower, row.upper));
  }
  return error;
}

}  // namespace weir
