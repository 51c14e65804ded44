#pragma once

#include <optional>

#include "engine/lp/simplex/tableau.hpp"

namespace weir {

struct LeavingRow {
  Position position;
  bool is_last_resort;  ///< it was postponed, but no other row is infeasible
};

/// The infeasible row with the largest merit.
std::optional<LeavingRow> best_leaving_row(Tableau& tableau);

/// The choice of the leaving row: the largest violation^2 / w_i.
///
/// Steepest edge (Forrest and Goldfarb, 1992) keeps w_i = |row i of B^-1|^2, up to drift, which costs iterations but
/// never correctness. For a pivot in row r, with tau = B^-1 rho and k_i = alpha_i / alpha_r,
///     w_i <- w_i - 2 k_i tau_i + k_i^2 w_r   (i != r),        w_r <- w_r / alpha_r^2.
/// Devex (Harris, 1973) needs no tau: w_i <- max(w_i, k_i^2 w_r), and all weights return to 1 when they grow large.
///
/// Long columns in the basis can make tau dense while rho and alpha stay sparse. The rule `auto` takes Devex for as
/// long as tau would cost several times the rest of an iteration.
class DualPricing {
 public:
  explicit DualPricing(Tableau& tableau);

  /// Also computes `rho` for the row that it returns.
  std::optional<LeavingRow> choose();
  bool needs_tau() const { return rule_ == EdgeWeights::kSteepestEdge; }
  /// Updates the weights. Call it before the exchange, with `alpha` computed.
  void update(const Pivot& pivot);

 private:
  void adapt_rule();
  void update_steepest_edge(const Pivot& pivot);
  void update_devex(const Pivot& pivot);

  Tableau& tableau_;
  EdgeWeights rule_;
  int corrections_ = 0;  // of a weight in this iteration; each costs a BTRAN
};

}  // namespace weir
