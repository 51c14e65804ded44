#pragma once

#include "engine/lp/simplex/tableau.hpp"

namespace weir {

/// The basic variable that first meets a bound as the entering one moves.
struct BlockingRow {
  Position position = kNo<Position>;
  ActiveBound side = ActiveBound::kLower;
  double step = kInfinity;  ///< negative if it is already beyond the bound, within the tolerance
};

/// Harris's test (1973) for an entering variable with the column `alpha` that moves in `direction` (+1 or -1): of the
/// variables that block before any bound is violated by more than its tolerance, the one with the largest pivot.
BlockingRow primal_ratio_test(Tableau& tableau, const WorkVector<Position>& alpha, double direction, double min_pivot);

}  // namespace weir
