// Block structure in a plain problem. The master takes the longest columns, or else the integer ones. The connected
// components of the rest are the blocks.
#include <algorithm>
#include <map>
#include <numeric>

#include <boost/pending/disjoint_sets.hpp>

#include "engine/benders/blocks.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/problem/classes.hpp"

namespace weir {
namespace benders {
namespace {

std::int32_t length_of(const ProblemArrays& problem, std::int32_t column) {
  return line_of(problem.matrix, column).size;
}

/// The components of the rows, as columns are added that join them.
class RowComponents {
 public:
  explicit RowComponents(const ProblemArrays& problem)
      : matrix_(problem.matrix), sets_(problem.row_count()), columns_(problem.row_count()) {}

  /// Returns the number of columns in the column's component.
  std::int32_t add(std::int32_t column) {
    if (matrix_.starts[column] == matrix_.starts[column + 1]) return 1;
    std::size_t root = of_column(column);
    for (std::int32_t k = matrix_.starts[column] + 1; k < matrix_.starts[column + 1]; ++k) {
      const std::size_t other = of_row(matrix_.indices[k]);
      if (other == root) continue;
      const std::int32_t joined = columns_[root] + columns_[other];
      sets_.link(root, other);
      root = sets_.find_set(root);
      columns_[root] = joined;
    }
    return ++columns_[root];
  }
  std::size_t of_row(std::int32_t row) { return sets_.find_set(static_cast<std::size_t>(row)); }
  /// The column must have an entry.
  std::size_t of_column(std::int32_t column) { return of_row(matrix_.indices[matrix_.starts[column]]); }

 private:
  const SparseMatrix& matrix_;
  boost::disjoint_sets_with_storage<> sets_;
  std::vector<std::int32_t> columns_;  ///< by root
};

/// The components of the columns that are not in the master, numbered from 1.
template <class Test>
Blocks components_without(const ProblemArrays& problem, const Test& is_in_master) {
  std::vector<std::int32_t> rest;
  RowComponents components(problem);
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    if (length_of(problem, column) == 0 || is_in_master(column)) continue;
    components.add(column);
    rest.push_back(column);
  }
  Blocks blocks(problem.column_count(), 0);
  std::vector<std::int32_t> numbers(problem.row_count());
  std::int32_t count = 0;
  for (const std::int32_t column : rest) {
    std::int32_t& number = numbers[components.of_column(column)];
    if (number == 0) number = ++count;
    blocks[Col{column}] = number;
  }
  return blocks;
}

/// First-stage columns that occur in no scenario form small components, which the master would have to learn from
/// feasibility cuts. They show by a size that is rare, and join the master if they are few.
void merge_rare_blocks(Blocks& blocks) {
  constexpr std::int32_t kMergedOneIn = 10;  // columns
  std::vector<std::int32_t> sizes(*std::ranges::max_element(blocks) + 1);
  for (const std::int32_t block : blocks) ++sizes[block];
  std::map<std::int32_t, std::int32_t> counts;
  for (const std::int32_t size : std::span(sizes).subspan(1)) ++counts[size];
  if (counts.empty()) return;
  const auto columns_in = [](const auto& entry) { return entry.first * entry.second; };
  const std::int32_t usual_count = std::ranges::max_element(counts, {}, columns_in)->second;
  const auto is_rare = [&](std::int32_t block) { return block > 0 && counts[sizes[block]] < usual_count; };
  if (std::ranges::count_if(blocks, is_rare) > blocks.size() / kMergedOneIn) return;
  std::ranges::replace_if(blocks, is_rare, 0);
}

/// Whether the blocks are continuous, or else depend on binary columns only.
bool has_exact_cuts(const ProblemArrays& problem, const Blocks& blocks) {
  const auto rows_of = [&](Col column) { return line_of(problem.matrix, to_int(column)).indices(); };
  std::vector<bool> is_in_block(problem.row_count());
  bool has_integer_recourse = false;
  for (const Col column : blocks.indices()) {
    if (blocks[column] == 0) continue;
    has_integer_recourse = has_integer_recourse || problem.is_integer(to_int(column));
    for (const std::int32_t row : rows_of(column)) is_in_block[row] = true;
  }
  return !has_integer_recourse || std::ranges::all_of(blocks.indices(), [&](Col column) {
    return blocks[column] > 0 || is_binary(problem, column) ||
           std::ranges::none_of(rows_of(column), [&](std::int32_t row) { return is_in_block[row]; });
  });
}

}  // namespace

/// Adds the columns from the shortest on, and so scores each length at which the master could begin: by its columns
/// plus those of the largest block.
std::optional<Blocks> blocks_without_long_columns(const ProblemArrays& problem, std::int32_t min_length) {
  const auto length = [&](std::int32_t column) { return length_of(problem, column); };
  std::vector<std::int32_t> order(problem.column_count());
  std::iota(order.begin(), order.end(), 0);
  const auto long_ones =
      std::ranges::partition(order, [&](std::int32_t column) { return length(column) < min_length; });
  if (long_ones.empty()) return std::nullopt;
  std::ranges::sort(long_ones, {}, length);
  const std::int32_t first_long = count_of(order) - count_of(long_ones);
  RowComponents components(problem);
  std::int32_t largest = 0;
  std::int32_t best_score = 3 * (problem.column_count() / 4);
  std::optional<std::int32_t> best_length;
  for (std::int32_t at = 0; at < count_of(order) && largest < best_score; ++at) {
    const std::int32_t score = count_of(order) - at + largest;
    if (at >= first_long && at > 0 && length(order[at]) > length(order[at - 1]) && score < best_score) {
      best_score = score;
      best_length = length(order[at]);
    }
    largest = std::max(largest, components.add(order[at]));
  }
  if (!best_length) return std::nullopt;
  Blocks blocks = components_without(problem, [&](std::int32_t column) { return length(column) >= *best_length; });
  merge_rare_blocks(blocks);
  if (*std::ranges::max_element(blocks) == 0) return std::nullopt;
  return blocks;
}

}  // namespace benders

std::optional<Blocks> find_blocks(const Problem& problem) {
  if (!is_plain(problem)) return std::nullopt;
  const ProblemArrays& arrays = problem.arrays();
  std::optional<Blocks> blocks = benders::blocks_without_long_columns(arrays, 2);
  if (blocks && benders::has_exact_cuts(arrays, *blocks)) return blocks;
  if (!problem.has_integers()) return std::nullopt;
  blocks = benders::components_without(arrays, [&](std::int32_t column) { return arrays.is_integer(column); });
  if (*std::ranges::max_element(*blocks) == 0) return std::nullopt;
  return blocks;
}

}  // namespace weir
