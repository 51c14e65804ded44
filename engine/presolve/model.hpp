#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "core/budget.hpp"
#include "engine/presolve/clique_table.hpp"
#include "engine/presolve/known_optimum.hpp"
#include "engine/presolve/linked_matrix.hpp"
#include "engine/presolve/numerics.hpp"
#include "engine/presolve/settings.hpp"
#include "engine/presolve/undo_stack.hpp"

namespace weir::reduction {

struct ColumnState {
  Interval bounds;
  double cost = 0;
  std::int32_t bound_changes = 0;
  /// Integer or implied integer: some optimum is integral in all such columns. A rule that only cuts off points may
  /// rely on this.
  bool integral = false;
  /// The solver will enforce integrality. A rule that drops a condition may rely only on this.
  bool integer = false;
  ColumnAccess access = ColumnAccess::kFree;
  bool alive = true;
  bool queued = true;
  bool probed = false;
  bool redefined = false;  ///< shifted or merged since the implications were found

  bool is_binary() const { return integer && bounds.lower == 0 && bounds.upper == 1; }
  bool is_removable() const { return access == ColumnAccess::kFree; }
  bool is_locked() const { return access == ColumnAccess::kLocked; }
};

struct RowState {
  Interval bounds;
  Activity activity;  ///< over the bounds of the columns
  bool alive = true;
  bool queued = true;
  bool enumerated = false;

  bool is_equation() const { return bounds.is_point(); }
  /// Whether a change of the activity with this sign can violate the row.
  bool locks(double change) const { return std::abs(bounds.end(change)) < kInfinity; }
  /// 1 if it has only an upper bound, -1 if only a lower one, and otherwise 0.
  double only_side() const { return (locks(1) ? 1 : 0) - (locks(-1) ? 1 : 0); }
};

/// The tightest bounds that single rows imply for a column, and those rows.
struct SourcedBounds {
  Interval bounds;
  Row lower_source = kNo<Row>;
  Row upper_source = kNo<Row>;
};

/// The minimisation problem that the rules work on, in the original numbering. It keeps the activities up to date, and
/// queues each row and column to which a cheap rule may apply after a change.
class Model {
 public:
  /// Throws `Interrupted` if the run is halted.
  Model(const ProblemArrays& problem, const PresolveSettings& settings, Budget& budget);

  const RowState& operator[](Row row) const { return rows_[row]; }
  const ColumnState& operator[](Col column) const { return columns_[column]; }
  /// These include the removed rows and columns, which have no entries.
  IndexRange<Row> rows() const { return rows_.indices(); }
  IndexRange<Col> columns() const { return columns_.indices(); }
  RowEntries entries(Row row) const { return matrix_.entries(row); }
  ColumnEntries entries(Col column) const { return matrix_.entries(column); }
  std::int32_t size(Row row) const { return count_of(entries(row)); }
  std::int32_t size(Col column) const { return count_of(entries(column)); }
  /// The entries of a row or column, with their work charged.
  template <class RowOrCol>
  auto scan(RowOrCol index) const {
    charge(size(index) + 1);
    return entries(index);
  }
  double coefficient(Row row, Col column) const;
  double offset() const { return offset_; }
  std::int64_t entry_count() const { return matrix_.entry_count(); }
  std::int32_t live_rows() const { return live_rows_; }
  std::int32_t live_columns() const { return live_columns_; }
  /// Without integer columns, every reduction must be able to restore duals and a basis.
  bool is_lp() const { return is_lp_; }

  /// The bounds that the rows and the other columns' bounds put on each column.
  Array<Col, SourcedBounds> implied_bounds() const;
  /// One column's bounds without those that the rows imply; see `without_implied`.
  Interval needed_bounds(Col column, double margin = -kEpsilon) const;

  /// The column's bounds, tightened to `implied` where that gains enough; see `worthwhile_bounds`.
  Interval tightened_bounds(Col column, Interval implied) const {
    return worthwhile_bounds(columns_[column].bounds, implied, columns_[column].integral, tolerances());
  }
  /// The `bounds` of an entry's column, tightened by the row where that gains enough. The activity must rest on them.
  DerivedBounds tightened_by_row(const Activity& activity, Row row, const Nonzero<Col>& entry, Interval bounds) const;

  /// Whether the column has had its share of tightenings, and these bounds would not fix it either.
  bool is_creeping(Col column, Interval bounds) const {
    return columns_[column].bound_changes >= parameters().tightenings && bounds.width() > 0;
  }

  // Tolerances.

  const Tolerances& tolerances() const { return settings_.tolerances; }
  /// For rounding a bound that is then forgotten. Solutions are exactly integral, so it may be rounded outward only if
  /// it counts as integral and that integer also counts as feasible.
  double rounding_tolerance() const { return std::min(tolerances().integrality, tolerances().feasibility); }
  /// Whether `value` exceeds `bound` by more than the feasibility tolerance and rounding errors.
  bool exceeds(double value, double bound) const {
    return value - bound > tolerances().feasibility + kEpsilon * std::abs(bound);
  }
  /// Whether every activity in its range violates the row bounds.
  bool cannot_meet(const Activity& activity, Interval row_bounds) const {
    const Interval range = activity.range();
    return exceeds(range.lower - activity.error(1), row_bounds.upper) ||
           exceeds(row_bounds.lower, range.upper + activity.error(-1));
  }
  /// A MIP's rows keep count of their errors. An LP needs none, as its solution is checked after postsolve.
  bool tracks_errors() const { return !is_lp_ && !settings_.is_version_1_0; }
  /// Bounds the error of the row's own bounds, which grows as columns move into them.
  double error(Row row) const {
    return rows_[row].activity.noted_error() + representation_error(rows_[row].bounds.nonbasic_value());
  }
  /// Whether the row's error stays within the tolerance when it is divided by this coefficient of a continuous column.
  bool is_accurate(Row row, double coefficient) const {
    return !tracks_errors() || error(row) <= tolerances().primal * std::abs(coefficient);
  }

