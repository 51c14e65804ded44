#pragma once

#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// Runs branch-and-cut within these limits, on the account of another run.
MipResult solve_nested(const MipTask& task, Budget& outer, std::int64_t nodes, std::int64_t work);

/// Runs branch-and-cut with light settings on the working problem and the known lazy rows, perhaps with cuts, within
/// other bounds.
MipResult solve_sub_mip(NodeState& state, const SubMip& sub_mip);

/// Offers a start to the run's incumbents. If it is partial or infeasible, a short search with its columns fixed
/// completes it. Returns whether that gave a solution.
bool try_start(MipRun& run, const Start& start);

}  // namespace weir
