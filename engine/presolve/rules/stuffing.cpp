// Singleton column stuffing (Gamrath and others, 2015). The continuous singleton columns that gain by using up a row's
// slack form a fractional knapsack, whose capacity the other columns decide. In the order of their gain per unit of
// slack, those that fit into the least capacity are used in full, and those that miss the greatest stay unused.

#include <vector>

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

struct StuffedItem {
  double price;  ///< the cost per unit of slack, which is negative
  Col column;
  double way;  ///< in which the column uses up slack
  double weight;
};

void stuff(Model& model, Row row, double direction) {
  std::vector<StuffedItem> items;
  double all_weight = 0;
  for (const auto& [column, twin, coefficient] : model.scan(row)) {
    const ColumnState& state = model[column];
    const double way = direction * coefficient > 0 ? 1 : -1;
    if (model.size(column) != 1 || state.integral || state.is_locked() || way * state.cost >= 0) continue;
    if (!is_moderate(state.bounds.lower) || !is_moderate(state.bounds.upper)) continue;
    items.push_back({direction * state.cost / coefficient, column, way, std::abs(coefficient) * state.bounds.width()});
    all_weight += items.back().weight;
  }
  std::ranges::stable_sort(items, {}, &StuffedItem::price);
  const RowState& state = model[row];
  const Interval range = state.activity.range();
  const double error = state.activity.error(1) + state.activity.error(-1) + kRoundoffError * all_weight;
  double least = direction * (state.bounds.end(direction) - range.end(direction)) + all_weight - error;
  double greatest = direction * (state.bounds.end(direction) - range.end(-direction)) + error;
  for (const StuffedItem& item : items) {
    const bool fits = item.weight <= least;
    if (fits || greatest <= 0) {
      // The known optimum may share the slack otherwise among items of equal price, and could not be moved alone.
      const double value = model[item.column].bounds.end(fits ? item.way : -item.way);
      if (model.optimum().is_followed() && std::abs(model.optimum().point()[item.column] - value) > kEpsilon) return;
      fix(model, item.column, value);
      model.count_reduction();
    }
    least -= item.weight;
    greatest -= item.weight;
  }
}

}  // namespace

void stuffing(Model& model) {
  for (const Row row : model.rows()) {
    const double direction = model[row].only_side();
    if (model.size(row) > 1 && direction != 0) stuff(model, row, direction);
  }
}

}  // namespace weir::reduction
