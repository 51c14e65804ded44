#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/global/symmetry_group.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {

/// Tests exactly whether a permutation of the columns maps the problem onto itself.
class AutomorphismCheck {
 public:
  /// Columns of different `kinds` may not be exchanged. All arguments must outlive it.
  AutomorphismCheck(const WorkingProblem& problem, std::span<const std::int32_t> kinds, Budget& budget);

  /// What a column must share with its images, apart from its matrix entries.
  auto traits(std::int32_t column) const {
    const ProblemArrays& arrays = problem_.arrays;
    return std::tuple(arrays.cost[column], arrays.column_lower[column], arrays.column_upper[column],
                      arrays.is_integer(column), kinds_[column]);
  }
  bool accepts(const Permutation& images);

 private:
  bool has_image(const RowView& row, const Permutation& images);

  const WorkingProblem& problem_;
  std::span<const std::int32_t> kinds_;
  Budget& budget_;
  std::vector<double> dense_;  ///< by column; all 0 between calls
  std::vector<std::pair<std::uint64_t, std::int32_t>> rows_by_hash_;
};

}  // namespace weir
