#include "tests/support/random_lp.hpp"

#include <cmath>
#include <utility>

namespace weir::testing {
namespace {

/// Limits round `centre`, often tight.
std::pair<double, double> random_limits(Random& random, double centre) {
  const double lower = centre - (random.chance(0.5) ? 0 : random.between(1, 4));
  const double upper = centre + (random.chance(0.5) ? 0 : random.between(1, 4));
  const std::int32_t kind = random.below(10);
  if (kind < 4) return {lower, kInfinity};
  if (kind < 6) return {-kInfinity, upper};
  if (kind < 9) return {lower, upper};
  return {-kInfinity, kInfinity};
}

/// A multiplier whose sign suits the limits, often zero.
double random_multiplier(Random& random, double lower, double upper) {
  const double value = random.chance(0.4) ? 0 : random.between(-5, 5);
  return (value > 0 ? lower : -upper) == -kInfinity ? 0 : value;
}

void scale_badly(Random& random, double spread, ProblemArrays& lp) {
  const auto factor = [&] { return std::pow(10.0, random.uniform(-spread, spread)); };
  std::vector<double> row_factor(lp.row_count());
  for (std::int32_t row = 0; row < lp.row_count(); ++row) {
    row_factor[row] = factor();
    lp.row_lower[row] *= row_factor[row];
    lp.row_upper[row] *= row_factor[row];
  }
  for (std::int32_t column = 0; column < lp.column_count(); ++column) {
    const double column_factor = factor();
    lp.cost[column] *= column_factor;
    lp.column_lower[column] /= column_factor;
    lp.column_upper[column] /= column_factor;
    for (std::int32_t at = lp.matrix.starts[column]; at < lp.matrix.starts[column + 1]; ++at) {
      lp.matrix.values[at] *= column_factor * row_factor[lp.matrix.indices[at]];
    }
  }
}

}  // namespace

ProblemArrays random_lp(Random& random, const LpShape& shape) {
  ProblemArrays lp{.sense = random.chance(0.5) ? Sense::kMinimize : Sense::kMaximize, .offset = random.uniform(-9, 9)};
  std::vector<double> activity(shape.rows);
  for (std::int32_t column = 0; column < shape.columns; ++column) {
    const double value = random.between(-2, 3);
    const auto [lower, upper] = random_limits(random, value);
    lp.column_lower.push_back(lower);
    lp.column_upper.push_back(upper);
    for (std::int32_t row = 0; row < shape.rows; ++row) {
      if (!random.chance(shape.density)) continue;
      lp.matrix.indices.push_back(row);
      lp.matrix.values.push_back(random.between(1, 4) * (random.chance(0.5) ? 1 : -1));
      activity[row] += lp.matrix.values.back() * value;
    }
    lp.matrix.starts.push_back(lp.matrix.entry_count());
  }
  std::vector<double> duals;
  for (const double centre : activity) {
    const auto [lower, upper] = random_limits(random, centre + (shape.is_feasible ? 0 : random.between(-6, 6)));
    lp.row_lower.push_back(lower);
    lp.row_upper.push_back(upper);
    duals.push_back(random_multiplier(random, lower, upper));
  }
  for (std::int32_t column = 0; column < shape.columns; ++column) {
    double cost = random_multiplier(random, lp.column_lower[column], lp.column_upper[column]);
    for (std::int32_t at = lp.matrix.starts[column]; at < lp.matrix.starts[column + 1]; ++at) {
      cost += duals[lp.matrix.indices[at]] * lp.matrix.values[at];
    }
    lp.cost.push_back(shape.is_bounded ? static_cast<double>(lp.sense) * cost : random.between(-5, 5));
  }
  if (shape.scale_spread > 0) scale_badly(random, shape.scale_spread, lp);
  return lp;
}

LpShape random_shape(Random& random) {
  const std::int32_t size = random.chance(0.8) ? 12 : 45;
  return {.rows = random.below(size),
          .columns = random.below(size),
          .density = random.uniform(0.05, 0.6),
          .is_feasible = random.chance(0.7),
          .is_bounded = random.chance(0.6),
          .scale_spread = random.chance(0.25) ? 3.0 : 0.0};
}

}  // namespace weir::testing
