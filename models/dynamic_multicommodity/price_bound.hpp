#pragma once

#include <vector>

#include "models/dynamic_multicommodity/treatment.hpp"

namespace weir::dynamic_multicommodity {

/// The lower bound that a result's prices prove when costs and penalties are multiplied by `cost_weight`: what the
/// demands pay on their cheapest paths under cost plus price, less what the capacities are worth. It is part of
/// `check`, and so finds those paths by its own, plain means. Throws `Fault` for a price that is out of place or range.
double price_bound(const Model& model, const Margins& margins, const Result& result, double cost_weight);

/// What the prices of an infeasible result say of the demands.
struct Shortage {
  std::vector<Commodity> commodities;  ///< whose every path needs a capacity that has a price
  double share = 0;                    ///< no plan delivers more than this share of each of their demands at once
};
Shortage shortage_of(const Model& model, const Margins& margins, const Result& result);

}  // namespace weir::dynamic_multicommodity
