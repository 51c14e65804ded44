// Bounds on the duals (Andersen and Andersen, 1995). A continuous column that cannot reach an upper bound has a reduced
// cost c - a'y >= 0, which is a row of the dual problem; propagating these rows bounds y. A column whose reduced cost
// then has a known sign is fixed, and a row whose dual cannot be 0 is an equation.
//
// Rows and columns from which a dual bound was derived are not reduced. So the duals of the reduced problem obey the
// same bounds, and an unbounded problem stays unbounded.

#include <array>
#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// A smaller dual value, reduced cost or change of a dual bound may be a rounding error.
constexpr double kDualMargin = 1e-6;

class DualBounds {
 public:
  explicit DualBounds(Model& model);
  void propagate();
  void reduce();

 private:
  /// The column's row of the dual problem: a'y must lie within `bounds`.
  struct DualRow {
    Col column;
    Interval bounds;
  };

  void bound_by_singleton(const DualRow& dual_row);
  bool can_tighten(const DualRow& dual_row, double direction) const;
  bool tighten(const DualRow& dual_row);
  void fix_by_sign(Col column);

  Model& model_;
  std::vector<DualRow> dual_rows_;
  Array<Row, Interval> duals_;
  Array<Row, std::array<Col, 2>> singletons_;  ///< the singleton columns that gave the dual's lower and upper bound
  Array<Col, std::uint8_t> column_used_;
  Array<Row, std::uint8_t> row_used_;
};

DualBounds::DualBounds(Model& model)
    : model_(model),
      duals_(model.rows().size()),
      singletons_(model.rows().size(), {kNo<Col>, kNo<Col>}),
      column_used_(model.columns().size()),
      row_used_(model.rows().size()) {
  for (const Row row : model.rows()) {
    duals_[row] = {model[row].locks(1) ? -kInfinity : 0, model[row].locks(-1) ? kInfinity : 0};
  }
  const Array<Col, SourcedBounds> implied = model.implied_bounds();
  for (const Col column : model.columns()) {
    const ColumnState& state = model[column];
    if (model.size(column) == 0 || state.integral || state.is_locked()) continue;
    const Interval needed = without_implied(state.bounds, implied[column].bounds, model.tolerances().feasibility);
    const DualRow dual_row{
        column,
        {std::isinf(needed.lower) ? state.cost : -kInfinity, std::isinf(needed.upper) ? state.cost : kInfinity}};
    if (dual_row.bounds.is_everything()) continue;
    if (model.size(column) == 1) {
      bound_by_singleton(dual_row);
    } else {
      dual_rows_.push_back(dual_row);
    }
  }
  for (const auto& sources : singletons_) {
    for (const Col column : sources) {
      if (column != kNo<Col>) column_used_[column] = 1;
    }
  }
}

void DualBounds::bound_by_singleton(const DualRow& dual_row) {
  const auto [row, twin, coefficient] = model_.entries(dual_row.column).front();
  const Interval bounds = duals_[row] & dual_row.bounds / coefficient;
  if (bounds.width() < 0) return;  // the problem has no optimum, which the simplex method will prove
  if (bounds.lower > duals_[row].lower) singletons_[row][0] = dual_row.column;
  if (bounds.upper < duals_[row].upper) singletons_[row][1] = dual_row.column;
  duals_[row] = bounds;
}

/// A dual row implies a bound only if at most one term is infinite, and if some term can use up the slack.
bool DualBounds::can_tighten(const DualRow& dual_row, double direction) const {
  double slack = direction * dual_row.bounds.end(direction);
  if (slack == kInfinity) return false;
  double reach = 0;
  int infinite_terms = 0;
  for (const auto& entry : model_.entries(dual_row.column)) {
    model_.charge(1);
    const Interval term = duals_[entry.index] * (direction * entry.value);
    if (term.lower == -kInfinity && ++infinite_terms > 1) return false;
    if (term.lower > -kInfinity) slack -= term.lower;
    reach = std::max(reach, term.width());
  }
  return reach > slack;
}

bool DualBounds::tighten(const DualRow& dual_row) {
  if (!can_tighten(dual_row, 1) && !can_tighten(dual_row, -1)) return false;
  Activity activity;
  const ColumnEntries entries = model_.scan(dual_row.column);
  for (const auto& entry : entries) activity.add(duals_[entry.index] * entry.value);
  int tightened = 0;
  Row last = kNo<Row>;
  for (const auto& entry : entries) {
    Interval& dual = duals_[entry.index];
    const Interval implied = activity.implied(dual_row.bounds, entry.value, dual);
    Interval bounds = dual;
    if (implied.lower > dual.lower + kDualMargin && is_moderate(implied.lower)) bounds.lower = implied.lower;
    if (implied.upper < dual.upper - kDualMargin && is_moderate(implied.upper)) bounds.upper = implied.upper;
    if (bounds == dual || bounds.width() < 0) continue;
    dual = bounds;
    last = entry.index;
    ++tightened;
  }
  if (tightened == 0) return false;
  column_used_[dual_row.column] = 1;
  for (const auto& entry : entries) {
    if (tightened > 1 || entry.index != last) row_used_[entry.index] = 1;
  }
  return true;
}

void DualBounds::propagate() {
  bool progress = true;
  for (int round = 0; round < model_.parameters().dual_bound_rounds && std::exchange(progress, false); ++round) {
    for (const DualRow& dual_row : dual_rows_) progress |= tighten(dual_row);
  }
}

void DualBounds::fix_by_sign(Col column) {
  const ColumnState& state = model_[column];
  Interval reduced_cost{state.cost, state.cost};
  for (const auto& entry : model_.entries(column)) {
    model_.charge(1);
    reduced_cost = reduced_cost + duals_[entry.index] * -entry.value;
    if (reduced_cost.is_everything()) return;
  }
  for (const double direction : {-1.0, 1.0}) {
    const double loss = direction * reduced_cost.end(direction);  // at worst, for each unit moved
    const double bound = state.bounds.end(direction);
    if (loss > 0 || !is_moderate(bound)) continue;
    // If the reduced cost may be 0, the known optimum may differ here, and moving it would take an LP solve.
    KnownOptimum& optimum = model_.optimum();
    if (optimum.is_followed() && loss > -kDualMargin && optimum.point()[column] != bound) continue;
    fix(model_, column, bound);
    model_.count_reduction();
    return;
  }
}

void DualBounds::reduce() {
  for (const Col column : model_.columns()) {
    if (model_[column].alive && !model_[column].is_locked() && column_used_[column] == 0) fix_by_sign(column);
  }
  for (const Row row : model_.rows()) {
    if (!model_[row].alive || model_[row].is_equation() || row_used_[row] != 0) continue;
    const double dual = duals_[row].nearest(0);
    if (std::abs(dual) <= kDualMargin) continue;
    make_equation(model_, row, -dual);
    model_.count_reduction();
  }
}

}  // namespace

void dual_bounds(Model& model) {
  DualBounds bounds(model);
  bounds.propagate();
  bounds.reduce();
}

}  // namespace weir::reduction
