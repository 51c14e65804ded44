#include "engine/presolve/operations.hpp"

#include <cassert>
#include <utility>

namespace weir::reduction {
namespace {

struct FixedColumn {
  Col column;
  double value;
  double cost;
  Interval bounds;
  ColumnEntries entries;

  void restore_values(Point& values) const { values[column] = value; }
  void restore_basis(LpResult& solution) const {
    double reduced_cost = cost + solution.reduced_costs[column];  // 0, but for the slope of quadratic terms
    for (const auto& entry : entries) reduced_cost -= entry.value * solution.duals[entry.index];
    solution.values[column] = value;
    solution.reduced_costs[column] = reduced_cost;
    solution.basis.columns[column] = status_at_end(bounds.is_point() ? -reduced_cost : value == bounds.upper ? 1 : -1);
  }
  bool reduce_form(LinearForm& form) const {
    form.constant += value * std::exchange(form.coefficients[column], 0);
    return true;
  }
};

struct ChosenSide {
  Row row;
  BasisStatus status;

  void restore_basis(LpResult& solution) const {
    if (solution.basis.rows[row] != BasisStatus::kBasic) solution.basis.rows[row] = status;
  }
};

/// a_i / pivot times the equation was subtracted from each row i, and cost / pivot times from the objective. The
/// reduced costs stay the same if the equation's dual value makes up for that. The equation is nonbasic by then.
struct Elimination {
  Row equation;
  double pivot;
  double cost;
  ColumnEntries entries;

  void restore_basis(LpResult& solution) const {
    double remainder = cost;
    for (const auto& entry : entries) {
      if (entry.index != equation) remainder -= entry.value * solution.duals[entry.index];
    }
    solution.duals[equation] += remainder / pivot;
  }
};

/// The row was row_bounds.lower <= coefficient * column + rest <= row_bounds.upper.
struct AbsorbedSlack {
  Row row;
  Col column;
  bool integer;
  double tolerance;  ///< for rounding an integer column
  double coefficient;
  Interval bounds;
  Interval row_bounds;
  RowEntries entries;

  void restore_values(Point& values) const {
    const Interval allowed = (row_bounds + -activity_without(entries, column, values)) / coefficient;
    if (row_bounds.is_point()) {
      values[column] = integer ? std::rint(allowed.lower) : allowed.lower;
    } else {
      values[column] =
          bounds.nearest((integer ? allowed.rounded(tolerance) : allowed).nearest(bounds.nonbasic_value()));
    }
  }
  void restore_point(LpResult& solution) const {
    restore_values(solution.values);
    solution.reduced_costs[column] = -coefficient * solution.duals[row];
  }
  void restore_basis(LpResult& solution) const {
    double& value = solution.values[column];
    BasisStatus& status = solution.basis.columns[column];
    BasisStatus& row_status = solution.basis.rows[row];
    solution.reduced_costs[column] = -coefficient * solution.duals[row];
    if (const double end = -end_of(row_status) * coefficient; end != 0) {
      // The widened row is at a bound only if both the row and the column are.
      value = bounds.end(end);
      status = status_at_end(end);
      return;
    }
    restore_values(solution.values);
    const double rest = bounds.nonbasic_value();
    if (value == rest && !row_bounds.is_point()) {
      status = nonbasic_status(bounds);
    } else {
      status = BasisStatus::kBasic;
      row_status = status_at_end((rest - value) * coefficient);
    }
  }
  bool reduce_form(LinearForm& form) const {
    const double factor = form.coefficients[column] / coefficient;
    if (factor == 0 || !row_bounds.is_point()) return factor == 0;
    for (const auto& entry : entries) {
      form.coefficients[entry.index] = clean_sum(form.coefficients[entry.index], -factor * entry.value);
    }
    form.constant += factor * row_bounds.lower;
    return true;
  }
};

struct Replacement {
  Col column;
  Col other;
  double shift;
  double scale;

