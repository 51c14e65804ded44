#pragma once

#include <cstdint>

#include "core/random.hpp"
#include "engine/mip/cuts/lp_point.hpp"

namespace weir {

/// The next row of an aggregation, or -1 for none.
struct RowMultiple {
  std::int32_t row = -1;
  double multiplier = 0;
};

/// Of the rows that could cancel a column, the one of least cost is chosen. Its cost is its length, times these
/// factors.
struct CancellingRule {
  double max_multiplier;     ///< and its inverse is the least
  double max_noise;          ///< a random factor from 1 to this, so that the rounds take different paths
  double inequality_factor;  ///< unless the row is an equation
};

/// The multiple of a row that cancels the column in the sum. The row is tight, no variable bound, and not in the sum
/// yet.
RowMultiple cancelling_row(std::int32_t column, const RowSum& sum, const CancellingRule& rule, const LpPoint& point,
                           Random& random, NodeView& node);

}  // namespace weir
