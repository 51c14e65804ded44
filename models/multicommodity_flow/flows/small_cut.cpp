#include <algorithm>
#include <numeric>
#include <utility>

#include <weir/shortest_paths.hpp>

#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/overload.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr std::int64_t kCutSearchWork = 30'000'000;
constexpr double kCutMargin = 1e-9;  // relative to the demand

class CutSearch {
 public:
  CutSearch(const Model& model, const Array<Arc, double>& prices)
      : model_(model), graph_(graph_of(model)), lengths_(prices) {
    for (const Arc arc : graph_.arcs()) {
      if (full_capacity(model.arcs[arc]) == 0) lengths_[arc] = kInfinity;
    }
  }

  std::optional<SmallCut> run() {
    std::vector<Shipment> required;
    for (const Shipment& shipment : model_.commodities) {
      if (is_required(shipment)) required.push_back({shipment.source, shipment.sink, shipment.demand});
    }
    std::ranges::stable_sort(required, std::greater(), &Shipment::demand);
    Dijkstra<double> search(graph_, lengths_);
    std::vector<Node> sources;
    std::vector<Node> sinks;
    for (const Shipment& shipment : required) {
      if (work_ + search.work() > kCutSearchWork) break;
      const std::optional<weir::Path<double>> path = search.find(shipment.source, shipment.sink);
      if (!path || path->length == 0) continue;
      try_root(shipment.source, sources, PathDirection::kFromRoots);
      try_root(shipment.sink, sinks, PathDirection::kToRoots);
    }
    if (sources.size() > 1) try_balls(sources, PathDirection::kFromRoots);
    if (sinks.size() > 1) try_balls(sinks, PathDirection::kToRoots);
    return best_;
  }

 private:
  void try_root(Node root, std::vector<Node>& tried, PathDirection direction) {
    if (std::ranges::find(tried, root) != tried.end()) return;
    tried.push_back(root);
    try_balls({&root, 1}, direction);
  }

  /// Orders the nodes from the side of the sources to that of the sinks, and tries each prefix.
  void try_balls(std::span<const Node> roots, PathDirection direction) {
    Dijkstra<double> search(graph_, lengths_, direction);
    const std::int32_t nodes = graph_.node_count();
    const bool forwards = direction == PathDirection::kFromRoots;
    Array<Node, std::int32_t> places(nodes, forwards ? nodes : -1);
    std::int32_t visited = 0;
    search.run_until(roots, [&](Node node) {
      places[node] = forwards ? visited++ : nodes - ++visited;
      return false;
    });
    // A capacity above the total demand counts as that, which keeps the sums finite and accurate.
    const double most = total_demand(model_);
    std::vector<double> changes(nodes + 2, 0.0);
    const auto add = [&](Node from, Node to, double excess) {
      if (places[from] >= places[to]) return;
      changes[places[from] + 1] += excess;
      changes[places[to] + 1] -= excess;
    };
    for (const Link& link : model_.arcs) add(link.from, link.to, -std::min(most, full_capacity(link)));
    for (const Shipment& shipment : model_.commodities) {
      if (is_required(shipment)) add(shipment.source, shipment.sink, shipment.demand);
    }
    std::partial_sum(changes.begin(), changes.end(), changes.begin());
    const auto worst = std::ranges::max_element(changes);
    if (*worst > excess() * (1 + kCutMargin)) keep(places, static_cast<std::int32_t>(worst - changes.begin()));
    work_ += search.work() + model_.arcs.size() + 2 * model_.commodities.size();
  }

  double excess() const { return best_ ? best_->demand - best_->capacity : 0; }

  void keep(const Array<Node, std::int32_t>& places, std::int32_t end) {
    const auto leaves = [&](Node from, Node to) { return places[from] < end && places[to] >= end; };
    SmallCut cut;
    for (const Node node : graph_.nodes()) {
      if (places[node] < end) cut.nodes.push_back(node);
    }
    for (const Arc arc : graph_.arcs()) {
      if (!leaves(graph_.tail(arc), graph_.head(arc))) continue;
      cut.arcs.push_back(arc);
      cut.capacity += full_capacity(model_.arcs[arc]);
    }
    for (const Shipment& shipment : model_.commodities) {
      if (is_required(shipment) && leaves(shipment.source, shipment.sink)) cut.demand += shipment.demand;
    }
    if (cut.demand * (1 - kCutMargin) - cut.capacity > excess()) best_ = std::move(cut);
  }

  const Model& model_;
  Digraph graph_;
  Array<Arc, double> lengths_;
  std::optional<SmallCut> best_;
  std::int64_t work_ = 0;
};

}  // namespace

std::optional<SmallCut> find_small_cut(const Model& model, const Array<Arc, double>& prices) {
  if (prices.size() != model.arcs.size() || std::ranges::any_of(prices, [](double price) { return !(price >= 0); }))
    return std::nullopt;
  return CutSearch(model, prices).run();
}

}  // namespace weir::multicommodity_flow
