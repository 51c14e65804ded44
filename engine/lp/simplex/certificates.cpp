#include "engine/lp/simplex/certificates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/linalg/sparse/vectors.hpp"

namespace weir {
namespace {

/// A residual may be the first share of the tolerance plus the second share of the largest term in its sum.
constexpr double kResidualShare = 0.01;
constexpr double kCertificateRoundoff = 1e-13;
/// The allowed relative gaps, as multiples of the dual tolerance.
constexpr double kGapPerTolerance = 0.1;
constexpr double kPossibleGapPerTolerance = 10;
/// Where the terms of the objective cancel, no pivot can close a gap below this share of their magnitudes.
constexpr double kObjectiveRoundoff = 1e-15;
/// The repairs of the final check tighten the dual tolerance to this share at most.
constexpr double kMinRepairableShare = 1e-4;
/// A dual infeasibility below that is still taken for real if it is above this share of the largest dual value.
constexpr double kDualNoise = 1e-10;
constexpr double kTinyEntry = 1e-4;  // after scaling
/// A coefficient of a Farkas row on an infinite bound may be roundoff if it is this small beside the largest
/// multiplier, and is taken for it if it is below `kNoiseCoefficient`.
constexpr double kNegligibleCoefficient = 1e-9;
constexpr double kNoiseCoefficient = 1e-14;
constexpr double kNegligibleUnscaledCoefficient = 5e-8;
/// A Farkas proof must hold by this share of its terms, which exceeds the rounding of decimal data.
constexpr double kMinMargin = 1e-14;
/// The proof's margin is the true violation of the basic variables. Below this share of their tolerances, the apparent
/// violation was only rounding in their values, as big-M rows cause.
constexpr double kMinViolationShare = 0.1;

/// An overflow, which gives NaN, counts as the worst error.
void raise_to(double& worst, double error) { worst = std::isnan(error) ? kInfinity : std::max(worst, error); }

void measure_primal(Tableau& tableau, Inaccuracy& found) {
  const ScaledModel& model = tableau.model;
  const Vertex& vertex = tableau.vertex;
  Array<Row, Tableau::Sum>& sums = tableau.row_sums;
  std::fill(sums.begin(), sums.end(), Tableau::Sum{});
  for (const Var var : model.variables()) {
    const double value = vertex.value_of(var);
    if (value == 0) continue;
    for (const auto [row, entry] : model.matrix.column(var)) sums[row].add(value * entry);
  }
  for (const Row row : sums.indices()) {
    const double allowed =
        kResidualShare * model.primal_tolerance[model.logical[row]] + kCertificateRoundoff * sums[row].largest;
    raise_to(found.primal_residual, std::abs(sums[row].total) / allowed);
  }
  for (const Position at : vertex.basic.variable.indices()) {
    if (vertex.violation(at) <= 0) continue;
    const Var var = vertex.basic.variable[at];
    const double size = model.is_logical(var) ? sums[model.row_of(var)].largest : std::abs(vertex.basic.value[at]);
    const double allowed = tableau.settings.tolerances.primal * std::max(1 / model.scale[var], size);
    raise_to(found.violation, vertex.violation(at) / allowed);
  }
}

/// A guess at how far an unboxed variable could move: as far as the largest value, or that divided by a tiny pivot.
double longest_step(const Tableau& tableau) {
  double smallest = 1;
  for (const Var var : tableau.model.structural) {
    for (const auto [row, entry] : tableau.model.matrix.column(var)) smallest = std::min(smallest, std::abs(entry));
  }
  return largest_magnitude(tableau.vertex.basic.value) / (smallest < kTinyEntry ? smallest : 1);
}

void measure_duals(Tableau& tableau, Inaccuracy& found) {
  const ScaledModel& model = tableau.model;
  const Vertex& vertex = tableau.vertex;
  Array<Row, Tableau::Sum>& duals = tableau.row_sums;
  double largest_dual = 0;
  for (const Row row : duals.indices()) {
    duals[row].total = vertex.reduced_cost[model.logical[row]];
    largest_dual = std::max(largest_dual, std::abs(duals[row].total));
  }
  double gap = 0;
  double objective_terms = 0;
  std::pair largest_loss(0.0, kNo<Var>);
  std::pair unboxed_infeasibility(0.0, kNo<Var>);
  for (const Var var : model.variables()) {
    objective_terms += std::abs(model.cost[var] * vertex.value_of(var));
    Tableau::Sum residual;
    residual.add(model.cost[var]);
    residual.add(-vertex.reduced_cost[var]);
    for (const auto [row, entry] : model.matrix.column(var)) residual.add(-duals[row].total * entry);
    const double allowed = kResidualShare * model.dual_tolerance[var] + kCertificateRoundoff * residual.largest;
    if (!(std::abs(residual.total) < allowed)) raise_to(found.dual_residual, std::abs(residual.total) / allowed);
    if (const double infeasibility = vertex.dual_infeasibility(var);
        infeasibility > kCertificateRoundoff * residual.largest) {
      const double range = vertex.is_boxed(var) ? model.upper[var] - model.lower[var] : std::abs(vertex.value[var]);
      gap += infeasibility * range;
      largest_loss = std::max(largest_loss, {infeasibility * range, var});
      const double noise = std::min(kMinRepairableShare * model.dual_tolerance[var], kDualNoise * largest_dual);
      if (!vertex.is_boxed(var) && infeasibility > noise)
        unboxed_infeasibility = std::max(unboxed_infeasibility, {infeasibility, var});
    }
  }
  const double objective = std::abs(model.user_objective(vertex.objective.value));
  const double unit = std::max(tableau.settings.tolerances.dual * std::max(1.0, objective),
                               kObjectiveRoundoff * objective_terms / kGapPerTolerance);
  raise_to(found.gap, gap / (kGapPerTolerance * unit));
  found.costliest = found.gap > 1 ? largest_loss.second : unboxed_infeasibility.second;
  if (unboxed_infeasibility.first == 0) return;
  found.possible_gap = unboxed_infeasibility.first * longest_step(tableau) / (kPossibleGapPerTolerance * unit);
}

/// The minimum of coefficient * z over the variable's bounds.
double min_product(const ScaledModel& model, Var var, double coefficient) {
  return coefficient == 0 ? 0 : coefficient * (coefficient > 0 ? model.lower[var] : model.upper[var]);
}

/// A tiny coefficient can be real, as that of x in y >= x / M is. So this drops the multipliers that meet an infinite
/// bound, and of the others' sums ignores only those that cancel.
bool holds_without_leaks(Tableau& tableau, const WorkVector<Row>& y, double sign, double noise) {
  const ScaledModel& model = tableau.model;
  Array<Row, double> kept(model.row_count());
  for (const Row row : y.support()) {
    const Var logical = model.logical[row];
    if (min_product(model, logical, -sign * tableau.row[logical]) > -kInfinity) kept[row] = y[row];
  }
  tableau.work += kWorkPerUpdatedEntry * model.matrix.entry_count();
  double margin = 0;
  double magnitude = 0;
  for (const Var var : model.variables()) {
    Tableau::Sum coefficient;
    for (const auto [row, entry] : model.matrix.column(var)) coefficient.add(kept[row] * entry);
    const double term = min_product(model, var, -sign * coefficient.total);
    if (term == -kInfinity && std::abs(coefficient.total) <= noise + kNegligibleCoefficient * coefficient.largest)
      continue;
    margin += term;
    magnitude += std::abs(term);
  }
  return margin > kMinMargin * magnitude;
}

}  // namespace

Inaccuracy measure_inaccuracy(Tableau& tableau) {
  Inaccuracy found;
  measure_primal(tableau, found);
  measure_duals(tableau, found);
  tableau.work += kWorkPerUpdatedEntry * tableau.model.matrix.entry_count() +
                  kWorkPerCheckedVariable * tableau.model.variable_count();
  return found;
}

bool proves_infeasibility(Tableau& tableau, const WorkVector<Row>& y, double sign) {
  const ScaledModel& model = tableau.model;
  double largest = 0;
  double largest_unscaled = 0;
  for (const Row row : y.support()) {
    largest = std::max(largest, std::abs(y[row]));
    largest_unscaled = std::max(largest_unscaled, std::abs(y[row]) / model.row_scale(row));
  }
  tableau.work += tableau.row.compute(model.matrix, y, PivotRow::Over::kAllVariables);
  double margin = 0;
  double magnitude = 0;
  double tolerated = 0;
  double leak = 0;
  tableau.row.for_each_nonzero([&](Var var, double coefficient) {
    const double term = min_product(model, var, -sign * coefficient);
    if (term == -kInfinity && std::abs(coefficient) <= kNegligibleCoefficient * largest &&
        std::abs(coefficient) / model.scale[var] <= kNegligibleUnscaledCoefficient * largest_unscaled) {
      leak = std::max(leak, std::abs(coefficient));
      return;
    }
    margin += term;
    magnitude += std::abs(term);
    if (tableau.vertex.is_nonbasic[var] == 0) tolerated += std::abs(coefficient) * model.primal_tolerance[var];
  });
  const double noise = kNoiseCoefficient * largest;
  return margin > kMinMargin * magnitude && margin > kMinViolationShare * tolerated &&
         (leak <= noise || holds_without_leaks(tableau, y, sign, noise));
}

double lagrangian_bound(Tableau& tableau) {
  const ScaledModel& model = tableau.model;
  const Vertex& vertex = tableau.vertex;
  // The model's reduced costs are the working ones, less the perturbation p, plus p_B' B^-1 N.
  tableau.alpha.clear();
  for (const Position at : vertex.basic.variable.indices()) {
    const Var var = vertex.basic.variable[at];
    if (vertex.cost[var] != model.cost[var]) tableau.alpha.add(at, vertex.cost[var] - model.cost[var]);
  }
  tableau.factors.btran(tableau.alpha, tableau.rho);
  tableau.compute_row();
  double bound = 0;
  for (const Var var : model.variables()) {
    if (vertex.is_nonbasic[var] == 0) continue;
    const double reduced_cost = vertex.reduced_cost[var] - (vertex.cost[var] - model.cost[var]) + tableau.row[var];
    const double term = min_product(model, var, reduced_cost);
    const bool is_within_tolerance = term == -kInfinity && std::abs(reduced_cost) <= model.dual_tolerance[var];
    bound += is_within_tolerance ? reduced_cost * vertex.value[var] : term;
  }
  tableau.work += kWorkPerBoundTerm * model.variable_count();
  return bound;
}

}  // namespace weir
