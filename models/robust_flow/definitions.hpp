#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <weir/robust_flow.hpp>

// The definitions that the methods and the check both start from.
namespace weir::robust_flow {

inline bool is_regret(Criterion criterion) {
  return criterion == Criterion::kRegret || criterion == Criterion::kRelativeRegret;
}
inline bool has_probabilities(Criterion criterion) {
  return criterion == Criterion::kExpected || criterion == Criterion::kCvar;
}

/// What a plan may put on an arc.
inline double plan_capacity(const Model& model, const Link& link) {
  return model.rerouting_cost ? std::ranges::max(link.capacity.values()) : std::ranges::min(link.capacity.values());
}

inline double rerouting_cost(const Model& model, const Link& link) {
  return link.rerouting_cost.value_or(model.rerouting_cost.value_or(0));
}

/// They add up to 1.
std::vector<double> probabilities_of(const Model& model);
/// The mean of the values in their highest 1 - level of the probability. At the level 0 it is the expectation.
double tail_mean(const Model& model, std::span<const double> values, double level);
/// The objective for these scores of the scenarios.
double combined(const Model& model, std::span<const double> scores);

/// The same model without `up_to`. A last node takes the spare supply and covers the spare demand, over a last arc for
/// each node of `up_to`.
Model balanced(Model model);

}  // namespace weir::robust_flow
