// Dual substitution (Achterberg and others, 2020). Let one row alone keep a column from rising at no cost. If a binary
// column makes that row redundant at one value, and holds the column at its lower bound at the other, then in some
// optimum the column follows the binary from bound to bound. This undoes aggregated big-M rows, such as sum x <= M y.

#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// The substitution magnifies the binary's integrality tolerance by the column's range.
constexpr double kMaxFollowingRange = 1e3;

bool has_single_lock(const Model& model, Col column, double direction) {
  int locks = 0;
  for (const auto& entry : model.entries(column)) {
    model.charge(1);
    if (model[entry.index].locks(direction * entry.value) && ++locks > 1) return false;
  }
  return true;
}

/// The row has a bound in this direction only. `slack` is the most that it leaves when the binary is against it.
/// It binds only then, so it can count each follower as a constant. That saves a search for the binary in a long row.
void substitute_followers(Model& model, Row row, double direction, Nonzero<Col> binary, double slack) {
  const double open_value = direction * binary.value > 0 ? 0 : 1;
  const RowEntries entries = model.scan(row);
  for (const auto& [column, twin, coefficient] : std::vector(entries.begin(), entries.end())) {
    const ColumnState& state = model[column];
    const double way = direction * coefficient > 0 ? 1 : -1;
    const bool is_held = state.integral ? slack + model.tolerances().feasibility < std::abs(coefficient) : slack <= 0;
    if (column == binary.index || !is_held || !state.is_removable() || way * state.cost > 0) continue;
    if (state.bounds.is_point() || state.bounds.width() > kMaxFollowingRange || !is_moderate(state.bounds.lower))
      continue;
    if (model.halted()) return;
    if (!has_single_lock(model, column, way)) continue;
    const double closed = state.bounds.end(-way);
    const double open = state.bounds.end(way);
    if (KnownOptimum& optimum = model.optimum(); optimum.is_followed()) {
      if (std::rint(optimum.point()[binary.index]) == open_value) optimum.move(model, column, {open, open});
    }
    model.add_to_entry(row, column, -coefficient);
    model.set_bounds(row, model.shifted_bounds(row, Interval{closed, closed} * -coefficient));
    const double at_zero = open_value == 0 ? open : closed;
    replace(model, column, at_zero, open + closed - 2 * at_zero, binary.index);
    model.count_reduction();
  }
}

}  // namespace

void dual_substitution(Model& model) {
  for (const Row row : model.rows()) {
    const RowState& state = model[row];
    const double direction = state.only_side();
    if (model.size(row) < 2 || direction == 0 || model.halted()) continue;
    const Interval range = state.activity.range();
    const double excess = direction * (range.end(direction) - state.bounds.end(direction));
    const double room = direction * (state.bounds.end(direction) - range.end(-direction));
    if (excess + room == kInfinity || state.activity.error(1) + state.activity.error(-1) > kEpsilon) continue;
    const RowEntries entries = model.scan(row);
    const auto binary = std::ranges::find_if(entries, [&](const Nonzero<Col>& entry) {
      return std::abs(entry.value) >= excess && model[entry.index].is_binary();
    });
    if (binary != entries.end()) substitute_followers(model, row, direction, *binary, room - std::abs(binary->value));
  }
}

}  // namespace weir::reduction
