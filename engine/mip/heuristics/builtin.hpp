#pragma once

#include <vector>

#include <weir/extend/heuristic.hpp>
#include <weir/options.hpp>

#include "engine/mip/named.hpp"

namespace weir {

/// Fresh instances of the heuristics that the options switch on, in the order in which to call them: cheap ones first.
std::vector<Named<Heuristic>> builtin_heuristics(const Options& options);

}  // namespace weir
