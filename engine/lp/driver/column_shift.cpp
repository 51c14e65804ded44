#include "engine/lp/driver/column_shift.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "core/numerics/double_double.hpp"
#include "core/options/table.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/lp/driver/native_link.hpp"

namespace weir {
namespace {

constexpr double kMinShift = 1e5;  // a smaller value leaves enough digits
constexpr double kMinShiftedTerm = 1e8;
// The LP that locates the columns may take this much work, which is about that of presolve.
constexpr std::int64_t kLocatingWork = 1'000'000;
constexpr std::int64_t kLocatingWorkPerEntry = 30;

/// The shift for a column at this value. Large coefficients make a smaller one worthwhile.
double amount_for(const ProblemArrays& problem, std::int32_t column, double value) {
  if (std::abs(value) < 1 || std::abs(value) >= kMaxExactInteger) return 0;
  const double largest =
      std::max(std::abs(problem.cost[column]), largest_magnitude(line_of(problem.matrix, column).values()));
  return std::abs(value) >= kMinShift || std::abs(value) * largest >= kMinShiftedTerm ? std::rint(value) : 0;
}

double shifted_decimal(const DoubleDouble& number, const DoubleDouble& change) {
  DoubleDouble sum = number;
  sum.add_product(change, 1);
  // What is left of terms that cancel exactly is the roundoff of the double-double sum.
  return std::abs(sum.value()) > 1e-26 * std::abs(number.high) ? sum.value() : 0;
}

/// number + change, or the number itself if it is infinite.
double shifted_number(double number, const DoubleDouble& change) {
  return std::isinf(number) ? number : shifted_decimal(DoubleDouble::from_decimal(number), change);
}

/// The shortest decimal that rounds to the objective's constant, however many digits that takes. Unlike a row's bound,
/// the constant has no safe side.
DoubleDouble constant_as_written(double constant) {
  const double fraction = constant - std::trunc(constant);
  if (fraction == 0 || fraction == constant) return DoubleDouble::from_decimal(constant);
  const std::string text = fmt::format("{}", constant);
  const double written = parse_real(text.substr(text.find('.'))).value();
  return {constant, std::copysign(written, constant) - fraction};
}

/// A row bound beyond 2^53, or with all the digits of a double, may stand for any number that rounds to it. So it moves
/// outward, by half a unit in the last place. An end of a range moves twice as far, as MPS gives it by a rounded sum.
double shifted_outward(double bound, double direction, bool is_range, const DoubleDouble& change) {
  if (std::isinf(bound)) return bound;
  const bool is_known =
      change.high == 0 || (std::abs(bound) <= kMaxExactInteger && DoubleDouble::from_short_decimal(bound));
  const double units = is_known ? 0 : is_range ? 1 : 0.5;
  return shifted_number(bound, change) + units * (std::nextafter(bound, direction * kInfinity) - bound);
}

ProblemArrays substituted(ProblemArrays problem, std::span<const double> amounts) {
  std::vector<DoubleDouble> row_changes(problem.row_count());
  DoubleDouble cost_change;
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (amounts[column] == 0) continue;
    for (const auto [row, coefficient] : line_of(problem.matrix, column)) {
      row_changes[row].add_product(DoubleDouble::from_decimal(coefficient), -amounts[column]);
    }
    cost_change.add_product(DoubleDouble::from_decimal(problem.cost[column]), amounts[column]);
    problem.column_lower[column] = shifted_number(problem.column_lower[column], {-amounts[column]});
    problem.column_upper[column] = shifted_number(problem.column_upper[column], {-amounts[column]});
  }
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    const double width = problem.row_upper[row] - problem.row_lower[row];
    const bool is_range = width > 0 && width < kInfinity;
    problem.row_lower[row] = shifted_outward(problem.row_lower[row], -1, is_range, row_changes[row]);
    problem.row_upper[row] = shifted_outward(problem.row_upper[row], 1, is_range, row_changes[row]);
  }
  problem.offset = shifted_decimal(constant_as_written(problem.offset), cost_change);
  return problem;
}

