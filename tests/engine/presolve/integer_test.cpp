#include <algorithm>
#include <cmath>
#include <functional>

#include <gtest/gtest.h>

#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>

#include "core/random.hpp"
#include "engine/presolve/model.hpp"
#include "engine/presolve/presolve.hpp"
#include "engine/presolve/rules.hpp"
#include "tests/engine/presolve/reducible_problem.hpp"

namespace weir {
namespace {

constexpr double kTolerance = 1e-6;
constexpr std::uint64_t kSeeds = 300;

using Points = std::vector<std::vector<double>>;

/// The best point for each feasible choice of the integer columns.
struct Enumeration {
  Points points;
  std::vector<double> best_point;
  double best = kInfinity;  ///< minimised; minus infinity if the problem is unbounded
};

Enumeration enumerate(const ProblemArrays& problem) {
  Enumeration found;
  LpSolver lp(problem);
  const std::function<void(std::int32_t)> visit = [&](std::int32_t j) {
    while (j < problem.column_count() && !problem.is_integer(j)) ++j;
    const Status status = lp.solve_in_place();
    if (status == Status::kInfeasible) return;
    if (j < problem.column_count()) {
      for (auto value = std::lround(problem.column_lower[j]); value <= std::lround(problem.column_upper[j]); ++value) {
        lp.set_bounds(Col{j}, static_cast<double>(value), static_cast<double>(value));
        visit(j + 1);
      }
      lp.set_bounds(Col{j}, problem.column_lower[j], problem.column_upper[j]);
      return;
    }
    const auto& point = found.points.emplace_back(lp.values().begin(), lp.values().end());
    const double objective = status == Status::kUnbounded ? -kInfinity : minimised_objective(problem, point);
    if (objective < found.best) found.best_point = point;
    found.best = std::min(found.best, objective);
  };
  visit(0);
  return found;
}

bool same_objective(double first, double second) { return first == second || std::abs(first - second) < kTolerance; }

Presolved run(const ProblemArrays& problem, const PresolveSettings& settings) {
  const Control control;
  Budget budget(control);
  return presolve(problem, settings, budget);
}

void expect_tables_hold(const Presolved& presolved, const std::vector<double>& point) {
  const auto holds = [&](Literal member) { return (point[to_int(column_of(member))] > 0.5) == value_of(member); };
  for (const Clique clique : IndexRange<Clique>(presolved.cliques.clique_count())) {
    ASSERT_LE(std::ranges::count_if(presolved.cliques.literals(clique), holds), 1);
  }
  for (const Literal cause : IndexRange<Literal>(presolved.implications.list_count())) {
    for (const auto& [column, is_upper, value] : presolved.implications[cause]) {
      ASSERT_TRUE(!holds(cause) || (is_upper ? 1 : -1) * (point[to_int(column)] - value) < kTolerance);
    }
  }
}

void expect_equivalent(const ProblemArrays& problem, double optimum, const Presolved& presolved) {
  ASSERT_EQ(presolved.lost_optimum, "");
  if (presolved.status == PresolveStatus::kInfeasible) {
    ASSERT_EQ(optimum, kInfinity);
    return;
  }
  const Enumeration reduced = enumerate(presolved.reduced);
  ASSERT_PRED2(same_objective, reduced.best, optimum);
  const bool has_implied = std::ranges::count(presolved.implied_integer, 1) > 0;
  for (const std::vector<double>& point : reduced.points) {
    const std::vector<double> restored = presolved.restore(point);
    ASSERT_LT(violation(problem, restored), kTolerance);
    ASSERT_NEAR(minimised_objective(problem, restored), minimised_objective(presolved.reduced, point), kTolerance);
    const std::vector<double> image = presolved.reduce(restored);
    for (std::size_t j = 0; j < point.size(); ++j) ASSERT_NEAR(image[j], point[j], kTolerance);
    if (!has_implied) expect_tables_hold(presolved, point);
  }
  if (presolved.known_optimum.empty()) return;
  ASSERT_LT(violation(presolved.reduced, presolved.known_optimum), kTolerance);
  ASSERT_NEAR(minimised_objective(presolved.reduced, presolved.known_optimum), optimum, kTolerance);
  expect_tables_hold(presolved, presolved.known_optimum);
}

/// Columns in a row with a big M, some of which other rows want high.
void add_aggregated_big_m(Problem& problem, Random& random) {
  Expression all;
  for (int gate = 0; gate < 2; ++gate) {
    Expression sum;
    for (int k = 0; k < 2; ++k) {
      const Variable column = random.chance(0.5) ? problem.add_binary() : problem.add_variable({}, 0, 2);
      problem.set_cost(column.column, random.between(-2, 1));
      sum += random.between(1, 2) * column;
      all += random.between(0, 2) * column;
    }
    const Variable open = problem.add_binary();
    problem.set_cost(open.column, random.between(-1, 5));
    problem.add_row(sum <= random.between(3, 9) * (random.chance(0.5) ? Expression(open) : 1 - open) + random.below(2));
  }
  problem.add_row(all >= random.between(0, 4));
}

void add_continuous_knapsack(Problem& problem, Random& random) {
  Expression sum;
  for (int k = 0; k < 6; ++k) {
    const Variable column = k < 2 ? problem.add_binary() : problem.add_variable({}, random.between(-1, 0), 2);
    problem.set_cost(column.column, random.between(-9, 9));
    sum += random.between(1, 4) * (random.chance(0.3) ? -1 : 1) * column;
  }
  problem.add_row(random.chance(0.5) ? sum <= random.between(0, 9) : sum >= random.between(0, 9));
}

/// Rows over pairs of continuous columns. Equal signs can close an odd cycle, whose vertices are halves.
void add_pairs(Problem& problem, Random& random) {
  const Variable integer = problem.add_integer({}, 0, 2);
  for (int k = 0; k < 3; ++k) problem.set_cost(problem.add_variable({}, 0, 3).column, random.between(-3, 1));
  for (int k = 0; k < 3; ++k) {
    const double sign = random.chance(0.6) ? 1 : -1;
    problem.add_row(Variable{Col{1 + k}} + sign * Variable{Col{1 + (k + 1) % 3}} + random.between(-1, 1) * integer <=
                    random.between(1, 3) + (random.chance(0.1) ? 0.5 : 0));
  }
}

void add_partitions(Problem& problem, Random& random) {
  std::vector<Variable> columns;
  for (int k = 0; k < 8; ++k)
    problem.set_cost(columns.emplace_back(problem.add_binary()).column, random.between(-3, 3));
  for (int row = 0; row < 4; ++row) {
    random.shuffle(columns);
    problem.add_row(columns[0] + columns[1] + columns[2] + random.below(3) * columns[3] == random.between(1, 2));
  }
}

ProblemArrays small_mip(std::uint64_t seed) {
  if (seed % 50 == 49) {
    Random random(seed);
    Problem problem;
    add_continuous_knapsack(problem, random);
    return problem.arrays();
  }
  return reducible_problem(seed, 3 + static_cast<std::int32_t>(seed % 5), seed % 3 == 0 ? 1 : 0.6);
}

TEST(IntegerPresolve, EachRuleAloneAndAllTogetherKeepTheOptimum) {
  Statistics applied;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const ProblemArrays problem = small_mip(seed);
    const Enumeration original = enumerate(problem);
    for (PresolveSettings& settings : each_rule_and_all(true)) {
      if (std::isfinite(original.best) && seed % 2 == 0) settings.known_optimum = original.best_point;
      const Presolved presolved = run(problem, settings);
      if (presolved.statistics.entries().empty() && seed % 10 != 0) continue;
      ASSERT_NO_FATAL_FAILURE(expect_equivalent(problem, original.best, presolved))
          << "seed " << seed << ", rules " << settings.rules;
      for (const auto& entry : presolved.statistics.entries()) applied.add(entry.name, 1);
    }
  }
  EXPECT_EQ(applied.entries().size(), reduction::kRules.size()) << "a rule never applied";
}

TEST(IntegerPresolve, RulesKeepTheOptimumOfTheStructuresThatTheyAreMadeFor) {
  for (const auto& [rule, add_structure] :
       {std::pair{"dual_substitution", &add_aggregated_big_m}, std::pair{"stuffing", &add_continuous_knapsack},
        std::pair{"unimodular_blocks", &add_pairs}, std::pair{"enumeration", &add_partitions}}) {
    int applied = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      SCOPED_TRACE(::testing::Message() << rule << ", seed " << seed);
      Random random(seed);
      Problem problem;
      add_structure(problem, random);
      const double optimum = enumerate(problem.arrays()).best;
      Presolved presolved = run(problem.arrays(), only_rule(rule));
      ASSERT_NO_FATAL_FAILURE(expect_equivalent(problem.arrays(), optimum, presolved));
      applied += presolved.statistics.entries().empty() ? 0 : 1;
      if (std::ranges::count(presolved.implied_integer, 1) == 0) continue;
      for (std::size_t j = 0; j < presolved.implied_integer.size(); ++j) {
        if (presolved.implied_integer[j] != 0) presolved.reduced.types[j] = VariableType::kInteger;
      }
      ASSERT_PRED2(same_objective, enumerate(presolved.reduced).best, optimum);
    }
    EXPECT_GT(applied, 15) << rule;
  }
}

