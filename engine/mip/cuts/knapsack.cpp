#include "engine/mip/cuts/knapsack.hpp"

#include <cmath>

namespace weir {
namespace {

constexpr double kLeastFraction = 1e-3;

/// Substitutes a bound for the continuous term weight * variable. The controller of a variable bound goes to `wholes`.
bool substitute_bound(Signed variable, double weight, const LpPoint& point, RowSum& wholes, Knapsack& knapsack) {
  // At a tie the floor wins, since its excess is dropped and costs nothing.
  const bool from_floor = point.below(variable).nearest() <= point.below(opposite(variable)).nearest() + kAtBound;
  const Signed side = from_floor ? variable : opposite(variable);
  const LpPoint::Below& below = point.below(side);
  const double distance = below.nearest();
  if (distance == kInfinity) return false;

  const double coefficient = from_floor ? weight : -weight;
  const bool is_variable = below.variable_floor.controller >= 0;
  if (is_variable) wholes.add(below.variable_floor.controller, coefficient * below.variable_floor.slope);
  knapsack.capacity -= coefficient * (is_variable ? below.variable_floor.intercept : below.floor);
  if (from_floor) return true;
  knapsack.slacks.push_back({{side, is_variable}, weight});
  knapsack.slack_value += weight * distance;
  if (distance > kAtBound) knapsack.slack_squares += weight * weight;
  return true;
}

/// A whole variable that only a variable bound holds in place says more as a continuous one.
bool counts_as_whole(std::int32_t variable, const LpPoint& point) {
  if (!point.is_whole(variable)) return false;
  return point.bound_distance(variable) > kAtBound || point.below(point.nearer_side(variable)).distance <= kAtBound;
}

}  // namespace

bool relax_to_knapsack(const RowSum& base, double sign, const LpPoint& point, RowSum& scratch, Knapsack& knapsack) {
  knapsack.items.clear();
  knapsack.slacks.clear();
  knapsack.capacity = knapsack.slack_value = knapsack.slack_squares = 0;
  bool bounded = true;
  for (const std::int32_t variable : base.support()) {
    const double coefficient = sign * base[variable];
    if (coefficient == 0) continue;
    if (point.range(variable) == 0) {
      knapsack.capacity -= coefficient * point.below(plus(variable)).floor;
    } else if (counts_as_whole(variable, point)) {
      scratch.add(variable, coefficient);
    } else {
      bounded &= substitute_bound(signed_like(variable, coefficient), std::abs(coefficient), point, scratch, knapsack);
    }
  }

  bool fractional = false;
  for (const std::int32_t variable : scratch.support()) {
    const Signed side = point.nearer_side(variable);
    const LpPoint::Below& below = point.below(side);
    const double weight = sign_of(side) * scratch[variable];
    if (weight == 0) continue;
    bounded &= below.floor > -kInfinity;
    knapsack.capacity -= weight * below.floor;
    knapsack.items.push_back({side, weight, below.distance, point.range(variable)});
    fractional = fractional || (below.distance > kLeastFraction &&
                                std::abs(below.distance - std::floor(below.distance + 0.5)) > kLeastFraction);
  }
  scratch.clear();
  return bounded && fractional;
}

}  // namespace weir
