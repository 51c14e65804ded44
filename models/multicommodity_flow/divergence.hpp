#pragma once

#include <array>
#include <vector>

#include <weir/graph.hpp>

namespace weir::multicommodity_flow {

/// Branching on a commodity that may not split (Barnhart, Hane and Vance, 2000). Two of its paths part at a node, by
/// the arcs `kept` and `other`. Returns the arcs that each of two children bans: half of those that leave the node and
/// that `is_open` accepts, with `other` in the first half and `kept` in the second. Pricing stays a shortest path
/// problem.
std::array<std::vector<Arc>, 2> divergence_bans(const Digraph& graph, Arc kept, Arc other, const auto& is_open) {
  std::array<std::vector<Arc>, 2> bans;
  std::size_t turn = 0;
  for (const Arc arc : graph.out_arcs(graph.tail(kept))) {
    if (is_open(arc)) bans[arc == other ? 0 : arc == kept ? 1 : turn++ % 2].push_back(arc);
  }
  return bans;
}

}  // namespace weir::multicommodity_flow
