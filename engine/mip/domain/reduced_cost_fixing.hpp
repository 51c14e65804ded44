#pragma once

#include <cstdint>
#include <vector>

#include <weir/lp_solver.hpp>

#include "engine/mip/domain/domain.hpp"

namespace weir {

// Reduced-cost fixing. If an LP optimum of value z has the variable v at its lower bound l with the reduced cost d > 0,
// then every point of that LP costs at least z + d (v - l). So those within the cutoff have v <= l + (cutoff - z) / d.

/// The bound at which a column with this reduced cost is cheapest. An exact optimum has it there.
inline double cheaper_bound(const LpSolver& lp, Col column, double reduced_cost) {
  return reduced_cost > 0 ? lp.lower(column) : lp.upper(column);
}

/// The room between an LP's objective and the cutoff, with a margin for that LP's tolerances.
double room_below(double cutoff, double objective, const Tolerances& tolerances);

/// Whether the changes on the trail, which the optimal LP has not seen, together raise that cost above the cutoff.
bool reduced_costs_exceed(const LpSolver& lp, const Domain& domain, double cutoff);

/// Appends the bounds that an optimal LP gives for integral columns.
void find_reduced_cost_bounds(const LpSolver& lp, const Domain& domain, double cutoff,
                              std::vector<BoundLiteral>& bounds);

/// For each variable, the z, d and l of the root LP with the greatest z + d. Every later cutoff can use them again.
class RootReducedCosts {
 public:
  explicit RootReducedCosts(std::int32_t column_count) : records_(2 * column_count) {}

  /// Takes an optimal LP of the root.
  void record(const LpSolver& lp, const Tolerances& tolerances);
  /// Appends the global bounds that they give with this cutoff.
  void find_bounds(double cutoff, const Domain& domain, std::vector<BoundLiteral>& bounds) const;

 private:
  struct Record {
    double objective = -kInfinity;
    double reduced_cost = 0;
    double bound = 0;
  };

  Array<Signed, Record> records_;
};

}  // namespace weir
