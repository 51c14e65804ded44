#pragma once

#include <utility>
#include <vector>

#include <weir/graph.hpp>

namespace weir {

/// The graph in which arc a has become the *way* 2a along it and the way 2a + 1 against it.
inline Digraph both_ways(const Digraph& graph) {
  std::vector<ArcEnds> ways;
  for (const ArcEnds& ends : graph.ends()) ways.insert(ways.end(), {ends, {ends.head, ends.tail}});
  return {graph.node_count(), std::move(ways)};
}

}  // namespace weir
