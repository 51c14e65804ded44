#pragma once

#include <cmath>
#include <vector>

#include <weir/extend/node_view.hpp>

namespace weir {

/// A value within this of a whole number is not branched on. It cannot leak: solutions are checked after rounding.
inline constexpr double kIntegralityTolerance = 1e-6;

inline bool is_fractional(double value) { return std::abs(value - std::rint(value)) > kIntegralityTolerance; }

inline std::vector<Col> integer_columns(const WorkingProblem& problem) {
  std::vector<Col> columns;
  for (const Col column : problem.columns()) {
    if (problem.is_integer(column)) columns.push_back(column);
  }
  return columns;
}

}  // namespace weir
