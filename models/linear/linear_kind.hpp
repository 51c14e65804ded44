#pragma once

#include "models/catalogue/kind.hpp"

namespace weir {

/// LPs and MIPs, in MPS or CPLEX LP files.
Kind linear_kind();

}  // namespace weir
