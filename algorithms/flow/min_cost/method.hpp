#pragma once

#include <cstdint>

#include "algorithms/flow/min_cost/standard_form.hpp"
#include "core/budget.hpp"

namespace weir::flow {

enum class Method : std::uint8_t { kNetworkSimplex, kCostScaling, kShortestPaths, kCycleCancelling };

/// Solves from scratch.
template <class Int>
StandardSolution<Int> solve_by(Method method, StandardForm<Int> form, Budget& budget, Statistics& statistics);

}  // namespace weir::flow