  // Changes. None records an undo step.

  /// Crossed bounds end presolve as infeasible.
  void set_bounds(Col column, Interval bounds);
  void set_bounds(Col column, const DerivedBounds& derived) {
    add_error(column, derived.error);
    set_bounds(column, derived.bounds);
  }
  void set_bounds(Row row, Interval bounds);
  /// The row bounds with an amount added to each. It notes the roundoff of those sums, so the result must be used.
  Interval shifted_bounds(Row row, Interval amounts);
  /// Only if the model `tracks_errors`.
  void add_error(Row row, double error) {
    if (tracks_errors()) rows_[row].activity.add_error(error);
  }
  /// For the rows of a column whose bounds have this error.
  void add_error(Col column, double error);
  void add_cost(Col column, double amount) { columns_[column].cost = clean_sum(columns_[column].cost, amount); }
  void add_offset(double amount) { offset_ += amount; }
  void set_integral(Col column, bool integral) { columns_[column].integral = integral; }
  void set_enumerated(Row row) { rows_[row].enumerated = true; }
  void set_probed(Col column) { columns_[column].probed = true; }
  void set_redefined(Col column, bool redefined) { columns_[column].redefined = redefined; }
  /// Invalidates all spans, unless the entry exists. A sum that cancels leaves the matrix.
  void add_to_entry(Row row, Col column, double amount);
  /// Sets an entry to a value other than 0, by its place in the row.
  void set_entry(Row row, std::int32_t place, double value);
  /// Adds `factor` times an equation to another row.
  void add_equation(Row equation, double factor, Row target);
  /// Moves `amount` times the column into the row bounds and the objective offset.
  void move_to_row_bounds(Col column, double amount);
  void drop(Row row);
  void drop(Col column);

  /// Moves the queue into `taken`. An item is not queued again until `dequeue` has been called for it.
  void take_queue(std::vector<Row>& taken) {
    taken.clear();
    taken.swap(row_queue_);
  }
  void take_queue(std::vector<Col>& taken) {
    taken.clear();
    taken.swap(column_queue_);
  }
  void dequeue(Row row) { rows_[row].queued = false; }
  void dequeue(Col column) { columns_[column].queued = false; }
  void enqueue(Row row) {
    if (!std::exchange(rows_[row].queued, true)) row_queue_.push_back(row);
  }
  void enqueue(Col column) {
    if (!std::exchange(columns_[column].queued, true)) column_queue_.push_back(column);
  }

  // Undo steps, statistics and the budget.

  template <class Step>
  void record(const Step& step) {
    const UndoStep& kept = undo_->push(step);
    if (optimum_.is_followed()) kept.reduce_point(optimum_.point());
  }
  template <class T>
  std::span<const T> keep(std::span<const T> items) {
    return undo_->keep(items);
  }
  const std::shared_ptr<UndoStack>& undo() const { return undo_; }
  /// A rule calls this after each reduction, when the model is consistent again.
  void count_reduction();
  std::int64_t reductions() const { return reductions_; }
  const PresolveSettings& settings() const { return settings_; }
  const PresolveParameters& parameters() const { return settings_.parameters; }
  KnownOptimum& optimum() { return optimum_; }
  /// The implications that probing has found, those between binary columns included. Entries of redefined columns are
  /// invalid.
  Implications& implications() { return implications_; }
  const Implications& implications() const { return implications_; }

  void declare_infeasible() { infeasible_ = true; }
  /// Also names a row that cannot hold after the reductions so far.
  void declare_infeasible(Row row) {
    infeasible_ = true;
    infeasible_row_ = row;
  }
  Row infeasible_row() const { return infeasible_row_; }
  bool is_infeasible() const { return infeasible_; }
  Budget& budget() const { return budget_; }
  void charge(std::int64_t work) const { budget_.charge(work); }
  std::int64_t work() const { return budget_.work(); }
  /// Whether the rules should stop: on infeasibility, or when the budget or presolve's share of it is used up.
  bool halted() const { return infeasible_ || budget_.work() > work_limit_ || budget_.spent(); }

 private:
  void changed(Row row);
  /// Bounds the error of what the row bound in this direction implies for a column with this coefficient and `bounds`.
  double implied_error(const Activity& activity, Interval row_bounds, double direction, double coefficient,
                       Interval bounds) const;
  void imply_bounds(Row row, double direction, Array<Col, SourcedBounds>& implied) const;

  const PresolveSettings& settings_;
  Budget& budget_;
  LinkedMatrix matrix_;
  Array<Row, RowState> rows_;
  Array<Col, ColumnState> columns_;
  double offset_;
  std::int32_t live_rows_;
  std::int32_t live_columns_;
  bool is_lp_ = true;
  bool infeasible_ = false;
  Row infeasible_row_ = kNo<Row>;
  std::int64_t work_limit_;
  std::vector<Row> row_queue_;
  std::vector<Col> column_queue_;
  std::shared_ptr<UndoStack> undo_ = std::make_shared<UndoStack>();
  std::int64_t reductions_ = 0;
  Implications implications_;
  KnownOptimum optimum_;
};

}  // namespace weir::reduction
