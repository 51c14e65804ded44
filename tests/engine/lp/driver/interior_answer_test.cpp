// Answers without a basis, through presolve and postsolve.

#include <cmath>
#include <map>

#include <gtest/gtest.h>

#include <weir/problem.hpp>
#include <weir/solve_lp.hpp>

#include "engine/certify/check.hpp"
#include "tests/support/random_lp.hpp"

namespace weir {
namespace {

Options without_crossover(const char* method = "barrier") {
  return Options().set("method", method).set("barrier.crossover", "off");
}

Problem problem_with_optimum(std::uint64_t seed, std::int32_t rows) {
  Random random(seed);
  return Problem(testing::random_lp(random, {rows, 2 * rows, 5.0 / rows, true, true}));
}

bool has_no_basis(const LpResult& result) { return result.status == Status::kOptimal && result.basis == Basis(); }

/// Solves a small random LP of any kind, and expects a checked answer that agrees with that of the simplex method.
LpResult solve_and_compare(std::uint64_t seed, const Options& options, double tolerance) {
  SCOPED_TRACE(seed);
  Random random(seed);
  const Problem problem(testing::random_lp(random, testing::random_shape(random)));
  const LpResult simplex = solve_lp(problem);
  LpResult result = solve_lp(problem, options);
  EXPECT_EQ(result.status, simplex.status);
  EXPECT_EQ(check(problem, result).fault, "");
  const double objective = simplex.objective.value_or(0);
  EXPECT_NEAR(result.objective.value_or(0), objective, tolerance * (1 + std::abs(objective)));
  return result;
}

TEST(InteriorAnswer, AgreesWithTheSimplexAndPassesTheCheck) {
  int optima = 0;
  int proofs = 0;
  for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    const LpResult result = solve_and_compare(seed, without_crossover(), 1e-6);
    const Statistics& counts = result.statistics;
    if (counts["barrier_iterations"] == 0) continue;
    if (result.status == Status::kOptimal) optima += has_no_basis(result) ? 1 : -10;
    if (result.status == Status::kInfeasible && counts["iterations"] == counts["barrier_iterations"]) ++proofs;
  }
  EXPECT_GT(optima, 50);
  EXPECT_GT(proofs, 3);
}

TEST(Pdhg, ProvesWhatTheSimplexProves) {
  int optima = 0;
  int proofs = 0;
  Options options = without_crossover("pdhg").set("expert.pdhg.max_iterations", 3000);
  for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    const LpResult result =
        solve_and_compare(seed, options.set("barrier.crossover", seed % 2 == 0 ? "on" : "off"), 2e-6);
    const Statistics& counts = result.statistics;
    if (counts["pdhg_iterations"] == 0 || counts["iterations"] != counts["pdhg_iterations"]) continue;
    optima += has_no_basis(result) ? 1 : 0;
    proofs += result.status == Status::kInfeasible ? 1 : 0;
  }
  EXPECT_GT(optima, 10);
  EXPECT_GT(proofs, 0);
}

TEST(InteriorAnswer, PdhgTakesOverIfTheFactorDoesNotFit) {
  const Problem problem = problem_with_optimum(1, 1500);
  const LpResult result = solve_lp(problem, without_crossover().set("barrier.tolerance", 1e-2).set("presolve", "off"),
                                   {.limits = {.memory = 3'500'000}});
  EXPECT_EQ(result.method, "pdhg");
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(check(problem, result, 1e-2).fault, "");
}

/// A capacity meets every hour, with tiny coefficients at night, and a store links the hours.
Problem capacity_expansion(std::int32_t hours) {
  Random random(1);
  Problem problem;
  const Variable solar = problem.add_variable({}, 0, kInfinity);
  const Variable store = problem.add_variable({}, 0, kInfinity);
  problem.set_cost(solar, 3.0 * hours);
  problem.set_cost(store, 0.5 * hours);
  Variable level = problem.add_variable({}, 0, 0);
  for (std::int32_t hour = 0; hour < hours; ++hour) {
    const Variable sun = problem.add_variable({}, 0, kInfinity);
    const Variable gas = problem.add_variable({}, 0, kInfinity);
    const Variable next = problem.add_variable({}, 0, kInfinity);
    problem.set_cost(sun, random.uniform(0, 0.1));
    problem.set_cost(gas, random.uniform(20, 60));
    problem.add_row(sun - (hour % 24 < 12 ? random.uniform() : 1e-7) * solar <= 0);
    problem.add_row(next - store <= 0);
    problem.add_row(sun + gas + 0.99 * level - next == random.uniform(50, 100));
    level = next;
  }
  return problem;
}

