#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// The domain of probing: a copy of the model's bounds, in which an assumption can be propagated and undone.
///
/// Most rows that a trial touches imply nothing. So a row keeps only its slacks, in plain doubles, to tell when it is
/// worth reading. Every deduction comes from an activity in double-double arithmetic, with its error.
class TrialBounds {
 public:
  struct Change {
    Col column;
    Interval bounds;
  };

  explicit TrialBounds(const Model& model);

  Interval bounds(Col column) const { return columns_[column].bounds; }
  /// Takes no longer than the trial has taken, however long the row is: it starts from the model's activity if the
  /// row is long. That may rest on tighter bounds than the copy has, so no term may be subtracted from the result.
  Activity activity(Row row) const;
  /// Bounds the error of the bounds that any trial has given the column.
  double error(Col column) const { return errors_[column]; }
  /// Each column that the trial has changed, with its bounds before it.
  std::span<const Change> changes() const { return old_columns_; }

  /// A trial skips a row if it moves only an end of the activity that faces no bound, unless the row is watched. Call
  /// this only between trials.
  void set_watched(Row row, bool is_watched);
  /// For a watched inequality: about how far its whole range of activities is within its bound.
  double least_slack(Row row) const { return -rows_[row].slack(model_[row].locks(1) ? kGreatest : kLeast); }

  /// Tightens a column's bounds and propagates, within a work limit. Returns false if that proves infeasibility.
  bool assume(Col column, Interval bounds, double error = 0);
  /// Ends the trial.
  void undo();
  /// Between trials: tightens a column's bounds for good, here and in the model, with all that follows. Returns the
  /// number of columns that this fixes.
  std::int32_t tighten(Model& model, Col column, Interval bounds);
  /// Reads a row again that has changed in the model. Call it only between trials.
  void reload(Row row);

 private:
  /// The ends of an activity.
  enum End : std::uint8_t { kLeast, kGreatest };

  struct TrialColumn {
    Interval bounds;
    double error = 0;  ///< in this trial
    bool saved = false;
  };
  /// The slacks are the upper bound less the least activity, and the greatest activity less the lower bound. An
  /// inequality measures both from its one bound.
  struct TrialRow {
    std::array<double, 2> finite_slacks{};
    std::array<std::int32_t, 2> infinite_terms{};
    double reach = 0;  ///< the most that one column can change the activity; a greater slack implies nothing

    double slack(End end) const { return infinite_terms[end] > 0 ? kInfinity : finite_slacks[end]; }
    /// Adds a term's range, or with a count of -1 removes it.
    void add(Interval term, int count);
  };
  struct RowFlags {
    std::uint8_t facing_ends = 0;  ///< a bit for each `End` that faces a bound
    std::uint8_t kept_ends = 0;    ///< and for each that trials keep up to date
    bool saved = false;
    bool queued = false;
  };
  struct OldRow {
    Row row;
    TrialRow state;
  };

  /// The lesser slack of the ends that face a bound.
  double slack(Row row) const;
  /// The activity by exactly the trial's bounds, which propagation needs as it subtracts each term in turn.
  Activity sum_afresh(Row row) const;
  void narrow(Col column, const DerivedBounds& derived);
  bool propagate(Row row);
  void commit();

  const Model& model_;
  Array<Col, TrialColumn> columns_;
  Array<Row, TrialRow> rows_;
  Array<Row, RowFlags> flags_;
  bool is_trial_ = true;  ///< false while bounds change for good
  Array<Col, double> errors_;
  std::vector<Change> old_columns_;
  std::int64_t changed_entries_ = 0;  ///< the nonzeros of those columns
  std::vector<OldRow> old_rows_;
  std::vector<Row> queue_;
};

}  // namespace weir::reduction
