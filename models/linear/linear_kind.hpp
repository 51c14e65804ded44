#pragma once

#include "models/catalogue/kind.hpp"

namespace weir {

struct Arrangements;

/// LPs and MIPs, in MPS or CPLEX LP files.
Kind linear_kind();

/// Makes the search of an input use checkpoints or other ranks. Returns false if the input is no MIP.
bool arrange_search(Instance& instance, const Arrangements& arrangements);

}  // namespace weir
