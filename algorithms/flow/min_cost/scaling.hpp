#pragma once

#include <cstdint>

#include <weir/min_cost_flow.hpp>

#include "algorithms/flow/grid.hpp"
#include "algorithms/flow/min_cost/method.hpp"

namespace weir::flow {

/// The integers on which a method can solve a problem without overflow.
struct Scaling {
  Width width = Width::k32;
  Grid flows;
  Grid costs;
  /// In units of `flows`: if there is an optimum, there is one in which every arc stays below its lower bound plus
  /// this. Larger capacities are cut down to it, which keeps the optimal potentials optimal.
  Int128 ceiling = 0;
  Int128 dust = 0;  ///< see `StandardForm`
  /// The supplies' sum is not zero, not even within the dust.
  bool unbalanced = false;
  bool has_lower_bounds = false;
  /// Some uncapacitated arc starts with a negative slope.
  bool may_be_unbounded = false;
  double cost_limit = 0;   ///< in units of `costs`: the greatest that the width allows
  std::int64_t bytes = 0;  ///< the memory that the method will take, roughly
};

/// Throws `InputError` if the problem breaks a rule of its type.
template <class T>
Scaling choose_scaling(const MinCostFlowProblem<T>& problem, Method method);

}  // namespace weir::flow
