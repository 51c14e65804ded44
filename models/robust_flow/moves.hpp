#pragma once

#include <cstdint>
#include <vector>

#include "models/robust_flow/core.hpp"

namespace weir::robust_flow {

/// A circulation on the core, which may be added to a flow or taken from it.
struct Move {
  struct Step {
    Arc arc;
    std::int32_t amount;
  };

  std::vector<Step> steps;     ///< by rising arc
  std::vector<double> change;  ///< of each score
  std::uint64_t hash = 0;      ///< the sum of amount * `arc_key`
  double toll = 0;             ///< the sum of |amount * reduced cost|
  double size = 0;             ///< how far it jumps; small moves are the useful ones
};

/// A flow's hash is linear, so that a move adds its own to it.
inline std::uint64_t arc_key(Arc arc) { return Random(to_int(arc)).bits(); }

/// One thread's turn of the local search.
struct Turn {
  const Core& core;
  const Run& run;  ///< it does not change during the turn
  Budget& budget;
  Random random;
  Flows best;         ///< on the core
  double best_value;  ///< to beat; the flow that has it may lie outside the core

  /// How far the best flow is above the LP bound.
  double gap() const { return best_value - run.weighted.value; }
  bool is_over() const { return run.closes_gap(best_value) || budget.spent(); }
};

/// Up to `count` small moves near the turn's best flow: short cycles, and sums and differences of those.
std::vector<Move> small_moves(Turn& turn, std::int32_t count);

}  // namespace weir::robust_flow
