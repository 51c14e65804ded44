#include "engine/mip/parallel/helper.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "core/options/scope.hpp"
#include "core/parallel/jobs.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/parallel/snapshot.hpp"

namespace weir {
namespace {

/// The scout has nearly always come this far when the lead is done, so the lead need not wait.
constexpr double kScoutsShare = 0.6;

/// Ends the scout's run at a limit that is set while it runs, and never before.
class Leash final : public Observer {
 public:
  explicit Leash(const Budget& budget) : budget_(budget) {}

  void iteration(const Iteration& /*iteration*/) override { pull(budget_.work()); }
  /// Only sub-MIPs call this, whose work reaches the budget at their end.
  void node(const SearchProgress& progress) override { pull(budget_.work() + progress.work); }

  std::atomic<std::int64_t> limit = kUnlimited;
  std::stop_source stop;

 private:
  void pull(std::int64_t work) {
    if (work > limit) stop.request_stop();
  }

  const Budget& budget_;
};

}  // namespace

bool may_use_threads(const MipTask& task) {
  const Extensions& extensions = task.extensions;
  return task.nesting == 0 && task.lazy_rows == nullptr && extensions.separators.empty() &&
         extensions.heuristics.empty() && extensions.user_cuts.empty() && !extensions.branching_rule &&
         !extensions.node_selector && OptionScope::of(task.settings.options) == nullptr;
}

MipSettings with_later_seed(MipSettings settings, std::int32_t steps) {
  constexpr std::uint64_t kSeedCount = std::uint64_t{1} << 53;
  constexpr std::uint64_t kStride = 1'000'003;  // keeps clear of the seeds that a user tries next
  settings.seed = (settings.seed + kStride * steps) % kSeedCount;
  settings.options.set("seed", settings.seed);
  return settings;
}

Helper::Helper(const MipRun& lead, std::int32_t number)
    : settings(with_later_seed(lead.settings, number)),
      task{.problem = lead.task.problem,
           .settings = settings,
           .user_columns = lead.task.user_columns,
           .limit = lead.task.limit,
           .disjunctions = lead.task.disjunctions,
           .access = lead.task.access},
      control(job_control(lead.budget)),
      experience{.pseudocosts = Pseudocosts(lead.reformulation.problem().column_count()),
                 .heuristics = builtin_heuristics(settings.options)} {
  settings.restarts = false;
  settings.options.set("threads", 1);
  run.reformulation.copy_from(lead.reformulation);
  run.search.set_cutoff(task.limit);
  run.use_objective_step();
  if (!lead.incumbents.pool().empty()) run.incumbents.offer(lead.incumbents.pool().front().values.vector(), "shared");
}

Worker& Helper::start() { return worker.emplace(run, experience); }

Worker& Helper::start_from(const RootLegacy& root) {
  run.search.concede_gap();
  experience.cuts = root.cuts;
  Worker& started = start();
  started.take_over_root(root);
  started.keep_lessons();
  return started;
}

void process_root_with_scout(MipRun& run, Worker& worker, const Search<TreeNode>::Node& root) {
  Helper scout(run, 1);
  Leash leash(scout.budget);
  scout.settings.cuts.root_rounds = 0;
  scout.settings.branching = BranchingMethod::kMostFractional;
  scout.control.stop = leash.stop.get_token();
  scout.control.observer = &leash;  // after the making of its own search, which therefore does not call it
  std::vector<std::pair<std::int64_t, std::vector<double>>> finds;  // each after the scout's work at the time
  scout.run.search.set_callback([&](const SearchProgress& progress) {
    if (progress.new_incumbent) finds.emplace_back(progress.work, scout.run.incumbents.pool().front().values.vector());
    return true;
  });

  const auto lead = [&] {
    const std::int64_t start = run.budget.work();
    try {
      worker.process(root);
    } catch (...) {
      leash.stop.request_stop();
      throw;
    }
    const bool wants_finds = !run.budget.spent() && run.search.open_count() > 0;
    leash.limit =
        wants_finds ? static_cast<std::int64_t>(kScoutsShare * static_cast<double>(run.budget.work() - start)) : 0;
    if (!wants_finds) leash.stop.request_stop();
  };
  const auto look_about = [&] {
    scout.run.search.push({});
    if (const auto node = scout.run.search.next()) scout.start().process(*node);
  };
  run_jobs(2, 2, [&](std::int32_t job) { job == 0 ? lead() : look_about(); });
  for (auto& [work, values] : finds) {
    if (work <= leash.limit) run.incumbents.offer(std::move(values), "scout");
  }
}

}  // namespace weir
