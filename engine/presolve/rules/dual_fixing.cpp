// Dual fixing. If no row locks a column in a direction in which its cost does not rise, it is fixed at its bound in
// that direction. If that bound is infinite and the cost is 0, the column can satisfy all its rows, and they are
// removed with it.

#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

struct ReleasedRow {
  Row row;
  double coefficient;
  double rhs;
  RowEntries entries;
};

/// The column moves from its nonbasic value just as far as its rows need. The row that needs most becomes nonbasic.
struct Release {
  Col column;
  bool integer;
  double direction;
  Interval bounds;
  std::span<const ReleasedRow> rows;

  const ReleasedRow* move(Point& values) const {
    const ReleasedRow* binding = nullptr;
    double& value = values[column] = bounds.nonbasic_value();
    for (const ReleasedRow& row : rows) {
      double needed = (row.rhs - activity_without(row.entries, column, values)) / row.coefficient;
      if (integer) needed = direction * std::ceil(direction * needed - quotient_epsilon(row.coefficient));
      if (direction * needed <= direction * value) continue;
      value = needed;
      binding = &row;
    }
    return binding;
  }
  void restore_values(Point& values) const { move(values); }
  void restore_basis(LpResult& solution) const {
    BasisStatus& status = solution.basis.columns[column];
    status = nonbasic_status(bounds);
    if (const ReleasedRow* binding = move(solution.values)) {
      status = BasisStatus::kBasic;
      solution.basis.rows[binding->row] = status_at_end(-direction * binding->coefficient);
    }
  }
  bool reduce_form(LinearForm& form) const { return form.coefficients[column] == 0; }
};

void release(Model& model, Col column, double direction) {
  std::vector<ReleasedRow> rows;
  while (model.size(column) > 0) {
    const auto [row, twin, coefficient] = model.entries(column).back();
    const double rhs = model[row].bounds.end(-direction * coefficient);
    if (std::isfinite(rhs)) rows.push_back({row, coefficient, rhs, model.keep(model.entries(row))});
    model.drop(row);
  }
  model.record(Release{column, model[column].integer, direction, model[column].bounds, model.keep<ReleasedRow>(rows)});
  model.drop(column);
}

bool is_blocked(const Model& model, Col column, double direction) {
  return std::ranges::any_of(model.entries(column), [&](const Nonzero<Row>& entry) {
    model.charge(1);
    return model[entry.index].locks(direction * entry.value);
  });
}

/// Dual bound strengthening. If an integer column has a value at which every row that locks it in `direction` holds
/// whatever the other columns are, it need not go past that value in the costly, opposite direction.
void strengthen_bound(Model& model, Col column, double direction) {
  Interval bounds = model[column].bounds;
  const double costly_bound = -direction * bounds.end(-direction);
  double enough = -direction * bounds.end(direction);
  for (const auto& entry : model.entries(column)) {
    model.charge(1);
    const RowState& row = model[entry.index];
    const double change = direction * entry.value;
    if (!row.locks(change)) continue;
    const double worst_rest = row.activity.without(bounds * entry.value).end(change);
    const double needed = -direction * (row.bounds.end(change) - worst_rest) / entry.value;
    enough = std::max(enough, std::ceil(needed - quotient_epsilon(entry.value)));
    if (enough >= costly_bound) return;
  }
  if (!is_moderate(enough)) return;
  bounds.end(-direction) = -direction * enough + 0.0;
  if (model.is_creeping(column, bounds)) return;
  model.optimum().move(model, column, bounds);
  model.set_bounds(column, bounds);
  model.count_reduction();
}

/// Tries to move the column to its bound in this direction. Returns whether it was removed.
bool push(Model& model, Col column, double direction) {
  const ColumnState& state = model[column];
  if (is_blocked(model, column, direction)) {
    if (state.integral && !state.is_binary()) strengthen_bound(model, column, direction);
    return false;
  }
  const double bound = state.bounds.end(direction);
  if (is_moderate(bound)) {
    choose(model, column, bound);
  } else if (std::isinf(bound) && state.cost == 0 && state.is_removable()) {
    release(model, column, direction);
  } else {
    return false;
  }
  model.count_reduction();
  return true;
}

}  // namespace

void dual_fixing(Model& model, Col column) {
  if (model[column].is_locked()) return;
  const double cost = model[column].cost;
  if (cost >= 0 && push(model, column, -1)) return;
  if (cost <= 0) push(model, column, 1);
}

}  // namespace weir::reduction
