#include "engine/mip/cuts/cover.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr double kMinExcess = 1e-5;          // relative to the capacity, so that tolerances cannot undo the cover
constexpr double kMinCoverViolation = 1e-3;  // relative to the coefficients of the cover

double min_excess(double capacity) { return kMinExcess * std::max(1.0, 0.01 * std::abs(capacity)); }

}  // namespace

double pure_cover_margin(double capacity) { return min_excess(capacity) / 100; }

double choose_cover(std::vector<CoverItem>& items, double capacity) {
  // An item costs 1 - value of the violation, so those that cost least for their weight come first.
  std::ranges::sort(items, [](const CoverItem& a, const CoverItem& b) {
    const double first = (1 - a.value) / a.weight;
    const double second = (1 - b.value) / b.weight;
    return first != second ? first < second : a.index < b.index;
  });
  const double least = min_excess(capacity);
  double excess = -capacity;
  std::size_t size = 0;
  while (size < items.size() && excess <= least) excess += items[size++].weight;
  if (size == 0 || excess <= least) return 0;
  items.resize(size);

  // Items that the cover does not need leave it, the most costly first.
  for (auto item = items.rbegin(); item != items.rend() && item->value < 1 - kAtBound; ++item) {
    if (excess - item->weight <= least) continue;
    excess -= item->weight;
    item->index = -1;
  }
  std::erase_if(items, [](const CoverItem& item) { return item.index < 0; });
  std::ranges::sort(items, [](const CoverItem& a, const CoverItem& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.index < b.index;
  });
  return items.empty() ? 0 : excess;
}

void MixedCoverLifting::set_cover(std::span<const CoverItem> cover, double excess) {
  excess_ = excess;
  sums_.clear();
  for (const CoverItem& item : cover) {
    if (item.weight > excess) sums_.push_back((sums_.empty() ? 0 : sums_.back()) + item.weight);
  }
}

/// With S_h the sum of the h heaviest members, the function is h e from S_h to S_(h+1) - e, and then rises with slope 1
/// to S_(h+1). From the last such rise on, the slope stays 1.
double MixedCoverLifting::lift(double weight) const {
  const auto next = std::lower_bound(sums_.begin(), sums_.end() - 1, weight);
  return static_cast<double>(next - sums_.begin()) * excess_ + std::max(0.0, weight - (*next - excess_));
}

bool CoverSearch::find(Knapsack& knapsack, KnapsackCut& cut) {
  cover_.clear();
  for (std::int32_t k = 0; k < count_of(knapsack.items); ++k) {
    Knapsack::Item& item = knapsack.items[k];
    if (item.weight < 0 && item.range == kInfinity) return false;
    if (item.weight < 0) knapsack.complement(item);
    if (item.range == 1 && item.value > kAtBound) cover_.push_back({k, item.weight, item.value});
  }
  const double excess = choose_cover(cover_, knapsack.capacity);
  if (excess == 0) return false;
  cut.coefficients.resize(knapsack.items.size());
  if (knapsack.slacks.empty() && knapsack.capacity > 0) {
    lift_pure_cover(knapsack, cut);
  } else if (!lift_mixed_cover(knapsack, excess, cut)) {
    return false;
  }
  double violation = -cut.rhs - cut.slack_factor * knapsack.slack_value;
  for (std::size_t k = 0; k < knapsack.items.size(); ++k) violation += cut.coefficients[k] * knapsack.items[k].value;
  return violation > kMinCoverViolation;
}

/// Cap the weights of the heaviest members at the level at which the cover just fills the knapsack. An item that
/// outweighs the h heaviest of these gets the coefficient h; the members that were not capped get 1.
/// The capacity is widened and the weights are lessened by a margin, so that an error cannot make the cut invalid.
void CoverSearch::lift_pure_cover(const Knapsack& knapsack, KnapsackCut& cut) {
  const double margin = pure_cover_margin(knapsack.capacity);
  double room = knapsack.capacity + 10 * margin;
  std::int32_t heavy = count_of(cover_);
  for (; heavy > 1 && cover_[heavy - 1].weight * heavy <= room; --heavy) room -= cover_[heavy - 1].weight;
  const double level = room / heavy;
  sums_.clear();
  for (const CoverItem& item : cover_)
    sums_.push_back((sums_.empty() ? 0 : sums_.back()) + std::min(level, item.weight));

  for (std::size_t k = 0; k < knapsack.items.size(); ++k) {
    cut.coefficients[k] =
        static_cast<double>(std::ranges::lower_bound(sums_, knapsack.items[k].weight - margin) - sums_.begin());
  }
  for (const CoverItem& item : cover_) cut.coefficients[item.index] = std::max(1.0, cut.coefficients[item.index]);
  cut.slack_factor = 0;
  cut.rhs = count_of(cover_) - 1;
}

bool CoverSearch::lift_mixed_cover(const Knapsack& knapsack, double excess, KnapsackCut& cut) {
  mixed_.set_cover(cover_, excess);
  if (!mixed_.is_useful()) return false;
  for (std::size_t k = 0; k < knapsack.items.size(); ++k)
    cut.coefficients[k] = mixed_.lift(knapsack.items[k].weight) / excess;
  cut.slack_factor = 1 / excess;
  cut.rhs = -1;
  for (const CoverItem& item : cover_) {
    cut.coefficients[item.index] = std::min(item.weight / excess, 1.0);
    cut.rhs += cut.coefficients[item.index];
  }
  return true;
}

}  // namespace weir
