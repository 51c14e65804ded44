#include "engine/mip/parallel/resumption.hpp"

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "engine/problem/fingerprint.hpp"

namespace weir {
namespace {

/// Returns whether the presolves lead to the tree's working problem.
bool repeat_presolves(const Snapshot::Tree& tree, MipRun& run, bool as_version_1_0) {
  Reformulation& reformulation = run.reformulation;
  reformulation.copy_from(Reformulation(run.task, as_version_1_0));
  if (!reformulation.presolve(run.task.problem, {}, run.budget)) return false;
  for (const Tightening& restart : tree.restarts) {
    const ProblemArrays& working = reformulation.problem().arrays;
    const auto is_row = [&](std::int32_t row) { return row >= 0 && row < working.row_count(); };
    if (!restart.bounds.fits(working.column_count()) || !std::ranges::all_of(restart.free_rows, is_row)) return false;
    if (!reformulation.presolve(tightened(working, restart), {}, run.budget)) return false;
  }
  const ProblemArrays& working = reformulation.problem().arrays;
  return hash_of(working) == tree.working_hash && is_well_formed(tree, working.column_count());
}

/// Why the run cannot resume the tree; empty if it can.
std::string_view why_unusable(const Snapshot::Tree& tree, MipRun& run) {
  const PruningConditions& then = tree.conditions;
  const PruningConditions now = pruning_conditions(run);
  if (now.incumbent > then.incumbent + run.settings.tolerances.feasibility * std::max(1.0, std::abs(then.incumbent)))
    return "was pruned by a solution that this run does not accept";
  if (then.has_branching_rule && !now.has_branching_rule) return "needs the branching rule that made it";
  if (!repeat_presolves(tree, run, false) && !repeat_presolves(tree, run, true))
    return "needs other presolve options or another version of Weir";
  run.use_objective_step();
  const bool is_stricter = now.gap < then.gap || now.absolute_gap < then.absolute_gap;
  return is_stricter && !run.search.prunes(tree.closed_bound) ? "was pruned within a wider gap" : "";
}

}  // namespace

PruningConditions pruning_conditions(const MipRun& run) {
  return {.incumbent = run.search.incumbent(),
          .gap = run.settings.options.real("gap"),
          .absolute_gap = run.settings.options.real("absolute_gap"),
          .has_branching_rule = run.task.extensions.branching_rule != nullptr};
}

const Snapshot::Tree* resume(const Snapshot& snapshot, MipRun& run) {
  for (const std::vector<double>& values : snapshot.solutions) {
    if (count_of(values) == run.task.problem.column_count()) run.solutions.submit(values, "resumed");
  }
  run.search.set_other_shares({.nodes = snapshot.nodes});
  run.reopen_root(snapshot.bound);
  if (run.search.open_count() == 0 || !snapshot.tree) return nullptr;

  const std::string_view reason = why_unusable(*snapshot.tree, run);
  if (reason.empty()) return &*snapshot.tree;
  run.reformulation.copy_from(Reformulation(run.task));
  if (!run.budget.spent())
    run.budget.log(LogLevel::kWarning, fmt::format("the saved tree {}; only its solutions and bound are used", reason));
  return nullptr;
}

void reopen(const Snapshot::Tree& tree, MipRun& run, Worker& worker) {
  worker.start_from(tree.root);
  run.reopen_root(kInfinity);  // marks the root as done
  run.search.allow_for(tree.closed_bound);
  for (const PackedNodes& packed : tree.open) run.search.take(unpack(packed, run.search));
}

}  // namespace weir
