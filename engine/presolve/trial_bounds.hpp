#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// The domain of probing: a copy of the model's bounds and activities, in which an assumption can be propagated and
/// undone.
class TrialBounds {
 public:
  struct Change {
    Col column;
    Interval bounds;
  };

  /// Propagation reads only the end of an activity that faces a bound of its row. Unless `keeps_both_ends`, a change
  /// that moves only the other end skips the row, and that end of `activity` means nothing.
  TrialBounds(const Model& model, bool keeps_both_ends);

  Interval bounds(Col column) const { return columns_[column].bounds; }
  const Activity& activity(Row row) const { return rows_[row].activity; }
  /// Bounds the error of the bounds that any trial has given the column.
  double error(Col column) const { return errors_[column]; }
  /// Each column that the trial has changed, with its bounds before it.
  std::span<const Change> changes() const { return old_columns_; }

  /// Tightens a column's bounds and propagates, within a work limit. Returns false if that proves infeasibility.
  bool assume(Col column, Interval bounds, double error = 0);
  /// These two end the trial.
  void undo();
  void commit();
  /// Between trials: tightens a column's bounds for good, here and in the model, with all that follows. Returns the
  /// number of columns that this fixes.
  std::int32_t tighten(Model& model, Col column, Interval bounds);
  /// Reads a row again that has changed in the model. Call it only between trials.
  void reload(Row row);

 private:
  struct TrialColumn {
    Interval bounds;
    bool saved = false;
  };
  struct TrialRow {
    Activity activity;
    Interval bounds;
    double reach = 0;  ///< the most that one column can change the activity; a greater slack implies nothing
    bool saved = false;
    bool queued = false;

    double slack() const {
      return std::min(bounds.upper - activity.range().lower, activity.range().upper - bounds.lower);
    }
  };
  struct OldRow {
    Row row;
    Activity activity;
  };

  void narrow(Col column, const DerivedBounds& derived);

  bool propagate(Row row);

  const Model& model_;
  Array<Col, TrialColumn> columns_;
  Array<Row, TrialRow> rows_;
  Array<Row, std::uint8_t> read_ends_;  ///< that propagation reads: a bit for the lower end, and one for the upper
  bool keeps_both_ends_;
  Array<Col, double> errors_;
  std::vector<Change> old_columns_;
  std::vector<OldRow> old_rows_;
  std::vector<Row> queue_;
};

}  // namespace weir::reduction
