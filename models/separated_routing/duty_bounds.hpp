#pragma once

#include "models/separated_routing/progress.hpp"

namespace weir::separated_routing {

/// The vehicle's finish if it were alone from now on, or less.
double earliest_finish(const Fleet& fleet, Vehicle vehicle);

/// For a model with duties that has a plan: bounds from the queues at shared destinations, and from the model without
/// its duties.
void raise_bound_with_duties(Progress& progress);

}  // namespace weir::separated_routing
