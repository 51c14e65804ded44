#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "core/budget.hpp"
#include "engine/linalg/lu/count_buckets.hpp"
#include "engine/linalg/lu/elimination.hpp"
#include "engine/linalg/lu/parameters.hpp"

namespace weir {

/// Sparse Gaussian elimination (Markowitz, 1957; Suhl and Suhl, 1990). Each step searches a few of the shortest rows
/// and columns, and takes the entry with the least (row count - 1)(column count - 1) that passes the pivot threshold.
/// Once the rest is dense, `eliminate_dense` finishes.
///
/// A step takes a pass over each column of its pivot row, so a column of length k would cost k^2. Such *long* columns
/// stay out of the elimination, and take all its steps at once when only they are left or the rest is dense.
class Markowitz {
 public:
  /// Continues the record until no pivot is left or the budget is spent, and returns the work. Destroys `matrix`.
  std::int64_t eliminate(ActiveMatrix& matrix, Elimination& record, Budget& budget);

  LuParameters parameters;
  double min_pivot = kMinLuPivot;  ///< a column with no larger entry left counts as dependent

 private:
  struct Choice {
    std::int32_t row = -1;
    std::int32_t column = -1;
    std::int64_t fill = std::numeric_limits<std::int64_t>::max();
    double size = 0;  ///< relative to the largest of its column
  };

  void start(const ActiveMatrix& matrix);
  bool admit_long_columns(ActiveMatrix& matrix, Elimination& record, Budget& budget);
  Choice search(const ActiveMatrix& matrix);
  void search_column(const ActiveMatrix& matrix, std::int32_t column, Choice& best);
  void search_row(const ActiveMatrix& matrix, std::int32_t row, Choice& best);
  double largest_in(const ActiveMatrix& matrix, std::int32_t column);
  void pivot(ActiveMatrix& matrix, const Choice& choice, Elimination& record);
  void subtract_pivot_column(ActiveMatrix& matrix, std::int32_t column, double factor);
  void drop_cancelled(ActiveMatrix& matrix, std::int32_t column);
  bool is_dense() const;
  bool finish_dense(const ActiveMatrix& matrix, Elimination& record);

  LineStore<std::int32_t, std::int32_t> rows_;  // the pattern only
  CountBuckets row_buckets_;
  CountBuckets column_buckets_;
  std::vector<double> largest_;  // of each column; negative if not known
  std::vector<std::uint8_t> row_taken_;
  std::vector<double> multiplier_;  // by row; zero outside the pivot column
  std::vector<std::int32_t> pivot_column_rows_;
  std::vector<std::int32_t> pivot_row_columns_;
  std::vector<std::int64_t> seen_;  // by row: the stamp of the last column update that met it
  std::vector<std::int32_t> counts_;
  std::vector<std::int32_t> long_columns_;
  std::size_t first_pivot_ = 0;  // of this stage, in the record
  std::size_t first_lower_ = 0;
  std::int64_t stamp_ = 0;
  std::int32_t rows_left_ = 0;
  std::int32_t columns_left_ = 0;
  std::int64_t entries_left_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace weir
