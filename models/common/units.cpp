#include "models/common/units.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/validation.hpp"

namespace weir {

Options UnitScaling::options_for(Options options) const {
  if (options.is_set("absolute_gap")) options.set("absolute_gap", options.real("absolute_gap") * costs * amounts);
  return options;
}

void UnitScaling::undo(Outcome& outcome) const {
  if (outcome.objective) *outcome.objective /= costs * amounts;
  if (outcome.bound) *outcome.bound /= costs * amounts;
}

void Magnitudes::add(const Series& series) {
  for (const double value : series.values()) {
    if (value == 0) continue;
    exponent_sum_ += std::ilogb(value);
    greatest_ = std::max(greatest_, std::abs(value));
    ++count_;
  }
}

double Magnitudes::scale_factor() const {
  constexpr std::int64_t kTinyExponent = -4;
  constexpr int kMaxDoublings = 400;  // so that the product of two factors is finite
  if (count_ == 0 || exponent_sum_ >= kTinyExponent * count_) return 1;
  const int room = std::max(0, std::ilogb(kMaxModelNumber) - std::ilogb(greatest_));
  return std::ldexp(1.0, std::min({static_cast<int>(-exponent_sum_ / count_), room, kMaxDoublings}));
}

double scale_factor_for(double magnitude) {
  Magnitudes one;
  one.add(magnitude);
  return one.scale_factor();
}

double absolute_gap(const Options& options, double objective_unit) {
  return options.real("absolute_gap") * (options.is_set("absolute_gap") ? 1 : objective_unit);
}

void multiply(Series& series, double factor) {
  std::vector<double> values(series.values().begin(), series.values().end());
  for (double& value : values) value *= factor;
  series = series.is_steady() ? Series(values.front()) : Series(std::move(values));
}

}  // namespace weir
