#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "engine/mip/cuts/row_cutter.hpp"
#include "engine/mip/cuts/separators.hpp"

namespace weir {
namespace {

constexpr std::int32_t kLongestPath = 6;  // rows in one sum
constexpr double kWidestMultiplier = 1e4;
constexpr std::int32_t kPasses = 300;  // over the matrix: the work of one round

/// Cuts from single rows, and from paths of rows (Marchand and Wolsey, 2001): while a sum gives no cut, it adds the
/// tight row that cancels the continuous column farthest from its bounds, for that column weakens the cut most.
class AggregationSeparator final : public Separator {
 public:
  AggregationSeparator(const LpPoint& point, const CutSettings& settings, std::uint64_t seed)
      : point_(point), cutter_(point, {settings.mir, settings.cover, settings.flow_cover}), random_(seed) {}

  void separate(NodeView& node, CutSink& cuts) override {
    const std::int64_t deadline = work_deadline(node, kPasses);
    for (const std::int32_t row : start_rows(node)) {
      if (node.work() > deadline || node.spent()) return;
      follow_path(row, node, cuts);
    }
  }

 private:
  struct Step {
    std::int32_t row = -1;
    double multiplier = 0;
  };

  /// The rows with a column that is off its bounds, the tight ones first and otherwise in random order.
  std::vector<std::int32_t> start_rows(NodeView& node) {
    std::vector<std::int32_t> rows;
    const auto is_loose = [this](std::int32_t column) {
      return point_.below(point_.nearer_side(column)).distance > kAtBound;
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

  void follow_path(std::int32_t first, NodeView& node, CutSink& cuts) {
    const std::int32_t activity = point_.variable_of_row(first);
    const double sign = -sign_of(point_.nearer_side(activity));  // the side on which the row binds
    cutter_.clear();
    cutter_.add_row(first, 1, node);
    for (std::int32_t length = 1;; ++length) {
      bool found = cutter_.cut(sign, node, cuts);
      if (point_.range(activity) == 0 || length > 1) found |= cutter_.cut(-sign, node, cuts);
      if (found || length == kLongestPath || !point_.is_tight(first)) return;
      const Step step = next_step(node);
      if (step.row < 0) return;
      cutter_.add_row(step.row, step.multiplier, node);
    }
  }

  Step next_step(NodeView& node) {
    const RowSum& sum = cutter_.sum();
    Step best;
    double best_distance = kAtBound;
    for (const std::int32_t column : sum.support()) {
      if (column >= point_.column_count() || node.problem().is_integer(Col{column}) || sum[column] == 0) continue;
      const double distance = point_.bound_distance(column);
      if (distance <= best_distance) continue;
      const Step step = step_that_cancels(column, node);
      if (step.row < 0) continue;
      best = step;
      best_distance = distance;
    }
    node.charge(2 * std::ssize(sum.support()));
    return best;
  }

  /// Prefers equations and short rows, with some noise so that the rounds take different paths.
  Step step_that_cancels(std::int32_t column, NodeView& node) {
    const RowSum& sum = cutter_.sum();

    const LineView<std::int32_t> entries = line_of(node.problem().arrays.matrix, column);
    Step best;
    double best_cost = kInfinity;
    for (const auto [row, coefficient] : entries) {
      const std::int32_t activity = point_.variable_of_row(row);
      if (!point_.is_tight(row) || point_.is_variable_bound(row) || sum[activity] != 0) continue;
      const double multiplier = -sum[column] / coefficient;
      if (std::abs(multiplier) > kWidestMultiplier || std::abs(multiplier) < 1 / kWidestMultiplier) continue;
      const double cost =
          count_of(point_.row(row).columns) * random_.uniform(1, 3) * (point_.range(activity) == 0 ? 1 : 2);
      if (cost >= best_cost) continue;
      best = {row, multiplier};
      best_cost = cost;
    }
    node.charge(3 * std::int64_t{entries.size});
    return best;
  }

  const LpPoint& point_;
  RowCutter cutter_;
  Random random_;
};

}  // namespace

std::shared_ptr<Separator> aggregation_separator(const LpPoint& point, const CutSettings& settings,
                                                 std::uint64_t seed) {
  return std::make_shared<AggregationSeparator>(point, settings, seed);
}

}  // namespace weir
