#pragma once

#include <weir/dynamic_multicommodity.hpp>

#include "models/common/units.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"

namespace weir::dynamic_multicommodity {

/// `values` is a `PerCommodity`.
void for_each_value(auto& values, const auto& visit) {
  visit(values.others);
  for (auto& own : values.listed) visit(own.second);
}

void for_each_cost(auto& model, const auto& visit) {
  for (auto& store : model.nodes) for_each_value(store.storage_cost, visit);
  for (auto& link : model.arcs) for_each_value(link.cost, visit);
}

inline void multiply_quantity(Quantity& quantity, double factor) {
  auto* data = std::get_if<Uncertain>(&quantity);
  if (data == nullptr) return multiply(std::get<Series>(quantity), factor);
  for (std::optional<Series>* field : {&data->mean, &data->sd, &data->low, &data->high, &data->radius}) {
    if (*field) multiply(**field, factor);
  }
  for (Series& sample : data->samples) multiply(sample, factor);
}

inline UnitScaling scaling_of(const Model& model) {
  Magnitudes costs;
  for_each_cost(model, [&](const Series& cost) { costs.add(cost); });
  costs.add({model.uncertainty.capacity_penalty.value_or(0), model.uncertainty.demand_penalty.value_or(0)});
  Magnitudes amounts;
  const Margins margins(model.uncertainty);
  for (const Shipment& shipment : model.commodities) {
    amounts.add(margins.demand(shipment).value);
    costs.add({shipment.shortfall_cost.value_or(0), shipment.delay_cost});
  }
  for (const Link& link : model.arcs) costs.add(margins.cost(link.surcharge, 0));
  return {costs.scale_factor(), amounts.scale_factor()};
}

inline Model scaled(Model model, const UnitScaling& by) {
  for_each_cost(model, [&](Series& cost) { multiply(cost, by.costs); });
  for (std::optional<double>* penalty : {&model.uncertainty.capacity_penalty, &model.uncertainty.demand_penalty}) {
    if (*penalty) **penalty *= by.costs;
  }
  for (Store& store : model.nodes) {
    for_each_value(store.storage_capacity, [&](Quantity& capacity) { multiply_quantity(capacity, by.amounts); });
  }
  for (Link& link : model.arcs) {
    multiply_quantity(link.capacity, by.amounts);
    multiply_quantity(link.surcharge, by.costs);
  }
  for (Shipment& shipment : model.commodities) {
    multiply_quantity(shipment.demand, by.amounts);
    for (Source& source : shipment.sources) source.stock *= by.amounts;
    if (shipment.shortfall_cost) *shipment.shortfall_cost *= by.costs;
    shipment.delay_cost *= by.costs;
  }
  return model;
}

/// Scales a result of the scaled model back to the original units.
inline Result unscaled(Result result, const UnitScaling& by) {
  by.undo(result);
  for (Path& path : result.paths) path.amount /= by.amounts;
  for (ArcPrice& entry : result.arc_prices) entry.price /= by.costs;
  for (ArcPrice& entry : result.reverse_prices) entry.price /= by.costs;
  for (StockPrice& entry : result.stock_prices) entry.price /= by.costs;
  for (StoragePrice& entry : result.storage_prices) entry.price /= by.costs;
  return result;
}

}  // namespace weir::dynamic_multicommodity
