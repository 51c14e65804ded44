#pragma once

#include <vector>

#include <weir/problem.hpp>

// In x <= 1e12 z, the rounding of z outweighs every value that x is meant to take, so an LP with that row proves
// nothing. Presolve shrinks such an M to the range of x. Where x has none, the M is *vast*.

namespace weir {

/// The rows in which an integer column outweighs each column without a moderate range by more than ten powers of ten.
std::vector<Row> rows_with_vast_m(const ProblemArrays& problem);

/// Frees each of those rows whose only vast term is a binary's, and returns what it says for each value of that binary.
std::vector<Indicator> split_rows_with_vast_m(Problem& problem);

}  // namespace weir
