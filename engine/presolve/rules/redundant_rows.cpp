// A limit that no activity within the column bounds can pass is dropped, and a row without limits too.
// The bounds that other rows imply serve as well as the columns' own.

#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// A column's tightest bounds, and the rows that imply them.
struct SourcedBounds {
  Interval bounds;
  Row lower_source = kNo<Row>;
  Row upper_source = kNo<Row>;
};

SourcedBounds tightest_bounds(const Model& model, Col column) {
  SourcedBounds tightest{model[column].bounds};
  for (const auto& entry : model.scan(column)) {
    const RowState& row = model[entry.index];
    const Interval implied = row.activity.implied(row.limits, entry.value, model[column].bounds);
    if (implied.lower > tightest.bounds.lower) tightest.lower_source = entry.index;
    if (implied.upper < tightest.bounds.upper) tightest.upper_source = entry.index;
    tightest.bounds = tightest.bounds & implied;
  }
  return tightest;
}

}  // namespace

void redundant_row(Model& model, Row row) {
  const Interval range = model[row].activity.range();
  Interval limits = model[row].limits;
  if (range.lower >= limits.lower - kEpsilon) limits.lower = -kInfinity;
  if (range.upper <= limits.upper + kEpsilon) limits.upper = kInfinity;
  if (limits.is_everything()) {
    model.drop(row);
  } else if (limits != model[row].limits && !model[row].is_equation()) {
    model.set_limits(row, limits);
  } else {
    return;
  }
  model.count(Rule::kRedundantRows);
}

void implied_rows(Model& model) {
  Array<Col, SourcedBounds> tightest(model.columns().size());
  for (const Col column : model.columns()) tightest[column] = tightest_bounds(model, column);
  for (const Row row : model.rows()) {
    if (!model[row].alive || model[row].is_equation()) continue;
    // A row that is gone may itself have been implied by this one.
    const auto holds = [&](Row source) { return source == kNo<Row> || (source != row && model[source].alive); };
    const Interval limits = model[row].limits;
    Interval range{0, 0};
    for (const auto& entry : model.scan(row)) {
      const auto& [bounds, lower_source, upper_source] = tightest[entry.index];
      const Interval own = model[entry.index].bounds;
      range = range +
              Interval{holds(lower_source) ? bounds.lower : own.lower, holds(upper_source) ? bounds.upper : own.upper} *
                  entry.value;
    }
    if (!(range.lower >= limits.lower - kEpsilon && range.upper <= limits.upper + kEpsilon)) continue;
    model.drop(row);
    model.count(Rule::kRedundantRows);
  }
}

}  // namespace weir::reduction
