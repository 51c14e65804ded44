#pragma once

#include <optional>
#include <vector>

#include "engine/mip/run.hpp"

namespace weir {

/// What is left of the working problem for the next presolve, in its own columns.
struct Remainder {
  ProblemArrays problem;
  std::vector<double> known_optimum;
};

/// If the working problem falls into parts that share no row, searches each part but one on its own: the sum of their
/// trees is far smaller than their product. Returns the problem with the solved parts fixed, if there are any. On the
/// way it offers solutions and raises the bound, so it may also end the search.
std::optional<Remainder> solve_components(MipRun& run);

}  // namespace weir
