// The barrier method with crossover, the choice of method, and concurrent solves.

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>
#include <weir/profile.hpp>
#include <weir/solve_lp.hpp>

#include "tests/support/random_lp.hpp"

namespace weir {
namespace {

LpResult checked_solve(const ProblemArrays& lp, const Options& options, const Control& control = {}) {
  LpSolver solver(lp, options);
  LpResult result = solver.solve(control);
  if (result.status != Status::kUnknown) {
    EXPECT_EQ(check(Problem(lp), result).fault, "");
  }
  return result;
}

Options barrier() { return Options().set("method", "barrier"); }

ProblemArrays solvable_lp(std::uint64_t seed, std::int32_t rows, double density) {
  Random random(seed);
  return testing::random_lp(random, {rows, 2 * rows, density, true, true});
}

TEST(LpMethods, TheBarrierProvesWhatTheSimplexProves) {
  std::map<Status, int> seen;
  for (std::uint64_t seed = 0; seed < 800; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ProblemArrays lp = testing::random_lp(random, testing::random_shape(random));
    const LpResult simplex = checked_solve(lp, Options().set("method", "dual-simplex"));
    const LpResult interior = checked_solve(lp, barrier());
    ++seen[interior.status];
    ASSERT_EQ(interior.status, simplex.status);
    const double objective = simplex.objective.value_or(0);
    ASSERT_NEAR(interior.objective.value_or(0), objective, 1e-6 * (1 + std::abs(objective)));
    ASSERT_FALSE(HasFailure());
  }
  for (const Status status : {Status::kOptimal, Status::kInfeasible, Status::kUnbounded}) EXPECT_GT(seen[status], 50);
}

TEST(LpMethods, CrossoverLeavesTheSimplexLittleToDo) {
  double pivots = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const LpResult result = checked_solve(solvable_lp(seed, 120, 0.04), barrier());
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_EQ(result.method, "barrier");
    EXPECT_LT(result.statistics["barrier_iterations"], 40);
    pivots += result.statistics["dual_iterations"] + result.statistics["primal_iterations"];
  }
  EXPECT_LT(pivots, 50);
}

TEST(LpMethods, CrossoverPushesTheVariablesOfALargeFaceInGroups) {
  ProblemArrays lp = solvable_lp(1, 120, 0.3);
  std::ranges::fill(lp.cost, 0);
  std::ranges::replace(lp.column_lower, -kInfinity, -100);
  std::ranges::replace(lp.column_upper, kInfinity, 100);
  const LpResult result = checked_solve(lp, barrier());
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_GT(result.statistics["crossover_iterations"], 20);
  EXPECT_EQ(result.statistics["dual_iterations"] + result.statistics["primal_iterations"], 0);
}

TEST(LpMethods, TheDualSimplexLeavesSteepestEdgeIfThatCostsMostOfAnIteration) {
  // Each short column covers one row. A free column meets all rows, and so makes every FTRAN of rho dense.
  constexpr std::int32_t kRows = 8000;
  Random random(1);
  Problem problem;
  const Variable level = problem.add_variable({}, -kInfinity, kInfinity);
  problem.add_row(level == 1);
  for (std::int32_t row = 0; row < kRows; ++row) {
    const Variable own = problem.add_variable({}, 0, kInfinity);
    problem.set_cost(own, 1);
    problem.add_row(own + level >= (row % 16 == 0 ? random.uniform(2, 3) : 0));
  }
  const Options options = Options().set("method", "dual-simplex");
  const LpResult adapted = checked_solve(problem.arrays(), options);
  const LpResult steepest = checked_solve(problem.arrays(), Options(options).set("lp.pricing", "steepest-edge"));
  EXPECT_NEAR(*adapted.objective, *steepest.objective, 1e-6);
  EXPECT_LT(2 * adapted.statistics["work"], steepest.statistics["work"]);
}

TEST(LpMethods, ASecondBarrierRunOnALargeOptimalFaceSavesPivots) {
  ProblemArrays lp = solvable_lp(1, 120, 0.04);
  std::fill(lp.cost.begin() + 10, lp.cost.end(), 0);
  std::ranges::replace(lp.column_lower, -kInfinity, -1000);
  std::ranges::replace(lp.column_upper, kInfinity, 1000);
  const LpResult pushed = checked_solve(lp, barrier());
  const LpResult moved = checked_solve(
      lp, barrier().set("expert.barrier.crossover_face_ratio", 0).set("expert.barrier.crossover_face_min_work", 0));
  ASSERT_EQ(moved.status, Status::kOptimal);
  EXPECT_NEAR(*moved.objective, *pushed.objective, 1e-6);
  EXPECT_GT(moved.statistics["barrier_iterations"], pushed.statistics["barrier_iterations"]);
  EXPECT_LT(moved.statistics["crossover_iterations"], pushed.statistics["crossover_iterations"] / 2);
}

TEST(LpMethods, EveryVectorTargetTakesTheSamePath) {
  const ProblemArrays lp = solvable_lp(1, 150, 0.04);
  const LpResult plain = checked_solve(lp, barrier().set("vector_target", "baseline"));
  for (const char* target : {"avx2", "avx512"}) {
    const LpResult wide = checked_solve(lp, barrier().set("vector_target", target));
    EXPECT_EQ(wide.statistics["work"], plain.statistics["work"]) << target;
    EXPECT_EQ(wide.values, plain.values) << target;
  }
}

TEST(LpMethods, AutoTakesTheBarrierOnlyWhereTheSimplexIsSlow) {
  EXPECT_NE(checked_solve(solvable_lp(2, 30, 0.1), {}).method, "barrier");
  const LpResult large = checked_solve(solvable_lp(2, 500, 0.02), {});
  EXPECT_EQ(large.method, "barrier");
  EXPECT_EQ(large.status, Status::kOptimal);
}

TEST(LpMethods, ExpertParametersChangeThePathButNotTheAnswer) {
  const ProblemArrays lp = solvable_lp(5, 60, 0.08);
  const auto count = [&](Options options, const char* parameter, double value, const char* statistic) {
    const LpResult result = checked_solve(lp, options.set(parameter, value));
    EXPECT_EQ(result.status, Status::kOptimal) << parameter;
    return result.statistics[statistic];
  };
  EXPECT_EQ(count(barrier(), "expert.barrier.max_iterations", 2, "barrier_iterations"), 2);
  EXPECT_GT(count({}, "expert.lp.lu_max_updates", 1, "factorizations"), 30);
  const Options eager = Options().set("expert.lp.barrier_min_work", 0).set("expert.lp.barrier_min_work_per_entry", 0);
  Profile profile;
  checked_solve(lp, Options(eager).set("expert.lp.analysis_ratio", 0), {.profile = &profile});
  EXPECT_NE(profile.report().find("ordering"), std::string::npos);
}

TEST(LpMethods, AConcurrentSolveHasTheSameOutcomeEveryTime) {
  const ProblemArrays lp = solvable_lp(4, 1000, 0.007);
  Profile profile;
  const LpResult first = checked_solve(lp, Options().set("threads", 3), {.profile = &profile});
  EXPECT_NE(profile.report().find("concurrent solve"), std::string::npos);
  EXPECT_EQ(first.status, Status::kOptimal);
  const LpResult second = checked_solve(lp, Options().set("threads", 3));
  EXPECT_EQ(second.statistics["work"], first.statistics["work"]);
  EXPECT_EQ(second.values, first.values);
}

TEST(LpMethods, TheBarrierWarnsWhenTheSimplexTakesOver) {
  std::string warnings;
  const LogSink log = [&](LogLevel, std::string_view line) { warnings += line; };
  const Control control{.log = log, .log_level = LogLevel::kWarning};
  const ProblemArrays lp = solvable_lp(1, 30, 0.2);
  checked_solve(lp, barrier(), control);
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(checked_solve(lp, barrier().set("expert.barrier.max_iterations", 1), control).status, Status::kOptimal);
  EXPECT_EQ(warnings, "the barrier method did not converge; the simplex method takes over");
}

TEST(LpMethods, InfeasibilityThatPresolveFindsTakesFewPivots) {
  Problem problem(solvable_lp(1, 200, 0.05));
  const Variable x = problem.add_variable({}, 0, 1);
  const Variable y = problem.add_variable({}, 0, kInfinity);
  problem.add_row(x == y);
  problem.add_row(y + Variable{problem.add_variable({}, 0, 1)} >= 2.001);
  const LpResult result = solve_lp(problem);
  EXPECT_EQ(result.status, Status::kInfeasible);
  EXPECT_EQ(check(problem, result).fault, "");
  EXPECT_LT(result.statistics["iterations"], 20);
}

/// A transportation problem with the costs u_i - u_j: every feasible point costs 0, and every reduced cost is roundoff.
TEST(LpMethods, TheSimplexDoesNotChaseTheRoundoffOfAnObjectiveThatCancels) {
  constexpr std::int32_t kSize = 30;
  Problem problem;
  std::vector<Expression> sent(kSize);
  std::vector<Expression> received(kSize);
  for (std::int32_t i = 0; i < kSize; ++i) {
    for (std::int32_t j = 0; j < kSize; ++j) {
      const Variable x = problem.add_variable({}, 0, 4000);
      problem.set_cost(x, 1e8 / (i + 3) - 1e8 / (j + 3));
      sent[i] += x;
      received[j] += x;
    }
  }
  for (std::int32_t i = 0; i < kSize; ++i) {
    problem.add_row(sent[i] == 10'000);
    problem.add_row(received[i] == 10'000);
  }
  const LpResult result = LpSolver(problem).solve();
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(result.objective.value_or(1), 0, 1e-3);  // of terms that sum to 1e12
  EXPECT_EQ(result.statistics["primal_iterations"], 0);
}

TEST(LpMethods, SetUpEndsAtOnceIfTheRunIsHalted) {
  const Problem problem(solvable_lp(1, 200, 0.05));
  for (const char* presolve : {"on", "off"}) {
    for (const auto& [limits, reason] :
         {std::pair{Limits{.seconds = 0}, StopReason::kTime}, {Limits{.memory = 50'000}, StopReason::kMemory}}) {
      const LpResult result = solve_lp(problem, Options().set("presolve", presolve), {.limits = limits});
      EXPECT_EQ(result.stop_reason, reason);
      EXPECT_EQ(result.statistics["work"], 0);
    }
  }
}

TEST(LpMethods, TheBarrierStopsInEveryPhaseAndCanGoOn) {
  const ProblemArrays lp = solvable_lp(3, 100, 0.05);
  const LpResult complete = checked_solve(lp, barrier());
  for (int tenths = 0; tenths < 10; ++tenths) {
    Control control;
    control.limits.work = static_cast<std::int64_t>(complete.statistics["work"] * tenths / 10);
    LpSolver solver(lp, barrier());
    EXPECT_NE(solver.solve_in_place(control), Status::kOptimal);
    EXPECT_EQ(solver.stop_reason(), StopReason::kWork);
    ASSERT_EQ(solver.solve_in_place(), Status::kOptimal);
    EXPECT_NEAR(solver.objective(), *complete.objective, 1e-6);
  }
}

}  // namespace
}  // namespace weir
