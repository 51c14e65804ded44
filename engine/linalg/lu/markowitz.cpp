#include "engine/linalg/lu/markowitz.hpp"

#include <algorithm>
#include <cmath>

#include "engine/linalg/lu/dense_finish.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMinDenseSize = 12;
constexpr std::int64_t kWorkPerList = 8;  // links, searches and a mispredicted branch
constexpr std::int64_t kWorkPerLoadedEntry = 3;
constexpr std::int64_t kWorkPerFill = 4;
constexpr std::int64_t kWorkBetweenPolls = 1'000'000;
constexpr double kUnknown = -1;

/// Whether a column stands out, and its passes would cost more than one over the whole elimination.
bool is_long(std::int64_t length, std::int64_t columns, std::int64_t entries) {
  constexpr std::int64_t kMeanLengths = 10;
  constexpr std::int64_t kPasses = 4;
  return length * columns > kMeanLengths * entries && length * length > kPasses * entries;
}

}  // namespace

std::int64_t Markowitz::eliminate(ActiveMatrix& matrix, Elimination& record, Budget& budget) {
  start(matrix);
  first_pivot_ = record.pivots.size();
  first_lower_ = record.lower.size();
  bool dense_failed = false;
  std::int64_t charged = 0;
  while (rows_left_ > 0 && columns_left_ > 0) {
    if (!dense_failed && is_dense()) {
      if (!admit_long_columns(matrix, record, budget) || finish_dense(matrix, record)) break;
      dense_failed = true;  // singular: only the sparse search reveals the rank
    }
    const Choice choice = search(matrix);
    if (choice.row >= 0) {
      pivot(matrix, choice, record);
    } else if (long_columns_.empty() || !admit_long_columns(matrix, record, budget)) {
      break;
    }
    if (work_ - charged > kWorkBetweenPolls) {
      budget.charge(work_ - std::exchange(charged, work_));
      if (!budget.fits(matrix.columns.bytes() + rows_.bytes()) || budget.spent()) break;
    }
  }
  budget.charge(work_ - charged);
  return work_;
}

void Markowitz::start(const ActiveMatrix& matrix) {
  rows_left_ = count_of(matrix.rows);
  columns_left_ = count_of(matrix.positions);
  counts_.assign(rows_left_, 0);
  entries_left_ = 0;
  for (std::int32_t column = 0; column < columns_left_; ++column) {
    for (const std::int32_t row : matrix.columns[column].indices()) counts_[row] += 2;  // twice, for fill
    entries_left_ += matrix.columns.size(column);
  }
  rows_.lay_out(counts_, 2);
  const std::int32_t longest = std::max(rows_left_, columns_left_);
  row_buckets_.reset(rows_left_, longest);
  column_buckets_.reset(columns_left_, longest);
  long_columns_.clear();
  const std::int64_t all_entries = entries_left_;
  for (std::int32_t column = 0; column < columns_left_; ++column) {
    if (is_long(matrix.columns.size(column), columns_left_, all_entries)) {
      long_columns_.push_back(column);
      entries_left_ -= matrix.columns.size(column);
      continue;
    }
    for (const std::int32_t row : matrix.columns[column].indices()) rows_.append_in_room(row, column, 0);
    column_buckets_.insert(column, matrix.columns.size(column));
  }
  for (std::int32_t row = 0; row < rows_left_; ++row) row_buckets_.insert(row, rows_.size(row));
  largest_.assign(columns_left_, kUnknown);
  row_taken_.assign(rows_left_, 0);
  multiplier_.assign(rows_left_, 0);
  seen_.resize(rows_left_);
  work_ = kWorkPerLoadedEntry * all_entries;
}

