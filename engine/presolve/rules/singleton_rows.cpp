// A singleton row is a pair of bounds on its column.

#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// If the column is nonbasic at a bound that came from the row, the row becomes nonbasic instead and takes its reduced
/// cost.
struct SingletonRow {
  Row row;
  Col column;
  double coefficient;
  bool gave_lower;
  bool gave_upper;

  void restore_point(LpResult& solution) const {
    if (!(solution.reduced_costs[column] < 0 ? gave_upper : gave_lower)) return;
    solution.duals[row] = std::exchange(solution.reduced_costs[column], 0) / coefficient;
  }
  void restore_basis(LpResult& solution) const {
    const double end = end_of(solution.basis.columns[column]);
    if (end == 0 || !(end > 0 ? gave_upper : gave_lower)) return;
    solution.duals[row] = std::exchange(solution.reduced_costs[column], 0) / coefficient;
    solution.basis.columns[column] = BasisStatus::kBasic;
    solution.basis.rows[row] = status_at_end(end * coefficient);
  }
};

}  // namespace

void singleton_row(Model& model, Row row) {
  if (model.size(row) != 1) return;
  const auto [column, twin, coefficient] = model.entries(row).front();
  const Interval before = model[column].bounds;
  const bool integral = model[column].integral;
  const double error = model.tracks_errors() ? model.error(row) / std::abs(coefficient) : 0;
  auto [implied, remaining_error] = with_error(model[row].bounds / coefficient, {error, error}, integral);
  if (integral) {
    // The rounded bound must still keep the row within its tolerance.
    implied = implied.rounded(model.tolerances().feasibility / std::max(1.0, std::abs(coefficient)));
    if ((implied & before).width() < 0) model.declare_infeasible();
  }
  // The row is feasible within its tolerance, so where it crosses a column bound, that bound is kept.
  const Interval bounds{before.nearest(implied.lower), before.nearest(implied.upper)};
  if (model.is_lp() && bounds != before) {
    model.record(SingletonRow{row, column, coefficient, bounds.lower > before.lower, bounds.upper < before.upper});
  }
  model.drop(row);
  model.set_bounds(column, DerivedBounds{bounds, bounds == before ? 0 : remaining_error});
  model.count_reduction();
}

}  // namespace weir::reduction
