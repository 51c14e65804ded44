// If all columns of a row are integral, its activity is a multiple of the coefficients' greatest common divisor. The
// row is divided by that, and its bounds are rounded inward. Then congruences tell which values its columns can take.

#include "engine/presolve/congruences.hpp"
#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// Larger integer coefficients are no better than the fractions were, and so small a divisor may be a rounding error.
constexpr double kMaxCoefficient = 1e5;

/// The greatest common divisor by Euclid's algorithm, or 0 if there is no useful one.
double common_divisor(const Model& model, Row row) {
  double divisor = 0;
  double largest = 0;
  for (const auto& entry : model.entries(row)) {
    model.charge(1);
    if (!model[entry.index].integral) return 0;
    double remainder = std::abs(entry.value);
    largest = std::max(largest, remainder);
    if (remainder == divisor || (divisor == 1 && remainder == std::rint(remainder))) continue;
    while (remainder > kEpsilon * largest)
      divisor = std::exchange(remainder, std::abs(std::remainder(divisor, remainder)));
    if (divisor * kMaxCoefficient < largest && divisor < 1) return 0;
  }
  return divisor == 0 ? 0 : largest / std::rint(largest / divisor);  // without the errors of the remainders
}

}  // namespace

void divide_by_gcd(Model& model, Row row) {
  const double divisor = common_divisor(model, row);
  if (divisor == 0) return;
  const Interval before = model[row].bounds;
  // Euclid's algorithm has taken tiny remainders for roundoff, which they may not be.
  for (const auto& entry : divisor != 1 ? model.scan(row) : model.entries(row)) {
    if (!nearly_equal(entry.value / divisor, std::rint(entry.value / divisor))) return;
  }
  if (divisor != 1) scale_row(model, row, 1 / divisor);
  // Rounding keeps the points that met the old bounds within the feasibility tolerance.
  const Interval scaled = model[row].bounds;
  const double tolerance = model.tolerances().feasibility / std::max(1.0, divisor);
  const Interval row_bounds = scaled.rounded(tolerance + model.error(row));
  if (divisor == 1 && row_bounds == before) {
    if (!model.settings().is_version_1_0) apply_congruences(model, row);
    return;
  }
  model.set_bounds(row, row_bounds);
  model.count_reduction();
}

}  // namespace weir::reduction
