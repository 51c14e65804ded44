// The barrier method and its linear algebra, without crossover or the simplex.

#include "engine/lp/barrier/barrier.hpp"

#include <cmath>
#include <utility>

#include <gtest/gtest.h>

#include <weir/problem.hpp>

#include "core/interruption.hpp"
#include "engine/linalg/sparse/kernels.hpp"
#include "engine/lp/barrier/conjugate_gradients.hpp"
#include "tests/support/random_lp.hpp"

namespace weir {
namespace {

ProblemArrays solvable_lp(std::uint64_t seed, std::int32_t rows, double density) {
  Random random(seed);
  return testing::random_lp(random, {rows, 2 * rows, density, true, true});
}

/// Adds boxed columns without cost with an entry in every row.
void add_full_columns(ProblemArrays& lp, int count, Random& random) {
  for (int column = 0; column < count; ++column) {
    for (std::int32_t row = 0; row < lp.row_count(); ++row) {
      lp.matrix.indices.push_back(row);
      lp.matrix.values.push_back(random.uniform(-2, 2));
    }
    lp.matrix.starts.push_back(lp.matrix.entry_count());
    lp.cost.push_back(0);
    lp.column_lower.push_back(-1);
    lp.column_upper.push_back(1);
  }
}

KktAnalysis analysis_of(const StandardForm& form, Budget& budget) {
  return analyze_kkt(form, {}, {}, 1, budget).value();
}

BarrierResult solve(const StandardForm& form, const BarrierSettings& settings = {}, const Control& control = {}) {
  Budget budget(control);
  KktSolver kkt(form, analysis_of(form, budget), panel_kernels_for("baseline"), 1, budget);
  return solve_barrier(form, kkt, settings, budget);
}

TEST(KktSolver, SolvesTheAugmentedSystemAtAnyDensityAndRank) {
  std::size_t kept_columns = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool has_full_columns = seed % 4 == 1;
    ProblemArrays lp = solvable_lp(seed, static_cast<std::int32_t>(has_full_columns ? 500 : 3 + 10 * seed),
                                   seed % 4 == 0 ? 0.1 : 0.004);
    add_full_columns(lp, has_full_columns ? 3 : 0, random);
    const StandardForm form{ScaledModel(lp)};
    const Control control;
    Budget budget(control);
    std::vector<double> weights(form.column_count());
    KktVector rhs(form);
    for (double& weight : weights) weight = std::pow(10, random.uniform(-2, 2));
    for (double& entry : rhs.x) entry = random.uniform(-1, 1);
    for (std::int32_t row = 0; row < form.row_count(); ++row)
      rhs.y[row] = form.row_dot(row, rhs.x);  // so it is solvable

    KktSolver kkt(form, analysis_of(form, budget), panel_kernels_for("baseline"), 1, budget);
    for (std::int32_t column = 0; column < form.column_count(); ++column) kept_columns += kkt.is_kept(column) ? 1 : 0;
    ASSERT_TRUE(kkt.factorize(weights, std::vector(form.row_count(), 1e-7), budget));
    KktVector solution(form);
    kkt.solve(rhs, solution.x, solution.y, budget);
    KktVector ones(form);
    std::ranges::fill(ones.x, 1.0);
    std::ranges::fill(ones.y, 1.0);
    kkt.refine(rhs, solution.x, solution.y, ones, {1e-9, 1e-9}, 10, budget);
    for (std::int32_t column = 0; column < form.column_count(); ++column) {
      ASSERT_NEAR(form.column_dot(column, solution.y) - solution.x[column] / weights[column], rhs.x[column], 1e-8);
    }
    for (std::int32_t row = 0; row < form.row_count(); ++row)
      ASSERT_NEAR(form.row_dot(row, solution.x), rhs.y[row], 1e-8);
  }
  EXPECT_GE(kept_columns, 12U);
}

/// Covering rows, each with three columns.
ProblemArrays tall_lp(std::int32_t rows, std::int32_t columns) {
  Random random(1);
  Problem problem;
  std::vector<Variable> x;
  while (count_of(x) < columns) {
    x.push_back(problem.add_variable({}, 0, 1));
    problem.set_cost(x.back(), random.uniform(1, 2));
  }
  for (std::int32_t row = 0; row < rows; ++row) {
    problem.add_row(x[random.below(columns)] + x[random.below(columns)] + x[random.below(columns)] >= 1);
  }
  return problem.arrays();
}

TEST(ConjugateGradients, SolveTheAugmentedSystemInBothFormsWithinTheirWork) {
  for (const ProblemArrays& lp : {solvable_lp(1, 60, 0.08), tall_lp(200, 30)}) {
    const StandardForm form{ScaledModel(lp)};
    const Control control;
    Budget budget(control);
    Random random(1);
    std::vector<double> weights(form.column_count());
    KktVector rhs(form);
    KktVector ones(form);
    for (double& weight : weights) weight = random.uniform(0.1, 10);
    for (double& entry : rhs.x) entry = random.uniform(-1, 1);
    for (std::int32_t row = 0; row < form.row_count(); ++row) rhs.y[row] = form.row_dot(row, rhs.x);
    for (auto* part : {&ones.x, &ones.y}) std::ranges::fill(*part, 1.0);
    const BlockLoops loops;
    ConjugateGradients gradients(form, loops);
    gradients.set_matrix(weights, std::vector(form.row_count(), 1e-12));
    gradients.set_tolerance(ones, {1e-9, 1e-9}, 1);
    KktVector solution(form);
    EXPECT_FALSE(gradients.solve(rhs, solution.x, solution.y, form.pass_work(), budget));
    ASSERT_TRUE(gradients.solve(rhs, solution.x, solution.y, 1000 * form.pass_work(), budget));
    for (std::int32_t column = 0; column < form.column_count(); ++column) {
      ASSERT_NEAR(form.column_dot(column, solution.y) - solution.x[column] / weights[column], rhs.x[column], 1e-8);
    }
    for (std::int32_t row = 0; row < form.row_count(); ++row)
      ASSERT_NEAR(form.row_dot(row, solution.x), rhs.y[row], 1e-8);
  }
}

TEST(Barrier, StartsWithoutFactorsIfTheyAreCostly) {
  const StandardForm form{ScaledModel(tall_lp(2000, 400))};
  std::vector<double> objectives;
  std::vector<std::int64_t> work;
  for (const bool without_factors : {true, false}) {
    const Control control;
    Budget budget(control);
    KktAnalysis analysis = analysis_of(form, budget);
    ASSERT_TRUE(std::exchange(analysis.starts_without_factors, without_factors));
    KktSolver kkt(form, std::move(analysis), panel_kernels_for(kernels_for("auto").target), 1, budget);
    const KktResiduals found = solve_barrier(form, kkt, {}, budget).residuals;
    EXPECT_LT(found.error(), 1e-8);
    objectives.push_back(found.objective);
    work.push_back(budget.work());
  }
  EXPECT_NEAR(objectives[0], objectives[1], 1e-7 * objectives[1]);
  EXPECT_LT(work[0], work[1]);
}

TEST(KktAnalysis, GivesUpBeyondItsLimits) {
  const StandardForm form{ScaledModel(solvable_lp(1, 100, 0.05))};
  const Control control;
  Budget budget(control);
  const KktAnalysis analysis = analysis_of(form, budget);
  EXPECT_FALSE(analyze_kkt(form, {}, {.work = analysis.predicted_work(form) / 2}, 1, budget));
  EXPECT_FALSE(analyze_kkt(form, {}, {.bytes = analysis.predicted_bytes(form) / 2}, 1, budget));
  EXPECT_FALSE(budget.spent());
}

TEST(Barrier, ItsPointMeetsTheKktConditions) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const StandardForm form{ScaledModel(solvable_lp(seed, 60, 0.08))};
    const BarrierResult result = solve(form);
    ASSERT_TRUE(result.point);
    EXPECT_LT(result.residuals.error(), 1e-8);
    EXPECT_EQ(result.status == BarrierStatus::kConverged, result.residuals.error() <= BarrierParameters().target_error);

