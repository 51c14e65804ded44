#pragma once

#include <cstdint>
#include <optional>

#include <weir/mip_result.hpp>

#include "engine/decomposition/node/node_lp.hpp"

namespace weir::bcp {

/// Grows the neighbourhoods, up to `most` nodes each, against the cycles of a solution. Returns whether any grew.
bool forbid_cycles(std::span<const ValuedColumn> solution, std::int32_t most, NodeState& state);

/// Narrows the graphs of `next` to the paths whose reduced cost in `lp` is at most `gap`, and lists these paths in its
/// pool if they are few. It does each only if the gap has shrunk enough since the last attempt, unless `is_forced`:
/// then only a limit of the budget stops it.
void reduce_by_gap(const Model& model, const NodeLp& lp, double gap, bool is_forced, Pricer& pricer, NodeState& next,
                   Budget& budget);

/// Solves an enumerated node as a MIP, which has a variable for each column of the pool.
MipResult solve_as_mip(const Model& model, const NodeState& state, double cutoff, std::int64_t max_nodes,
                       Budget& budget);

}  // namespace weir::bcp
