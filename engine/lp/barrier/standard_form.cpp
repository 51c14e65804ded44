#include "engine/lp/barrier/standard_form.hpp"

#include "engine/linalg/sparse/growth.hpp"

namespace weir {

double StandardForm::unit_of(double users_unit) {
  constexpr double kSmallest = 1e-6;
  return std::clamp(users_unit, kSmallest, 1.0);
}

StandardForm::StandardForm(const ScaledModel& model)
    : rhs(model.row_count(), 0), offset(model.sign() * model.offset), objective_unit(model.sign()) {
  matrix.indices.reserve(model.matrix.entry_count());
  matrix.values.reserve(model.matrix.entry_count());
  matrix.starts.reserve(model.variable_count() + 1);
  cost.reserve(model.variable_count());
  variable.reserve(model.variable_count());
  bounds.reserve(2 * static_cast<std::size_t>(model.variable_count()));
  for (const Var var : model.variables()) {
    const double lower = model.lower[var];
    const double upper = model.upper[var];
    if (lower == upper) {
      for (const auto [row, entry] : model.matrix.column(var)) rhs[to_int(row)] -= entry * lower;
      offset += model.cost[var] * lower;
      continue;
    }
    if (lower > -kInfinity) bounds.push_back({column_count(), 1, lower});
    if (upper < kInfinity) bounds.push_back({column_count(), -1, upper});
    for (const auto [row, entry] : model.matrix.column(var)) append_entry(matrix, to_int(row), entry);
    matrix.starts.push_back(matrix.entry_count());
    cost.push_back(model.cost[var]);
    cost_unit.push_back(unit_of(model.scale[var]));
    variable.push_back(var);
  }
  for (const Var var : model.logical) rhs_unit.push_back(unit_of(1 / model.scale[var]));
  by_rows = transposed(matrix, row_count());
}

bool StandardForm::is_farkas_ray(std::span<const double> y) const {
  constexpr double kLargestValue = 1e9;
  constexpr double kMinViolation = 1e-6;  // less could be within the tolerances
  double margin = 0;
  double terms = 0;
  for (std::int32_t index = 0; index < row_count(); ++index) {
    margin += y[index] * rhs[index];
    terms += std::abs(y[index] * rhs[index]);
  }
  for (std::int32_t index = 0, at = 0; index < column_count(); ++index) {
    const double coefficient = -column_dot(index, y);
    double side = std::copysign(kLargestValue, -coefficient);
    for (; at < count_of(bounds) && bounds[at].column == index; ++at) {
      if (bounds[at].sign * coefficient > 0) side = bounds[at].value;
    }
    margin += coefficient * side;
    terms += std::abs(coefficient * side);
  }
  return margin > kMinViolation * largest_magnitude(y) + terms / kLargestValue;
}

}  // namespace weir
