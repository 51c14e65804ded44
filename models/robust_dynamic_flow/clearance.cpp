#include "models/robust_dynamic_flow/clearance.hpp"

#include <algorithm>

#include <weir/max_flow.hpp>

#include "core/scoped_timer.hpp"
#include "models/robust_dynamic_flow/expansion.hpp"

namespace weir::robust_dynamic_flow {
namespace {

/// Of the total supply: above the rounding of a sum, and below what the min-cost flow would call infeasible.
constexpr double kShortfallTolerance = 1e-11;

/// The same arcs, with a source behind the supplies and a sink behind the demands as the last two nodes.
MaxFlowProblem<double> max_flow_problem(const MinCostFlowProblem<double>& flow) {
  const std::int32_t count = flow.supplies.size();
  MaxFlowProblem<double> problem{.node_count = count + 2, .source = Node{count}, .sink = Node{count + 1}};
  for (const CostArc<double>& arc : flow.arcs) problem.arcs.push_back({arc.tail, arc.head, arc.upper});
  for (const Node node : flow.supplies.indices()) {
    if (flow.supplies[node] > 0) problem.arcs.push_back({problem.source, node, flow.supplies[node]});
    if (flow.supplies[node] < 0) problem.arcs.push_back({node, problem.sink, -flow.supplies[node]});
  }
  return problem;
}

}  // namespace

std::optional<Clearance> find_clearance(const Model& model, Budget& budget) {
  const ScopedTimer timer(budget, "clearance");
  std::int32_t earliest = 0;
  for (const Supply& supply : model.supplies) {
    if (supply.amount != 0) earliest = std::max(earliest, supply.earliest);
  }
  Clearance clearance{.step = model.horizon};
  while (earliest < clearance.step) {
    const Expansion expansion(model, earliest + (clearance.step - earliest) / 2);
    const MaxFlowProblem<double> problem = max_flow_problem(expansion.problem());
    MaxFlowResult<double> most = weir::solve_max_flow(problem, {}, budget.remaining());
    budget.absorb(most);
    if (most.status != Status::kOptimal) return std::nullopt;
    if (*most.objective >= expansion.total_supply() * (1 - kShortfallTolerance)) {
      clearance.step = expansion.last_step();
    } else {
      earliest = expansion.last_step() + 1;
      std::erase(most.cut, problem.source);
      clearance.too_early = expansion.timed_potentials(expansion.cut_potentials(most.cut));
    }
  }
  return clearance;
}

}  // namespace weir::robust_dynamic_flow
