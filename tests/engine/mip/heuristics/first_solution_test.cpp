#include <numeric>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <weir/mip_solver.hpp>

#include "core/random.hpp"
#include "engine/mip/heuristics/weighted_walk.hpp"
#include "tests/support/mip_node.hpp"

namespace weir::testing {
namespace {

TEST(WeightedWalk, FillsBinsThatHaveLittleRoomToSpare) {
  constexpr int kBins = 12;
  Random random(3);
  Problem problem;
  std::vector<Expression> loads(kBins);
  for (int bin = 0; bin < kBins; ++bin) {
    const int first = random.between(25, 45);
    const int second = random.between(25, 45);
    for (const int size : {first, second, 100 - first - second}) {
      Expression places;
      for (Expression& load : loads) {
        const Variable lies_there = problem.add_binary();
        places += lies_there;
        load += size * lies_there;
      }
      problem.add_row(places == 1);
    }
  }
  for (const Expression& load : loads) problem.add_row(load <= 102);
  MipNode node(problem);
  WeightedWalk walk(*node, {}, node->tolerances(), random);
  ASSERT_TRUE(walk.run(100'000'000));
  EXPECT_TRUE(node->submit(walk.best(), "walk").is_solution());
}

TEST(Diving, FinishesItsLongLpsWhileThereIsNoSolution) {
  Random random(2);
  Problem problem;
  std::vector<Variable> sets;
  Expression cost;
  for (int j = 0; j < 200; ++j) cost += random.between(5, 9) * sets.emplace_back(problem.add_binary());
  for (int row = 0; row < 100; ++row) {
    random.shuffle(sets);
    problem.add_row(std::accumulate(sets.begin(), sets.begin() + 8, Expression()) >= 1);
  }
  problem.minimize(cost);
  Options options = Options().set("cuts", "off").set("expert.heuristics.dive_iterations", 1);
  options.set("expert.heuristics.dive_work", 100'000'000);
  for (const char* other : {"feasibility_jump", "rounding", "local_search", "fix_and_propagate", "clause_search"})
    options.set(std::string("heuristics.") + other, "off");
  EXPECT_GT(MipSolver(problem, options).solve({.limits = {.nodes = 1}}).statistics["solutions.diving"], 0);
}

/// In each group, a binary column must mark the one item that has the least score under common weights.
TEST(FixAndPropagate, FixesTheContinuousColumnsThatLinkAllRows) {
  Random random(1);
  Problem problem;
  const Variable first = problem.add_variable("", 0, 1);
  const Variable second = problem.add_variable("", 0, 1);
  for (int group = 0; group < 30; ++group) {
    const Variable least = problem.add_variable("", 0, 10);
    Expression marks;
    for (int item = 0; item < 10; ++item) {
      const Expression score = random.uniform() * first + random.uniform() * second + random.uniform();
      const Variable is_least = problem.add_binary();
      problem.add_row(score - least + 1e-4 * is_least >= 1e-4);
      problem.add_row(score - least + 10 * is_least <= 10);
      marks += is_least;
    }
    problem.add_row(marks >= 1);
  }
  // The values are drawn at random, so not every run succeeds before the first LP.
  int successes = 0;
  for (int seed = 0; seed < 8; ++seed) {
    const Options options = Options().set("expert.heuristics.before_lp_share", 1).set("seed", seed);
    const MipResult result = MipSolver(problem, options).solve({.limits = {.solutions = 1}});
    successes += result.statistics["heuristics.fix_and_propagate"] == 1 && result.statistics["iterations"] == 0 ? 1 : 0;
  }
  EXPECT_GE(successes, 4);
}

}  // namespace
}  // namespace weir::testing
