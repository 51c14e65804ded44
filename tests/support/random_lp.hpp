#pragma once

#include <cstdint>

#include <weir/problem_arrays.hpp>

#include "core/random.hpp"

namespace weir::testing {

struct LpShape {
  std::int32_t rows = 0;
  std::int32_t columns = 0;
  double density = 0.3;
  bool is_feasible = false;  ///< the limits are laid round a known point
  bool is_bounded = false;   ///< the costs come from known duals
  double scale_spread = 0;   ///< rows and columns are multiplied by up to 10^+-this
};

/// A degenerate LP with small whole coefficients, free, fixed and boxed columns, ranges, free rows and empty lines.
ProblemArrays random_lp(Random& random, const LpShape& shape);

/// A small shape of any kind: about half are optimal, the rest infeasible or unbounded, and a quarter badly scaled.
LpShape random_shape(Random& random);

}  // namespace weir::testing
