#pragma once

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// Applies the rules that are switched on, cheap ones first, until a round of them gains little.
void apply_rules(Model& model);

}  // namespace weir::reduction
