#pragma once

#include <weir/search.hpp>

#include "core/budget.hpp"
#include "engine/mip/incumbents.hpp"
#include "engine/mip/reformulation.hpp"
#include "engine/mip/task.hpp"
#include "engine/mip/tree/tree_node.hpp"

namespace weir {

/// What lasts for a whole run of branch-and-cut, across restarts, and belongs to no worker.
struct MipRun {
  MipRun(const MipTask& task_to_do, Budget& account)
      : task(task_to_do),
        settings(task.settings),
        budget(account),
        search(settings.options, budget),
        reformulation(task),
        incumbents(task, search, budget, statistics) {}

  void use_objective_step() {
    const ProblemArrays& working = reformulation.problem().arrays;
    if (settings.objective_step)
      search.set_objective_step(objective_step(working, reformulation.whole()), working.offset);
  }

  /// Takes into the bound a part of the tree that another search has closed, or given up.
  void allow_for(double closed_bound) {
    if (!search.prunes(closed_bound)) search.abandon(closed_bound, StopReason::kNumerics);
  }

  /// For a part of a tree whose root has a finite bound, where only rounding can have made a ray.
  void disown_ray() {
    if (ray.empty()) return;
    search.abandon(-kInfinity, StopReason::kNumerics);
    budget.stop(StopReason::kNumerics);
  }

  const MipTask& task;
  const MipSettings& settings;
  Budget& budget;
  Statistics statistics;
  DividedSearch<TreeNode> search;
  Reformulation reformulation;
  Incumbents incumbents;
  double first_bound = -kInfinity;  ///< of the first LP
  std::vector<double> ray;          ///< in original columns, once the problem is known to be unbounded
  std::vector<double> ray_start;    ///< a solution from which the ray leads, unless any does
};

}  // namespace weir
