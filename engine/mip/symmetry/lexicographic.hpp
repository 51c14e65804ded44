#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/propagation/domain.hpp"
#include "engine/mip/symmetry/automorphisms.hpp"

namespace weir {

struct MipRun;

/// Dynamic lexicographic reduction (van Doornmalen and Hojny, 2024). Read in the order in which the path to a node has
/// branched on its columns, a point must be no smaller than any of its symmetric images.
///
/// Some optimum passes this test all the way down: at each branch, take among its images that tie so far one that is
/// greatest in the new column. That holds for any subset of the group, and beside every deduction that loses only
/// infeasible or unwanted points. It needs all children of a node to branch on one column, or on columns that no
/// symmetry moves.
class LexicographicReduction {
 public:
  LexicographicReduction() = default;
  /// Keeps as many elements of the generated group as a node can afford to test.
  LexicographicReduction(const WorkingProblem& problem, std::span<const Permutation> generators, Budget& budget);

  std::int32_t symmetry_count() const { return symmetry_count_; }
  /// The floors that the test adds to the domain. They may contradict it, and may lead to more.
  std::span<const Floor> floors(std::span<const std::int32_t> branched, const Domain& domain, Budget& budget);

 private:
  std::int32_t symmetry_count_ = 0;
  std::vector<std::int32_t> places_;  ///< of each column among the integer ones that move, or -1
  std::vector<std::int32_t> images_;  ///< a column for each place and symmetry, by place
  std::vector<std::int32_t> tied_;
  std::vector<Floor> floors_;
};

/// The reduction for the working problem. It spares the columns of lazy rows and disjunctions, and does nothing in a
/// sub-MIP or beside a branching rule of the user's, whose children may be of any shape. Its effort grows with the work
/// so far.
LexicographicReduction find_symmetry(MipRun& run, std::int64_t work_so_far);

}  // namespace weir
