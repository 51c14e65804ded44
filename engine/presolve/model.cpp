#include "engine/presolve/model.hpp"

#include <algorithm>

#include "core/interruption.hpp"

namespace weir::reduction {

Model::Model(const ProblemArrays& problem, const PresolveSettings& settings, Budget& budget)
    : settings_(settings),
      budget_(budget),
      matrix_(problem.matrix, problem.row_count(), budget),
      rows_(problem.row_count()),
      columns_(problem.column_count()),
      offset_(static_cast<double>(problem.sense) * problem.offset),
      live_rows_(problem.row_count()),
      live_columns_(problem.column_count()),
      work_limit_(budget.work() + parameters().work + parameters().work_per_entry * matrix_.entry_count()),
      optimum_(settings.known_optimum) {
  row_queue_.reserve(live_rows_);
  column_queue_.reserve(live_columns_);
  for (const Col column : columns()) {
    const std::int32_t j = to_int(column);
    ColumnState& state = columns_[column];
    state.bounds = {problem.column_lower[j], problem.column_upper[j]};
    state.cost = static_cast<double>(problem.sense) * problem.cost[j];
    if (!settings.access.empty()) state.access = settings.access[j];
    if (problem.is_integer(j)) {
      state.integral = state.integer = true;
      state.bounds = state.bounds.rounded(rounding_tolerance());
      is_lp_ = false;
    }
    if (state.bounds.lower > state.bounds.upper) infeasible_ = true;
    column_queue_.push_back(column);
  }
  for (const Row row : rows()) {
    throw_if_halted(budget);
    Activity activity;
    for (const auto& entry : entries(row)) activity.add(columns_[entry.index].bounds * entry.value);
    rows_[row] = {.bounds = {problem.row_lower[to_int(row)], problem.row_upper[to_int(row)]}, .activity = activity};
    row_queue_.push_back(row);
  }
  if (!is_lp_) implications_ = Implications(2 * live_columns_);
  constexpr std::int64_t kSetupWorkPerEntry = 3;  // both copies of the matrix, and the activities
  charge(kSetupWorkPerEntry * entry_count() + live_rows_ + live_columns_);
}

double Model::coefficient(Row row, Col column) const {
  charge(std::min(size(row), size(column)));
  const std::int32_t place = matrix_.find(row, column);
  return place < 0 ? 0 : entries(row)[place].value;
}

Array<Col, SourcedBounds> Model::implied_bounds() const {
  Array<Col, SourcedBounds> implied(columns_.size());
  for (const Row row : rows()) {
    for (const double direction : {1.0, -1.0}) {
      // A row bound implies nothing if two terms of the activity are infinite, as is true of most rows in most LPs.
      const RowState& state = rows_[row];
      if (state.alive && state.locks(direction) && state.activity.end(-direction).infinite_terms() < 2) {
        imply_bounds(row, direction, implied);
      }
    }
  }
  return implied;
}

inline double Model::implied_error(const Activity& activity, Interval row_bounds, double direction, double coefficient,
                                   Interval bounds) const {
  if (settings_.is_version_1_0) return 0;
  const double error =
      activity.error(direction, bounds * coefficient) + representation_error(row_bounds.end(direction));
  return error / std::abs(coefficient);
}

void Model::imply_bounds(Row row, double direction, Array<Col, SourcedBounds>& implied) const {
  const Activity activity = rows_[row].activity;
  const Interval row_bounds = rows_[row].bounds;
  const double rhs = row_bounds.end(direction);
  for (const auto& [column, twin, coefficient] : scan(row)) {
    const double side = direction * coefficient;
    const Interval bounds = columns_[column].bounds;
    const double rest = activity.end(-direction).without(coefficient * bounds.end(-side), -direction * kInfinity);
    const double error = implied_error(activity, row_bounds, direction, coefficient, bounds);
    const double bound = (rhs - rest) / coefficient + std::copysign(error > kEpsilon ? error : 0, side);
    SourcedBounds& best = implied[column];
    if (!(side * bound < side * best.bounds.end(side))) continue;
    best.bounds.end(side) = bound;
    (side > 0 ? best.upper_source : best.lower_source) = row;
  }
}

DerivedBounds Model::tightened_by_row(const Activity& activity, Row row, const Nonzero<Col>& entry,
                                      Interval bounds) const {
  const Interval row_bounds = rows_[row].bounds;
  const bool integral = columns_[entry.index].integral;
  const auto error = [&](double side) {
    return implied_error(activity, row_bounds, side * entry.value, entry.value, bounds);
  };
  const DerivedBounds implied =
      with_error(activity.implied(row_bounds, entry.value, bounds), {error(-1), error(1)}, integral);
  const Interval result = worthwhile_bounds(bounds, implied.bounds, integral, tolerances());
  const double collapsed =
      !integral && result.is_point() ? std::min(kEpsilon, std::abs((bounds & implied.bounds).width())) : 0;
  return {result, implied.error + collapsed};
}

Interval Model::needed_bounds(Col column, double margin) const {
  const Interval bounds = columns_[column].bounds;
  Interval needed = bounds;
  for (const auto& entry : entries(column)) {
    if (needed.is_everything()) break;
    charge(1);
    const RowState& row = rows_[entry.index];
    const double row_margin = is_lp_ ? margin : std::max(margin, -quotient_epsilon(entry.value));
    needed = without_implied(needed, row.activity.implied(row.bounds, entry.value, bounds), row_margin);
  }
  return needed;
}

void Model::set_bounds(Col column, Interval bounds) {
  const Interval before = columns_[column].bounds;
  if (bounds.lower > bounds.upper) infeasible_ = true;
  if (infeasible_ || bounds == before) return;
  columns_[column].bounds = bounds;
  ++columns_[column].bound_changes;
  for (const auto& entry : scan(column)) {
    rows_[entry.index].activity.replace(before * entry.value, bounds * entry.value);
    enqueue(entry.index);
  }
  enqueue(column);
  optimum_.watch(column);
}

void Model::set_bounds(Row row, Interval bounds) {
  if (bounds.lower > bounds.upper) infeasible_ = true;
  if (infeasible_) return;
  const Interval before = std::exchange(rows_[row].bounds, bounds);
  const bool unblocks = (before.lower > bounds.lower && bounds.lower == -kInfinity) ||
                        (before.upper < bounds.upper && bounds.upper == kInfinity);
  if (unblocks || (bounds.is_point() && !before.is_point())) {
    for (const auto& entry : scan(row)) enqueue(entry.index);
  }
  changed(row);
}

void Model::add_to_entry(Row row, Col column, double amount) {
  charge(std::min(size(row), size(column)) + 1);
  const std::int32_t place = matrix_.find(row, column);
  const Interval bounds = columns_[column].bounds;
  if (place >= 0) {
    const double error = representation_error(entries(row)[place].value) + representation_error(amount);
    add_error(row, error * std::max(1.0, std::abs(bounds.nonbasic_value())));
  }
  if (place < 0) {
    matrix_.insert(row, column, amount);
    rows_[row].activity.add(bounds * amount);
  } else if (const double before = entries(row)[place].value, sum = clean_sum(before, amount); sum == 0) {
    matrix_.erase(row, place);
    rows_[row].activity.remove(bounds * before);
  } else {
    set_entry(row, place, sum);
  }
  changed(row);
  enqueue(column);
}

void Model::set_entry(Row row, std::int32_t place, double value) {
  const Nonzero<Col> entry = entries(row)[place];
  const Interval bounds = columns_[entry.index].bounds;
  rows_[row].activity.replace(bounds * entry.value, bounds * value);
  matrix_.set(row, place, value);
  changed(row);
}

void Model::add_equation(Row equation, double factor, Row target) {
  for (std::int32_t place = 0; place < size(equation); ++place) {
    const Nonzero<Col> entry = entries(equation)[place];
    add_to_entry(target, entry.index, factor * entry.value);
  }
  const double shift = factor * rows_[equation].bounds.lower;
  add_error(target, std::abs(factor) * error(equation));
  rows_[target].bounds = shifted_bounds(target, {shift, shift});
}

void Model::move_to_row_bounds(Col column, double amount) {
  if (amount == 0) return;
  offset_ += columns_[column].cost * amount;
  for (const auto& entry : scan(column)) {
    rows_[entry.index].bounds = shifted_bounds(entry.index, {-entry.value * amount, -entry.value * amount});
  }
}

Interval Model::shifted_bounds(Row row, Interval amounts) {
  Interval bounds = rows_[row].bounds;
  double error = 0;
  for (const double direction : {-1.0, 1.0}) {
    double& bound = bounds.end(direction);
    const double amount = amounts.end(direction);
    if (amount == 0 || std::isinf(bound)) continue;
    if (std::isfinite(amount)) error = std::max(error, representation_error(bound) + representation_error(amount));
    bound = decimal_sum(bound, amount, is_lp_ ? kCancellation : kRoundoffError);
  }
  add_error(row, error);
  return bounds;
}

void Model::add_error(Col column, double error) {
  if (error == 0) return;
  for (const auto& entry : entries(column)) add_error(entry.index, std::abs(entry.value) * error);
}

void Model::drop(Row row) {
  for (const auto& entry : scan(row)) enqueue(entry.index);
  matrix_.clear(row);
  rows_[row].alive = false;
  --live_rows_;
}

void Model::drop(Col column) {
  for (const auto& entry : scan(column)) {
    rows_[entry.index].activity.remove(columns_[column].bounds * entry.value);
    enqueue(entry.index);
  }
  matrix_.clear(column);
  columns_[column].alive = false;
  --live_columns_;
}

void Model::count_reduction() {
  ++reductions_;
  if (optimum_.is_followed()) optimum_.check(*this);
}

void Model::changed(Row row) {
  enqueue(row);
  optimum_.watch(row);
}

}  // namespace weir::reduction
