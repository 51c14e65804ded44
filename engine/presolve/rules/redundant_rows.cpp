// A row bound that no activity within the column bounds can violate is dropped, and so is a row without bounds. In an
// LP, the column bounds that other rows imply are used too.

#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// Whether the row's bound in this direction follows from the column bounds and those that other rows imply.
bool is_implied(const Model& model, Row row, double direction, const Array<Col, SourcedBounds>& implied) {
  if (!model[row].locks(direction)) return true;
  double activity = 0;
  for (const auto& [column, twin, coefficient] : model.entries(row)) {
    model.charge(1);
    const double side = direction * coefficient;
    const Row source = side > 0 ? implied[column].upper_source : implied[column].lower_source;
    // A removed row may itself have been implied by this one.
    const bool holds = source != kNo<Row> && source != row && model[source].alive;
    activity += coefficient * (holds ? model[column].bounds & implied[column].bounds : model[column].bounds).end(side);
    if (std::isinf(activity)) return false;
  }
  return direction * (activity - model[row].bounds.end(direction)) <= kEpsilon;
}

}  // namespace

void redundant_row(Model& model, Row row) {
  const Interval range = model[row].activity.range();
  Interval row_bounds = model[row].bounds;
  if (range.lower >= row_bounds.lower - kEpsilon) row_bounds.lower = -kInfinity;
  if (range.upper <= row_bounds.upper + kEpsilon) row_bounds.upper = kInfinity;
  if (row_bounds.is_everything()) {
    model.drop(row);
  } else if (row_bounds != model[row].bounds && !model[row].is_equation()) {
    model.set_bounds(row, row_bounds);
  } else {
    return;
  }
  model.count_reduction();
}

void implied_rows(Model& model) {
  if (!model.is_lp()) return;
  const Array<Col, SourcedBounds> implied = model.implied_bounds();
  for (const Row row : model.rows()) {
    if (!model[row].alive || model[row].is_equation()) continue;
    if (!is_implied(model, row, 1, implied) || !is_implied(model, row, -1, implied)) continue;
    model.drop(row);
    model.count_reduction();
  }
}

}  // namespace weir::reduction
