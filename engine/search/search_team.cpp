#include "engine/search/search_team.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/parallel/jobs.hpp"
#include "engine/extend/chosen_plugins.hpp"

namespace weir {
namespace {

constexpr std::int64_t kShortRoundsInOne = 3;
// Where single nodes take long, a round lasts this many overruns, but at most this fraction of the work so far.
constexpr std::int64_t kOverrunsInARound = 6;
constexpr std::int64_t kMinRounds = 5;

std::int64_t max_members(const Options& options, const Limits& limits) {
  if (needs_solving_thread(options) || limits.nodes != kUnlimited) return 1;
  return options.integer("threads");
}

}  // namespace

SearchTeam::SearchTeam(const Options& options, Budget& budget)
    : SearchTeam(max_members(options, budget.control().limits), options, budget) {}

bool SearchTeam::wants_helper(std::int64_t open_nodes, std::int64_t nodes_per_member) const {
  return has_room() && critical_work_ >= parameters_.helper_work && open_nodes >= nodes_per_member * (size() + 1) &&
         budget_.stop_reason() == StopReason::kNone;
}

Budget& SearchTeam::add_helper() { return helpers_.emplace_back(job_control(budget_)).budget; }

std::int64_t SearchTeam::round_length(bool is_short) const {
  const std::int64_t usual = std::min(critical_work_ / parameters_.rounds, parameters_.round_work);
  const std::int64_t wanted = std::max(is_short ? usual / kShortRoundsInOne : usual, kWorkWorthAThread);
  if (size() == 1) return wanted;
  const std::int64_t for_long_steps = std::min(kOverrunsInARound * overrun_, critical_work_ / kMinRounds);
  const std::int64_t left = (budget_.control().limits.work - budget_.work()) / size();
  return std::clamp<std::int64_t>(left, 1, std::max(wanted, for_long_steps));
}

void SearchTeam::run_round(bool is_short, const Job& job, std::int64_t max_work) {
  const std::int64_t work = std::min(round_length(is_short), max_work);
  std::vector<std::int64_t> done(size());
  run_jobs(size(), size(), [&](std::int32_t member) { done[member] = job(member, work); });
  const std::int64_t longest = std::ranges::max(done);
  critical_work_ += longest;
  parallel_work_ += std::reduce(done.begin(), done.end()) - longest;
  overrun_ = (overrun_ + std::max<std::int64_t>(0, longest - work)) / 2;
  for (auto& [control, helper, charged_work, charged_iterations] : helpers_) {
    budget_.charge_parallel(helper.work() - std::exchange(charged_work, helper.work()));
    budget_.count_iterations(helper.iterations() - std::exchange(charged_iterations, helper.iterations()));
    budget_.stop(helper.stop_reason());
  }
}

}  // namespace weir
