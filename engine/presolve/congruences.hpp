#pragma once

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// For a short row of integers L <= b y + a'x <= U, with integer bounds. If g divides all of a, then b y is congruent
/// modulo g to a number in [L, U]. In an equation y is therefore replaced by y0 + p y', with the stride
/// p = g / gcd(g, b). In a range, the bounds of y move to the nearest such values. That pays only where the columns
/// have many values, of which branching would try each.
void apply_congruences(Model& model, Row row);

}  // namespace weir::reduction
