#include <algorithm>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "engine/mip/symmetry/detection.hpp"
#include "engine/mip/symmetry/lexicographic.hpp"
#include "tests/support/mip_node.hpp"

namespace weir::testing {
namespace {

/// Independent sets in a cycle. With equal weights, its symmetries are the rotations and reflections.
Problem cycle(std::int32_t length, double first_weight = 1) {
  Problem problem;
  std::vector<Variable> x;
  Expression weight;
  for (std::int32_t k = 0; k < length; ++k)
    weight += (k == 0 ? first_weight : 1) * x.emplace_back(problem.add_binary());
  for (std::int32_t k = 0; k < length; ++k) problem.add_row(x[k] + x[(k + 1) % length] <= 1);
  problem.maximize(weight);
  return problem;
}

TEST(SymmetryDetection, FindsTheDihedralGroupOfACycle) {
  for (std::int32_t length = 4; length <= 9; ++length) {
    MipNode node(cycle(length));
    const SymmetryGroup group = detect_symmetry(*node);
    ASSERT_EQ(group.element_count(), 2 * length - 1) << "all but the identity";
    for (std::int32_t element = 0; element < group.element_count(); ++element) {
      for (std::int32_t column = 0; column < length; ++column) {
        const std::int32_t step =
            std::abs(group.images(column)[element] - group.images((column + 1) % length)[element]);
        EXPECT_TRUE(step == 1 || step == length - 1) << "neighbours stay neighbours";
      }
    }
  }
}

TEST(SymmetryDetection, RespectsCostsAndItsLimit) {
  MipNode weighted(cycle(7, 2));
  const SymmetryGroup reflection = detect_symmetry(*weighted);
  ASSERT_EQ(reflection.element_count(), 1);
  EXPECT_TRUE(reflection.images(0).empty());
  EXPECT_EQ(reflection.images(1)[0], 6);
  MipNode limited(cycle(9), Options().set("expert.mip.symmetry_elements", 5));
  EXPECT_EQ(detect_symmetry(*limited).element_count(), 5);
}

/// The leaves of a tree that branches on every column in turn, under the reduction.
int count_leaves(NodeContext& node, const SymmetryGroup& group, std::vector<std::int32_t> branched) {
  LexicographicReduction reduction;
  while (true) {
    const std::span<const BoundLiteral> bounds =
        reduction.implied_bounds(group, branched, node.domain(), node.budget());
    if (bounds.empty()) break;
    if (!std::ranges::all_of(bounds, [&](const BoundLiteral& bound) { return node.decide(bound); })) return 0;
  }
  const std::int32_t column = count_of(branched);
  if (column == node.problem().column_count()) return 1;
  branched.push_back(column);
  int leaves = 0;
  const std::int32_t trail_size = node.domain().trail_size();
  for (const BoundLiteral child : {BoundLiteral{plus(column), 1}, BoundLiteral{minus(column), 0}}) {
    if (node.decide(child)) leaves += count_leaves(node, group, branched);
    node.propagation().backtrack(trail_size);
  }
  return leaves;
}

TEST(LexicographicReduction, KeepsOnePointOfEachOrbit) {
  // The numbers of two-coloured bracelets, by Burnside's lemma.
  for (const auto& [length, bracelets] : {std::pair{4, 6}, {5, 8}, {6, 13}, {7, 18}, {8, 30}}) {
    MipNode node(cycle(length));
    EXPECT_EQ(count_leaves(*node, detect_symmetry(*node), {}), bracelets);
    EXPECT_EQ(count_leaves(*node, SymmetryGroup(), {}), 1 << length);
  }
}

// The points of n interchangeable columns fall into n + 1 orbits, by their number of ones.
TEST(LexicographicReduction, OrbitalFixingNeedsOnlyTheGenerators) {
  constexpr std::int32_t kColumns = 8;
  Problem problem;
  Expression sum;
  for (std::int32_t k = 0; k < kColumns; ++k) sum += problem.add_binary();
  problem.add_row(sum <= kColumns);
  MipNode node(problem);
  Permutation swap(kColumns);
  std::vector<Permutation> star;
  for (std::int32_t k = 0; k + 1 < kColumns; ++k) {
    std::iota(swap.begin(), swap.end(), 0);
    std::swap(swap[k], swap.back());
    star.push_back(swap);
  }
  const SymmetryGroup generators(node->problem(), star, 0, node.budget);
  ASSERT_EQ(generators.element_count(), kColumns - 1);
  EXPECT_EQ(count_leaves(*node, generators, {}), kColumns + 1);
}

}  // namespace
}  // namespace weir::testing
