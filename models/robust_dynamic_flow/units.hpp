#pragma once

#include <weir/robust_dynamic_flow.hpp>

#include "models/common/units.hpp"

namespace weir::robust_dynamic_flow {

inline UnitScaling scaling_of(const Model& model) {
  Magnitudes costs;
  for (const Link& link : model.arcs) {
    costs.add(link.cost);
    costs.add(link.deviation);
  }
  Magnitudes amounts;
  for (const Supply& supply : model.supplies) amounts.add(supply.amount);
  // Arrival steps cannot be scaled.
  return {model.objective == Objective::kEarliestArrival ? 1 : costs.scale_factor(), amounts.scale_factor()};
}

inline Model scaled(Model model, const UnitScaling& by) {
  for (Link& link : model.arcs) {
    multiply(link.cost, by.costs);
    multiply(link.deviation, by.costs);
  }
  model.step_length *= by.amounts;
  for (Supply& supply : model.supplies) {
    supply.amount *= by.amounts;
    if (supply.shortfall_cost) *supply.shortfall_cost *= by.costs;
  }
  return model;
}

/// Scales a result of the scaled model back to the original units.
inline Result unscaled(Result result, const UnitScaling& by) {
  by.undo(result);
  const double both = by.costs * by.amounts;
  if (result.has_solution()) result.statistics.set("nominal_cost", result.statistics["nominal_cost"] / both);
  for (Flow& flow : result.flows) flow.amount /= by.amounts;
  for (Dispatch& dispatch : result.schedule) dispatch.amount /= by.amounts;
  for (double& left : result.shortfall) left /= by.amounts;
  for (ArcPrice& entry : result.arc_prices) entry.price /= by.costs;
  for (Series& potential : result.potentials) multiply(potential, 1 / by.costs);
  for (Threshold& point : result.thresholds) point = {point.threshold / both, point.value / both};
  return result;
}

}  // namespace weir::robust_dynamic_flow
