#include "models/multicommodity_flow/stranded.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <weir/shortest_paths.hpp>

#include "models/multicommodity_flow/network.hpp"

namespace weir::multicommodity_flow {
namespace {

/// A commodity may use the arcs that hold more than `min_capacity_of` it. Those with the same arcs and source share a
/// search.
std::vector<Commodity> without_path(const Model& model, double (*min_capacity_of)(const Shipment&)) {
  std::vector<std::pair<double, Arc>> by_capacity;
  for (const Arc arc : model.arcs.indices()) by_capacity.emplace_back(full_capacity(model.arcs[arc]), arc);
  std::ranges::sort(by_capacity);
  std::vector<std::tuple<std::size_t, Node, Commodity>> requests;  // with the number of arcs that are too small
  for (const Commodity commodity : model.commodities.indices()) {
    const Shipment& shipment = model.commodities[commodity];
    if (shipment.shortfall_cost || shipment.demand == 0) continue;
    const auto usable =
        std::ranges::upper_bound(by_capacity, min_capacity_of(shipment), {}, &std::pair<double, Arc>::first);
    requests.emplace_back(usable - by_capacity.begin(), shipment.source, commodity);
  }
  std::ranges::sort(requests);

  const Digraph graph = graph_of(model);
  Array<Arc, double> lengths(model.arcs.size(), 1.0);
  Dijkstra<double> search(graph, lengths);
  std::vector<Commodity> found;
  std::size_t closed = 0;
  Node root = kNo<Node>;
  for (const auto& [too_small, source, commodity] : requests) {
    const bool is_new_tree = closed < too_small || source != root;
    for (; closed < too_small; ++closed) lengths[by_capacity[closed].second] = kInfinity;
    if (is_new_tree) search.run(root = source);
    if (search.distances()[model.commodities[commodity].sink] == kInfinity) found.push_back(commodity);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace

std::vector<Commodity> stranded_commodities(const Model& model) {
  return without_path(model, [](const Shipment& /*shipment*/) { return 0.0; });
}

std::vector<Commodity> unroutable_commodities(const Model& model) { return without_path(model, min_path_capacity); }

}  // namespace weir::multicommodity_flow
