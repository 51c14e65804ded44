#pragma once

#include "core/budget.hpp"
#include "models/carbon_network/network.hpp"

namespace weir::carbon_network {

/// Branch and bound on ranges of pieces. It bounds by min-cost flows, and if that does not end soon, a second search
/// with an LP and cut sets takes turns with it.
Result solve_by_envelopes(const Model& model, const Network& network, const Options& options, Budget& budget);

}  // namespace weir::carbon_network
