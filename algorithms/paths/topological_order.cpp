#include <weir/shortest_paths.hpp>

namespace weir {

// Kahn (1962): a node is listed once all arcs into it have come from listed nodes.
std::optional<std::vector<Node>> topological_order(const Digraph& graph) {
  std::vector<Node> order;
  Array<Node, std::int32_t> arcs_to_come(graph.node_count());
  for (const Node node : graph.nodes()) {
    arcs_to_come[node] = count_of(graph.in_arcs(node));
    if (arcs_to_come[node] == 0) order.push_back(node);
  }
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const Arc arc : graph.out_arcs(order[done])) {
      if (--arcs_to_come[graph.head(arc)] == 0) order.push_back(graph.head(arc));
    }
  }
  if (count_of(order) < graph.node_count()) return std::nullopt;
  return order;
}

}  // namespace weir
