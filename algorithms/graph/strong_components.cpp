#include "algorithms/graph/strong_components.hpp"

#include <utility>
#include <vector>

namespace weir {
namespace {

/// Appends the unseen nodes that a depth-first search from `root` reaches, each when the search leaves it.
void append_in_postorder(const Digraph& graph, Node root, Array<Node, std::uint8_t>& seen, std::vector<Node>& order) {
  std::vector<std::pair<Node, std::size_t>> stack{{root, 0}};
  seen[root] = 1;
  while (!stack.empty()) {
    auto& [node, next] = stack.back();
    if (next == graph.out_arcs(node).size()) {
      order.push_back(node);
      stack.pop_back();
    } else if (const Node head = graph.head(graph.out_arcs(node)[next++]); seen[head] == 0) {
      seen[head] = 1;
      stack.emplace_back(head, 0);
    }
  }
}

}  // namespace

Array<Node, std::int32_t> strong_components(const Digraph& graph) {
  Array<Node, std::uint8_t> seen(graph.node_count(), 0);
  std::vector<Node> order;
  for (const Node node : graph.nodes()) {
    if (seen[node] == 0) append_in_postorder(graph, node, seen, order);
  }
  Array<Node, std::int32_t> component(graph.node_count(), -1);
  std::vector<Node> stack;
  for (std::int32_t k = count_of(order) - 1; k >= 0; --k) {
    if (component[order[k]] >= 0) continue;
    component[order[k]] = k;
    stack.push_back(order[k]);
    while (!stack.empty()) {
      const Node node = stack.back();
      stack.pop_back();
      for (const Arc arc : graph.in_arcs(node)) {
        if (component[graph.tail(arc)] >= 0) continue;
        component[graph.tail(arc)] = k;
        stack.push_back(graph.tail(arc));
      }
    }
  }
  return component;
}

}  // namespace weir
