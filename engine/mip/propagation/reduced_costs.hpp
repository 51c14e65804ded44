#pragma once

#include <vector>

#include <weir/lp_solver.hpp>

#include "engine/mip/propagation/propagator.hpp"

namespace weir {

// Reduced-cost fixing. If an LP optimum of value z has the variable v at its floor f with the reduced cost d > 0, then
// every point of that LP costs at least z + d (v - f). So the wanted ones have v <= f + (cutoff - z) / d.

/// Appends the bounds that an optimal LP gives for whole columns.
void find_reduced_cost_bounds(const LpSolver& lp, const Domain& domain, double cutoff, std::vector<Floor>& bounds);

/// For each variable the strongest such relation among the LPs of the root, which every later cutoff can use again.
class RootReducedCosts {
 public:
  explicit RootReducedCosts(std::int32_t column_count) : relations_(2 * column_count) {}

  /// Takes an optimal LP of the root.
  void record(const LpSolver& lp);
  void apply(double cutoff, Propagator& propagator) const;

 private:
  struct Relation {
    double objective = -kInfinity;
    double rate = 0;
    double floor = 0;
  };

  Array<Signed, Relation> relations_;
};

}  // namespace weir
