#pragma once

#include "engine/simplex/tableau.hpp"

namespace weir {

/// Starts from a triangular basis in which columns replace the logicals of equations, which would have to leave anyway
/// (Bixby, 1992; Maros and Mitra, 1998). Shortest row first, it takes the column with the most freedom, and rules out
/// the row's other columns. If the basis of logicals is dual feasible, only columns without cost are taken, so that
/// it stays so. The dual edge weights are estimated along the triangle. Cost: a few passes over the matrix.
void crash(Tableau& tableau);

}  // namespace weir
