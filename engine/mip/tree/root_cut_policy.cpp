#include "engine/mip/tree/root_cut_policy.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr double kMaxGapOverGain = 10;  // a gap wider than so many times the rounds' gain only shows a poor incumbent
constexpr double kClosingShare = 0.1;   // of the gap; rounds that close so much may yet make the tree needless
constexpr double kExtraRoundShare = 2e-3;  // of all rounds' gain
constexpr double kMinMove = 0.01;          // of the distance
constexpr double kDistanceMemory = 2.0 / 3;

double noise_of(double bound) { return 1e-9 * std::max(1.0, std::abs(bound)); }

}  // namespace

RootCutPolicy::RootCutPolicy(const NodeContext& context, std::int64_t extra_work)
    : context_(context),
      parameters_(context.settings().cuts),
      extra_work_(extra_work),
      first_work_(context.work()),
      first_values_(context.values().begin(), context.values().end()),
      bounds_{context.objective()} {}

bool RootCutPolicy::goes_on(std::int64_t round_work) {
  bounds_.push_back(context_.objective());
  still_rounds_ = moves_away() ? 0 : still_rounds_ + 1;
  extra_work_ -= round_work;
  if (extra_work_ <= 0 && is_too_costly(round_work)) return false;
  if (count_of(bounds_) <= parameters_.stall_rounds || !has_slowed_down()) return true;
  const double total = bounds_.back() - bounds_.front();
  return extra_work_ > 0 && (still_rounds_ < parameters_.stall_rounds ||
                             recent_gain() > kExtraRoundShare * total + noise_of(bounds_.back()));
}

double RootCutPolicy::recent_gain() const {
  return bounds_.back() - bounds_[bounds_.size() - 1 - parameters_.stall_rounds];
}

/// Whether the last few rounds have added little to what all of them gained, or closed little of the gap.
bool RootCutPolicy::has_slowed_down() const {
  const double gap = context_.cutoff() < kInfinity ? context_.cutoff() - bounds_.back() : 0;
  const double gain = recent_gain() - noise_of(bounds_.back());
  const double total = bounds_.back() - bounds_.front();
  if (gap > 0 && gain > kClosingShare * gap) return false;
  return gain <= std::max(parameters_.stall_share * total,
                          parameters_.stall_gap_share * std::min(gap, kMaxGapOverGain * total));
}

/// Where a round takes as long as all before the cuts, it must close a fair share of the gap. The cuts slow each node
/// as they slow the rounds.
bool RootCutPolicy::is_too_costly(std::int64_t round_work) const {
  if (context_.cutoff() == kInfinity || round_work < parameters_.costly_round_work) return false;
  const double gap = std::min(context_.cutoff() - bounds_.back(), kMaxGapOverGain * (bounds_.back() - bounds_.front()));
  const double cost = static_cast<double>(round_work) / static_cast<double>(first_work_);
  return bounds_.back() - bounds_[bounds_.size() - 2] <=
         parameters_.costly_round_share * cost * gap + noise_of(bounds_.back());
}

/// The solution of a degenerate LP moves long before its bound does.
bool RootCutPolicy::moves_away() {
  double squares = 0;
  for (std::size_t j = 0; j < first_values_.size(); ++j) {
    const double difference = context_.values()[j] - first_values_[j];
    if (context_.problem().arrays.types[j] == VariableType::kInteger) squares += difference * difference;
  }
  const double before = distance_;
  distance_ = kDistanceMemory * distance_ + (1 - kDistanceMemory) * std::sqrt(squares);
  return distance_ > (1 + kMinMove) * before;
}

}  // namespace weir
