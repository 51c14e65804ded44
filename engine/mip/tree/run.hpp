#pragma once

#include <utility>
#include <vector>

#include "core/text/format.hpp"
#include "engine/mip/global/solution_pool.hpp"
#include "engine/mip/model/objective_step.hpp"
#include "engine/mip/model/reformulation.hpp"
#include "engine/mip/tree/tree_node.hpp"
#include "engine/search/divided_search.hpp"

namespace weir {

/// What lasts for a whole run of branch-and-cut, across restarts, and belongs to no worker.
struct MipRun {
  MipRun(const MipTask& problem_to_solve, Budget& run_budget)
      : task(problem_to_solve),
        settings(task.settings),
        budget(run_budget),
        search(settings.options, budget),
        reformulation(task),
        solutions(task, search, budget, statistics) {}

  void use_objective_step() {
    const ProblemArrays& working = reformulation.problem().arrays;
    if (!settings.objective_step) return;
    const double step =
        task.proof != nullptr ? task.proof->objective_step() : objective_step(working, reformulation.integrality());
    search.set_objective_step(step, working.offset);
  }

  /// Replaces the tree by an open root with this bound. An infinite one leaves the search complete.
  void reopen_root(double bound = -kInfinity) {
    search.restart();
    search.push({}, bound);
  }

  template <class... Arguments>
  void note(fmt::format_string<Arguments...> text, Arguments&&... arguments) {
    if (logs()) task.log->note(fmt::format(text, std::forward<Arguments>(arguments)...), budget);
  }
  bool logs() const { return task.log != nullptr && task.log->is_wanted(); }
  /// A minimised objective in the user's sense.
  double reported(double objective) const { return static_cast<double>(task.problem.sense) * objective + 0.0; }

  /// Below a root with a finite bound, a ray can only come from roundoff. This ends the run without a proof.
  void give_up_on_ray() {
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
  SolutionPool solutions;
  double presolve_seconds = 0;
  double root_seconds = 0;
  std::vector<double> ray;        ///< in original columns, once the problem is known to be unbounded
  std::vector<double> ray_start;  ///< the solution at which the ray starts; empty if any solution will do
};

}  // namespace weir
