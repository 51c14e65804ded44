#pragma once

#include "engine/mip/inequality.hpp"
#include "engine/mip/propagation/domain.hpp"

namespace weir {

/// Makes a cut fit for the LP, by the bounds of the root: trades fixed and tiny terms for their bounds, tightens the
/// coefficients of whole columns, scales it to whole numbers or else to a largest coefficient near 1, and sorts it.
/// The limit allows for rounding errors. Returns false if the cut is redundant or cannot be made safe.
bool clean_cut(Inequality& cut, const Domain& domain);

}  // namespace weir
