#include "engine/search/search_team.hpp"

#include <algorithm>
#include <vector>

#include "core/options/scope.hpp"
#include "core/parallel/jobs.hpp"
#include "engine/search/shared_tree.hpp"

namespace weir {
namespace {

/// A helper must first build its own relaxation, which a shorter search does not repay.
constexpr std::int64_t kWorkBeforeHelpers = 10 * kWorkWorthAThread;
// Long rounds lose less at their ends, where all wait for the slowest node; short ones spread news sooner.
constexpr std::int64_t kRoundsInTheWorkSoFar = 16;
constexpr std::int64_t kLeastRoundsInTheWorkSoFar = 5;
constexpr std::int64_t kOverrunsInARound = 6;
constexpr std::int64_t kShortRoundsInOne = 3;
constexpr std::int64_t kLongestRound = 200 * kWorkWorthAThread;

std::int32_t most_members(const Options& options, const Limits& limits) {
  if (OptionScope::of(options) != nullptr || limits.nodes != kUnlimited) return 1;
  return static_cast<std::int32_t>(options.integer("threads"));
}

}  // namespace

SearchTeam::SearchTeam(const Options& options, Budget& budget)
    : budget_(budget), most_members_(most_members(options, budget.control().limits)) {}

bool SearchTeam::wants_helper(std::int64_t open_nodes) const {
  return size() < most_members_ && work_played_ >= kWorkBeforeHelpers &&
         open_nodes >= kOpenNodesPerMember * (size() + 1) && budget_.stop_reason() == StopReason::kNone;
}

Budget& SearchTeam::add_helper() { return helpers_.emplace_back(job_control(budget_)).budget; }

std::int64_t SearchTeam::round_length(bool is_short) const {
  const std::int64_t usual = std::min(work_played_ / kRoundsInTheWorkSoFar, kLongestRound);
  const std::int64_t wanted = std::max(is_short ? usual / kShortRoundsInOne : usual, kWorkWorthAThread);
  if (size() == 1) return wanted;
  const std::int64_t for_long_steps = std::min(kOverrunsInARound * overrun_, work_played_ / kLeastRoundsInTheWorkSoFar);
  const std::int64_t left = (budget_.control().limits.work - budget_.work()) / size();
  return std::clamp<std::int64_t>(left, 1, std::max(wanted, for_long_steps));
}

void SearchTeam::play_round(bool is_short, const Job& job) {
  const std::int64_t work = round_length(is_short);
  std::vector<std::int64_t> done(size());
  run_jobs(size(), size(), [&](std::int32_t member) { done[member] = job(member, work); });
  const std::int64_t longest = std::ranges::max(done);
  work_played_ += longest;
  overrun_ = (overrun_ + std::max<std::int64_t>(0, longest - work)) / 2;
  for (auto& [control, account, booked_work, booked_iterations] : helpers_) {
    budget_.charge(account.work() - std::exchange(booked_work, account.work()));
    budget_.count_iterations(account.iterations() - std::exchange(booked_iterations, account.iterations()));
    budget_.stop(account.stop_reason());
  }
}

}  // namespace weir
