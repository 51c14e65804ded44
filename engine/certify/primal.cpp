#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/certify/sums.hpp"

namespace weir::certify {
namespace {

/// A ray must gain more than the rounding of its own terms could.
constexpr double kMinRelativeGain = 1e-12;

/// Any curvature along a ray ends it, so an entry of Q times the ray may be only the rounding of its terms.
constexpr double kMaxRelativeCurvature = 1e-9;

/// The bound of the recession cone: a ray may not move toward a finite bound.
double cone(double bound) { return std::isinf(bound) ? bound : 0; }

}  // namespace

std::string linear_fault(const Problem& problem, std::span<const double> values, std::optional<double> objective,
                         double tolerance) {
  const ProblemArrays& arrays = problem.arrays();
  if (std::string fault = shape_fault(values, arrays.column_count(), "the point"); !fault.empty()) return fault;
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    const double lower = arrays.column_lower[column];
    const double upper = arrays.column_upper[column];
    if (Sum{values[column], std::abs(values[column])}.is_within(lower, upper, tolerance)) continue;
    return fmt::format("column {} is {}, outside [{}, {}]", in_quotes(problem.name(Col{column})), values[column], lower,
                       upper);
  }
  const std::vector<Sum> sums = row_sums(arrays, values);
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) {
    if (sums[row].is_within(arrays.row_lower[row], arrays.row_upper[row], tolerance)) continue;
    return fmt::format("row {} is {}, outside [{}, {}]", in_quotes(problem.name(Row{row})), sums[row].value(),
                       arrays.row_lower[row], arrays.row_upper[row]);
  }
  if (!objective || is_worth(arrays, values, *objective)) return {};
  return fmt::format("the point is worth {}, not {}", worth_of(arrays, values), *objective);
}

/// Entries that would violate their column's bounds are dropped, so that those hold exactly. A row's tolerance is
/// relative to its own terms or to the gain, so that a huge entry elsewhere cannot hide a violation. A tighter
/// tolerance also shrinks the share of the gain, since a row of tiny terms ends a ray however slowly it is left.
std::string ray_fault(const Problem& problem, std::span<const double> ray, double tolerance) {
  const ProblemArrays& arrays = problem.arrays();
  if (std::string fault = shape_fault(ray, arrays.column_count(), "the ray"); !fault.empty()) return fault;
  std::vector<double> allowed(ray.size());
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    allowed[column] = std::clamp(ray[column], cone(arrays.column_lower[column]), cone(arrays.column_upper[column]));
  }
  const Sum change = objective_at(arrays, allowed);
  const double gain = arrays.sense == Sense::kMaximize ? change.value() : -change.value();
  if (!(gain > kMinRelativeGain * change.largest))
    return "within the columns' bounds, the ray does not improve the objective";
  const double min_scale = tolerance / kTolerance * gain / largest_size(arrays.cost);
  const std::vector<Sum> sums = row_sums(arrays, allowed);
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) {
    if (sums[row].is_within(cone(arrays.row_lower[row]), cone(arrays.row_upper[row]), tolerance, min_scale)) continue;
    return fmt::format("the ray leaves row {}, at a rate of {}", in_quotes(problem.name(Row{row})), sums[row].value());
  }
  const std::vector<Sum> curvatures = hessian_sums(arrays, allowed);
  for (std::int32_t column = 0; column < count_of(curvatures); ++column) {
    if (curvatures[column].is_within(0, 0, kMaxRelativeCurvature, 0)) continue;
    return fmt::format("the objective curves along the ray, in column {}", in_quotes(problem.name(Col{column})));
  }
  return {};
}

}  // namespace weir::certify
