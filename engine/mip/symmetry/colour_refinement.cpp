#include "engine/mip/symmetry/colour_refinement.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/mip/symmetry/hashing.hpp"

namespace weir {

ColourRefinement::ColourRefinement(const WorkingProblem& problem, std::int64_t work_limit, Budget& budget)
    : problem_(problem),
      work_limit_(work_limit),
      budget_(budget),
      table_(std::bit_ceil(2 * problem.arrays.cost.size() + 1)) {
  for (const double value : problem.rows.values) weights_.push_back(hash_number(value) | 1);
}

Colouring ColourRefinement::refined(Colouring colours) {
  for (std::int32_t before = 0, count = count_colours(colours); count > before && !is_spent();) {
    refine_once(colours);
    before = std::exchange(count, count_colours(colours));
  }
  return colours;
}

Colouring ColourRefinement::individualised(Colouring colours, std::int32_t column) {
  colours[column] = hash_pair(colours[column], 1);
  return refined(std::move(colours));
}

/// Colours each row by its sides and its columns, and then each column by its rows.
void ColourRefinement::refine_once(Colouring& colours) {
  const SparseMatrix& rows = problem_.rows;
  const ProblemArrays& arrays = problem_.arrays;
  sums_.assign(colours.size(), 0);
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    std::uint64_t colour = hash_pair(hash_number(arrays.row_lower[row]), hash_number(arrays.row_upper[row]));
    for (auto k = rows.starts[row]; k < rows.starts[row + 1]; ++k) colour += weights_[k] * colours[rows.indices[k]];
    colour = hash_pair(colour, 0);
    for (auto k = rows.starts[row]; k < rows.starts[row + 1]; ++k) sums_[rows.indices[k]] += weights_[k] * colour;
  }
  for (std::size_t column = 0; column < colours.size(); ++column)
    colours[column] = hash_pair(colours[column], sums_[column]);
  budget_.charge(rows.entry_count() + 2 * problem_.row_count() + 4 * count_of(colours));
}

std::int32_t ColourRefinement::count_colours(const Colouring& colours) {
  std::ranges::fill(table_, 0);
  const std::size_t mask = table_.size() - 1;
  std::int32_t count = 0;
  for (const std::uint64_t colour : colours) {
    std::size_t at = colour & mask;
    while (table_[at] != 0 && table_[at] != colour) at = (at + 1) & mask;
    count += std::exchange(table_[at], colour) == 0 ? 1 : 0;
  }
  return count;
}

}  // namespace weir
