#pragma once

#include <cstdint>

#include "engine/mip/inequality.hpp"

namespace weir {

/// A row beyond the problem's own, shared by the pool and the LP. Its columns are sorted.
struct Cut : Inequality {
  double norm = 1;       ///< Euclidean, of the coefficients
  std::int32_t id = -1;  ///< given when it first enters the LP
  std::int32_t age = 0;  ///< in the LP: solves since it was binding; in the pool: rounds since it was chosen
  bool in_lp = false;
  bool lazy = false;  ///< a row of the problem, which never leaves the LP
};

}  // namespace weir
