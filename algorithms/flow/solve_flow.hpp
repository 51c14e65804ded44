#pragma once

#include <weir/max_flow.hpp>
#include <weir/min_cost_flow.hpp>

namespace weir {

// One name for both solvers, for code that is generic in the problem.

template <class T>
MinCostFlowResult<T> solve_flow(const MinCostFlowProblem<T>& problem, const Options& options = {},
                                const Control& control = {}) {
  return solve_min_cost_flow(problem, options, control);
}

template <class T>
MaxFlowResult<T> solve_flow(const MaxFlowProblem<T>& problem, const Options& options = {},
                            const Control& control = {}) {
  return solve_max_flow(problem, options, control);
}

}  // namespace weir