/// The magnitude of the finite bound that is nearer to 0, or 0 if there is none.
double nearer_bound(double lower, double upper) {
  const double nearer = std::min(std::abs(lower), std::abs(upper));
  return nearer < kInfinity ? nearer : 0;
}

/// Whether some row or column has no bound near 0, so that the solutions may lie far from it.
bool has_distant_bound(const ProblemArrays& problem) {
  std::vector<double> largest(problem.row_count());
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (nearer_bound(problem.column_lower[column], problem.column_upper[column]) >= 10 * kMinShift) return true;
    for (const auto [row, coefficient] : line_of(problem.matrix, column))
      largest[row] = std::max(largest[row], std::abs(coefficient));
  }
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    if (nearer_bound(problem.row_lower[row], problem.row_upper[row]) > 10 * kMinShift * largest[row]) return true;
  }
  return false;
}

/// The binary digits in the row bounds, added up.
double row_bound_digits(const ProblemArrays& problem) {
  double digits = 0;
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    digits += std::max(0, std::ilogb(nearer_bound(problem.row_lower[row], problem.row_upper[row]) / kMinShift + 1));
  }
  return digits;
}

/// The point at which the simplex method ends on the relaxation, whatever its status. Empty if that takes long.
std::vector<double> locate_columns(const ProblemArrays& problem, const Options& options, Budget& budget) {
  Control control = budget.remaining();
  control.limits.work =
      std::min(control.limits.work, kLocatingWork + kLocatingWorkPerEntry * problem.matrix.entry_count());
  control.observer = nullptr;
  Budget own_budget(control);
  LpSolver lp(problem, Options(options).set("threads", 1));
  NativeLink::solve(lp, own_budget);
  budget.charge(own_budget.work());
  if (own_budget.stop_reason() != StopReason::kNone) return {};
  return {lp.values().begin(), lp.values().end()};
}

}  // namespace

/// A column whose bounds exclude 0 moves to the nearer one. Where large bounds remain, the columns are located by the
/// LP relaxation. That may rest a column at a bound that only stands for "none", so its shift must shrink the rows.
ColumnShift::ColumnShift(const ProblemArrays& problem, std::span<const ColumnAccess> access, const Options& options,
                         Budget& budget)
    : problem_(problem) {
  const auto may_shift = [&](std::int32_t column) { return access.empty() || access[column] == ColumnAccess::kFree; };
  std::vector<double> amounts(problem.column_count());
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (may_shift(column))
      amounts[column] = amount_for(problem, column,
                                   std::min(std::max(0.0, problem.column_lower[column]), problem.column_upper[column]));
  }
  adopt(amounts);
  if (!has_distant_bound(shifted())) return;

  const std::vector<double> point = locate_columns(shifted(), options, budget);
  for (std::int32_t column = 0; column < count_of(point); ++column) {
    if (may_shift(column)) amounts[column] += amount_for(problem, column, point[column]);
  }
  if (row_bound_digits(substituted(problem, amounts)) <= row_bound_digits(shifted())) adopt(std::move(amounts));
}

void ColumnShift::adopt(std::vector<double> amounts) {
  if (largest_magnitude(amounts) == 0) return;
  shifted_ = substituted(problem_, amounts);
  amounts_ = std::move(amounts);
}

void ColumnShift::restore(Array<Col, double>& values) const {
  for (std::int32_t j = 0; j < std::min(values.size(), count_of(amounts_)); ++j) {
    if (amounts_[j] == 0) continue;
    double& value = values[Col{j}] += amounts_[j];
    if (!problem_.is_integer(j)) value = std::min(std::max(value, problem_.column_lower[j]), problem_.column_upper[j]);
  }
}

}  // namespace weir