TEST(IntegerPresolve, RandomSetsOfRulesKeepTheOptimum) {
  Random random;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const ProblemArrays problem = reducible_problem(seed, 9, 0.75);
    PresolveSettings settings;
    settings.rules &= random.bits() | random.bits();
    if (random.chance(0.3)) settings.effort = PresolveEffort::kQuick;
    ASSERT_NO_FATAL_FAILURE(expect_equivalent(problem, enumerate(problem).best, run(problem, settings)))
        << "seed " << seed;
  }
}

/// Narrows a column, as a constraint that presolve has not seen would.
void narrow(ProblemArrays& problem, std::int32_t j, double lower, double upper) {
  problem.column_lower[j] = std::max(problem.column_lower[j], lower);
  problem.column_upper[j] = std::min(problem.column_upper[j], upper);
}

TEST(IntegerPresolve, LockedColumnsKeepEveryFeasibleValue) {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    ProblemArrays problem = small_mip(seed);
    std::vector<ColumnAccess> access(problem.column_count(), ColumnAccess::kFree);
    access[0] = access[1] = ColumnAccess::kLocked;
    access[2] = ColumnAccess::kKept;
    PresolveSettings settings;
    settings.access = access;
    Presolved presolved = run(problem, settings);
    if (presolved.status == PresolveStatus::kInfeasible) continue;
    Random random(seed);
    const std::vector<double> fixed = presolved.restore(std::vector<double>(presolved.reduced.column_count(), 0.25));
    bool excluded = false;
    for (const std::int32_t j : {0, 1, 2}) {
      const Col place = presolved.reduced_column[Col{j}];
      ASSERT_TRUE(place == kNo<Col> || fixed[j] == 0.25) << "seed " << seed;
      if (access[j] == ColumnAccess::kKept) continue;
      const double value = random.between(0, 1) + (problem.is_integer(j) ? 0 : 0.5);
      narrow(problem, j, value, value);
      if (place != kNo<Col>) narrow(presolved.reduced, to_int(place), value, value);
      excluded = excluded || (place == kNo<Col> && fixed[j] != value);
    }
    ASSERT_PRED2(same_objective, excluded ? kInfinity : enumerate(presolved.reduced).best, enumerate(problem).best)
        << "seed " << seed;
  }
}

