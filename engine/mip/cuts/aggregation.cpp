#include <algorithm>

#include "engine/mip/cuts/builtin.hpp"
#include "engine/mip/cuts/cancelling_row.hpp"
#include "engine/mip/cuts/row_cutter.hpp"

namespace weir {
namespace {

constexpr CancellingRule kAggregationRule{.max_multiplier = 1e4, .max_noise = 3, .inequality_factor = 2};

/// Cuts from single rows, and from sums of rows (Marchand and Wolsey, 2001): while a sum gives no cut, it adds the
/// tight row that cancels the continuous column farthest from its bounds, for that column weakens the cut most.
class AggregationSeparator final : public BuiltinSeparator {
 public:
  explicit AggregationSeparator(const SeparatorSetup& setup)
      : BuiltinSeparator(setup), cutter_(point_, setup.settings.cut_families) {}

  void separate(NodeView& node, CutSink& cuts) override {
    const std::int64_t deadline = work_deadline(node, parameters_.aggregation_passes);
    for (const std::int32_t row : start_rows(node)) {
      if (node.work() > deadline || node.spent()) return;
      aggregate_from(row, node, cuts);
    }
  }

 private:
  /// The rows with a column that is off its bounds, the tight ones first and otherwise in random order.
  std::vector<std::int32_t> start_rows(NodeView& node) {
    std::vector<std::int32_t> rows;
    const auto is_loose = [this](std::int32_t column) {
      return point_.lower(point_.nearer_side(column)).distance > kAtBound;
    };
    const std::int32_t own_rows = node.problem().row_count();
    for (std::int32_t row = 0; row < own_rows; ++row) {
      if (point_.is_variable_bound(row)) continue;
      if (std::ranges::any_of(point_.row(row).columns, is_loose)) rows.push_back(row);
    }
    random_.shuffle(rows);
    std::ranges::stable_partition(rows, [this](std::int32_t row) { return point_.is_tight(row); });
    node.charge(node.problem().rows.entry_count());
    return rows;
  }

  void aggregate_from(std::int32_t first, NodeView& node, CutSink& cuts) {
    const std::int32_t activity = point_.variable_of_row(first);
    const double sign = -sign_of(point_.nearer_side(activity));  // the side on which the row binds
    cutter_.clear();
    cutter_.add_row(first, 1, node);
    for (std::int32_t length = 1;; ++length) {
      bool found = cutter_.cut(sign, node, cuts);
      if (point_.range(activity) == 0 || length > 1) found |= cutter_.cut(-sign, node, cuts);
      if (found || length >= parameters_.aggregated_rows || !point_.is_tight(first)) return;
      const RowMultiple next = next_row(node);
      if (next.row < 0) return;
      cutter_.add_row(next.row, next.multiplier, node);
    }
  }

  RowMultiple next_row(NodeView& node) {
    const RowSum& sum = cutter_.sum();
    RowMultiple best;
    double best_distance = kAtBound;
    for (const std::int32_t column : sum.support()) {
      if (column >= point_.column_count() || node.problem().is_integer(Col{column}) || sum[column] == 0) continue;
      const double distance = point_.bound_distance(column);
      if (distance <= best_distance) continue;
      const RowMultiple next = cancelling_row(column, sum, kAggregationRule, point_, random_, node);
      if (next.row < 0) continue;
      best = next;
      best_distance = distance;
    }
    node.charge(2 * std::ssize(sum.support()));
    return best;
  }

  RowCutter cutter_;
};

}  // namespace

std::shared_ptr<Separator> make_aggregation_separator(const SeparatorSetup& setup) {
  const CutFamilies& families = setup.settings.cut_families;
  return families.mir || families.cover || families.flow_cover ? std::make_shared<AggregationSeparator>(setup)
                                                               : nullptr;
}

}  // namespace weir
