// A column of one entry and no cost only widens its row. In an equation any cost can first move to the other columns.
// An LP keeps a column whose cost would spoil the dual start there: that often doubles the pivots, to save one column.

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// Each undo step copies the row, and an inequality can have any number of slacks.
constexpr std::int32_t kLongestInequality = 100;
/// A cost that moves from a smaller pivot would swamp the others.
constexpr double kLeastPivotShare = 1e-3;

bool is_stable_pivot(const Model& model, Row row, double coefficient) {
  return std::ranges::all_of(model.scan(row), [&](const Nonzero<Col>& entry) {
    return std::abs(coefficient) >= kLeastPivotShare * std::abs(entry.value);
  });
}

}  // namespace

void singleton_column(Model& model, Col column) {
  if (model.size(column) != 1 || !model[column].is_removable()) return;
  const auto [row, twin, coefficient] = model.entries(column).front();
  const bool costs = model[column].cost != 0;
  if (model[row].is_equation() ? costs && !is_stable_pivot(model, row, coefficient)
                               : costs || model.size(row) > kLongestInequality) {
    return;
  }
  if (!stays_whole(model, row, column, coefficient)) return;
  if (costs && model.is_lp() && spoils_dual_start(model, row, model[column].cost / coefficient)) return;
  if (costs) eliminate(model, row, column);
  absorb_slack(model, column, model[column].bounds);
  model.count(Rule::kSingletonColumns);
}

}  // namespace weir::reduction