TEST(IntegerPresolve, ARewrittenRowHasTheSameValueAtEveryPoint) {
  int rewritten = 0;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const Presolved presolved = run(reducible_problem(seed, 9, 0.7), {});
    std::vector<Col> columns{Col{0}, Col{1}, Col{2}};
    std::vector<double> coefficients{1, -2, 3};
    double constant = 0;
    if (presolved.status == PresolveStatus::kInfeasible || !presolved.reduce_row(columns, coefficients, constant))
      continue;
    ++rewritten;
    for (const std::vector<double>& point : enumerate(presolved.reduced).points) {
      double value = constant;
      for (std::size_t k = 0; k < columns.size(); ++k) value += coefficients[k] * point[to_int(columns[k])];
      const std::vector<double> restored = presolved.restore(point);
      ASSERT_NEAR(value, restored[0] - 2 * restored[1] + 3 * restored[2], kTolerance) << "seed " << seed;
    }
  }
  EXPECT_GT(rewritten, 100);
}

TEST(IntegerPresolve, MergesATriangleOfConflictsIntoOneRow) {
  const ProblemArrays problem{.cost = {-1, -1, -1},
                              .column_lower = {0, 0, 0},
                              .column_upper = {1, 1, 1},
                              .types = std::vector(3, VariableType::kInteger),
                              .row_lower = {-kInfinity, -kInfinity, -kInfinity},
                              .row_upper = {1, 1, 1},
                              .matrix = {{0, 2, 4, 6}, {0, 1, 0, 2, 1, 2}, {1, 1, 1, 1, 1, 1}}};
  const Presolved presolved = run(problem, only_rule("cliques"));
  EXPECT_EQ(presolved.reduced.row_upper, std::vector{1.0});
  EXPECT_EQ(presolved.reduced.matrix.values, std::vector(3, 1.0));
  EXPECT_TRUE(presolved.cliques.conflict(literal(Col{1}, true), literal(Col{2}, true)));
  EXPECT_FALSE(presolved.cliques.conflict(literal(Col{1}, true), literal(Col{2}, false)));
}

