#include "engine/lp/crossover/group_push.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/lp/crossover/push.hpp"

namespace weir {
namespace {

constexpr std::int64_t kSmallestGroup = 8;
/// A group pays if its work is this many times its overhead.
constexpr std::int64_t kWorkPerOverhead = 4;
/// The single pushes that follow if even the smallest group has too much overhead.
constexpr std::int64_t kSinglePushes = 200;
/// A longer move would magnify the rounding errors of the solve.
constexpr double kLongestMove = 1e3;
constexpr double kNegligibleRate = 1e-9;
constexpr double kMinGroupPivot = 1e-3;

}  // namespace

GroupPush::GroupPush(SimplexRun& run) : run_(run), size_(kSmallestGroup) {
  moves_.resize(tableau_.model.row_count());
  rates_.resize(tableau_.model.row_count());
}

std::span<const Var> GroupPush::next_group(std::span<const Var> rest) {
  if (--wait_ > 0) return {};
  const bool has_paid = kWorkPerOverhead * std::exchange(overhead_, 0) <= std::exchange(work_, 0);
  if (!has_paid && size_ == kSmallestGroup) {
    wait_ = kSinglePushes;
    return {};
  }
  if (!has_paid) size_ /= 2;
  if (has_paid && size_ < std::ssize(rest)) size_ *= 2;
  wait_ = std::min(size_, std::ssize(rest));
  return rest.first(wait_);
}

bool GroupPush::push(std::span<const Var> group) {
  const std::int64_t first_work = run_.budget.work();
  start(group);
  bool is_done = true;
  for (double left = 1; !members_.empty() && is_done;) {
    const BlockingRow blocking = primal_ratio_test(tableau_, rates_, 1, kNegligibleRate);
    const double step = std::clamp(blocking.step, 0.0, left);
    left -= step;
    for (const Position at : rates_.support()) vertex_.basic.value[at] -= step * rates_[at];
    tableau_.work += rates_.count();
    if (left == 0) {
      for (const Member& member : members_) tableau_.move_to(member.var, member.side);
      break;
    }
    for (const Member& member : members_) vertex_.value[member.var] += step * member.rate;
    if (!exchange(blocking)) break;
    is_done = !run_.must_stop() && !tableau_.wants_factorization();
  }
  tableau_.charge(run_.budget);
  work_ += run_.budget.work() - first_work;
  return is_done;
}

void GroupPush::start(std::span<const Var> group) {
  members_.clear();
  moves_.clear();
  pass_work_ = 0;
  for (const Var var : group) {
    if (vertex_.direction[var] != kFreeDirection) continue;
    const ActiveBound side = nearer_side(vertex_, var);
    const double rate = (side == ActiveBound::kLower ? vertex_.lower : vertex_.upper)[var] - vertex_.value[var];
    if (!(std::abs(rate) < kLongestMove)) continue;
    members_.push_back({var, side, rate});
    for (const auto [row, entry] : tableau_.model.matrix.column(var)) moves_.add(row, rate * entry);
    pass_work_ += kWorkPerSparseLoop + tableau_.model.matrix.column(var).size;
  }
  tableau_.work += pass_work_;
  tableau_.factors.ftran(moves_, rates_);
}

/// Returns false if no member has a safe pivot.
bool GroupPush::exchange(const BlockingRow& blocking) {
  const Position position = blocking.position;
  tableau_.compute_inverse_row(position);
  tableau_.work += pass_work_;
  overhead_ += pass_work_ + (kWorkPerPrimalRatio + 1) * rates_.count();
  Member* best = nullptr;
  double best_push = 0;
  for (Member& member : members_) {
    const double entry = row_entry(tableau_, member.var);
    const double push = entry * member.rate * rates_[position];
    if (push <= best_push || std::abs(entry) < kMinGroupPivot) continue;
    best = &member;
    best_push = push;
  }
  if (best == nullptr) return false;
  tableau_.compute_column(best->var);
  if (!exchange_primal(run_, best->var, blocking)) return false;

  // The rates in the new basis, without those of the member that has entered.
  const WorkVector<Position>& alpha = tableau_.alpha;
  const double ratio = rates_[position] / alpha[position];
  for (const Position at : alpha.support()) rates_.add(at, -ratio * alpha[at]);
  rates_.add(position, ratio - best->rate);
  tableau_.work += kWorkPerUpdatedEntry * alpha.count();
  *best = members_.back();
  members_.pop_back();
  return true;
}

}  // namespace weir
