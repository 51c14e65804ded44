#include "engine/mip/cuts/tree_cut_policy.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr std::int32_t kBranchMemory = 200;  // samples in the moving means
constexpr std::int32_t kRoundMemory = 20;
constexpr double kMinRelativeGain = 0.1;
// The incumbent may be poor, so the optimum is estimated as at most this many times the tree's gain above the bound.
constexpr double kGainExtrapolation = 4;

}  // namespace

void TreeCutPolicy::leave_root(double first_bound, double last_bound, std::int64_t work) {
  first_bound_ = first_bound;
  root_bound_ = last_bound;
  root_work_ = work;
}

void TreeCutPolicy::record_branch(double gain) { branch_gain_.add(std::max(gain, 0.0), kBranchMemory); }

bool TreeCutPolicy::record_round(double gain, std::int64_t work) {
  const double noise = 1e-7 * std::max(1.0, std::abs(root_bound_));
  const double relative_gain = gain > noise ? std::min(1.0, gain / std::max(branch_gain_.value, noise)) : 0;
  relative_gain_.add(relative_gain, kRoundMemory);
  round_work_ += work;
  return relative_gain >= kMinRelativeGain;
}

bool TreeCutPolicy::affords_round(std::int64_t work) const {
  const double share =
      std::max(parameters_.min_tree_share, parameters_.max_tree_share * relative_gain_.value * relative_gain_.value);
  return static_cast<double>(round_work_) < share * static_cast<double>(work - root_work_);
}

bool TreeCutPolicy::root_cuts_are_weak(double bound, double cutoff) const {
  const double optimum = std::min(cutoff, bound + kGainExtrapolation * (bound - root_bound_));
  return root_bound_ - first_bound_ <= parameters_.min_closed_gap * (optimum - first_bound_);
}

}  // namespace weir
