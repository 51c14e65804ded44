#pragma once

#include <algorithm>
#include <utility>

#include <weir/problem_arrays.hpp>

namespace weir {

/// The same problem as a minimisation. If it was maximised, its objective is negated.
inline ProblemArrays minimized(ProblemArrays arrays) {
  const auto sign = static_cast<double>(std::exchange(arrays.sense, Sense::kMinimize));
  arrays.offset *= sign;
  for (double& cost : arrays.cost) cost *= sign;
  for (QuadraticTerm& term : arrays.quadratic) term.coefficient *= sign;
  return arrays;
}

/// The same constraints, with no costs and no products.
inline ProblemArrays without_objective(ProblemArrays arrays) {
  std::ranges::fill(arrays.cost, 0);
  arrays.quadratic.clear();
  return arrays;
}

}  // namespace weir
