// Bound tightening (Savelsbergh, 1994): a row bound, less the minimum activity of the other columns, bounds each
// column. An LP gains nothing but degeneracy from such bounds. In a MIP they can be rounded, and they let big
// coefficients shrink.

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// Two rows can tighten a wide integer range by one unit at a time, for very long. A wider range than this must
/// therefore gain as much as a continuous one.
constexpr double kNarrowRange = 1000;

void tighten(Model& model, Row row, bool integral) {
  const RowState& state = model[row];
  const Interval range = state.activity.range();
  if (model.cannot_meet(state.activity, state.bounds)) return;
  const double slack = std::min(state.bounds.upper - range.lower, range.upper - state.bounds.lower);
  for (const auto& entry : model.scan(row)) {
    const Interval before = model[entry.index].bounds;
    if (model[entry.index].integral != integral || std::abs(entry.value) * before.width() < slack) continue;
    const DerivedBounds derived = model.tightened_by_row(state.activity, row, entry, before);
    const Interval bounds = derived.bounds;
    if (bounds == before || model.is_creeping(entry.index, bounds)) continue;
    const bool is_wide = integral && bounds.width() > kNarrowRange;
    if (is_wide && worthwhile_bounds(before, bounds, false, model.tolerances()) == before) continue;
    model.set_bounds(entry.index, derived);
    model.count_reduction();
  }
}

}  // namespace

void tighten_integer_bounds(Model& model, Row row) { tighten(model, row, true); }

void tighten_continuous_bounds(Model& model) {
  for (const Row row : model.rows()) {
    if (model.size(row) > 1 && !model.halted()) tighten(model, row, false);
  }
}

void shift_to_binary(Model& model, Col column) {
  const ColumnState& state = model[column];
  if (!state.integer || !state.is_removable() || state.bounds.width() != 1 || state.bounds.lower == 0) return;
  if (!is_moderate(state.bounds.lower)) return;
  replace(model, column, state.bounds.lower, 1, column);
  model.count_reduction();
}

}  // namespace weir::reduction
