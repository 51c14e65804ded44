#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/domain/domain.hpp"
#include "engine/mip/global/symmetry_group.hpp"

namespace weir {

/// Dynamic lexicographic reduction (van Doornmalen and Hojny, 2024). With the columns in the order in which the path to
/// a node has branched on them, a point must be lexicographically no smaller than any of its symmetric images.
///
/// Some optimum passes this test all the way down: at each branch, take among its images that tie so far one that is
/// greatest in the new column. That holds for any subset of the group, and beside every deduction that cuts off only
/// infeasible points or those above the cutoff. It needs all children of a node to branch on one column, or on columns
/// that no symmetry moves.
///
/// An element that ties in all columns so far maps such an optimum to another one, and so does each product of such
/// elements. That gives orbital fixing: the new column is the greatest of its orbit under them, and the columns of an
/// orbit share their bounds. The swaps of an orbitope's columns are elements like any other.
///
/// Its bounds hold only below this path, whose order other paths do not share. So it is not a `Propagator`: conflict
/// analysis must take them as decisions, or the learned clauses would not hold in the whole tree.
class LexicographicReduction {
 public:
  /// The bounds that the test adds to the domain. They may contradict it, and applying them may lead to more.
  std::span<const BoundLiteral> implied_bounds(const SymmetryGroup& group, std::span<const std::int32_t> branched,
                                               const Domain& domain, Budget& budget);

 private:
  void require(const BoundLiteral& bound, const Domain& domain);
  void require_at_least(std::int32_t column, std::int32_t other, const Domain& domain);
  /// Under the group that the tied elements generate, without the columns that have the present stamp.
  std::span<const std::int32_t> orbit_of(std::int32_t column, const SymmetryGroup& group, Budget& budget);
  void share_bounds_in_orbits(const SymmetryGroup& group, const Domain& domain, Budget& budget);

  std::vector<std::int32_t> tied_;  ///< the elements whose image equals the point in all columns so far
  std::vector<BoundLiteral> bounds_;
  std::vector<std::int32_t> orbit_;
  std::vector<std::int64_t> stamps_;  ///< by column
  std::int64_t stamp_ = 0;
};

}  // namespace weir
