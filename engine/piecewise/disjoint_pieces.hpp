#pragma once

#include <vector>

#include <weir/piecewise.hpp>

namespace weir {

/// The pointwise minimum of valid pieces, in the form that `PiecewiseLinear::pieces` promises. O(n log n) merges.
std::vector<Piece> disjoint_pieces(std::vector<Piece> pieces);

}  // namespace weir