TEST(InteriorAnswer, AnEnergyModelHasTheSameBitsOnAnyNumberOfThreads) {
  const Problem problem = capacity_expansion(9000);
  const Control few{.limits = {.iterations = 2}};
  const Options options = without_crossover().set("presolve", "off");
  const LpResult one = solve_lp(problem, options, few);
  ASSERT_EQ(one.values.size(), problem.column_count());
  EXPECT_EQ(solve_lp(problem, Options(options).set("threads", 3), few).values, one.values);
}

TEST(InteriorAnswer, AnEnergyModelConvergesAndCrossesOver) {
  const Problem problem = capacity_expansion(500);
  const LpResult point = solve_lp(problem, without_crossover());
  const LpResult vertex = solve_lp(problem, Options().set("method", "barrier"));
  ASSERT_TRUE(has_no_basis(point));
  EXPECT_LT(point.statistics["iterations"], 40);
  EXPECT_EQ(check(problem, vertex).fault, "");
  EXPECT_NEAR(*point.objective, *vertex.objective, 1e-7 * *vertex.objective);
  EXPECT_LT(vertex.statistics["dual_iterations"] + vertex.statistics["primal_iterations"], 20);
}

TEST(InteriorAnswer, IsAsAccurateAsAskedAndSaysSo) {
  const Problem problem = problem_with_optimum(1, 120);
  const Options rough = without_crossover().set("barrier.tolerance", 1e-2);
  const LpResult result = solve_lp(problem, rough);
  ASSERT_TRUE(has_no_basis(result));
  EXPECT_LT(result.statistics["duality_gap"], 1e-2);
  EXPECT_NE(check(problem, result).fault, "");
  const Verdict verdict = check(problem, result, lp_check_tolerance(rough));
  EXPECT_NE(verdict.proved.find("tolerance of 0.01"), std::string::npos) << verdict.fault;

  const LpResult fine = solve_lp(problem, without_crossover());
  EXPECT_LT(fine.statistics["duality_gap"], 1e-8);
  EXPECT_GT(fine.statistics["iterations"], result.statistics["iterations"]);
  EXPECT_NEAR(*result.objective, *fine.objective, 1e-2 * std::abs(*fine.objective));
}

TEST(InteriorAnswer, ALimitLeavesTheBestIterate) {
  const Problem problem = problem_with_optimum(2, 120);
  const Options options = Options().set("method", "barrier");
  const LpResult complete = solve_lp(problem, options);
  std::map<Status, int> seen;
  for (std::int64_t limit = 1; limit < static_cast<std::int64_t>(complete.statistics["barrier_iterations"]); ++limit) {
    LpResult result = solve_lp(problem, options, {.limits = {.iterations = limit}});
    ++seen[result.status];
    EXPECT_EQ(result.stop_reason, StopReason::kIterations);
    EXPECT_EQ(result.values.size(), problem.column_count());
    EXPECT_EQ(result.status == Status::kFeasible, result.statistics["primal_residual"] < 9e-7);
    EXPECT_EQ(check(problem, result).fault, "");
    if (!result.bound || !result.objective) continue;
    EXPECT_LE((*result.bound - *complete.objective) * (*result.objective - *complete.objective), 1e-9);
    *result.bound += *result.objective > *result.bound ? 1 : -1;
    EXPECT_NE(check(problem, result).fault, "");
  }
  EXPECT_GT(seen[Status::kUnknown], 0);
  EXPECT_GT(seen[Status::kFeasible], 0);
}

}  // namespace
}  // namespace weir
