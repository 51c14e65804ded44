#pragma once

#include <span>
#include <vector>

#include "models/reliable_transport/planner.hpp"

namespace weir::reliable_transport {

/// The hull LP, a rounding, and a search on the levels that their gap leaves.
Result solve_reduced(const Model& model, std::span<const Levels> levels, const Options& options, Budget& budget);

/// The result for the shipments of an LP.
Result relaxed_result(const Model& model, Outcome outcome, std::vector<double> shipments);

}  // namespace weir::reliable_transport
