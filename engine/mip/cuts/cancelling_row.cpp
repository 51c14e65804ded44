#include "engine/mip/cuts/cancelling_row.hpp"

#include <cmath>

#include "engine/mip/model/working_problem.hpp"

namespace weir {

RowMultiple cancelling_row(std::int32_t column, const RowSum& sum, const CancellingRule& rule, const LpPoint& point,
                           Random& random, NodeView& node) {
  const auto entries = entries_of(node.problem(), Col{column});
  RowMultiple best;
  double best_cost = kInfinity;
  for (const auto [row, coefficient] : entries) {
    const std::int32_t activity = point.variable_of_row(row);
    if (!point.is_tight(row) || point.is_variable_bound(row) || sum[activity] != 0) continue;
    const double multiplier = -sum[column] / coefficient;
    if (std::abs(multiplier) > rule.max_multiplier || std::abs(multiplier) < 1 / rule.max_multiplier) continue;
    const double cost = count_of(point.row(row).columns) * random.uniform(1, rule.max_noise) *
                        (point.range(activity) == 0 ? 1 : rule.inequality_factor);
    if (cost >= best_cost) continue;
    best = {row, multiplier};
    best_cost = cost;
  }
  node.charge(3 * std::int64_t{entries.size});
  return best;
}

}  // namespace weir
