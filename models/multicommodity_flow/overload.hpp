#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include <weir/multicommodity_flow.hpp>

#include "core/budget.hpp"

// Why a model is infeasible. Only the commodities without a shortfall cost count.
namespace weir::multicommodity_flow {

inline bool is_required(const Shipment& shipment) { return !shipment.shortfall_cost && shipment.demand > 0; }

/// Statistics: some flow leaves no more than the first undelivered, and none leaves less than the second.
inline constexpr std::string_view kLeastShortfall = "least_shortfall";
inline constexpr std::string_view kLeastShortfallBound = "least_shortfall_bound";

/// Adds those statistics to a result that is infeasible even if commodities may split, and replaces its prices by the
/// ones that prove the bound. It takes a limited effort, and leaves the result as it is if that finds nothing.
void find_least_shortfall(const Model& model, const Options& options, Budget& budget, Result& result);

/// The arcs that leave a set of nodes, and the demand that must leave it.
struct SmallCut {
  std::vector<Node> nodes;
  std::vector<Arc> arcs;
  double capacity = 0;
  double demand = 0;
};

/// A cut with less capacity than demand, sought among the sets of nodes that are close to a source or a sink under the
/// prices. With several commodities a model can be infeasible although there is no such cut.
std::optional<SmallCut> find_small_cut(const Model& model, const Array<Arc, double>& prices);

}  // namespace weir::multicommodity_flow
