#include "engine/mip/cuts/mir.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir {
namespace {

constexpr double kMinMirFraction = 0.01;   // of the capacity, from either end; the cut magnifies errors by its inverse
constexpr double kMaxCapacity = 1e7;       // after division; beyond it the fraction is too inexact
constexpr double kMinMirViolation = 1e-3;  // after division
constexpr std::size_t kMaxDivisors = 8;
constexpr std::int32_t kMaxComplements = 20;
constexpr std::int64_t kWorkPerDivisor = 10;
constexpr double kWeightRoundoff = 1e-11;  // after division

/// floor(a) + max(0, f_a - f) / (1 - f), for the weight a and the capacity's fraction f.
double rounded_weight(double weight, double fraction) {
  const double below = std::floor(weight);
  const double above = below + 1;
  return weight - below > fraction + kWeightRoundoff ? above - (above - weight) / (1 - fraction) : below;
}

/// Raises a weight that is an integer but for roundoff, which would else stay in the cut, and notes the knapsack's new
/// error. A tiny weight of an item with a wide range may be real.
double without_roundoff(double weight, const Knapsack::Item& item, double divisor, Knapsack& knapsack) {
  const double rise = std::ceil(weight) - weight;
  const bool becomes_zero = std::ceil(weight) == 0;
  if (rise > kWeightRoundoff || (becomes_zero && item.range > kAssumedRange)) return weight;
  knapsack.error += rise * divisor * std::min(item.range, item.value + kAssumedRange);
  return std::ceil(weight);
}

}  // namespace

void MirSearch::list_divisors(const Knapsack& knapsack) {
  active_.clear();
  divisors_.assign(1, 1.0);
  double largest = 0;
  for (std::int32_t k = 0; k < count_of(knapsack.items); ++k) {
    const Knapsack::Item& item = knapsack.items[k];
    const double size = std::abs(item.weight);
    largest = std::max(largest, size);
    if (item.value <= kAtBound) continue;
    active_.push_back(k);
    const auto is_same = [size](double divisor) { return std::abs(divisor - size) <= 1e-6 * size; };
    if (divisors_.size() < kMaxDivisors && size > 1e-5 && std::ranges::none_of(divisors_, is_same))
      divisors_.push_back(size);
  }
  divisors_.push_back(largest + 1);
  work_ += 2 * std::ssize(knapsack.items);
}

double MirSearch::efficacy(const Knapsack& knapsack, double divisor) {
  const double scale = 1 / divisor;
  const double capacity = knapsack.capacity * scale;
  const double fraction = capacity - std::floor(capacity);
  work_ += kWorkPerDivisor;
  if (fraction < kMinMirFraction || fraction > 1 - kMinMirFraction || std::abs(capacity) > kMaxCapacity) return 0;
  const double slack_factor = scale / (1 - fraction);
  double violation = -slack_factor * knapsack.slack_value - std::floor(capacity);
  double squares = slack_factor * slack_factor * knapsack.slack_squares;
  for (const std::int32_t k : active_) {
    const double coefficient = rounded_weight(knapsack.items[k].weight * scale, fraction);
    violation += coefficient * knapsack.items[k].value;
    squares += coefficient * coefficient;
  }
  work_ += 4 * std::ssize(active_);
  return violation > kMinMirViolation ? violation / std::sqrt(std::max(squares, 1.0)) : 0;
}

bool MirSearch::find(Knapsack& knapsack, KnapsackCut& cut, NodeView& node) {
  list_divisors(knapsack);
  double best = 0;
  double divisor = 0;
  const auto improves = [&](double trial) {
    const double found = efficacy(knapsack, trial);
    if (found <= best * (1 + 1e-9)) return false;
    best = found;
    divisor = trial;
    return true;
  };
  for (const double trial : divisors_) improves(trial);
  if (best > 0) {
    for (const double trial : {divisor / 2, divisor / 4, divisor / 8}) improves(trial);
    for (const std::int32_t k : std::span(active_).first(std::min(count_of(active_), kMaxComplements))) {
      Knapsack::Item& item = knapsack.items[k];
      if (item.range == kInfinity) continue;
      const auto old = std::pair(item, knapsack.capacity);
      knapsack.complement(item);
      if (!improves(divisor)) std::tie(item, knapsack.capacity) = old;
    }
  }
  node.charge(std::exchange(work_, 0));
  if (best == 0) return false;

  const double scale = 1 / divisor;
  cut.rhs = std::floor(knapsack.capacity * scale);
  cut.fraction = knapsack.capacity * scale - cut.rhs;
  cut.slack_factor = scale / (1 - cut.fraction);
  cut.coefficients.clear();
  for (const Knapsack::Item& item : knapsack.items) {
    const double weight = without_roundoff(item.weight * scale, item, divisor, knapsack);
    cut.coefficients.push_back(rounded_weight(weight, cut.fraction));
  }
  return true;
}

}  // namespace weir
