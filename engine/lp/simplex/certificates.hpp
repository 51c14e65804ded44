#pragma once

#include "engine/lp/simplex/tableau.hpp"

// The solver's own tests of a verdict, on the model's bounds and costs. Apart from the certificate under test, they
// trust nothing that the iterations have updated.

namespace weir {

/// The errors of a vertex that looks optimal, each as a multiple of its allowed size.
struct Inaccuracy {
  double primal_residual = 0;  ///< of M z = 0
  double dual_residual = 0;    ///< of d = cost - M'y
  double violation = 0;        ///< of a bound
  double gap = 0;              ///< the objective lost to dual infeasibilities that are within the tolerance
  double possible_gap = 0;     ///< the same if unboxed columns move far; only a guess
  Var costliest = kNo<Var>;    ///< the variable with the largest share in the gap, or else in the possible gap
};
Inaccuracy measure_inaccuracy(Tableau& tableau);

/// Whether y'M z < 0, by more than rounding and noise, for every z within the bounds. Leaves y'M in `tableau.row`.
bool proves_infeasibility(Tableau& tableau, const WorkVector<Row>& y, double sign);

/// The minimum of (cost - M'y)'z over the bounds, for the duals y of the basis under the model's costs. It bounds the
/// scaled objective whatever the working costs are, and is -infinity if y is not dual feasible.
double lagrangian_bound(Tableau& tableau);

}  // namespace weir
