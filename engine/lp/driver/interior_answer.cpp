#include "engine/lp/driver/interior_answer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/problem.hpp>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/certify/sums.hpp"

namespace weir {
namespace {

/// What `check` allows, less a margin for the order of its sums.
constexpr double kCheckedError = 0.9 * certify::kTolerance;

/// The errors of a point and its duals. The first two are relative to the largest term of a row or column, or to 1.
struct PointErrors {
  double primal = 0;
  double dual = 0;
  double objective = 0;      ///< minimised, as is the bound
  double bound = 0;          ///< the Lagrangian one, without the reduced costs that meet an infinite bound
  double primal_effect = 0;  ///< of the violated rows on the objective, to first order
  double dual_effect = 0;    ///< of those reduced costs on the bound

  double size() const { return std::max(1.0, std::abs(objective)); }
  double gap() const { return (std::abs(objective - bound) + primal_effect + dual_effect) / size(); }
  bool are_within(double tolerance) const { return primal <= tolerance && dual <= tolerance && gap() <= tolerance; }
};

/// Qx for the minimised objective; empty for an LP.
std::vector<certify::Sum> hessian_product(const ProblemArrays& problem, std::span<const double> x) {
  std::vector<certify::Sum> slopes = certify::hessian_sums(problem, x);
  for (certify::Sum& slope : slopes) slope.total *= static_cast<double>(problem.sense);
  return slopes;
}

/// Computes the reduced costs, and adds what the columns contribute to the errors.
void measure_columns(const ProblemArrays& problem, LpResult& point, PointErrors& errors) {
  const auto sign = static_cast<double>(problem.sense);
  const std::vector<certify::Sum> slopes = hessian_product(problem, point.values);
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    const double value = point.values[Col{column}];
    certify::Sum reduced_cost = slopes.empty() ? certify::Sum() : slopes[column];
    errors.objective += reduced_cost.value() * value / 2;
    errors.bound -= reduced_cost.value() * value / 2;
    reduced_cost.add(sign, problem.cost[column]);
    for (const auto [row, entry] : line_of(problem.matrix, column)) reduced_cost.add(-entry, point.duals[Row{row}]);
    errors.objective += sign * problem.cost[column] * value;
    const double price = reduced_cost.value();
    point.reduced_costs[Col{column}] = sign * price + 0.0;
    if (const double side = price > 0 ? problem.column_lower[column] : problem.column_upper[column]; std::isinf(side)) {
      errors.dual = std::max(errors.dual, std::abs(price) / std::max(1.0, reduced_cost.largest));
      errors.dual_effect += std::abs(price * value);
    } else {
      errors.bound += price * side;
    }
  }
}

/// The same for the activities and the rows.
void measure_rows(const ProblemArrays& problem, LpResult& point, PointErrors& errors) {
  const std::vector<certify::Sum> activities = certify::row_sums(problem, point.values);
  point.activities = {};
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    const double activity = activities[row].value();
    const double violation = std::max({problem.row_lower[row] - activity, activity - problem.row_upper[row], 0.0});
    errors.primal = std::max(errors.primal, violation / std::max(1.0, activities[row].largest));
    errors.primal_effect += std::abs(point.duals[Row{row}]) * violation;
    point.activities.push_back(activity);
  }
}

/// Moves the values into their bounds, drops the duals that meet an infinite bound, and computes the rest. The duals
/// come for the minimised objective, and leave for the user's.
PointErrors complete_point(const ProblemArrays& problem, LpResult& point) {
  const auto sign = static_cast<double>(problem.sense);
  PointErrors errors{.objective = sign * problem.offset, .bound = sign * problem.offset};
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    double& dual = point.duals[Row{row}];
    const double side = dual > 0 ? problem.row_lower[row] : problem.row_upper[row];
    std::isinf(side) ? dual = 0 : errors.bound += dual * side;
  }
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    double& value = point.values[Col{column}];
    value = std::min(std::max(value, problem.column_lower[column]), problem.column_upper[column]) + 0.0;
  }
  measure_columns(problem, point, errors);
  measure_rows(problem, point, errors);
  for (double& dual : point.duals) dual = sign * dual + 0.0;
  point.statistics.set("primal_residual", errors.primal);
  point.statistics.set("dual_residual", errors.dual);
  point.statistics.set("duality_gap", errors.gap());
  return errors;
}

/// The duals and reduced costs in the user's units, for the costs times `cost_weight`.
LpResult unscaled_duals(const ScaledModel& model, std::span<const double> y, double cost_weight) {
  LpResult point;
  point.values.assign(model.structural.size(), 0);
  for (const Row row : model.logical.indices()) point.duals.push_back(y[to_int(row)] / model.row_scale(row));
  for (const Var var : model.structural) {
    double reduced_cost = cost_weight * model.cost[var];
    for (const auto [row, entry] : model.matrix.column(var)) reduced_cost -= entry * y[to_int(row)];
    point.reduced_costs.push_back(reduced_cost / model.scale[var]);
  }
  return point;
}

}  // namespace

