#pragma once

#include <cstdint>
#include <vector>

#include <weir/extend/node_view.hpp>

#include "engine/linalg/sparse/vectors.hpp"

namespace weir {

inline RowView row_of(const WorkingProblem& problem, std::int32_t row) {
  const auto entries = line_of(problem.rows, row);
  return {entries.indices(), entries.values(), problem.arrays.row_lower[row], problem.arrays.row_upper[row]};
}

/// Pairs of a row and a coefficient.
inline auto entries_of(const WorkingProblem& problem, Col column) {
  return line_of(problem.arrays.matrix, to_int(column));
}

inline bool is_binary(const WorkingProblem& problem, Col column) {
  return problem.is_integer(column) && problem.arrays.column_lower[to_int(column)] == 0 &&
         problem.arrays.column_upper[to_int(column)] == 1;
}

inline std::vector<Col> integer_columns(const WorkingProblem& problem) {
  std::vector<Col> columns;
  for (const Col column : problem.columns()) {
    if (problem.is_integer(column)) columns.push_back(column);
  }
  return columns;
}

}  // namespace weir
