#pragma once

#include "engine/mip/domain/domain.hpp"
#include "engine/mip/model/inequality.hpp"

namespace weir {

/// Prepares a cut for the LP, using the global bounds: relaxes fixed and tiny terms to their bounds, tightens the
/// coefficients of integral columns, scales it to integers or else to a largest coefficient near 1, and sorts it. The
/// right-hand side gets a margin for roundoff. Returns false if the cut is redundant or cannot be made safe.
/// Without `tightens`, the result is a multiple of the cut, relaxed by global bounds and perhaps rounded.
bool clean_cut(Inequality& cut, const Domain& domain, bool tightens = true);

}  // namespace weir
