#include "engine/mip/parallel/helper.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"

namespace weir {
namespace {

/// Returns false if the plug-in has no copies.
template <class Kind>
bool replace_by_copy(std::shared_ptr<Kind>& plugin) {
  return !plugin || (plugin = std::dynamic_pointer_cast<Kind>(plugin->copy_for_thread())) != nullptr;
}

}  // namespace

bool has_users_code(const MipTask& task) {
  const Extensions& extensions = task.extensions;
  return task.lazy_constraints != nullptr || !extensions.separators.empty() || !extensions.heuristics.empty() ||
         !extensions.propagators.empty() || !extensions.user_cuts.empty() || extensions.branching_rule ||
         extensions.node_selector || has_chosen_plugins(task.settings.options);
}

std::optional<Extensions> extensions_for_thread(const MipTask& task) {
  const Options& options = task.settings.options;
  Extensions copies = task.extensions;
  copies.callback = nullptr;
  const bool has_callbacks = task.lazy_constraints != nullptr || !copies.user_cuts.empty();
  if (task.nesting > 0 || copies.node_selector || needs_solving_thread(options, true)) return std::nullopt;
  if (has_callbacks && !options.is_on("thread_safe_callbacks")) return std::nullopt;
  const auto copy_all = [](auto& plugins) {
    return std::ranges::all_of(plugins, [](auto& named) { return replace_by_copy(named.plugin); });
  };
  const bool are_copied = copy_all(copies.separators) && copy_all(copies.heuristics) && copy_all(copies.propagators) &&
                          replace_by_copy(copies.branching_rule);
  return are_copied ? std::optional(std::move(copies)) : std::nullopt;
}

MipSettings with_later_seed(MipSettings settings, std::int32_t steps) {
  constexpr std::uint64_t kSeedCount = std::uint64_t{1} << 53;
  constexpr std::uint64_t kStride = 1'000'003;  // keeps clear of the seeds that a user tries next
  settings.seed = (settings.seed + kStride * steps) % kSeedCount;
  settings.options.set("seed", settings.seed);
  return settings;
}

Helper::Helper(const MipRun& lead, MipSettings own_settings, Extensions extensions, SubMipSolver sub_mip_solver,
               Budget& budget)
    : settings(std::move(own_settings)),
      lazy_constraints(lead.task.lazy_constraints != nullptr
                           ? std::optional(lead.task.lazy_constraints->without_known())
                           : std::nullopt),
      task{.problem = lead.task.problem,
           .settings = settings,
           .user_columns = lead.task.user_columns,
           .cutoff = lead.task.cutoff,
           .extensions = std::move(extensions),
           .lazy_constraints = lazy_constraints ? &*lazy_constraints : nullptr,
           .disjunctions = lead.task.disjunctions,
           .access = lead.task.access,
           .priorities = lead.task.priorities,
           .shift = lead.task.shift},
      run(task, budget),
      kept{.knowledge = GlobalKnowledge(lead.reformulation.last_stage()),
           .heuristics = heuristics_of(task, sub_mip_solver)} {
  settings.restarts = false;
  settings.options.set("threads", 1);
  run.reformulation.copy_from(lead.reformulation);
  run.search.set_cutoff(task.cutoff);
  run.use_objective_step();
  if (!lead.solutions.all().empty()) run.solutions.submit(lead.solutions.incumbent(), "shared");
}

bool Helper::build_worker(const std::optional<RootState>& root) {
  if (root) kept.cuts = root->cuts;
  try {
    worker.emplace(run, kept);
  } catch (const Interrupted&) {
    return false;
  }
  if (root) worker->start_from(*root);
  return true;
}

}  // namespace weir
