#pragma once

#include <algorithm>

#include <weir/carbon_network.hpp>

#include "models/carbon_network/network/prices.hpp"
#include "models/common/units.hpp"

namespace weir::carbon_network {

/// The capacity of the sources whose unit cost is below the credit.
inline double profitable_capture(const Model& model) {
  double profitable = 0;
  for (const Site& site : model.sources) {
    if (site.unit_cost < model.credit) profitable += site.capacity;
  }
  return profitable;
}

/// The most that an optimum needs to capture in a year.
inline double wanted_capture(const Model& model) {
  double target = model.periods.empty() ? model.target : 0;
  for (const Period& period : model.periods) target = std::max(target, period.target);
  return std::max(target, profitable_capture(model));
}

/// The scale of amounts in tolerances: the capture that the target or credit calls for, if in (0, 1); otherwise 1.
inline double amount_unit(const Model& model) {
  const double wanted = wanted_capture(model);
  return wanted > 0 ? std::min(1.0, wanted) : 1;
}

/// Scales by the cost of the most expensive site or arc when it carries the entire wanted capture. Only costs are
/// scaled, since the flow tolerances are relative to the flow bound.
inline UnitScaling scaling_of(const Model& model) {
  const double wanted = wanted_capture(model);
  double max_cost = model.credit * wanted;
  for (const std::vector<Site>* sites : {&model.sources, &model.reservoirs}) {
    for (const Site& site : *sites)
      max_cost = std::max({max_cost, site.fixed_cost + site.unit_cost * wanted, site.well ? site.well->cost : 0});
  }
  for (const Link& link : model.arcs) {
    const std::span<const Segment> curve = curve_of(model, link);
    for (const std::size_t at : {std::size_t{0}, curve.size() - 1}) {
      const double flow = std::clamp(wanted, least_flow(curve, at), curve[at].upto);
      max_cost = std::max(max_cost, link.length * (curve[at].fixed + curve[at].slope * flow));
    }
  }
  return {.costs = scale_factor_for(max_cost)};
}

inline Model scaled(Model model, const UnitScaling& by) {
  model.credit *= by.costs;
  for (std::vector<Site>* sites : {&model.sources, &model.reservoirs}) {
    for (Site& site : *sites) {
      site.fixed_cost *= by.costs;
      site.unit_cost *= by.costs;
      if (site.well) site.well->cost *= by.costs;
    }
  }
  for (Link& link : model.arcs) link.length *= by.costs;
  return model;
}

inline Result unscaled(Result result, const UnitScaling& by) {
  by.undo(result);
  return result;
}

}  // namespace weir::carbon_network
