#include "engine/lp/simplex/dual_pricing.hpp"

#include <algorithm>
#include <utility>

namespace weir {
namespace {

/// If the stored weight of the chosen row is below this share of its exact weight, pricing chooses again.
constexpr double kMinWeightShare = 0.25;
constexpr double kMaxDevexWeight = 1e7;

}  // namespace

std::optional<LeavingRow> best_leaving_row(Tableau& tableau) {
  MeritTable<Position>& merit = tableau.vertex.basic.merit;
  const std::optional<Position> position = merit.best(tableau.kernels());
  if (!position) return std::nullopt;
  tableau.work += tableau.vertex.basic.value.size() / kMeritBlock;
  return LeavingRow{*position, merit[*position] <= kPostponedMerit};
}

DualPricing::DualPricing(Tableau& tableau) : tableau_(tableau), rule_(tableau.settings.dual_weights) {
  if (tableau.settings.adapts_pricing && tableau.tau_cost.is_too_high) rule_ = EdgeWeights::kDevex;
}

std::optional<LeavingRow> DualPricing::choose() {
  Vertex& vertex = tableau_.vertex;
  while (const std::optional<LeavingRow> leaving = best_leaving_row(tableau_)) {
    const Position position = leaving->position;
    tableau_.compute_inverse_row(position);
    if (rule_ != EdgeWeights::kSteepestEdge) return leaving;
    const double exact = std::max(tableau_.rho.squared_norm(), kMinEdgeWeight);
    const double stored = std::exchange(vertex.basic.weight[position], exact);
    if (stored >= kMinWeightShare * exact || corrections_++ >= tableau_.settings.parameters.weight_corrections)
      return leaving;
    vertex.update_merit(position);
    if (vertex.basic.merit.best(tableau_.kernels()) == position) return leaving;
  }
  return std::nullopt;
}

void DualPricing::update(const Pivot& pivot) {
  if (rule_ == EdgeWeights::kSteepestEdge) update_steepest_edge(pivot);
  if (rule_ == EdgeWeights::kDevex) update_devex(pivot);
  corrections_ = 0;
  if (tableau_.settings.adapts_pricing) adapt_rule();
}

void DualPricing::adapt_rule() {
  constexpr double kHistoryWeight = 0.01;
  constexpr double kWorkPerEntry = 8;  // of alpha, in the updates
  constexpr double kSmallWork = 2000;
  constexpr double kRatioForDevex = 5;
  constexpr double kRatioForReturn = 2;
  const Tableau::StepWork& last = tableau_.last_work;
  Tableau::TauCost& cost = tableau_.tau_cost;
  const double other = static_cast<double>(last.inverse_row + last.row) + kWorkPerEntry * tableau_.alpha.count();
  cost.other_work += kHistoryWeight * (other - cost.other_work);
  if (!cost.is_too_high) cost.ftran_work += kHistoryWeight * (static_cast<double>(last.column) - cost.ftran_work);
  const double ratio = cost.is_too_high ? kRatioForReturn : kRatioForDevex;
  const bool is_too_high = cost.ftran_work > ratio * (cost.other_work + kSmallWork);
  if (std::exchange(cost.is_too_high, is_too_high) == is_too_high) return;
  rule_ = is_too_high ? EdgeWeights::kDevex : EdgeWeights::kSteepestEdge;
  if (is_too_high) return;
  // Pricing corrects a weight that is too small, but not one that is too large.
  std::ranges::fill(tableau_.vertex.basic.weight, 1.0);
  tableau_.update_row_merits();
}

void DualPricing::update_steepest_edge(const Pivot& pivot) {
  Array<Position, double>& weight = tableau_.vertex.basic.weight;
  const WorkVector<Position>& alpha = tableau_.alpha;
  const double square_factor = weight[pivot.position] / (pivot.by_column * pivot.by_column);
  const double cross_factor = -2 / pivot.by_column;
  if (alpha.is_dense()) {
    tableau_.kernels().update_steepest_edge_weights(weight.data(), alpha.data(), tableau_.tau.data(), square_factor,
                                                    cross_factor, alpha.size());
  } else {
    for (const Position at : alpha.support()) {
      weight[at] = steepest_edge_weight(weight[at], alpha[at], tableau_.tau[at], square_factor, cross_factor);
    }
  }
  weight[pivot.position] = std::max(square_factor, kMinEdgeWeight);
  tableau_.work += kWorkPerUpdatedEntry * alpha.count();
}

void DualPricing::update_devex(const Pivot& pivot) {
  Array<Position, double>& weight = tableau_.vertex.basic.weight;
  const WorkVector<Position>& alpha = tableau_.alpha;
  if (weight[pivot.position] > kMaxDevexWeight) {
    std::fill(weight.begin(), weight.end(), 1.0);
    return tableau_.update_row_merits();
  }
  const double factor = weight[pivot.position] / (pivot.by_column * pivot.by_column);
  if (alpha.is_dense()) {
    tableau_.kernels().update_devex_weights(weight.data(), alpha.data(), factor, alpha.size());
  } else {
    for (const Position at : alpha.support()) weight[at] = devex_weight(weight[at], alpha[at], factor);
  }
  weight[pivot.position] = std::max(factor, 1.0);
  tableau_.work += alpha.count();
}

}  // namespace weir
