#include "algorithms/resource_paths/windows.hpp"

#include <algorithm>
#include <queue>

namespace weir {
namespace {

constexpr std::int32_t kUnreached = kMaxResource + 1;

/// Dijkstra's method with waiting: the least amount at each node. Backward, amounts and windows are negated.
template <bool kForward>
Array<Node, std::int32_t> least_amounts(const Digraph& graph, Node root, Node end, const Resource& resource) {
  const auto window = [&](Node node) {
    const ResourceWindow given = resource.windows[node];
    return kForward ? given : ResourceWindow{-given.upper, -given.lower};
  };
  Array<Node, std::int32_t> least(graph.node_count(), kUnreached);
  std::priority_queue<std::pair<std::int32_t, Node>, std::vector<std::pair<std::int32_t, Node>>, std::greater<>> queue;
  if (window(root).lower <= window(root).upper) queue.emplace(least[root] = window(root).lower, root);
  while (!queue.empty()) {
    const auto [amount, node] = queue.top();
    queue.pop();
    if (amount > least[node] || node == end) continue;
    for (const Arc arc : kForward ? graph.out_arcs(node) : graph.in_arcs(node)) {
      const Node next = kForward ? graph.head(arc) : graph.tail(arc);
      const std::int32_t reached = std::max(amount + resource.uses[arc], window(next).lower);
      if (reached < least[next] && reached <= window(next).upper) queue.emplace(least[next] = reached, next);
    }
  }
  return least;
}

}  // namespace

void tighten_windows(const Digraph& graph, Node source, Node sink, Resource& resource) {
  const Array<Node, std::int32_t> earliest = least_amounts<true>(graph, source, sink, resource);
  for (const Node node : graph.nodes()) resource.windows[node].lower = earliest[node];
  const Array<Node, std::int32_t> negated_latest = least_amounts<false>(graph, sink, source, resource);
  for (const Node node : graph.nodes()) resource.windows[node].upper = std::max(-1, -negated_latest[node]);
}

void cap_windows(const Digraph& graph, Resource& resource) {
  std::int64_t most = 0;
  std::int32_t longest_wait = 0;
  for (const Node node : graph.nodes()) {
    std::int32_t greatest_use = 0;
    for (const Arc arc : graph.in_arcs(node)) greatest_use = std::max(greatest_use, resource.uses[arc]);
    most += greatest_use;
    longest_wait = std::max(longest_wait, resource.windows[node].lower);
  }
  for (ResourceWindow& window : resource.windows) {
    window.upper = static_cast<std::int32_t>(std::min<std::int64_t>(window.upper, most + longest_wait));
  }
}

}  // namespace weir
