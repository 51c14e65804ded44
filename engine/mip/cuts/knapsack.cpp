#include "engine/mip/cuts/knapsack.hpp"

#include <cmath>

namespace weir {
namespace {

constexpr double kMinItemFraction = 1e-3;

/// Substitutes a bound for the continuous term weight * variable. The controller of a variable bound goes to
/// `integers`.
bool substitute_bound(Signed variable, double weight, const LpPoint& point, RowSum& integers, Knapsack& knapsack) {
  // At a tie the lower bound wins, since that term has a positive weight and is dropped at no cost.
  const bool from_lower = point.lower(variable).nearest() <= point.lower(opposite(variable)).nearest() + kAtBound;
  const Signed side = from_lower ? variable : opposite(variable);
  const LpPoint::Lower& lower = point.lower(side);
  const double distance = lower.nearest();
  if (distance == kInfinity) return false;

  const double coefficient = from_lower ? weight : -weight;
  const bool is_variable = lower.variable_bound.controller >= 0;
  if (is_variable) integers.add(lower.variable_bound.controller, coefficient * lower.variable_bound.slope);
  knapsack.capacity -= coefficient * (is_variable ? lower.variable_bound.intercept : lower.bound);
  if (from_lower && knapsack.lists_dropped) knapsack.dropped.push_back({{side, is_variable}, weight});
  if (from_lower) return true;
  knapsack.slacks.push_back({{side, is_variable}, weight});
  knapsack.slack_value += weight * distance;
  if (distance > kAtBound) knapsack.slack_squares += weight * weight;
  return true;
}

/// An integral variable that lies at a variable bound, but at no simple one, gives a stronger cut as a continuous one.
bool counts_as_integral(std::int32_t variable, const LpPoint& point) {
  if (!point.is_integral(variable)) return false;
  return point.bound_distance(variable) > kAtBound || point.lower(point.nearer_side(variable)).distance <= kAtBound;
}

}  // namespace

bool relax_to_knapsack(const RowSum& base, double sign, const LpPoint& point, RowSum& scratch, Knapsack& knapsack) {
  knapsack.items.clear();
  knapsack.slacks.clear();
  knapsack.dropped.clear();
  knapsack.capacity = knapsack.error = knapsack.slack_value = knapsack.slack_squares = 0;
  bool bounded = true;
  for (const std::int32_t variable : base.support()) {
    const double coefficient = sign * base[variable];
    if (coefficient == 0) continue;
    if (point.range(variable) == 0) {
      knapsack.capacity -= coefficient * point.lower(plus(variable)).bound;
      if (knapsack.lists_dropped) knapsack.dropped.push_back({{plus(variable)}, coefficient});
    } else if (counts_as_integral(variable, point)) {
      scratch.add(variable, coefficient);
    } else {
      bounded &= substitute_bound(signed_like(variable, coefficient), std::abs(coefficient), point, scratch, knapsack);
    }
  }

  bool fractional = false;
  for (const std::int32_t variable : scratch.support()) {
    const Signed side = point.nearer_side(variable);
    const LpPoint::Lower& lower = point.lower(side);
    const double weight = sign_of(side) * scratch[variable];
    if (weight == 0) continue;
    bounded &= lower.bound > -kInfinity;
    knapsack.capacity -= weight * lower.bound;
    knapsack.items.push_back({side, weight, lower.distance, point.range(variable)});
    fractional = fractional || (lower.distance > kMinItemFraction &&
                                std::abs(lower.distance - std::floor(lower.distance + 0.5)) > kMinItemFraction);
  }
  const bool is_useful = bounded && fractional;
  if (is_useful) knapsack.error = point.error_of(scratch);
  scratch.clear();
  return is_useful;
}

}  // namespace weir
