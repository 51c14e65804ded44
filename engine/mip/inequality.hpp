#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include <weir/extend/node_view.hpp>

namespace weir {

/// coefficients'x <= limit. Each column occurs once.
struct Inequality {
  std::vector<std::int32_t> columns;
  std::vector<double> coefficients;
  double limit = 0;

  std::int32_t size() const { return count_of(columns); }
  void push(std::int32_t column, double coefficient) {
    columns.push_back(column);
    coefficients.push_back(coefficient);
  }
  void clear() {
    columns.clear();
    coefficients.clear();
    limit = 0;
  }
  RowView view() const { return {columns, coefficients, -kInfinity, limit}; }
};

inline double activity(const RowView& row, std::span<const double> values) {
  double sum = 0;
  for (std::size_t k = 0; k < row.columns.size(); ++k) sum += row.coefficients[k] * values[row.columns[k]];
  return sum;
}

/// The Euclidean norm of the coefficients.
inline double norm_of(const Inequality& row) {
  double squares = 0;
  for (const double coefficient : row.coefficients) squares += coefficient * coefficient;
  return std::sqrt(squares);
}

inline RowView line_of(const SparseMatrix& matrix, std::int32_t line) {
  const std::int32_t start = matrix.starts[line];
  const auto length = static_cast<std::size_t>(matrix.starts[line + 1] - start);
  return {{matrix.indices.data() + start, length}, {matrix.values.data() + start, length}};
}

inline RowView row_of(const WorkingProblem& problem, std::int32_t row) {
  RowView view = line_of(problem.rows, row);
  view.lower = problem.arrays.row_lower[row];
  view.upper = problem.arrays.row_upper[row];
  return view;
}

}  // namespace weir
