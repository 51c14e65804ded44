#pragma once

#include <cstdint>
#include <span>

#include "core/budget.hpp"
#include "engine/decomposition/node/state.hpp"

namespace weir::bcp {

/// Adds violated subset-row cuts on three and five items, each with a small memory that keeps its violation. A cut
/// that the node has already gets a larger memory instead. Returns how many it added or strengthened.
///
/// A memory of nodes is larger than one of arcs. It saves rounds of cuts, but makes pricing slower.
std::int32_t separate_subset_rows(const Model& model, std::span<const ValuedColumn> solution, bool remembers_nodes,
                                  NodeState& state, Budget& budget);

}  // namespace weir::bcp
