#include "engine/lp/driver/objective_error.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/numerics/double_double.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr double kObjectiveAccuracy = 1e-6;
constexpr double kMaxResidual = 1e-6;  // unscaled
constexpr double kErrorMargin = 4;
constexpr std::int64_t kWorkPerPreciseProduct = 4;

/// Rounding a value z shifts the objective by up to about epsilon |z| (|cost| + |y|'|column|).
ObjectiveError possible_error(const Tableau& tableau) {
  const ScaledModel& model = tableau.model;
  const Vertex& vertex = tableau.vertex;
  double total = 0;
  std::pair worst(0.0, kNo<Var>);
  for (const Var var : model.variables()) {
    if (!is_huge(vertex.value_of(var) * model.scale[var])) continue;
    double weight = std::abs(model.cost[var]);
    for (const auto [row, entry] : model.matrix.column(var)) {
      weight += std::abs(entry * vertex.reduced_cost[model.logical[row]]);
    }
    const double shift = std::numeric_limits<double>::epsilon() * std::abs(vertex.value_of(var)) * weight;
    total += shift;
    worst = std::max(worst, {shift, var});
  }
  return {worst.second, total};
}

/// The error of the objective's sum plus |y|'|Mz|, or infinity if a row has a large residual. It is 0 for integer
/// values, such as timestamps, which a double holds exactly.
double measured_error(Tableau& tableau) {
  const ScaledModel& model = tableau.model;
  const Vertex& vertex = tableau.vertex;
  DoubleDouble objective;
  Array<Row, DoubleDouble> residuals(model.row_count());
  for (const Var var : model.variables()) {
    const double value = vertex.value_of(var);
    objective.add_product({model.cost[var]}, value);
    for (const auto [row, entry] : model.matrix.column(var)) residuals[row].add_product({entry}, value);
  }
  tableau.work += kWorkPerPreciseProduct * model.matrix.entry_count();
  objective.add(-vertex.objective.value);
  double error = std::abs(objective.value());
  for (const Row row : residuals.indices()) {
    const double residual = std::abs(residuals[row].value());
    if (residual * model.row_scale(row) > kMaxResidual) return kInfinity;
    error += residual * std::abs(vertex.reduced_cost[model.logical[row]]);
  }
  return error;
}

}  // namespace

std::optional<ObjectiveError> objective_error(Tableau& tableau) {
  const double objective = std::abs(tableau.model.user_objective(tableau.vertex.objective.value));
  const double allowed = kObjectiveAccuracy * std::max(1.0, objective);
  const auto [cause, error] = possible_error(tableau);
  if (error <= allowed || measured_error(tableau) <= allowed) return std::nullopt;
  return ObjectiveError{cause, kErrorMargin * error};
}

}  // namespace weir