/// Returns false if the budget is spent before that is done.
bool Markowitz::admit_long_columns(ActiveMatrix& matrix, Elimination& record, Budget& budget) {
  if (long_columns_.empty()) return true;
  Array<Row, double> values(to_int(std::ranges::max(matrix.rows)) + 1);
  const auto pivots = std::span(record.pivots).subspan(first_pivot_);
  const auto multipliers = std::span(record.lower).subspan(first_lower_);
  for (const std::int32_t column : long_columns_) {
    budget.poll();
    if (budget.spent()) return false;
    for (const auto [row, value] : matrix.columns[column]) values[matrix.rows[row]] = value;
    while (matrix.columns.size(column) > 0) matrix.columns.remove_last(column);
    auto multiplier = multipliers.begin();
    for (const Elimination::Entry& pivot : pivots) {
      const double value = std::exchange(values[pivot.row], 0);
      const bool is_kept = std::abs(value) >= kDropTolerance;
      if (is_kept) record.upper.push_back({pivot.row, matrix.positions[column], value});
      for (; multiplier != multipliers.end() && multiplier->position == pivot.position; ++multiplier) {
        if (is_kept) values[multiplier->row] -= multiplier->value * value;
      }
    }
    for (std::int32_t row = 0; row < count_of(matrix.rows); ++row) {
      const double value = std::exchange(values[matrix.rows[row]], 0);
      if (std::abs(value) < kDropTolerance) continue;
      matrix.columns.append(column, row, value);
      rows_.append(row, column, 0);
      row_buckets_.move(row, rows_.size(row));
    }
    column_buckets_.insert(column, matrix.columns.size(column));
    entries_left_ += matrix.columns.size(column);
    work_ += 2 * (std::ssize(pivots) + std::ssize(multipliers)) + count_of(matrix.rows);
  }
  long_columns_.clear();
  return true;
}

/// After the rows and columns with fewer than `count` entries, no entry left can have a fill below (count - 1)^2.
Markowitz::Choice Markowitz::search(const ActiveMatrix& matrix) {
  Choice best;
  int searched = 0;
  const auto enough = [&](std::int64_t min_fill) {
    return best.row >= 0 && (++searched >= parameters.search_limit || best.fill <= min_fill);
  };
  for (std::int32_t count = 1; count <= std::max(rows_left_, columns_left_); ++count) {
    const std::int64_t others = count - 1;
    for (auto at = column_buckets_.first(count); column_buckets_.is_item(at); at = column_buckets_.next(at)) {
      search_column(matrix, at, best);
      if (enough(others * others)) return best;
    }
    for (auto at = row_buckets_.first(count); row_buckets_.is_item(at); at = row_buckets_.next(at)) {
      search_row(matrix, at, best);
      if (enough(others * count)) return best;
    }
  }
  return best;
}

void Markowitz::search_column(const ActiveMatrix& matrix, std::int32_t column, Choice& best) {
  const LineView<std::int32_t> entries = matrix.columns[column];
  const double largest = largest_in(matrix, column);
  const double threshold = std::max(parameters.pivot_threshold * largest, min_pivot);
  work_ += kWorkPerList + entries.size;
  for (const auto [row, value] : entries) {
    const std::int64_t fill = std::int64_t{entries.size - 1} * (rows_.size(row) - 1);
    if (fill > best.fill || std::abs(value) < threshold) continue;
    const double size = std::abs(value) / largest;
    if (fill < best.fill || size > best.size) best = {row, column, fill, size};
  }
}

void Markowitz::search_row(const ActiveMatrix& matrix, std::int32_t row, Choice& best) {
  work_ += kWorkPerList + rows_.size(row);
  for (const std::int32_t column : rows_[row].indices()) {
    const LineView<std::int32_t> entries = matrix.columns[column];
    const std::int64_t fill = std::int64_t{entries.size - 1} * (rows_.size(row) - 1);
    if (fill >= best.fill) continue;
    work_ += kWorkPerList + entries.size;
    const double size = std::abs(entries.value[entries.find(row)]);
    const double largest = largest_in(matrix, column);
    if (size >= std::max(parameters.pivot_threshold * largest, min_pivot)) best = {row, column, fill, size / largest};
  }
}

double Markowitz::largest_in(const ActiveMatrix& matrix, std::int32_t column) {
  if (largest_[column] == kUnknown) {
    double largest = 0;
    for (const auto [row, value] : matrix.columns[column]) largest = std::max(largest, std::abs(value));
    largest_[column] = largest;
  }
  return largest_[column];
}

