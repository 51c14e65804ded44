#pragma once

#include <span>
#include <vector>

#include <weir/extend/heuristic.hpp>

// Fixing integer columns, and completing a point from them.

namespace weir {

inline bool has_incumbent(const NodeView& node) { return !node.incumbent().empty(); }

/// Solves for the continuous columns, with the integer ones at the values of `point`, and submits the result. Unlike
/// `HeuristicTools::complete` it presolves, and leaves the node's LP alone. Returns whether that is the new incumbent.
bool complete_by_sub_mip(NodeView& node, HeuristicTools& tools, std::span<const double> point);

/// Narrows the column in the dive. On a contradiction it leaves the dive as it was and returns false.
bool try_narrow(Dive& dive, Col column, double lower, double upper);

/// Fixes the columns in this order, each at the integer nearest to its entry of `point` that propagation allows,
/// and writes that value there. If all succeed, it solves for the continuous columns and submits the result.
/// Returns whether that is feasible. The dive ends at level 0.
bool round_with_propagation(NodeView& node, HeuristicTools& tools, std::span<const Col> order,
                            std::vector<double>& point);

}  // namespace weir
