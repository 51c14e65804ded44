// Coefficient tightening (Crowder, Johnson and Padberg, 1983). Let a'x <= b have the maximum activity M. If an integer
// column has a_j > M - b, the row is redundant once that column is one below its upper bound. The coefficient M - b has
// the same effect, so it replaces a_j, and b falls to match. This is what shrinks a big M.

#include "engine/presolve/rules.hpp"

namespace weir::reduction {

void tighten_coefficients(Model& model, Row row) {
  constexpr double kMinExcess = 100;  // tolerances; a row with smaller coefficients would hardly bind the LP
  const double direction = model[row].only_side();
  if (direction == 0) return;
  double excess = direction * (model[row].activity.range().end(direction) - model[row].bounds.end(direction));
  const double tolerance = model.tolerances().feasibility;
  if (excess == kInfinity || excess <= kMinExcess * tolerance) return;
  // The excess has the error of the large terms that it is left of. It stays with the row, whose terms then shrink.
  const double error = excess == std::rint(excess) ? 0 : model[row].activity.end(direction).roundoff();
  if (is_integral(excess)) excess = std::rint(excess);
  const RowEntries entries = model.scan(row);
  bool changed = false;
  for (std::int32_t place = 0; place < count_of(entries); ++place) {
    const auto [column, twin, before] = entries[place];
    if (!model[column].integral || std::abs(before) <= excess * (1 + tolerance) + tolerance) continue;
    const double after = std::copysign(excess, before);
    const double bound = model[column].bounds.end(direction * before);
    const double shift = (after - before) * bound;
    model.add_error(row, error);
    model.set_bounds(row, model.shifted_bounds(row, {shift, shift}));
    model.set_entry(row, place, after);
    changed = true;
  }
  if (changed) model.count_reduction();
}

}  // namespace weir::reduction