void Markowitz::pivot(ActiveMatrix& matrix, const Choice& choice, Elimination& record) {
  const LineView<std::int32_t> entries = matrix.columns[choice.column];
  const double pivot = entries.value[entries.find(choice.row)];
  const Row pivot_row = matrix.rows[choice.row];
  const Position position = matrix.positions[choice.column];
  record.pivots.push_back({pivot_row, position, pivot});

  pivot_column_rows_.clear();
  for (const auto [row, value] : entries) {
    work_ += kWorkPerList + rows_.size(row) / 2;
    rows_.remove(row, rows_[row].find(choice.column));
    if (row == choice.row) continue;
    multiplier_[row] = value / pivot;
    pivot_column_rows_.push_back(row);
    record.lower.push_back({matrix.rows[row], position, multiplier_[row]});
  }
  entries_left_ -= entries.size + rows_.size(choice.row);

  const auto columns = rows_[choice.row].indices();
  pivot_row_columns_.assign(columns.begin(), columns.end());  // fill may move the rows
  for (const std::int32_t column : pivot_row_columns_) {
    const std::int32_t at = matrix.columns[column].find(choice.row);
    const double value = matrix.columns[column].value[at];
    matrix.columns.remove(column, at);
    record.upper.push_back({pivot_row, matrix.positions[column], value});
    if (!pivot_column_rows_.empty()) subtract_pivot_column(matrix, column, value);
    largest_[column] = kUnknown;
    column_buckets_.move(column, matrix.columns.size(column));
    work_ += kWorkPerList + at;
  }

  for (const std::int32_t row : pivot_column_rows_) {
    multiplier_[row] = 0;
    row_buckets_.move(row, rows_.size(row));
  }
  row_buckets_.remove(choice.row);
  column_buckets_.remove(choice.column);
  row_taken_[choice.row] = 1;
  --rows_left_;
  --columns_left_;
}

void Markowitz::subtract_pivot_column(ActiveMatrix& matrix, std::int32_t column, double factor) {
  const LineView<std::int32_t> entries = matrix.columns[column];
  double* values = matrix.columns.values(column);
  const std::int64_t stamp = ++stamp_;
  std::int32_t missing = count_of(pivot_column_rows_);
  double smallest = kInfinity;
  for (std::int32_t at = 0; at < entries.size; ++at) {
    const std::int32_t row = entries.index[at];
    values[at] -= multiplier_[row] * factor;
    smallest = std::min(smallest, std::abs(values[at]));
    missing -= multiplier_[row] != 0 ? 1 : 0;
    seen_[row] = stamp;
  }
  work_ += entries.size;
  if (smallest < kDropTolerance) drop_cancelled(matrix, column);
  if (missing == 0) return;

  matrix.columns.make_room(column, missing);
  for (const std::int32_t row : pivot_column_rows_) {
    const double fill = -multiplier_[row] * factor;
    if (seen_[row] == stamp || std::abs(fill) < kDropTolerance) continue;
    matrix.columns.append_in_room(column, row, fill);
    rows_.append(row, column, 0);
    ++entries_left_;
  }
  work_ += count_of(pivot_column_rows_) + kWorkPerFill * missing;
}

void Markowitz::drop_cancelled(ActiveMatrix& matrix, std::int32_t column) {
  for (std::int32_t at = matrix.columns.size(column) - 1; at >= 0; --at) {
    const LineView<std::int32_t> entries = matrix.columns[column];
    if (std::abs(entries.value[at]) >= kDropTolerance) continue;
    const std::int32_t row = entries.index[at];
    rows_.remove(row, rows_[row].find(column));
    row_buckets_.move(row, rows_.size(row));
    matrix.columns.remove(column, at);
    --entries_left_;
  }
}

bool Markowitz::is_dense() const {
  return rows_left_ == columns_left_ && rows_left_ >= kMinDenseSize &&
         static_cast<double>(entries_left_ + std::ssize(long_columns_) * rows_left_) >=
             parameters.dense_share * rows_left_ * rows_left_;
}

bool Markowitz::finish_dense(const ActiveMatrix& matrix, Elimination& record) {
  const std::int64_t size = rows_left_;
  DenseMatrix dense{.entries = std::vector<double>(size * size)};
  std::vector<std::int32_t>& new_number = counts_;
  for (std::int32_t row = 0; row < count_of(matrix.rows); ++row) {
    if (row_taken_[row] != 0) continue;
    new_number[row] = count_of(dense.rows);
    dense.rows.push_back(matrix.rows[row]);
  }
  // Short columns first, which keeps some of their zeros.
  for (std::int32_t count = 0; count <= size; ++count) {
    for (auto at = column_buckets_.first(count); column_buckets_.is_item(at); at = column_buckets_.next(at)) {
      double* column = dense.entries.data() + size * count_of(dense.positions);
      for (const auto [row, value] : matrix.columns[at]) column[new_number[row]] = value;
      dense.positions.push_back(matrix.positions[at]);
    }
  }
  work_ += size * size * (2 + size / 12);
  return eliminate_dense(dense, min_pivot, record);
}

}  // namespace weir
