#pragma once

#include <cstdint>

#include <weir/problem.hpp>

namespace weir {

/// A fingerprint of the numbers, which does not depend on the names, nor on the order of a column's entries.
std::uint64_t hash_of(const Problem& problem);
std::uint64_t hash_of(const ProblemArrays& arrays);

}  // namespace weir
