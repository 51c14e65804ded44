#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/cuts/knapsack.hpp"

namespace weir {

/// The error in a knapsack up to which its lifted cover without continuous terms is still valid.
double pure_cover_margin(double capacity);

/// A binary item of positive weight that a cover may take.
struct CoverItem {
  std::int32_t index;
  double weight;
  double value;
};

/// Shrinks `items` to a *cover*: a set that outweighs the capacity, with values near 1, sorted by falling weight.
/// Returns the excess weight, or 0 if there is no cover.
double choose_cover(std::vector<CoverItem>& items, double capacity);

/// For a cover C with the excess e in a knapsack with slack s, every solution has
///     sum over C of min(a_k, e) (1 - item_k) + s >= e + sum over the others of lift(a_k) item_k,
/// where lift is superadditive (Marchand and Wolsey, 1999).
class MixedCoverLifting {
 public:
  void set_cover(std::span<const CoverItem> cover, double excess);
  /// Without a member heavier than the excess, the inequality is no stronger than the knapsack.
  bool is_useful() const { return !sums_.empty() && sums_.front() > excess_ * (1 + 1e-9); }
  double lift(double weight) const;

 private:
  std::vector<double> sums_;  ///< of the 1, 2, ... heaviest members, as far as they outweigh the excess
  double excess_ = 0;
};

/// Lifted covers of a knapsack: the mixed kind above if it has a slack, and else that of Letchford and Souli (2019).
class CoverSearch {
 public:
  /// Returns whether it found a violated cut. It complements the items of negative weight.
  bool find(Knapsack& knapsack, KnapsackCut& cut);

 private:
  void lift_pure_cover(const Knapsack& knapsack, KnapsackCut& cut);
  bool lift_mixed_cover(const Knapsack& knapsack, double excess, KnapsackCut& cut);

  std::vector<CoverItem> cover_;
  std::vector<double> sums_;
  MixedCoverLifting mixed_;
};

}  // namespace weir
