#pragma once

#include <vector>

#include <weir/multicommodity_flow.hpp>

namespace weir::multicommodity_flow {

/// The commodities that must be delivered and have no path, in order.
std::vector<Commodity> stranded_commodities(const Model& model);

/// Those, and the ones that must be delivered on a single path although each path has an arc that is too small.
std::vector<Commodity> unroutable_commodities(const Model& model);

/// The least capacity of an arc on the commodity's paths, with a margin for rounding. It is 0 if they may carry a part.
inline double min_path_capacity(const Shipment& shipment) {
  constexpr double kRounding = 1e-9;
  return shipment.single_path && !shipment.shortfall_cost ? shipment.demand * (1 - kRounding) : 0;
}

}  // namespace weir::multicommodity_flow
