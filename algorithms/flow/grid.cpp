#include "algorithms/flow/grid.hpp"

#include <algorithm>
#include <bit>

namespace weir::flow {
namespace {

constexpr int kMantissaBits = 52;
constexpr int kExponentBias = 1023;
constexpr int kPrecisionBits = 32;  // 2e-10, well inside the tolerance of the checks
constexpr int kFinestShift = 900;   // keeps the unit a normal double

/// The greatest shift at which `bound` leaves the sign bit free, with a margin for its own rounding.
int room(double bound, Width width) {
  const int bits = width == Width::k32 ? 31 : width == Width::k64 ? 63 : 127;
  return bound > 0 ? bits - 1 - std::ilogb(bound * (1 + 1e-3)) : kFinestShift;
}

}  // namespace

void GridChooser::add(double value) {
  if (value == 0) return;
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  const int exponent = static_cast<int>(bits >> kMantissaBits) - kExponentBias;
  const int lowest_bit = exponent - kMantissaBits + std::countr_zero(bits | (std::uint64_t{1} << kMantissaBits));
  exact_shift_ = std::max(exact_shift_, std::min(-lowest_bit, kFinestShift));
  least_exponent_ = count_ == 0 ? exponent : std::min(least_exponent_, exponent);
  exponent_sum_ += exponent;
  ++count_;
}

// Precision is relative to the least value. Values below both 1 and the geometric mean do not count: they are mostly
// the rounding errors of the caller.
int GridChooser::needed_shift() const {
  if (all_whole()) return 0;
  const int typical = std::max(least_exponent_, std::min(0, static_cast<int>(exponent_sum_ / count_)));
  return std::min(exact_shift_, kPrecisionBits - typical);
}

Width GridChooser::width_for(double bound) const {
  if (room(bound, Width::k32) >= exact_shift_) return Width::k32;
  return room(bound, Width::k64) >= needed_shift() ? Width::k64 : Width::k128;
}

Grid GridChooser::grid_for(double bound, Width width) const { return Grid(std::min(exact_shift_, room(bound, width))); }

}  // namespace weir::flow
