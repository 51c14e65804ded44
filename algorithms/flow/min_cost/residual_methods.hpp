#pragma once

#include <cstdint>
#include <vector>

#include "algorithms/flow/min_cost/costed_graph.hpp"
#include "core/budget.hpp"

namespace weir::flow {

// The min-cost methods that work on the residual network. Each leaves an optimal flow in the graph and its proof in the
// potentials, which start at zero, or returns false because a limit came first.

/// Cost scaling (Goldberg and Tarjan, 1990). The excesses must be possible to ship, and `Sum<Int>` must hold
/// 64 nodes^2 times the greatest cost.
template <class Int>
bool scale_costs(CostedGraph<Int>& graph, std::vector<Sum<Int>> excesses, std::vector<Sum<Int>>& potentials,
                 Budget& budget);

/// Successive shortest paths. The excesses must be possible to ship.
template <class Int>
bool augment_shortest_paths(CostedGraph<Int>& graph, std::vector<Sum<Int>> excesses, std::vector<Sum<Int>>& potentials,
                            Budget& budget);

/// Cycle cancelling, from a feasible flow and any potentials. It also gives up, with a flow that is still feasible,
/// after `work_limit` edges.
template <class Int>
bool cancel_cycles(CostedGraph<Int>& graph, std::vector<Sum<Int>>& potentials, std::int64_t work_limit, Budget& budget);

}  // namespace weir::flow
