#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include <weir/mip_result.hpp>

#include "engine/decomposition/node/node_lp.hpp"

namespace weir::bcp {

/// Grows the neighbourhoods, up to `most` nodes each, against the cycles of a solution. Returns whether any grew.
bool forbid_cycles(std::span<const ValuedColumn> solution, std::int32_t most, NodeState& state);

/// The most labels of arc fixing and of enumeration. By default only a limit of the budget stops them.
struct ReductionEffort {
  std::int32_t fixing_labels = std::numeric_limits<std::int32_t>::max();
  std::int32_t enumeration_labels = std::numeric_limits<std::int32_t>::max();  ///< 0 for no enumeration
};

/// What is worth trying at this gap. Each of the two is due once the gap has shrunk enough since its last attempt.
std::optional<ReductionEffort> due_reduction(const Model& model, const NodeState& state, double gap);

/// Narrows the graphs of `next` to the paths whose reduced cost in `lp` is at most `gap`, and lists these paths in its
/// pool if they are few.
void reduce_by_gap(const Model& model, const NodeLp& lp, double gap, ReductionEffort effort, Pricer& pricer,
                   NodeState& next, Budget& budget);

/// Solves an enumerated node as a MIP, which has a variable for each column of the pool.
MipResult solve_as_mip(const Model& model, const NodeState& state, double cutoff, std::int64_t max_nodes,
                       Budget& budget);

}  // namespace weir::bcp
