#pragma once

#include <algorithm>

#include <weir/multicommodity_flow.hpp>

#include "models/common/units.hpp"
#include "models/multicommodity_flow/overload.hpp"

namespace weir::multicommodity_flow {

inline UnitScaling scaling_of(const Model& model) {
  Magnitudes amounts;
  Magnitudes costs;
  double greatest_demand = 0;
  for (const Shipment& shipment : model.commodities) {
    amounts.add(shipment.demand);
    costs.add(shipment.shortfall_cost.value_or(0));
    greatest_demand = std::max(greatest_demand, shipment.demand);
  }
  for (const Link& link : model.arcs) {
    costs.add(link.cost);
    if (greatest_demand > 0) costs.add(std::min(link.fixed_cost / greatest_demand, 1e300));
  }
  return {costs.scale_factor(), amounts.scale_factor()};
}

inline Model scaled(Model model, const UnitScaling& by) {
  for (Link& link : model.arcs) {
    link.cost *= by.costs;
    link.capacity *= by.amounts;
    link.fixed_cost *= by.costs * by.amounts;
  }
  for (Shipment& shipment : model.commodities) {
    shipment.demand *= by.amounts;
    if (shipment.shortfall_cost) *shipment.shortfall_cost *= by.costs;
  }
  return model;
}

/// Scales a result of the scaled model back to the original units.
inline Result unscaled(Result result, const UnitScaling& by) {
  by.undo(result);
  for (Path& path : result.paths) path.amount /= by.amounts;
  for (const std::string_view amount : {kLeastShortfall, kLeastShortfallBound}) {
    if (result.statistics[amount] > 0) result.statistics.set(amount, result.statistics[amount] / by.amounts);
  }
  for (double& price : result.arc_prices) price /= by.costs;
  return result;
}

}  // namespace weir::multicommodity_flow
