#include "engine/mip/symmetry/automorphism_check.hpp"

#include <algorithm>
#include <numeric>

#include "engine/mip/symmetry/hashing.hpp"

namespace weir {
namespace {

std::uint64_t hash_of_image(const RowView& row, const Permutation& images) {
  std::uint64_t hash = hash_pair(hash_number(row.lower), hash_number(row.upper));
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    hash += hash_pair(hash_number(row.coefficients[k]), static_cast<std::uint64_t>(images[row.columns[k]]));
  }
  return hash;
}

}  // namespace

AutomorphismCheck::AutomorphismCheck(const WorkingProblem& problem, std::span<const std::int32_t> kinds, Budget& budget)
    : problem_(problem), kinds_(kinds), budget_(budget), dense_(kinds.size()) {
  Permutation identity(kinds.size());
  std::iota(identity.begin(), identity.end(), 0);
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    rows_by_hash_.emplace_back(hash_of_image(row_of(problem, row), identity), row);
  }
  std::ranges::sort(rows_by_hash_);
}

/// If each row's image is a row, the finite set of rows is mapped onto itself.
bool AutomorphismCheck::accepts(const Permutation& images) {
  budget_.charge(count_of(images) + problem_.rows.entry_count());
  for (std::int32_t column = 0; column < count_of(images); ++column) {
    if (traits(column) != traits(images[column])) return false;
  }
  for (std::int32_t index = 0; index < problem_.row_count(); ++index) {
    const RowView row = row_of(problem_, index);
    const bool moves = std::ranges::any_of(row.columns, [&](std::int32_t j) { return images[j] != j; });
    if (moves && !has_image(row, images)) return false;
  }
  return true;
}

bool AutomorphismCheck::has_image(const RowView& row, const Permutation& images) {
  budget_.charge(4 * count_of(row.columns));
  const auto found = std::ranges::lower_bound(rows_by_hash_, std::pair(hash_of_image(row, images), 0));
  if (found == rows_by_hash_.end()) return false;
  const RowView other = row_of(problem_, found->second);
  if (other.lower != row.lower || other.upper != row.upper || other.columns.size() != row.columns.size()) return false;
  for (std::size_t k = 0; k < row.columns.size(); ++k) dense_[other.columns[k]] = other.coefficients[k];
  bool same = true;
  for (std::size_t k = 0; k < row.columns.size(); ++k) same &= dense_[images[row.columns[k]]] == row.coefficients[k];
  for (const std::int32_t column : other.columns) dense_[column] = 0;
  return same;
}

}  // namespace weir
