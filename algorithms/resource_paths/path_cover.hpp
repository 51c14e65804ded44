#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/resource_paths/label_graph.hpp"
#include "core/budget.hpp"
#include "core/random.hpp"

namespace weir {

/// A heuristic for cheap feasible paths that together visit each inner node once, as in vehicle routing: simulated
/// annealing, whose move removes strings of nodes from paths that pass near each other, and puts the nodes back
/// greedily (Christiaens and Vanden Berghe, 2020). It takes memory for all pairs of nodes, and of parallel arcs the
/// cheapest.
class PathCover {
 public:
  using Paths = std::vector<std::vector<Arc>>;

  /// The graph must outlive it, and have an inner node.
  PathCover(const LabelGraph& graph, const Array<Arc, double>& costs, std::int32_t max_paths);

  /// The best cover found, if any. `start` may miss or repeat nodes. The first temperature is `temperature_factor`
  /// times the mean cost of an arc in use.
  std::optional<Paths> search(const Paths& start, std::int64_t moves, double temperature_factor, Random& random,
                              Budget& budget);

 private:
  struct Route {
    std::vector<Node> nodes;              ///< with both ends
    std::vector<double> arc_costs;        ///< from each of them to the next
    std::vector<ResourceWindow> amounts;  ///< by position and resource: the least on arrival, the most to go on with
    double cost = 0;
  };
  struct Solution {
    std::vector<Route> routes;  ///< some may be empty
    std::vector<Node> absent;

    double cost() const;
  };

  std::size_t at(Node from, Node to) const {
    return static_cast<std::size_t>(from) * size_ + static_cast<std::size_t>(to);
  }
  void load(const Paths& start);
  /// Recomputes all but the nodes. False if the route is infeasible.
  bool update(Route& route);
  bool fits(const Route& route, std::size_t position, Node node) const;
  Route& change(std::int32_t route);
  /// False if a route has become infeasible.
  bool ruin(Random& random);
  void recreate(Random& random);
  bool insert(Node node, Random& random);
  void commit(Solution& to, const Solution& from);

  const LabelGraph& graph_;
  std::size_t size_;
  std::size_t resources_;
  std::int32_t max_paths_;
  // By pair of nodes.
  std::vector<Arc> arcs_;
  std::vector<double> costs_;
  std::vector<double> reverse_costs_;
  std::vector<std::int32_t> uses_;       ///< and by resource
  std::vector<ResourceWindow> windows_;  ///< by node and resource
  std::vector<Node> inner_;
  Array<Node, std::vector<Node>> nearest_;

  Solution current_;
  Solution trial_;
  std::vector<std::int32_t> changed_;   ///< the routes in which the two differ
  Array<Node, std::int32_t> route_of_;  ///< in `current_`; -1 if absent
  std::vector<Node> removed_;
  std::int64_t work_ = 0;
};

}  // namespace weir