    const auto& [x, y, s, z] = *result.point;
    std::vector<double> primal = form.rhs;
    for (std::int32_t row = 0; row < form.row_count(); ++row) primal[row] -= form.row_dot(row, x);
    std::vector<double> dual = form.cost;
    for (std::int32_t column = 0; column < form.column_count(); ++column) dual[column] -= form.column_dot(column, y);
    double dual_objective = dot(form.rhs, y);
    for (std::size_t at = 0; at < form.bounds.size(); ++at) {
      const auto& [column, sign, value] = form.bounds[at];
      EXPECT_GT(std::min(s[at], z[at]), 0);
      primal.push_back(sign * (x[column] - value) - s[at]);
      dual[column] -= sign * z[at];
      dual_objective += sign * value * z[at];
    }
    EXPECT_LT(largest_magnitude(primal), 1e-6);
    EXPECT_LT(largest_magnitude(dual), 1e-6);
    EXPECT_NEAR(dot(form.cost, x), dual_objective, 1e-6 * (1 + std::abs(dual_objective)));
  }
}

TEST(Barrier, FailsOnAnInfeasibleProblem) {
  StandardForm form{ScaledModel(solvable_lp(1, 20, 0.2))};
  form.bounds = {{0, 1, 1}, {0, -1, 0}};  // 1 <= x <= 0
  const BarrierResult result = solve(form);
  EXPECT_EQ(result.status, BarrierStatus::kFailed);
  EXPECT_GT(result.residuals.primal_infeasibility, 0.01);
}

TEST(Barrier, StopsAtALimitOrOnRequest) {
  const StandardForm form{ScaledModel(solvable_lp(1, 60, 0.08))};
  Control limited;
  limited.limits.iterations = 3;
  for (const BarrierResult& result :
       {solve(form, {}, limited), solve(form, {.should_stop = [](int done) { return done == 3; }})}) {
    EXPECT_EQ(result.status, BarrierStatus::kInterrupted);
    EXPECT_EQ(result.iterations, 3);
  }
}

TEST(Barrier, StopsBeforeItLaysOutTheFactor) {
  const StandardForm form{ScaledModel(solvable_lp(1, 60, 0.08))};
  const Control control;
  Budget budget(control);
  const KktAnalysis analysis = analysis_of(form, budget);
  budget.stop(StopReason::kInterrupt);
  EXPECT_THROW(KktSolver(form, analysis, panel_kernels_for("baseline"), 1, budget), Interrupted);
}

TEST(BarrierDeathTest, ANegativeSlackIsDetected) {
  if (!kChecksInvariants) GTEST_SKIP() << "assertions are off";
  const StandardForm form{ScaledModel(solvable_lp(1, 10, 0.3))};
  InteriorPoint point = solve(form).point.value();
  point.s[0] = -1;
  EXPECT_DEATH(point.check_invariants(form), "slack < 0");
}

}  // namespace
}  // namespace weir
