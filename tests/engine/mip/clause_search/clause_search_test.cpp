#include "engine/mip/clause_search/clause_search.hpp"

#include <vector>

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "tests/support/mip_node.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

constexpr std::int64_t kAmpleWork = 1'000'000'000;

TEST(ClauseSearch, AloneFindsAndProvesEachOptimum) {
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = small_mip(seed);
    const Truth truth = enumerate(problem);
    if (truth.status != Status::kOptimal) continue;
    MipNode node(problem);
    ClauseSearch search(*node);
    search.run(kAmpleWork);
    ASSERT_TRUE(search.is_over());
    if (!node->propagation().is_infeasible()) continue;  // it has given up, as on a big M within the tolerance
    ++proofs;
    EXPECT_NEAR(node.run.reported(node.run.search.incumbent()), truth.objective, 1e-5);
  }
  EXPECT_GT(proofs, 110);
}

Problem pigeons_in_holes(int pigeons, int holes) {
  Problem problem;
  std::vector<Expression> guests(holes);
  for (int pigeon = 0; pigeon < pigeons; ++pigeon) {
    Expression homes;
    for (Expression& guest : guests) {
      const Variable sits = problem.add_binary();
      homes += sits;
      guest += sits;
    }
    problem.add_row(homes >= 1);
  }
  for (const Expression& guest : guests) problem.add_row(guest <= 1);
  return problem;
}

TEST(ClauseSearch, RefutesThePigeonsAcrossRestartsAndReductionsOfItsPool) {
  MipNode node(pigeons_in_holes(8, 7), Options().set("expert.clause_search.min_clauses", 200));
  ClauseSearch search(*node);
  while (!search.is_over()) search.run(10'000);
  EXPECT_TRUE(node->propagation().is_infeasible());
  EXPECT_GT(search.conflict_count(), 500);
  EXPECT_EQ(node->solution_count(), 0);
}

TEST(ActivityOrder, GivesTheMostActiveFirst) {
  constexpr std::int32_t kCount = 50;
  ActivityOrder order{std::vector<double>(kCount)};
  std::vector<int> bumps(kCount);
  Random random;
  for (std::int32_t column = 0; column < kCount; ++column) order.push(column);
  for (int k = 0; k < 500; ++k) {
    const std::int32_t column = random.below(kCount);
    order.bump(column);
    ++bumps[column];
  }
  std::vector<int> taken;
  for (; !order.empty(); order.pop()) taken.push_back(bumps[order.top()]);
  EXPECT_EQ(count_of(taken), kCount);
  EXPECT_TRUE(std::ranges::is_sorted(taken, std::greater<>()));
}

}  // namespace
}  // namespace weir::testing
