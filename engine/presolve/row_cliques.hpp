#pragma once

#include "engine/presolve/clique_table.hpp"
#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// The cliques that single rows imply, and the pairs that probing has found beyond them. Empty if the rule is off.
CliqueTable row_cliques(const Model& model);

}  // namespace weir::reduction
