#include "models/common/files/plan_table.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"
#include "models/robust_flow/methods.hpp"

namespace weir::robust_flow {

// A table holds only the plan. Each scenario reroutes it as well as it can.
Result read_plan(const Model& model, const TextFile& file) {
  PlanTable table(file, {"arc", "id", "from", "to", "flow"});
  const EntryFinder arcs = arc_finder(model);
  const Model whole = balanced(model);
  Result plan;
  plan.flows.assign(whole.arcs.size(), 0);
  while (table.next_row()) plan.flows[Arc{arcs.find(table)}] += table.amount("flow");

  const Control unlimited;
  Budget budget(unlimited);
  Network network(whole);
  if (model.rerouting_cost && network.set_value(whole, budget))
    plan.rerouted = reroute(whole, network.supplies, plan.flows);
  plan.flows.resize(model.arcs.size());
  for (Flows& flows : plan.rerouted) flows.resize(model.arcs.size());
  return plan;
}

}  // namespace weir::robust_flow
