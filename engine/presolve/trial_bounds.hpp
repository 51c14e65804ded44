#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/presolve/model.hpp"

namespace weir::reduction {

/// A copy of the model's bounds and activities, in which an assumption can be propagated and taken back.
class TrialBounds {
 public:
  struct Change {
    Col column;
    Interval bounds;
  };

  explicit TrialBounds(const Model& model);

  Interval bounds(Col column) const { return columns_[column].bounds; }
  Interval activity(Row row) const { return rows_[row].activity.range(); }
  /// Each column that the trial has changed, with its bounds before it.
  std::span<const Change> changes() const { return old_columns_; }

  /// Narrows a column and propagates, for a limited amount of work. Returns false on a contradiction.
  bool assume(Col column, Interval bounds);
  /// These two end the trial.
  void undo();
  void commit();
  /// Between trials, after the row has changed in the model.
  void reload(Row row);

 private:
  struct TrialColumn {
    Interval bounds;
    bool saved = false;
  };
  struct TrialRow {
    Activity activity;
    Interval limits;
    double reach = 0;  ///< no column can change the activity by more, so a greater slack implies nothing
    bool saved = false;
    bool queued = false;

    double slack() const {
      return std::min(limits.upper - activity.range().lower, activity.range().upper - limits.lower);
    }
  };
  struct OldRow {
    Row row;
    Activity activity;
  };

  void narrow(Col column, Interval bounds);

  bool propagate(Row row);

  const Model& model_;
  Array<Col, TrialColumn> columns_;
  Array<Row, TrialRow> rows_;
  std::vector<Change> old_columns_;
  std::vector<OldRow> old_rows_;
  std::vector<Row> queue_;
};

}  // namespace weir::reduction
