#include "engine/mip/cuts/cut_economy.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr std::int64_t kBranchMemory = 200;  // samples in the moving means
constexpr std::int64_t kRoundMemory = 20;
// Of the tree's work: for rounds that each gain as much as a branch, and for useless ones, in case that changes.
constexpr double kGreatestShare = 0.3;
constexpr double kLeastShare = 0.005;
constexpr double kLeastMerit = 0.1;
constexpr double kLeastClosedGap = 0.15;
// An incumbent may be poor, so the optimum is taken to lie within this many times the tree's gain above the bound.
constexpr double kReach = 4;

void add_sample(double& mean, std::int64_t& count, std::int64_t memory, double sample) {
  count = std::min(count + 1, memory);
  mean += (sample - mean) / static_cast<double>(count);
}

}  // namespace

void CutEconomy::leave_root(double first_bound, double last_bound, std::int64_t work) {
  first_bound_ = first_bound;
  root_bound_ = last_bound;
  root_work_ = work;
}

void CutEconomy::record_branch(double gain) { add_sample(branch_gain_, branches_, kBranchMemory, std::max(gain, 0.0)); }

bool CutEconomy::record_round(double gain, std::int64_t work) {
  const double noise = 1e-7 * std::max(1.0, std::abs(root_bound_));
  const double merit = gain > noise ? std::min(1.0, gain / std::max(branch_gain_, noise)) : 0;
  add_sample(merit_, rounds_, kRoundMemory, merit);
  round_work_ += work;
  return merit >= kLeastMerit;
}

bool CutEconomy::affords_round(std::int64_t work) const {
  const double share = std::max(kLeastShare, kGreatestShare * merit_ * merit_);
  return static_cast<double>(round_work_) < share * static_cast<double>(work - root_work_);
}

bool CutEconomy::root_cuts_are_idle(double bound, double cutoff) const {
  const double optimum = std::min(cutoff, bound + kReach * (bound - root_bound_));
  return root_bound_ - first_bound_ <= kLeastClosedGap * (optimum - first_bound_);
}

}  // namespace weir