InteriorAnswer::InteriorAnswer(const ProblemArrays& problem, const Presolved* presolved, const Options& options)
    : problem_(problem),
      presolved_(presolved),
      wants_basis_(options.is_on("barrier.crossover")),
      tolerance_(options.real("barrier.tolerance")) {}

void InteriorAnswer::keep(const ScaledModel& model, const StandardForm& form, std::span<const double> x,
                          std::span<const double> y) {
  kept_ = unscaled_duals(model, y, 1);
  for (const Col column : model.structural.indices())
    kept_->values[column] = model.user_lower(model.structural[column]);
  for (std::int32_t column = 0; column < form.column_count(); ++column) {
    const Var var = form.variable[column];
    if (model.is_logical(var)) continue;
    kept_->values[model.column_of(var)] = std::clamp(x[column], model.lower[var], model.upper[var]) * model.scale[var];
  }
}

LpResult InteriorAnswer::restored(LpResult reduced) const {
  if (presolved_ == nullptr) return reduced;
  if (problem_.quadratic.empty()) return presolved_->restore_point(reduced);
  std::vector<double> slopes;
  for (const certify::Sum& slope : hessian_product(problem_, presolved_->restore(reduced.values)))
    slopes.push_back(slope.value());
  return presolved_->restore_point(reduced, slopes);
}

bool InteriorAnswer::accept_optimum(bool has_stalled, Budget& budget) {
  constexpr std::int64_t kWorkPerEntry = 10;
  if (!kept_) return false;
  const ScopedTimer timer(budget, "postsolve");
  LpResult point = restored(*kept_);
  const PointErrors errors = complete_point(problem_, point);
  budget.charge(kWorkPerEntry * problem_.matrix.entry_count());
  budget.log(LogLevel::kDetail,
             fmt::format("in the original problem: gap {:.1e}, primal infeasibility {:.1e}, dual infeasibility {:.1e}",
                         errors.gap(), errors.primal, errors.dual));
  if (!errors.are_within(std::max(0.9 * tolerance_, has_stalled ? kCheckedError : 0))) return false;
  const auto sign = static_cast<double>(problem_.sense);
  point.status = Status::kOptimal;
  point.objective = sign * errors.objective + 0.0;
  point.bound = sign * std::min(errors.objective, errors.bound - errors.dual_effect) + 0.0;
  final_ = std::move(point);
  return true;
}

bool InteriorAnswer::accept_farkas(const ScaledModel& model, std::span<const double> y) {
  // Postsolve adds the costs of the columns that it restores. Beside a ray this long, they vanish in the rounding.
  constexpr double kLength = 0x1p200;
  std::vector<double> long_ray(y.size());
  add_multiple(long_ray, kLength / largest_magnitude(y), y);
  LpResult proof;
  proof.status = Status::kInfeasible;
  proof.farkas = restored(unscaled_duals(model, long_ray, 0)).duals;
  const double length = largest_magnitude(proof.farkas);
  for (const Row row : proof.farkas.indices()) {
    double& entry = proof.farkas[row];
    const double side = (entry > 0 ? problem_.row_lower : problem_.row_upper)[to_int(row)];
    entry = std::isinf(side) || std::abs(entry) < 1e-30 * length ? 0 : entry / length;
  }
  // An iterate is only near a ray. Unless it rules out all values that a double holds exactly, the simplex must decide.
  constexpr double kAssumedBound = 1e15;
  if (!certify::farkas_fault(Problem(problem_), proof.farkas, kAssumedBound).empty()) return false;
  final_ = std::move(proof);
  return true;
}

std::optional<LpResult> InteriorAnswer::take() {
  if (final_ || !kept_) return std::move(final_);
  LpResult point = restored(std::move(*kept_));
  const PointErrors errors = complete_point(problem_, point);
  if (!std::isfinite(errors.gap())) return std::nullopt;
  const auto sign = static_cast<double>(problem_.sense);
  if (errors.primal <= kCheckedError) {
    point.status = Status::kFeasible;
    point.objective = sign * errors.objective + 0.0;
  }
  if (errors.dual <= kCheckedError && errors.dual_effect <= kCheckedError * std::max(1.0, std::abs(errors.bound))) {
    point.bound = sign * std::min(errors.bound - errors.dual_effect, point.objective ? errors.objective : kInfinity);
  }
  return point;
}

}  // namespace weir
