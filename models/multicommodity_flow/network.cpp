#include "models/multicommodity_flow/network.hpp"

#include <algorithm>
#include <cmath>

#include "models/common/timed_network.hpp"

namespace weir::multicommodity_flow {

bool has_fixed_costs(const Model& model) {
  return std::ranges::any_of(model.arcs, [](const Link& link) { return link.fixed_cost > 0; });
}

bool has_single_paths(const Model& model) { return std::ranges::any_of(model.commodities, &Shipment::single_path); }

Digraph graph_of(const Model& model) { return weir::graph_of(model.nodes.size(), model.arcs); }

double total_demand(const Model& model) {
  double total = 0;
  for (const Shipment& shipment : model.commodities) total += shipment.demand;
  return total;
}

Model relaxed(Model model) {
  const double total = total_demand(model);
  for (Link& link : model.arcs) {
    if (const double room = std::min(link.capacity, total); room > 0) link.cost += link.fixed_cost / room;
    link.fixed_cost = 0;
  }
  for (Shipment& shipment : model.commodities) shipment.single_path = false;
  return model;
}

Array<Arc, double> loads_of(const Model& model, std::span<const Path> paths) {
  Array<Arc, double> loads(model.arcs.size(), 0.0);
  for (const Path& path : paths) {
    for (const Arc arc : path.arcs) loads[arc] += path.amount;
  }
  return loads;
}

Array<Commodity, double> deliveries_of(const Model& model, std::span<const Path> paths) {
  Array<Commodity, double> delivered(model.commodities.size(), 0.0);
  for (const Path& path : paths) delivered[path.commodity] += path.amount;
  return delivered;
}

Array<Arc, std::int32_t> units_for(const Model& model, const Array<Arc, double>& loads) {
  constexpr double kRounding = 2e-7;  // of a load, relative
  if (!has_fixed_costs(model)) return {};
  Array<Arc, std::int32_t> units;
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    const double needed = link.fixed_cost == 0 ? kInfinity
                          : loads[arc] <= 0    ? 0
                                               : std::max(1.0, std::ceil(loads[arc] * (1 - kRounding) / link.capacity));
    units.push_back(static_cast<std::int32_t>(std::min<double>(needed, link.max_units)));
  }
  return units;
}

Costs costs_of(const Model& model, const Result& plan) {
  Costs costs;
  const Array<Arc, double> loads = loads_of(model, plan.paths);
  for (const Arc arc : loads.indices()) costs.flow += model.arcs[arc].cost * loads[arc];
  for (const Arc arc : plan.units.indices()) costs.fixed += model.arcs[arc].fixed_cost * plan.units[arc];
  const Array<Commodity, double> delivered = deliveries_of(model, plan.paths);
  for (const Commodity commodity : delivered.indices()) {
    const Shipment& shipment = model.commodities[commodity];
    costs.shortfall += shipment.shortfall_cost.value_or(0) * std::max(0.0, shipment.demand - delivered[commodity]);
  }
  return costs;
}

}  // namespace weir::multicommodity_flow
