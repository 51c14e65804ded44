#pragma once

#include <cstdint>

#include <weir/graph.hpp>

#include "core/random.hpp"

namespace weir::testing {

/// Arcs with uniform ends, so loops and parallel arcs occur.
inline Digraph random_graph(Random& random, std::int32_t nodes, std::int32_t arcs) {
  std::vector<ArcEnds> ends(arcs);
  for (ArcEnds& arc : ends) arc = {Node{random.below(nodes)}, Node{random.below(nodes)}};
  return {nodes, std::move(ends)};
}

}  // namespace weir::testing
