#pragma once

#include <algorithm>

#include "engine/lp/simplex/primal_ratio_test.hpp"
#include "engine/lp/simplex/run.hpp"

// The steps that single pushes and those of a group share.

namespace weir {

inline ActiveBound nearer_side(const Vertex& vertex, Var var) {
  return vertex.upper[var] - vertex.value[var] < vertex.value[var] - vertex.lower[var] ? ActiveBound::kUpper
                                                                                       : ActiveBound::kLower;
}

/// One entry of the pivot row, from `rho`.
inline double row_entry(const Tableau& tableau, Var var) {
  double sum = 0;
  for (const auto [row, entry] : tableau.model.matrix.column(var)) sum += tableau.rho[row] * entry;
  return sum;
}

inline void exchange_in_crossover(SimplexRun& run, const Pivot& pivot, ActiveBound leaving_side) {
  run.tableau.exchange(pivot, leaving_side);
  ++run.counts.crossover_iterations;
  run.budget.count_iterations();
}

/// The pivot of a blocked primal push, for which `rho` and `alpha` are ready. Returns false if it is inaccurate.
inline bool exchange_primal(SimplexRun& run, Var entering, const BlockingRow& blocking) {
  Tableau& tableau = run.tableau;
  const Position position = blocking.position;
  const Pivot pivot{position, entering, row_entry(tableau, entering), tableau.alpha[position]};
  if (run.rejects(pivot)) return false;
  tableau.row.clear();  // the entering variable's reduced cost is zero, so the duals do not change
  Vertex::Basics& basic = tableau.vertex.basic;
  basic.value[position] = std::clamp(basic.value[position], basic.lower[position], basic.upper[position]);
  exchange_in_crossover(run, pivot, blocking.side);
  return true;
}

}  // namespace weir
