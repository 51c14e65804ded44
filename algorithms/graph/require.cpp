#include "algorithms/graph/require.hpp"

#include <string>

#include <weir/error.hpp>

#include "core/text/format.hpp"

namespace weir {

void require_node(const Digraph& graph, Node node) {
  if (graph.nodes().contains(node)) return;
  throw InputError(fmt::format("there is no node {} in a graph of {} nodes", to_int(node), graph.node_count()));
}

void require_one_per_arc(const Digraph& graph, std::string_view name, std::int32_t size) {
  if (size == graph.arc_count()) return;
  throw InputError(std::string(name), fmt::format("has {} values for {} arcs", size, graph.arc_count()));
}

}  // namespace weir
