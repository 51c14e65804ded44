// A row is forcing if its minimum activity equals its upper bound, or its maximum activity its lower bound. All its
// columns are then fixed at the bounds that give this activity.

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// Postsolve restores the columns with reduced costs of any sign. The row's dual value grows just until all signs are
/// right, and the last column to reach its sign becomes basic.
struct ForcingRow {
  Row row;
  double direction;  ///< of the row bound that is met
  RowEntries entries;

  void restore_basis(LpResult& solution) const {
    double dual = 0;
    Col basic = kNo<Col>;
    for (const auto& entry : entries) {
      solution.basis.columns[entry.index] = status_at_end(-direction * entry.value);
      const double needed = solution.reduced_costs[entry.index] / entry.value;
      if (direction * needed < direction * dual) {
        dual = needed;
        basic = entry.index;
      }
    }
    if (basic == kNo<Col>) return;
    for (const auto& entry : entries) solution.reduced_costs[entry.index] -= entry.value * dual;
    solution.reduced_costs[basic] = 0;
    solution.basis.columns[basic] = BasisStatus::kBasic;
    solution.duals[row] = dual;
    solution.basis.rows[row] = status_at_end(direction);
  }
};

}  // namespace

void forcing_row(Model& model, Row row) {
  const Interval range = model[row].activity.range();
  const Interval row_bounds = model[row].bounds;
  const double direction = row_bounds.upper - range.lower <= range.upper - row_bounds.lower ? 1 : -1;
  const double slack = direction * (row_bounds.end(direction) - range.end(-direction));
  if (slack > kEpsilon) return;
  // The slack and its error leave a column with a tiny coefficient room to move.
  const double room = std::max(0.0, slack + (model.tracks_errors() ? model[row].activity.error(direction) : 0));
  for (const auto& entry : model.scan(row)) {
    if (room > (model[entry.index].integral ? 0.5 : kEpsilon) * std::abs(entry.value)) return;
  }
  const RowEntries entries = model.keep(model.entries(row));
  if (model.is_lp()) model.record(ForcingRow{row, direction, entries});
  model.drop(row);
  for (const auto& entry : entries) {
    if (!model[entry.index].integral) model.add_error(entry.index, room / std::abs(entry.value));
    fix(model, entry.index, model[entry.index].bounds.end(-direction * entry.value));
  }
  model.count_reduction();
}

}  // namespace weir::reduction
