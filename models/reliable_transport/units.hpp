#pragma once

#include <algorithm>

#include <weir/reliable_transport.hpp>

#include "models/common/units.hpp"

namespace weir::reliable_transport {

/// The objective is scaled only if it is tiny, so that the log and the observer normally see the user's values.
inline UnitScaling scaling_of(const Model& model) {
  double demand = 0;
  double cost = 0;
  for (const Customer& customer : model.customers) demand = std::max(demand, std::ranges::max(customer.samples));
  for (const Route& route : model.routes) cost = std::max(cost, route.cost);
  const double amounts = scale_factor_for(demand);
  return {.costs = scale_factor_for(cost / amounts) / amounts, .amounts = amounts};
}

inline Model scaled(Model model, const UnitScaling& by) {
  for (Supplier& supplier : model.suppliers) supplier.capacity *= by.amounts;
  for (Customer& customer : model.customers) {
    for (double& sample : customer.samples) sample *= by.amounts;
  }
  for (Route& route : model.routes) {
    route.capacity *= by.amounts;
    route.cost *= by.costs;
  }
  return model;
}

/// Scales a result of the scaled model back to the original units.
inline Result unscaled(Result result, const UnitScaling& by) {
  for (double& amount : result.shipments) amount /= by.amounts;
  for (double& amount : result.delivered) amount /= by.amounts;
  if (result.lacking) *result.lacking /= by.amounts;
  by.undo(result);
  return result;
}

}  // namespace weir::reliable_transport
