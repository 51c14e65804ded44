#pragma once

#include <optional>
#include <span>

#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// Branches on a disjunction that a point in original columns violates: if there is one, on a disjunction that the
/// node's bounds already decide, which gives at most one child. Nothing, if the point violates none.
std::optional<Branching> branch_on_disjunction(NodeState& state, std::span<const double> point);

/// For a node that its LP does not settle, although no column counts as fractional: splits the domain of the integer
/// column that is farthest from whole. Nothing, if all are fixed.
std::optional<Branching> branch_on_any_integer(const NodeView& node);

}  // namespace weir
