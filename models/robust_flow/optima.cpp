// The least cost of each scenario by itself, from which regrets are measured.

#include <algorithm>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "models/robust_flow/objective.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int64_t kWorkPerArc = 50;  // of one cold solve, roughly

std::optional<double> least_cost(const MinCostFlowProblem<double>& problem, Budget& budget) {
  const auto result = solve_min_cost_flow(problem, {}, budget.remaining());
  budget.absorb(result);
  return result.objective;
}

}  // namespace

std::vector<double> scenario_optima(const Model& model, const Network& network, const Objective& objective,
                                    const Options& options, Budget& budget) {
  const ScopedTimer timer(budget, "scenario optima");
  const bool by_cancelling = options.text("scenario_solver") == "cycle-cancelling";
  const std::int64_t count = objective.scenario_count();
  const std::int64_t worthwhile = 1 + count * model.arcs.size() * kWorkPerArc / kWorkWorthAThread;
  const auto jobs = static_cast<std::int32_t>(std::min({options.integer("threads"), count, worthwhile}));
  const Control control = job_control(budget);
  std::vector<std::optional<double>> found(count);
  std::vector<Outcome> outcomes(jobs);
  run_jobs(jobs, jobs, [&](std::int32_t job) {
    Budget own(control);
    MinCostFlowProblem<double> problem = network.min_cost_problem();
    for (std::int32_t scenario = job; scenario < count && !own.spent(); scenario += jobs) {
      for (const Arc arc : model.arcs.indices()) {
        problem.arcs[arc].upper = model.arcs[arc].capacity[scenario];
        problem.arcs[arc].cost = objective.units(scenario)[to_int(arc)];
      }
      found[scenario] = by_cancelling ? least_cost_by_cancelling(problem, own) : least_cost(problem, own);
    }
    own.report(outcomes[job]);
  });
  for (const Outcome& outcome : outcomes) budget.absorb(outcome);
  std::vector<double> optima;
  for (const std::optional<double>& optimum : found) {
    if (!optimum) return {};
    optima.push_back(*optimum);
  }
  return optima;
}

}  // namespace weir::robust_flow
