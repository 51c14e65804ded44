#include "engine/mip/model/feasibility.hpp"

#include <algorithm>
#include <cmath>

#include "core/numerics/tolerances.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr double kSumError = 1e-12;  // relative to the sizes of the terms; presolve allows as much
// For values such as timestamps, that would hide a miss by several units. So the allowance is capped at a share of
// the largest coefficient, plus the roundoff of the sum.
constexpr double kStepShare = 1e-3;
constexpr double kRoundoff = 1e-14;

struct RowValue {
  double exact = 0;  ///< of the terms that are products of integers, which add no error however large they are
  double sum = 0;    ///< of the other terms
  double size = 0;
  double step = 0;  ///< the largest coefficient of those

  void add(double coefficient, double value, bool is_integer) {
    const double term = coefficient * value;
    if (is_integer && coefficient == std::rint(coefficient) && std::abs(exact) + std::abs(term) < 0x1p53) {
      exact += term;
      return;
    }
    sum += term;
    size += std::abs(term);
    step = std::max(step, std::abs(coefficient));
  }
  bool lies_within(double lower, double upper, double tolerance) const {
    const double room = tolerance + std::min(kSumError * size, kStepShare * step + kRoundoff * size);
    return lower - exact - room - representation_error(lower) <= sum &&
           sum <= upper - exact + room + representation_error(upper);
  }
};

}  // namespace

bool satisfies(const RowView& row, std::span<const double> values, double tolerance) {
  RowValue activity;
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    const double value = values[row.columns[k]];
    activity.add(row.coefficients[k], value, value == std::rint(value) && !is_huge(value));
  }
  return activity.lies_within(row.lower, row.upper, tolerance);
}

bool satisfies_rows(const ProblemArrays& problem, std::span<const double> values, double tolerance) {
  const SparseMatrix& matrix = problem.matrix;
  std::vector<RowValue> activities(problem.row_lower.size());
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (values[column] == 0) continue;
    const bool is_integer = problem.is_integer(column) || values[column] == 1;
    for (std::int32_t k = matrix.starts[column]; k < matrix.starts[column + 1]; ++k) {
      activities[matrix.indices[k]].add(matrix.values[k], values[column], is_integer);
    }
  }
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    if (!activities[row].lies_within(problem.row_lower[row], problem.row_upper[row], tolerance)) return false;
  }
  return true;
}

}  // namespace weir
