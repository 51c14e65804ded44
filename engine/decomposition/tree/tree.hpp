#pragma once

#include <weir/branch_and_price.hpp>

#include "engine/decomposition/node/model.hpp"

namespace weir::bcp {

/// Branch-cut-and-price (after Pessoa, Sadykov, Uchoa and Vanderbeck, 2020).
BranchAndPriceResult search_tree(const ModelInput& input, const Control& control);

}  // namespace weir::bcp
