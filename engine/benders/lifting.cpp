#include "engine/benders/lifting.hpp"

#include <algorithm>
#include <cmath>

#include "engine/linalg/sparse/vectors.hpp"

namespace weir::benders {

CutLifting::CutLifting(const ProblemArrays& recourse) : by_rows_(transposed(recourse.matrix, recourse.row_count())) {}

void CutLifting::lift(const LpSolver& lp, const ProblemArrays& block, const ProblemArrays& first_stage,
                      const SparseMatrix& technology, std::span<const double> point, double weight,
                      std::span<double> slopes) {
  is_charged_.assign(block.column_count(), false);
  for (std::int32_t row = 0; row < block.row_count(); ++row) {
    const std::int32_t k = technology.starts[row];
    if (technology.starts[row + 1] != k + 1 || !is_binary(first_stage, Col{technology.indices[k]})) continue;
    const double flip = 1 - 2 * point[technology.indices[k]];
    slopes[technology.indices[k]] += weight * flip * cost_of_shift(lp, block, row, -flip * technology.values[k]);
  }
}

/// Beyond what the cut allows for, if the row's bounds move by `shift`.
double CutLifting::cost_of_shift(const LpSolver& lp, const ProblemArrays& block, std::int32_t row, double shift) {
  constexpr double kTolerance = 1e-6;  // relative; it keeps a rounding error from being bought at a high price
  const auto sign = static_cast<double>(block.sense);
  const double lower = block.row_lower[row] + shift;
  const double upper = block.row_upper[row] + shift;
  const double activity = lp.activities()[row];
  const double dual = sign * lp.duals()[row];
  // The cut assumes that an active row stays active.
  const double target = dual != 0 ? activity + shift : std::clamp(activity, lower, upper);
  const double direction = target > activity ? 1 : -1;
  double missing = std::abs(target - activity) - kTolerance * std::max(1.0, std::abs(shift));
  if (missing <= 0) return 0;
  moves_.assign(1, {std::max(0.0, -direction * dual), std::max(0.0, direction > 0 ? target - lower : upper - target)});
  const std::span<const double> values = lp.values();
  const std::span<const double> reduced_costs = lp.reduced_costs();
  for (const auto [j, entry] : line_of(by_rows_, row)) {
    const double rate = direction * entry;
    if (rate == 0) continue;
    const double room = rate * ((rate > 0 ? block.column_upper[j] : block.column_lower[j]) - values[j]);
    const double price = is_charged_[j] ? 0 : sign * reduced_costs[j] / rate;
    if (room <= 0) continue;
    if (price > 0) {
      moves_.push_back({price, room});
    } else {
      missing -= room;
    }
  }
  if (missing <= 0) return 0;
  std::ranges::sort(moves_, {}, &Move::price);
  double cost = 0;
  for (const auto [price, room] : moves_) {
    cost += price * std::min(room, missing);
    missing -= room;
    if (missing <= 0) break;
  }
  if (cost > 0) {
    for (const std::int32_t j : line_of(by_rows_, row).indices()) is_charged_[j] = true;
  }
  return cost;
}

}  // namespace weir::benders
