#pragma once

#include <cstdint>
#include <vector>

#include "engine/mip/cuts/knapsack.hpp"

namespace weir {

/// Complemented mixed-integer rounding (Marchand and Wolsey, 2001). Divide a knapsack by d, and let f and f_k be the
/// fractional parts of its capacity b and its weights a_k. Then
///     sum (floor(a_k) + max(0, f_k - f) / (1 - f)) item_k - slack / (1 - f) <= floor(b).
/// The search tries the weights of the items that are off their bounds as d, then fractions of the best, then
/// complementing those items one at a time.
class MirSearch {
 public:
  /// Returns whether it found a violated cut. It may complement items, and add to the error.
  bool find(Knapsack& knapsack, KnapsackCut& cut, NodeView& node);

 private:
  void list_divisors(const Knapsack& knapsack);
  /// The violation over the norm, among the items that are off their lower bounds.
  double efficacy(const Knapsack& knapsack, double divisor);

  std::vector<std::int32_t> active_;  ///< the items that are off their lower bounds
  std::vector<double> divisors_;
  std::int64_t work_ = 0;
};

}  // namespace weir
