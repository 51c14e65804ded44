#include "engine/mip/domain/reduced_cost_fixing.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr double kMinReducedCost = 1e-6;  // a smaller reduced cost may be noise
constexpr double kMinFixingShrink = 0.5;  // of a continuous range

}  // namespace

double room_below(double cutoff, double objective, const Tolerances& tolerances) {
  return std::max(0.0, cutoff - objective) + tolerances.feasibility + 1e-9 * std::abs(objective);
}

bool reduced_costs_exceed(const LpSolver& lp, const Domain& domain, double cutoff) {
  const std::span<const double> reduced_costs = lp.reduced_costs();
  double rise = 0;
  for (std::int32_t position = 0; position < domain.trail_size(); ++position) {
    const Domain::Change& change = domain.change(position);
    const std::int32_t column = column_index(change.variable);
    const double reduced_cost = sign_of(change.variable) * reduced_costs[column];
    if (reduced_cost < kMinReducedCost || change.bound < domain.lower(change.variable)) continue;
    const double bound = cheaper_bound(lp, Col{column}, reduced_costs[column]);
    if (lp.values()[column] == bound) rise += reduced_cost * (change.bound - sign_of(change.variable) * bound);
  }
  return rise > room_below(cutoff, lp.objective(), domain.tolerances());
}

void find_reduced_cost_bounds(const LpSolver& lp, const Domain& domain, double cutoff,
                              std::vector<BoundLiteral>& bounds) {
  const double room = room_below(cutoff, lp.objective(), domain.tolerances());
  const std::span<const double> reduced_costs = lp.reduced_costs();
  const std::span<const double> values = lp.values();
  const std::span<const double> lower = domain.lower();
  const std::span<const double> upper = domain.upper();
  for (std::int32_t column = 0; column < count_of(reduced_costs); ++column) {
    const double reduced_cost = std::abs(reduced_costs[column]);
    if (!(reduced_cost * (upper[column] - lower[column]) > room) || reduced_cost < kMinReducedCost ||
        !domain.is_integral(column))
      continue;
    const Signed variable = signed_like(column, reduced_costs[column]);
    const double bound = domain.lower(variable);
    if (std::abs(sign_of(variable) * values[column] - bound) > domain.tolerances().integrality) continue;
    bounds.push_back({opposite(variable), -bound - std::floor(room / reduced_cost)});
  }
}

void RootReducedCosts::record(const LpSolver& lp, const Tolerances& tolerances) {
  const double objective = lp.objective();
  const std::span<const double> reduced_costs = lp.reduced_costs();
  const std::span<const double> values = lp.values();
  for (std::int32_t column = 0; column < count_of(reduced_costs); ++column) {
    const double reduced_cost = std::abs(reduced_costs[column]);
    const Signed variable = signed_like(column, reduced_costs[column]);
    Record& best = records_[variable];
    if (reduced_cost < kMinReducedCost || objective + reduced_cost <= best.objective + best.reduced_cost) continue;
    const double bound = cheaper_bound(lp, Col{column}, reduced_costs[column]);
    if (std::abs(values[column] - bound) <= tolerances.feasibility)
      best = {objective, reduced_cost, sign_of(variable) * bound};
  }
}

void RootReducedCosts::find_bounds(double cutoff, const Domain& domain, std::vector<BoundLiteral>& bounds) const {
  if (cutoff == kInfinity) return;
  for (const Signed variable : records_.indices()) {
    const Record& best = records_[variable];
    if (best.reduced_cost == 0) continue;
    const double rise = room_below(cutoff, best.objective, domain.tolerances()) / best.reduced_cost;
    if (domain.is_integral(variable)) {
      bounds.push_back({opposite(variable), -best.bound - std::floor(rise)});
    } else if (rise < kMinFixingShrink * (domain.global_upper(variable) - best.bound)) {
      bounds.push_back({opposite(variable), -best.bound - rise});
    }
  }
}

}  // namespace weir
