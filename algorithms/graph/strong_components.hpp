#pragma once

#include <cstdint>

#include <weir/graph.hpp>

namespace weir {

/// For each node, the number of its strongly connected component, by Kosaraju's method. The numbers are below
/// the node count, and may have gaps.
Array<Node, std::int32_t> strong_components(const Digraph& graph);

}  // namespace weir
