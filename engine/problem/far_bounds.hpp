#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <weir/problem_arrays.hpp>

// A bound such as 1e15 mostly stands for "none", and a vertex on it has no digits left for the other columns.

namespace weir {

/// Whether a column or row has a finite bound of this size or more.
inline bool has_far_bounds(const ProblemArrays& arrays, double far) {
  const auto is_far = [&](double bound) { return std::abs(bound) >= far && std::abs(bound) < kInfinity; };
  const std::array all{&arrays.column_lower, &arrays.column_upper, &arrays.row_lower, &arrays.row_upper};
  return std::ranges::any_of(all, [&](const auto* bounds) { return std::ranges::any_of(*bounds, is_far); });
}

/// The relaxation without the lower bounds up to -far and the upper bounds from far on.
inline ProblemArrays without_far_bounds(ProblemArrays arrays, double far) {
  for (auto* lowers : {&arrays.column_lower, &arrays.row_lower}) {
    std::ranges::replace_if(*lowers, [&](double lower) { return lower <= -far; }, -kInfinity);
  }
  for (auto* uppers : {&arrays.column_upper, &arrays.row_upper}) {
    std::ranges::replace_if(*uppers, [&](double upper) { return upper >= far; }, kInfinity);
  }
  return arrays;
}

}  // namespace weir
