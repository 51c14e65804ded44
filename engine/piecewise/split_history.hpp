#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "engine/piecewise/range_relaxation.hpp"

namespace weir {

/// Pseudo-costs: the mean rise of the bound for a unit of a split's distance, by function, kind and side.
class SplitHistory {
 public:
  explicit SplitHistory(std::size_t function_count) : by_function_(function_count) {}

  void record(const Split& split, bool is_right, double rise) {
    const double rate = std::max(0.0, rise) / distance(split, is_right);
    by_function_[split.function][slot(split, is_right)].add(rate);
    overall_[slot(split, is_right)].add(rate);
  }
  double expected_rise(const Split& split, bool is_right) const {
    const Mean& own = by_function_[split.function][slot(split, is_right)];
    return distance(split, is_right) * (own.count > 0 ? own : overall_[slot(split, is_right)]).value;
  }
  std::int64_t observations(const Split& split) const {
    const Means& own = by_function_[split.function];
    return std::min(own[slot(split, false)].count, own[slot(split, true)].count);
  }

  /// Adds what `later` has observed since it was a copy of `earlier`.
  void add_news(const SplitHistory& later, const SplitHistory& earlier) {
    for (std::size_t at = 0; at < overall_.size(); ++at) {
      overall_[at].add_news(later.overall_[at], earlier.overall_[at]);
      for (std::size_t function = 0; function < by_function_.size(); ++function)
        by_function_[function][at].add_news(later.by_function_[function][at], earlier.by_function_[function][at]);
    }
  }

 private:
  struct Mean {
    double value = 1;
    std::int64_t count = 0;

    void add(double sample) { value += (sample - value) / static_cast<double>(++count); }
    double sum() const { return value * static_cast<double>(count); }
    void add_news(const Mean& later, const Mean& earlier) {
      if (later.count == earlier.count) return;
      const double total = sum() + std::max(0.0, later.sum() - earlier.sum());
      count += later.count - earlier.count;
      value = total / static_cast<double>(count);
    }
  };
  using Means = std::array<Mean, 4>;

  static std::size_t slot(const Split& split, bool is_right) {
    return (split.is_on_off ? 2U : 0U) + (is_right ? 1U : 0U);
  }
  static double distance(const Split& split, bool is_right) {
    return is_right ? split.right_distance : split.left_distance;
  }

  std::vector<Means> by_function_;
  Means overall_;
};

}  // namespace weir