/// Equations sum x = 2 y + b over a few binaries x, each with its own integer y.
ProblemArrays parity_problem(std::uint64_t seed) {
  constexpr std::int32_t kBinaries = 6;
  Random random(seed);
  const std::int32_t rows = random.between(3, 6);
  ProblemArrays problem;
  for (std::int32_t j = 0; j < kBinaries + rows; ++j) {
    for (std::int32_t i = 0; i < rows; ++i) {
      if (j < kBinaries ? random.chance(0.4) : i != j - kBinaries) continue;
      problem.matrix.indices.push_back(i);
      problem.matrix.values.push_back(j < kBinaries ? 1 : -2);
    }
    problem.matrix.starts.push_back(problem.matrix.entry_count());
    problem.cost.push_back(random.between(-3, 3));
    problem.column_lower.push_back(0);
    problem.column_upper.push_back(j > 0 && j < kBinaries ? 1 : 3);
    problem.types.push_back(VariableType::kInteger);
  }
  for (std::int32_t i = 0; i < rows; ++i) problem.row_lower.push_back(random.between(-1, 1));
  problem.row_upper = problem.row_lower;
  return problem;
}

TEST(IntegerPresolve, ParityKeepsTheOptimumAndFindsContradictions) {
  Statistics sums;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const ProblemArrays problem = parity_problem(seed);
    const Enumeration original = enumerate(problem);
    PresolveSettings settings;
    if (seed % 3 != 0) settings = only_rule("parity");
    settings.known_optimum = original.best_point;
    const Presolved presolved = run(problem, settings);
    ASSERT_NO_FATAL_FAILURE(expect_equivalent(problem, original.best, presolved)) << "seed " << seed;
    sums.add("reductions", presolved.statistics["presolve.parity"]);
    sums.add("contradictions", presolved.status == PresolveStatus::kInfeasible ? 1 : 0);
  }
  EXPECT_GT(sums["reductions"], 100);
  EXPECT_GT(sums["contradictions"], 10);
}

/// Each solution of the added row narrows the general integers, but need not fix them.
TEST(IntegerPresolve, EnumerationMergesNoColumnThatItHasOnlyNarrowed) {
  double reductions = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Problem problem(parity_problem(seed));
    problem.add_row(Variable{Col{1}} + Variable{Col{2}} + Variable{Col{3}} == static_cast<double>(1 + seed % 2));
    problem.set_bounds(Col{0}, 0, 1);
    const Presolved presolved = run(problem.arrays(), only_rule("enumeration"));
    ASSERT_NO_FATAL_FAILURE(expect_equivalent(problem.arrays(), enumerate(problem.arrays()).best, presolved)) << seed;
    reductions += presolved.statistics["presolve.enumeration"];
  }
  EXPECT_GT(reductions, 50);
}

