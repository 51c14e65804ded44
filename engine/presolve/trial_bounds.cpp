#include "engine/presolve/trial_bounds.hpp"

namespace weir::reduction {
namespace {

int end_bits(bool lower, bool upper) { return (lower ? 1 : 0) | (upper ? 2 : 0); }

}  // namespace

TrialBounds::TrialBounds(const Model& model, bool keeps_both_ends)
    : model_(model),
      columns_(model.columns().size()),
      rows_(model.rows().size()),
      read_ends_(model.rows().size()),
      keeps_both_ends_(keeps_both_ends),
      errors_(model.columns().size()) {
  for (const Col column : model.columns()) columns_[column].bounds = model[column].bounds;
  for (const Row row : model.rows()) reload(row);
}

void TrialBounds::reload(Row row) {
  TrialRow& state = rows_[row] = {.bounds = model_[row].bounds};
  read_ends_[row] = static_cast<std::uint8_t>(end_bits(model_[row].blocks(1), model_[row].blocks(-1)));
  state.activity.add_error(model_[row].activity.noted_error());
  for (const auto& entry : model_.scan(row)) {
    const Interval term = bounds(entry.index) * entry.value;
    state.activity.add(term);
    state.reach = std::max(state.reach, term.width());
  }
}

bool TrialBounds::assume(Col column, Interval bounds, double error) {
  bounds = bounds & columns_[column].bounds;
  if (bounds.width() < 0) return false;
  narrow(column, {bounds, error});
  const std::int64_t work_limit = model_.work() + model_.parameters().probe_work_per_entry * model_.entry_count();
  bool feasible = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Row row = queue_[next];
    rows_[row].queued = false;
    if (feasible && model_.work() < work_limit) feasible = propagate(row);
  }
  queue_.clear();
  return feasible;
}

void TrialBounds::undo() {
  for (const Change& old : old_columns_) columns_[old.column].bounds = old.bounds;
  for (const OldRow& old : old_rows_) rows_[old.row].activity = old.activity;
  commit();
}

void TrialBounds::commit() {
  for (const Change& old : old_columns_) columns_[old.column].saved = false;
  for (const OldRow& old : old_rows_) rows_[old.row].saved = false;
  old_columns_.clear();
  old_rows_.clear();
}

std::int32_t TrialBounds::tighten(Model& model, Col column, Interval bounds) {
  const Interval before = columns_[column].bounds;
  // Two continuous bounds from different trials may cross by a rounding error.
  if (!model[column].integral) bounds = {before.nearest(bounds.lower), before.nearest(bounds.upper)};
  if ((bounds & before) == before) return 0;
  if (!assume(column, bounds, error(column))) model.declare_infeasible();
  std::int32_t fixed = 0;
  for (const Change& change : changes()) {
    model.set_bounds(change.column, DerivedBounds{columns_[change.column].bounds, error(change.column)});
    if (columns_[change.column].bounds.is_point()) ++fixed;
  }
  commit();
  model.count_reduction();
  return fixed;
}

void TrialBounds::narrow(Col column, const DerivedBounds& derived) {
  const auto [bounds, error] = derived;
  errors_[column] = std::max(errors_[column], error);
  const Interval before = std::exchange(columns_[column].bounds, bounds);
  if (!std::exchange(columns_[column].saved, true)) old_columns_.push_back({column, before});
  const bool lower_moves = bounds.lower != before.lower;
  const bool upper_moves = bounds.upper != before.upper;
  for (const auto& entry : model_.scan(column)) {
    const int moved_ends = entry.value > 0 ? end_bits(lower_moves, upper_moves) : end_bits(upper_moves, lower_moves);
    if (!keeps_both_ends_ && (moved_ends & read_ends_[entry.index]) == 0) continue;
    TrialRow& row = rows_[entry.index];
    if (!std::exchange(row.saved, true)) old_rows_.push_back({entry.index, row.activity});
    row.activity.replace(before * entry.value, bounds * entry.value);
    row.activity.add_error(std::abs(entry.value) * error);
    if (row.queued || (row.slack() >= row.reach && row.reach < kInfinity)) continue;
    row.queued = true;
    queue_.push_back(entry.index);
  }
}

bool TrialBounds::propagate(Row row) {
  const Interval row_bounds = rows_[row].bounds;
  if (model_.cannot_meet(activity(row), row_bounds)) return false;
  const double room = std::max(0.0, rows_[row].slack());
  for (const auto& entry : model_.scan(row)) {
    const Interval before = bounds(entry.index);
    const double reach = std::abs(entry.value) * before.width();
    if (reach <= room && reach < kInfinity) continue;
    const DerivedBounds after = tightened_by_row(activity(row), row_bounds, entry.value, before,
                                                 model_[entry.index].integral, model_.tolerances());
    if (after.bounds.width() < 0) return false;
    if (after.bounds != before) narrow(entry.index, after);
  }
  return true;
}

}  // namespace weir::reduction
