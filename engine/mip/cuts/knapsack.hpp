#pragma once

#include <vector>

#include "engine/mip/cuts/cut_builder.hpp"

namespace weir {

/// The mixed knapsack  sum weight_k item_k - sum weight_j slack_j <= capacity,  in which the items are integral,
/// the weights of the slacks are positive, and all variables are shifted to a lower bound of 0.
struct Knapsack {
  struct Item {
    Signed variable;
    double weight;
    double value;
    double range;
  };
  struct Slack {
    ShiftedVariable shifted;
    double weight;
  };

  /// Measures an item of finite range from its other bound.
  void complement(Item& item) {
    capacity -= item.weight * item.range;
    item = {opposite(item.variable), -item.weight, item.range - item.value, item.range};
  }

  std::vector<Item> items;
  std::vector<Slack> slacks;
  std::vector<Slack> dropped;  ///< the fixed terms and those of positive weight, if `lists_dropped`
  bool lists_dropped = false;  ///< for a proof
  double capacity = 0;
  double error = 0;          ///< of its left side, besides that of the base
  double slack_value = 0;    ///< the weighted sum of the slacks at the LP point
  double slack_squares = 0;  ///< the sum of the squared weights of those that are positive there
};

/// sum coefficients_k item_k - slack_factor sum weight_j slack_j <= rhs.
struct KnapsackCut {
  std::vector<double> coefficients;
  double slack_factor = 0;  ///< an error of the knapsack acts like a slack, and so grows by this factor
  double rhs = 0;
  double fraction = 0;  ///< of an MIR cut: what rounding took from the right-hand side
};

/// Relaxes the base inequality "sign * base <= 0" to a knapsack. Each variable is measured from its nearest bound,
/// simple or variable (Marchand and Wolsey, 2001), and continuous terms of positive weight are dropped. `scratch` is
/// left cleared. Returns false if a variable has no bound or no item is fractional.
bool relax_to_knapsack(const RowSum& base, double sign, const LpPoint& point, RowSum& scratch, Knapsack& knapsack);

}  // namespace weir
