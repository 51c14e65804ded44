#include "engine/presolve/trial_bounds.hpp"

#include <optional>

namespace weir::reduction {
namespace {

std::uint8_t end_bits(bool least, bool greatest) {
  return static_cast<std::uint8_t>((least ? 1 : 0) | (greatest ? 2 : 0));
}

}  // namespace

void TrialBounds::TrialRow::add(Interval term, int count) {
  for (const auto& [end, value] : {std::pair(kLeast, -term.lower), std::pair(kGreatest, term.upper)}) {
    if (ActivitySum::is_infinite(value)) {
      infinite_terms[end] += count;
    } else {
      finite_slacks[end] += count * value;
    }
  }
}

TrialBounds::TrialBounds(const Model& model)
    : model_(model),
      columns_(model.columns().size()),
      rows_(model.rows().size()),
      flags_(model.rows().size()),
      errors_(model.columns().size()) {
  for (const Col column : model.columns()) columns_[column].bounds = model[column].bounds;
  for (const Row row : model.rows()) reload(row);
}

void TrialBounds::reload(Row row) {
  const RowState& source = model_[row];
  const bool has_upper = source.locks(1);
  const bool has_lower = source.locks(-1);
  TrialRow state{.finite_slacks = {source.bounds.end(has_upper ? 1 : -1), -source.bounds.end(has_lower ? -1 : 1)}};
  for (const auto& entry : model_.scan(row)) {
    const Interval term = bounds(entry.index) * entry.value;
    state.add(term, 1);
    state.reach = std::max(state.reach, term.width());
  }
  rows_[row] = state;
  flags_[row].facing_ends = end_bits(has_upper, has_lower);
  set_watched(row, false);
}

void TrialBounds::set_watched(Row row, bool is_watched) {
  const bool keeps_both = is_watched || model_.settings().is_version_1_0;
  flags_[row].kept_ends = keeps_both ? end_bits(true, true) : flags_[row].facing_ends;
}

Activity TrialBounds::activity(Row row) const {
  if (model_.size(row) <= changed_entries_) return sum_afresh(row);
  Activity activity = model_[row].activity;
  for (const Change& change : old_columns_) {
    for (const auto& entry : model_.entries(change.column)) {
      if (entry.index != row) continue;
      activity.replace(model_[change.column].bounds * entry.value, bounds(change.column) * entry.value);
      activity.add_error(std::abs(entry.value) * columns_[change.column].error);
    }
  }
  return activity;
}

Activity TrialBounds::sum_afresh(Row row) const {
  Activity activity;
  activity.add_error(model_[row].activity.noted_error());
  for (const auto& entry : model_.entries(row)) {
    activity.add(bounds(entry.index) * entry.value);
    activity.add_error(std::abs(entry.value) * columns_[entry.index].error);
  }
  return activity;
}

inline double TrialBounds::slack(Row row) const {
  const auto of = [&](End end) {
    return (flags_[row].facing_ends >> end & 1) != 0 ? rows_[row].slack(end) : kInfinity;
  };
  return std::min(of(kLeast), of(kGreatest));
}

bool TrialBounds::assume(Col column, Interval bounds, double error) {
  bounds = bounds & columns_[column].bounds;
  if (bounds.width() < 0) return false;
  narrow(column, {bounds, error});
  const std::int64_t work_limit = model_.work() + model_.parameters().probe_work_per_entry * model_.entry_count();
  bool feasible = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Row row = queue_[next];
    flags_[row].queued = false;
    if (feasible && model_.work() < work_limit) feasible = propagate(row);
  }
  queue_.clear();
  return feasible;
}

void TrialBounds::undo() {
  for (const Change& old : old_columns_) columns_[old.column].bounds = old.bounds;
  for (const OldRow& old : old_rows_) rows_[old.row] = old.state;
  commit();
}

void TrialBounds::commit() {
  for (const Change& old : old_columns_) columns_[old.column] = {bounds(old.column)};
  for (const OldRow& old : old_rows_) flags_[old.row].saved = false;
  old_columns_.clear();
  changed_entries_ = 0;
  old_rows_.clear();
}

std::int32_t TrialBounds::tighten(Model& model, Col column, Interval bounds) {
  const Interval before = columns_[column].bounds;
  // Two continuous bounds from different trials may cross by a rounding error.
  if (!model[column].integral) bounds = {before.nearest(bounds.lower), before.nearest(bounds.upper)};
  if ((bounds & before) == before) return 0;
  is_trial_ = false;
  if (!assume(column, bounds, error(column))) model.declare_infeasible();
  is_trial_ = true;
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
  TrialColumn& state = columns_[column];
  state.error = std::max(state.error, error);
  errors_[column] = std::max(errors_[column], error);
  const Interval before = std::exchange(state.bounds, bounds);
  if (!std::exchange(state.saved, true)) {
    old_columns_.push_back({column, before});
    changed_entries_ += model_.size(column);
  }
  const Interval moves{bounds.lower - before.lower, bounds.upper - before.upper};
  const double magnitude = std::max(std::abs(before.lower), std::abs(before.upper));
  const std::uint8_t moved_if_positive = end_bits(bounds.lower != before.lower, bounds.upper != before.upper);
  const std::uint8_t moved_if_negative = end_bits(bounds.upper != before.upper, bounds.lower != before.lower);
  for (const auto& entry : model_.scan(column)) {
    RowFlags& flags = flags_[entry.index];
    const bool matters = ((entry.value > 0 ? moved_if_positive : moved_if_negative) & flags.kept_ends) != 0;
    if (!matters && is_trial_) continue;
    TrialRow& row = rows_[entry.index];
    if (!std::exchange(flags.saved, true)) old_rows_.push_back({entry.index, row});
    if (!ActivitySum::is_infinite(entry.value * magnitude)) {
      const Interval change = moves * entry.value;
      row.finite_slacks[kLeast] -= change.lower;
      row.finite_slacks[kGreatest] += change.upper;
    } else {
      row.add(before * entry.value, -1);
      row.add(bounds * entry.value, 1);
    }
    if (!matters || flags.queued || (slack(entry.index) >= row.reach && row.reach < kInfinity)) continue;
    flags.queued = true;
    queue_.push_back(entry.index);
  }
}

bool TrialBounds::propagate(Row row) {
  const Interval row_bounds = model_[row].bounds;
  if (slack(row) < 0 && model_.cannot_meet(activity(row), row_bounds)) return false;
  const double room = std::max(0.0, slack(row));
  std::optional<Activity> sums;
  for (const auto& entry : model_.scan(row)) {
    const Interval before = bounds(entry.index);
    const double reach = std::abs(entry.value) * before.width();
    if (reach <= room && reach < kInfinity) continue;
    if (!sums && model_.cannot_meet(sums.emplace(sum_afresh(row)), row_bounds)) return false;
    const DerivedBounds after = model_.tightened_by_row(*sums, row, entry, before);
    if (after.bounds.width() < 0) return false;
    if (after.bounds == before) continue;
    narrow(entry.index, after);
    sums->replace(before * entry.value, after.bounds * entry.value);
    sums->add_error(std::abs(entry.value) * after.error);
  }
  return true;
}

}  // namespace weir::reduction
