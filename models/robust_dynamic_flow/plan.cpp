#include <algorithm>
#include <cmath>
#include <map>

#include <weir/min_cost_flow.hpp>

#include "models/common/files/plan_table.hpp"
#include "models/robust_dynamic_flow/kind.hpp"
#include "models/robust_dynamic_flow/supplies.hpp"

namespace weir::robust_dynamic_flow {
namespace {

/// A table has no schedule. This is the best one for its flows: a min-cost flow between the entries and the copies of
/// their nodes, in which breaking a rule costs more than all else.
std::vector<Dispatch> schedule_for(const Model& model, const std::vector<Flow>& flows) {
  double penalty = model.horizon + 1;
  for (const Supply& supply : model.supplies)
    penalty = std::max(penalty, 2 * (model.horizon + supply.shortfall_cost.value_or(0)));
  MinCostFlowProblem<double> problem;
  const Node slack = problem.supplies.push_back(0);
  const auto supply_at = [&](Node node, double amount) {
    problem.supplies[node] += amount;
    problem.supplies[slack] -= amount;
  };
  std::map<std::pair<Node, double>, Node> copies;
  const auto copy = [&](Node node, double step) {
    const auto [found, is_new] = copies.try_emplace({node, step}, Node{problem.supplies.size()});
    if (is_new) problem.supplies.push_back(0);
    return found->second;
  };
  for (const auto& [arc, step, amount] : flows) {
    const Link& link = model.arcs[arc];
    supply_at(copy(link.from, step), -amount);
    supply_at(copy(link.to, step + link.transit[step]), amount);
  }
  std::vector<Dispatch> schedule;
  std::vector<Arc> arcs;
  for (std::int32_t position = 0; position < count_of(model.supplies); ++position) {
    const Supply& supply = model.supplies[position];
    const Node entry = problem.supplies.push_back(0);
    const auto join = [&](Node other, double cost) {
      return problem.arcs.push_back(
          {.tail = supply.amount > 0 ? entry : other, .head = supply.amount > 0 ? other : entry, .cost = cost});
    };
    supply_at(entry, supply.amount);
    join(slack, std::min(cost_of_leaving(supply), penalty));
    for (std::int32_t step = supply.earliest; step <= supply.latest.value_or(model.horizon); ++step) {
      arcs.push_back(join(copy(supply.node, step), cost_of_dispatch(model, supply, step)));
      schedule.push_back({position, step});
    }
  }
  for (const auto& entry : copies) {
    problem.arcs.push_back({.tail = entry.second, .head = slack, .cost = 2 * penalty});
    problem.arcs.push_back({.tail = slack, .head = entry.second, .cost = 2 * penalty});
  }
  const MinCostFlowResult<double> best = solve_min_cost_flow(problem);
  if (best.status != Status::kOptimal) return {};
  for (std::size_t at = 0; at < arcs.size(); ++at) schedule[at].amount = best.flows[arcs[at]];
  std::erase_if(schedule, [&](const Dispatch& dispatch) {
    return dispatch.amount <= 1e-12 * std::abs(model.supplies[dispatch.supply].amount);
  });
  return schedule;
}

}  // namespace

Result read_plan(const Model& model, const TextFile& file) {
  PlanTable table(file, {"arc", "id", "from", "to", "step", "amount"});
  const EntryFinder arcs = arc_finder(model);
  std::map<std::pair<Arc, std::int32_t>, double> amounts;
  while (table.next_row()) {
    const Arc arc{arcs.find(table)};
    amounts[{arc, table.integer("step", 0, model.horizon)}] += table.amount("amount");
  }
  Result plan;
  for (const auto& [copy, amount] : amounts) plan.flows.push_back({copy.first, copy.second, amount});
  plan.schedule = schedule_for(model, plan.flows);
  return plan;
}

}  // namespace weir::robust_dynamic_flow
