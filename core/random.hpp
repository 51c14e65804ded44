#pragma once

#include <cstdint>
#include <utility>

namespace weir {

/// SplitMix64 (Steele, Lea and Flood, 2014). The distributions of <random> differ between standard libraries; these
/// give the same numbers everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) {}

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }
  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// Uniform in 0, ..., count - 1.
  std::int32_t below(std::int32_t count) {
    return static_cast<std::int32_t>(((bits() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
  }
  /// Uniform in low, ..., high.
  template <class Integer>
  Integer between(Integer low, Integer high) {
    return low + static_cast<Integer>(bits() % (static_cast<std::uint64_t>(high - low) + 1));
  }
  bool chance(double probability) { return uniform() < probability; }
  template <class Container>
  void shuffle(Container& items) {
    for (auto left = static_cast<std::int32_t>(items.size()); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace weir
