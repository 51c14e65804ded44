// Numbers so large or so small that rounding exceeds the tolerances.
#include <cmath>

#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>
#include <weir/solve_lp.hpp>

#include "tests/support/random_lp.hpp"

namespace weir {
namespace {

double power_of_ten(Random& random, double least, double greatest) {
  return std::pow(10.0, std::floor(random.uniform(least, greatest)));
}

ProblemArrays solvable_lp(Random& random) { return testing::random_lp(random, {12, 18, 0.3, true, true}); }

TEST(ExtremeNumbers, AHugeRowBoundStillBlocksThePrimalMethod) {
  Random random(0);
  for (int trial = 0; trial < 200; ++trial) {
    Problem lp;
    const double limit = random.uniform(1e10, 1e12);
    const double coefficient = random.uniform(1, 9);
    lp.add_row(coefficient * lp.add_column(-1, 0, kInfinity) <= limit);
    const LpResult result = LpSolver(lp, Options().set("method", "primal-simplex")).solve();
    ASSERT_EQ(result.status, Status::kOptimal) << trial;
    EXPECT_DOUBLE_EQ(result.objective.value_or(0), -limit / coefficient);
  }
}

TEST(ExtremeNumbers, HugePenaltiesAreNoTrouble) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    LpSolver solver(solvable_lp(random));
    const double one = 1;
    for (const Row row : IndexRange<Row>(solver.row_count())) solver.add_column(0, 0, 1, {&row, 1}, {&one, 1});
    for (const Col column : IndexRange<Col>(18, solver.column_count())) {
      solver.set_cost(column, static_cast<double>(solver.arrays().sense) * 1e11);
    }
    const LpResult result = solver.solve();
    ASSERT_EQ(result.status, Status::kOptimal) << seed;
    EXPECT_EQ(check(Problem(solver.arrays()), result).fault, "") << seed;
  }
}

TEST(ExtremeNumbers, ALongDualStepLeavesNoDualInfeasibility) {
  Problem lp;
  const Variable dear = lp.add_column(1e6, 0, kInfinity);
  const Variable weak = lp.add_column(0, 0, 1e9);
  LpSolver solver(lp, Options().set("lp.scaling", "off"));
  ASSERT_EQ(solver.solve().status, Status::kOptimal);
  solver.add_row(dear + 1e-10 * weak >= 1);
  EXPECT_NEAR(solver.solve().objective.value_or(0), 9e5, 1e-3);
}

// At x = 12.2 the dual value of the second row is 2.5e-15, with the wrong sign. Its slack can grow to 4e12.
TEST(ExtremeNumbers, ATinyDualValueStillEntersIfItsStepIsLong) {
  Problem lp;
  const Variable x = lp.add_column(0, 7.3, kInfinity), y = lp.add_column(0.03, 0, 0.53);
  lp.add_row(0.1 * x + 4e7 * y >= 13194995.83);
  lp.add_row(-30000 * x + 400 * y <= -366858);
  for (const char* method : {"dual-simplex", "primal-simplex"}) {
    const LpResult result = LpSolver(lp, Options().set("method", method)).solve();
    ASSERT_EQ(result.status, Status::kOptimal) << method;
    EXPECT_NEAR(result.objective.value_or(1), 0, 1e-9) << method;
  }
}

TEST(ExtremeNumbers, OverflowEndsTheRunAndGivesNoFalseVerdict) {
  int verdicts = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    ProblemArrays lp = testing::random_lp(random, {.rows = 8, .columns = 10, .is_feasible = true});
    for (auto* numbers : {&lp.matrix.values, &lp.cost}) {
      for (double& number : *numbers) number *= random.chance(0.1) ? power_of_ten(random, -300, 300) : 1;
    }
    const Problem problem(lp);
    const LpResult result = solve_lp(problem, {}, {.limits = {.work = 1'000'000'000}});
    EXPECT_NE(result.stop_reason, StopReason::kWork) << seed;
    EXPECT_EQ(check(problem, result).fault, "") << seed;
    verdicts += result.stop_reason == StopReason::kNone ? 1 : 0;
  }
  EXPECT_GT(verdicts, 20);
}

}  // namespace
}  // namespace weir
