#pragma once

#include <algorithm>
#include <cstdint>

namespace weir {

/// The mean of the samples so far, which is what a pseudocost is in every tree search.
struct RunningMean {
  /// After this many samples the count stops, so that it cannot overflow, and old samples fade.
  static constexpr std::int32_t kMaxCount = 1 << 20;

  /// With a short `memory`, this is a moving mean.
  void add(double sample, std::int32_t memory = kMaxCount) {
    if (count < memory) ++count;
    value += (sample - value) / count;
  }
  /// Adds the samples, none negative, that `later` has taken since it was a copy of `earlier`.
  void add_difference(const RunningMean& later, const RunningMean& earlier) {
    if (later.count == earlier.count) return;
    const double sum = value * count + std::max(0.0, later.value * later.count - earlier.value * earlier.count);
    const std::int32_t total = count + later.count - earlier.count;
    value = sum / total;
    count = std::min(total, kMaxCount);
  }
  /// The mean, or without a sample that of `all`, the mean over all branching candidates.
  double value_or(const RunningMean& all) const { return count > 0 ? value : all.value; }

  double value = 0;  ///< before the first sample, a guess
  std::int32_t count = 0;
};

}  // namespace weir
