#pragma once

#include <weir/shortest_paths.hpp>

#include "core/budget.hpp"

namespace weir {

/// Bellman-Ford with subtree disassembly (Tarjan, 1981). Takes a result in which only the roots have a distance, and
/// completes its distances and tree, or finds its cycle, or spends the budget. O(nodes * arcs) at worst.
template <PathLength Length>
void run_bellman_ford(const ShortestPathProblem<Length>& problem, Budget& budget, ShortestPathResult<Length>& result);

}  // namespace weir