  void restore_values(Point& values) const { values[column] = shift + scale * values[other]; }
  void reduce_point(Point& values) const {
    if (other == column) values[column] = (values[column] - shift) / scale;
  }
  bool reduce_form(LinearForm& form) const {
    const double coefficient = std::exchange(form.coefficients[column], 0);
    form.coefficients[other] = clean_sum(form.coefficients[other], coefficient * scale);
    form.constant += coefficient * shift;
    return true;
  }
};

bool is_nonzero_multiple(double value, double unit) {
  return is_multiple(value, unit) && std::abs(value / unit) > kEpsilon;
}

void scale_column(Model& model, Col column, double factor) {
  for (const auto& entry : model.scan(column)) model.add_to_entry(entry.index, column, (factor - 1) * entry.value);
  model.add_cost(column, (factor - 1) * model[column].cost);
}

}  // namespace

void fix(Model& model, Col column, double value) {
  model.optimum().expect(column, value);
  const ColumnEntries entries = model.is_lp() ? model.keep(model.entries(column)) : ColumnEntries();
  model.record(FixedColumn{column, value, model[column].cost, model[column].bounds, entries});
  model.move_to_row_bounds(column, value);
  model.drop(column);
}

void choose(Model& model, Col column, double value) {
  model.optimum().move(model, column, {value, value});
  fix(model, column, value);
}

void make_equation(Model& model, Row row, double direction) {
  const double rhs = model[row].bounds.end(direction);
  if (model.is_lp()) model.record(ChosenSide{row, status_at_end(direction)});
  model.set_bounds(row, {rhs, rhs});
}

void eliminate(Model& model, Row equation, Col column) {
  const double pivot = model.coefficient(equation, column);
  const double cost = model[column].cost;
  if (cost == 0 && model.size(column) == 1) return;
  const ColumnEntries entries = model.keep(model.entries(column));
  if (model.is_lp()) model.record(Elimination{equation, pivot, cost, entries});
  for (const auto& entry : entries) {
    if (entry.index != equation) model.add_equation(equation, -entry.value / pivot, entry.index);
  }
  if (cost == 0) return;
  for (const auto& entry : model.scan(equation)) {
    model.add_cost(entry.index, -cost / pivot * entry.value);
    model.enqueue(entry.index);
  }
  model.add_offset(cost / pivot * model[equation].bounds.lower);
}

void absorb_slack(Model& model, Col column, Interval bounds) {
  assert(model.size(column) == 1 && model[column].cost == 0);
  const auto [row, twin, coefficient] = model.entries(column).front();
  const Interval row_bounds = model[row].bounds;
  model.record(AbsorbedSlack{row, column, model[column].integer, model.rounding_tolerance(), coefficient, bounds,
                             row_bounds, model.keep(model.scan(row))});
  model.drop(column);
  const Interval widened = model.shifted_bounds(row, bounds * -coefficient);
  if (widened.is_everything()) {
    model.drop(row);
  } else {
    model.set_bounds(row, widened);
  }
}

bool stays_integral(const Model& model, Row row, Col column, double coefficient) {
  if (!model[column].integer) return true;
  if (!is_multiple(model[row].bounds.lower, coefficient) || !is_multiple(model[row].bounds.upper, coefficient))
    return false;
  return std::ranges::all_of(model.entries(row), [&](const Nonzero<Col>& entry) {
    model.charge(1);
    // A huge quotient looks integral whatever it is, and its products in other rows would not be exact.
    return model[entry.index].integer && is_nonzero_multiple(entry.value, coefficient) &&
           is_moderate(entry.value / coefficient);
  });
}

bool has_integral_multiples(const Model& model, Row row, double unit) {
  return is_multiple(model[row].bounds.lower, unit) && is_multiple(model[row].bounds.upper, unit) &&
         std::ranges::all_of(model.scan(row),
                             [&](const Nonzero<Col>& entry) { return is_nonzero_multiple(entry.value, unit); });
}

bool spoils_dual_start(const Model& model, Row row, double factor) {
  return std::ranges::any_of(model.scan(row), [&](const Nonzero<Col>& entry) {
    const ColumnState& state = model[entry.index];
    const auto is_dual_infeasible = [&](double cost) { return cost != 0 && std::isinf(state.bounds.end(-cost)); };
    return is_dual_infeasible(clean_sum(state.cost, -factor * entry.value)) && !is_dual_infeasible(state.cost);
  });
}

void replace(Model& model, Col column, double shift, double scale, Col other) {
  assert(!model.is_lp() && (other != column || scale >= 1));
  model.record(Replacement{column, other, shift, scale});
  model.move_to_row_bounds(column, shift);
  if (other == column) {
    if (scale != 1) scale_column(model, column, scale);
    const Interval bounds = (model[column].bounds + -shift) / scale;
    model.set_bounds(column, model[column].integer ? bounds.rounded(0) : bounds);
    model.set_redefined(column, true);
    return;
  }
  for (std::int32_t place = 0; place < model.size(column); ++place) {
    const Nonzero<Row> entry = model.entries(column)[place];
    model.add_to_entry(entry.index, other, scale * entry.value);
  }
  model.add_cost(other, scale * model[column].cost);
  model.enqueue(other);
  model.drop(column);
}

void scale_row(Model& model, Row row, double factor) {
  assert(!model.is_lp() && factor > 0);
  const RowEntries entries = model.scan(row);
  for (std::int32_t place = 0; place < count_of(entries); ++place) {
    const double value = factor * entries[place].value;
    model.set_entry(row, place, nearly_equal(value, std::rint(value)) ? std::rint(value) : value);
  }
  model.add_error(row, std::max(0.0, factor - 1) * model.error(row));
  model.set_bounds(row, model[row].bounds * factor);
}

}  // namespace weir::reduction