/// The work of one rule, and its reductions.
std::pair<std::int64_t, double> effort_of(const std::string& rule, const Problem& problem) {
  const Control control;
  Budget budget(control);
  const Presolved presolved = presolve(problem.arrays(), only_rule(rule), budget);
  return {budget.work(), presolved.statistics["presolve." + rule]};
}

/// Each pass has the work for only some of the rows, and those that come first give nothing.
TEST(IntegerPresolve, EnumerationGoesOnWhereItsLastPassEnded) {
  constexpr int kBarrenRows = 30;
  Problem problem;
  for (int row = 0; row < kBarrenRows; ++row)
    problem.add_row(problem.add_binary() + problem.add_binary() + problem.add_binary() == 1);
  const Variable covered = problem.add_binary();
  Expression choice;
  for (int j = 0; j < 4; ++j) {
    const Variable chosen = problem.add_binary();
    problem.add_row(chosen <= covered);
    choice += chosen;
  }
  problem.add_row(choice == 1);

  const Control control;
  Budget budget(control);
  const PresolveSettings settings;
  reduction::Model model(problem.arrays(), settings, budget);
  int passes = 0;
  for (; passes < kBarrenRows && model[covered.column].bounds.lower == 0; ++passes) reduction::enumeration(model);
  EXPECT_GT(passes, 1);
  EXPECT_EQ(model[covered.column].bounds.lower, 1);
}

TEST(IntegerPresolve, DualSubstitutionInALongRowTakesLinearWork) {
  constexpr std::int32_t kLength = 4000;
  Problem problem;
  Expression sum;
  for (std::int32_t j = 0; j < kLength; ++j) {
    const Variable follower = problem.add_binary(), other = problem.add_binary();
    problem.set_cost(other, 1);
    problem.add_row(follower + other >= 1);
    sum += follower;
  }
  const Variable opened = problem.add_binary();
  problem.set_cost(opened, 10);
  problem.add_row(sum <= kLength * opened);
  const auto [work, reductions] = effort_of("dual_substitution", problem);
  EXPECT_GE(reductions, kLength);
  EXPECT_LT(work, 500 * kLength);
}

TEST(IntegerPresolve, ALongColumnIsNotComparedWithAllOfALongRow) {
  constexpr std::int32_t kLength = 8000;
  Problem problem;
  const Variable everywhere = problem.add_integer({}, 0, kInfinity);
  Expression sum = everywhere;
  for (std::int32_t j = 0; j < kLength; ++j) {
    const Variable own = problem.add_binary();
    problem.add_row(everywhere + 2 * own >= 2);
    sum += own;
  }
  problem.add_row(sum <= kLength);
  EXPECT_LT(effort_of("dominated_columns", problem).first, kLength * kLength / 4);
}

TEST(IntegerPresolve, ABigCoefficientDoesNotLeakThroughRounding) {
  // 1e7 y >= 1 needs y = 1, although 1e-7 is within the integrality tolerance of 0.
  const ProblemArrays problem{.cost = {1},
                              .column_lower = {0},
                              .column_upper = {1},
                              .types = {VariableType::kInteger},
                              .row_lower = {1},
                              .row_upper = {kInfinity},
                              .matrix = {{0, 1}, {0}, {1e7}}};
  for (const PresolveSettings& settings : each_rule_and_all(true)) {
    const Presolved presolved = run(problem, settings);
    const std::vector<double>& cheapest = presolved.reduced.column_lower;
    EXPECT_TRUE(violation(presolved.reduced, cheapest) > kTolerance || presolved.restore(cheapest)[0] == 1)
        << "rules " << settings.rules;
  }
}

}  // namespace
}  // namespace weir
