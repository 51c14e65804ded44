#include <cmath>
#include <stop_token>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/benders.hpp>
#include <weir/check.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>

#include "core/random.hpp"
#include "engine/benders/scenarios.hpp"
#include "engine/benders/solve.hpp"
#include "tests/support/input_error.hpp"

namespace weir {
namespace {

using ::testing::HasSubstr;
using testing::input_error_of;

enum class Integers : std::uint8_t { kNone, kFirstStage, kBothStages };

Constraint random_row(Random& random, Expression sum) {
  const double side = random.between(-6, 9);
  switch (random.below(7)) {
    case 0: return {std::move(sum), side, side};
    case 1: return {std::move(sum), side - 6, side + 3};
    case 2:
    case 3: return {std::move(sum), side - 5, kInfinity};
    default: return {std::move(sum), -kInfinity, side + 4};
  }
}

void add_random_scenarios(Random& random, std::span<const Variable> second, TwoStageProblem& plan) {
  const ProblemArrays& core = plan.core.arrays();
  const std::int32_t count = random.between(1, 9);
  for (std::int32_t number = 1; number <= count; ++number) {
    Scenario& scenario = plan.add_scenario(2.0 * number / count / (count + 1));
    for (std::int32_t change = random.below(5); change > 0; --change) {
      const std::int32_t row = random.between(1, core.row_count() - 1);
      const Col column = second[random.below(count_of(second))];
      const double shift = random.between(-3, 3);
      switch (random.below(6)) {
        case 0: scenario.set_cost(column, random.between(-4, 6)); break;
        case 1: scenario.set_bounds(column, -random.below(2), random.between(1, 5)); break;
        case 2: scenario.set_coefficient(Row{row}, Col{random.below(core.column_count())}, shift); break;
        default: scenario.set_bounds(Row{row}, core.row_lower[row] + shift, core.row_upper[row] + shift);
      }
    }
  }
}

/// Many have infeasible subproblems, and some are infeasible or unbounded.
TwoStageProblem random_plan(std::uint64_t seed, Integers integers) {
  Random random(seed);
  TwoStageProblem plan;
  Problem& core = plan.core;
  const auto upper = [&] {
    return integers == Integers::kNone && random.chance(0.3) ? kInfinity : random.between(1, 8);
  };
  std::vector<Variable> first;
  std::vector<Variable> second;
  for (std::int32_t count = random.between(2, 5); count > 0; --count) {
    const bool is_binary =
        integers == Integers::kBothStages || (integers == Integers::kFirstStage && random.chance(0.6));
    const bool is_integer = integers == Integers::kFirstStage && (first.empty() || random.chance(0.5));
    first.push_back(is_binary    ? core.add_binary()
                    : is_integer ? core.add_integer({}, -1, 4)
                                 : core.add_variable({}, 0, upper()));
    plan.first_stage.push_back(first.back());
    for (std::int32_t more = random.between(1, 2); more > 0; --more) {
      const bool is_whole = integers == Integers::kBothStages && random.chance(0.7);
      second.push_back(is_whole ? core.add_integer({}, 0, upper()) : core.add_variable({}, -random.below(2), upper()));
    }
  }
  const auto sum_of = [&](std::span<const Variable> columns, double density) {
    Expression sum;
    for (const Variable column : columns) sum += (random.chance(density) ? random.between(-4, 5) : 0) * column;
    return sum;
  };
  core.add_row(sum_of(first, 0.8) <= 6);
  for (std::int32_t count = random.between(2, 5); count > 0; --count) {
    const Expression link =
        random.chance(0.5) ? sum_of(first, 0.5) : random.between(-9, 9) * first[count % first.size()];
    core.add_row(random_row(random, link + sum_of(second, 0.6)));
  }
  const Expression objective = sum_of(first, 0.9) + sum_of(second, 0.9) + 3;
  random.chance(0.5) ? core.minimize(objective) : core.maximize(objective);
  add_random_scenarios(random, second, plan);
  return plan;
}

/// The extensive form by other code: every scenario copies all rows and columns, and rows tie the first stages.
Problem compact_model(const TwoStageProblem& plan) {
  Problem whole;
  whole.set_sense(plan.core.arrays().sense);
  whole.set_offset(plan.core.arrays().offset);
  for (const Scenario& scenario : plan.scenarios) {
    ProblemArrays own = plan.core.arrays();
    std::vector dense(own.row_count(), std::vector<double>(own.column_count()));
    for (std::int32_t j = 0; j < own.column_count(); ++j) {
      for (std::int32_t k = own.matrix.starts[j]; k < own.matrix.starts[j + 1]; ++k) {
        dense[own.matrix.indices[k]][j] = own.matrix.values[k];
      }
    }
    for (const auto& [kind, row, column, value] : scenario.changes) {
      using Kind = Scenario::Change::Kind;
      if (kind == Kind::kRowLower) own.row_lower[to_int(row)] = value;
      if (kind == Kind::kRowUpper) own.row_upper[to_int(row)] = value;
      if (kind == Kind::kColumnLower) own.column_lower[to_int(column)] = value;
      if (kind == Kind::kColumnUpper) own.column_upper[to_int(column)] = value;
      if (kind == Kind::kCost) own.cost[to_int(column)] = value;
      if (kind == Kind::kCoefficient) dense[to_int(row)][to_int(column)] = value;
    }
    std::vector<Col> columns;
    for (std::int32_t j = 0; j < own.column_count(); ++j) {
      columns.push_back(whole.add_column(scenario.probability * own.cost[j], own.column_lower[j], own.column_upper[j]));
      if (own.is_integer(j)) whole.set_type(columns.back(), VariableType::kInteger);
    }
    for (std::int32_t i = 0; i < own.row_count(); ++i)
      whole.add_row(own.row_lower[i], own.row_upper[i], columns, dense[i]);
    for (const Col column : plan.first_stage) whole.add_row(Variable{columns[to_int(column)]} - Variable{column} == 0);
  }
  return whole;
}

Options varied_options(std::uint64_t seed) {
  Options options;
  options.set("gap", 0).set("benders.groups", seed % 4).set("benders.batches", seed % 3 > 0);
  return options.set("benders.in_out", seed % 5 > 0 ? 0.5 : 1).set("threads", 1 + seed % 2);
}

struct Tally {
  std::int32_t optimal = 0;
  std::int32_t infeasible = 0;
  std::int32_t with_feasibility_cuts = 0;
  std::int32_t with_integer_cuts = 0;
};

void expect_agreement(const Problem& whole, const BendersResult& found, const Outcome& expected) {
  ASSERT_EQ(found.status, expected.status);
  EXPECT_EQ(check(whole, found).fault, "");
  if (found.status != Status::kOptimal) return;
  EXPECT_EQ(found.method, "benders");
  const double tolerance = 1e-5 * (1 + std::abs(*expected.objective));
  EXPECT_NEAR(*found.objective, *expected.objective, tolerance);
  EXPECT_NEAR(*found.bound, *expected.objective, tolerance);
}

Tally compare_with_compact_models(Integers integers, std::uint64_t count) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    const TwoStageProblem plan = random_plan(seed, integers);
    const Problem compact = compact_model(plan);
    const Outcome expected =
        integers == Integers::kNone ? Outcome(solve_lp(compact)) : Outcome(solve_mip(compact, Options().set("gap", 0)));
    const Problem whole = plan.extensive_form();
    const BendersResult found = solve_benders(plan, varied_options(seed));
    expect_agreement(whole, found, expected);
    if (const std::optional<Blocks> blocks = find_blocks(whole)) {
      expect_agreement(whole, solve_benders(whole, *blocks, varied_options(seed + 1)), expected);
    }
    tally.optimal += found.status == Status::kOptimal ? 1 : 0;
    tally.infeasible += found.status == Status::kInfeasible && found.method == "benders" ? 1 : 0;
    tally.with_feasibility_cuts += found.has_solution() && found.statistics["feasibility_cuts"] > 0 ? 1 : 0;
    tally.with_integer_cuts += found.statistics["integer_cuts"] > 0 ? 1 : 0;
  }
  return tally;
}

TEST(Benders, AgreesWithTheCompactLp) {
  const Tally tally = compare_with_compact_models(Integers::kNone, 400);
  EXPECT_GT(tally.optimal, 100);
  EXPECT_GT(tally.infeasible, 10);
  EXPECT_GT(tally.with_feasibility_cuts, 20);
}

TEST(Benders, AgreesWithTheCompactMip) {
  const Tally tally = compare_with_compact_models(Integers::kFirstStage, 200);
  EXPECT_GT(tally.optimal, 50);
  EXPECT_GT(tally.infeasible, 5);
  EXPECT_GT(tally.with_feasibility_cuts, 10);
}

TEST(Benders, AgreesWithTheCompactMipUnderIntegerRecourse) {
  const Tally tally = compare_with_compact_models(Integers::kBothStages, 150);
  EXPECT_GT(tally.optimal, 40);
  EXPECT_GT(tally.infeasible, 5);
  EXPECT_GT(tally.with_integer_cuts, 20);
}

/// Open sites, then serve random demands from them, or pay a penalty.
TwoStageProblem facility_plan(std::uint64_t seed, std::int32_t sites, std::int32_t clients, std::int32_t scenarios) {
  Random random(seed);
  TwoStageProblem plan;
  Problem& core = plan.core;
  std::vector<Expression> served(clients);
  Expression cost;
  for (std::int32_t site = 0; site < sites; ++site) {
    const Variable open = core.add_binary();
    plan.first_stage.push_back(open);
    cost += random.between(10, 30) * open;
    Expression load;
    for (Expression& sum : served) {
      const Variable share = core.add_variable({}, 0, 1);
      cost += random.between(1, 20) * share;
      load += random.between(1, 4) * share;
      sum += share;
    }
    core.add_row(load <= 2 * clients * open);
  }
  for (Expression& sum : served) {
    const Variable unserved = core.add_variable();
    cost += 40 * unserved;
    core.add_row(sum + unserved == 1);
  }
  core.minimize(cost);
  for (std::int32_t number = 0; number < scenarios; ++number) {
    Scenario& scenario = plan.add_scenario(1.0 / scenarios);
    for (std::int32_t client = 0; client < clients; ++client) {
      if (random.chance(0.4)) scenario.set_bounds(Row{sites + client}, 0, 0);
    }
  }
  return plan;
}

TEST(Benders, LiftedCutsKeepTheOptimumAndSaveSubproblems) {
  double lifted_solves = 0;
  double plain_solves = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const TwoStageProblem plan = facility_plan(seed, 7, 12, 4);
    const Options exact = Options().set("gap", 0);
    const BendersResult lifted = solve_benders(plan, exact);
    expect_agreement(plan.extensive_form(), lifted, solve_mip(compact_model(plan), exact));
    lifted_solves += lifted.statistics["subproblems"];
    plain_solves += solve_benders(plan, Options(exact).set("benders.lifting", false)).statistics["subproblems"];
  }
  EXPECT_LT(lifted_solves, plain_solves);
}

TEST(Benders, RepeatsOnThreads) {
  const TwoStageProblem plan = facility_plan(1, 5, 10, 300);
  for (const bool relax : {true, false}) {
    const Options options = Options().set("threads", 3).set("relax", relax);
    const BendersResult once = solve_benders(plan, options);
    const BendersResult again = solve_benders(plan, options);
    EXPECT_EQ(once.status, Status::kOptimal);
    EXPECT_EQ(once.values, again.values);
    EXPECT_EQ(once.statistics["work"], again.statistics["work"]);
  }
}

TEST(Benders, LeavesValidBoundsAtEveryLimit) {
  TwoStageProblem plan = facility_plan(2, 5, 8, 30);
  plan.core.set_type(Col{1}, VariableType::kInteger);
  for (const bool relax : {true, false}) {
    const Options options = Options().set("relax", relax).set("gap", 0);
    const BendersResult full = solve_benders(plan, options);
    for (const double share : {0.0, 0.1, 0.2, 0.3, 0.5}) {
      const auto work = static_cast<std::int64_t>(share * full.statistics["work"]);
      const BendersResult part = solve_benders(plan, options, {.limits = {.work = work}});
      EXPECT_EQ(part.stop_reason, StopReason::kWork) << share;
      EXPECT_LE(part.bound.value_or(-kInfinity), *full.objective + 1e-6);
      EXPECT_GE(part.objective.value_or(kInfinity), *full.objective - 1e-4);
    }
  }
  std::stop_source stop;
  stop.request_stop();
  EXPECT_EQ(solve_benders(plan, {}, {.stop = stop.get_token()}).stop_reason, StopReason::kInterrupt);
  EXPECT_EQ(solve_benders(plan, {}, {.limits = {.iterations = 2}}).stop_reason, StopReason::kIterations);
  EXPECT_EQ(solve_benders(plan, {}, {.limits = {.memory = 20'000}}).stop_reason, StopReason::kMemory);
}

TEST(Benders, KeepsToTheWorkLimitWithinAPassOverTheScenarios) {
  const TwoStageProblem plan = facility_plan(2, 5, 8, 400);
  const benders::Decomposition parts = benders::Stages(plan).decompose();
  const std::vector<double> all_open(plan.first_stage.size(), 1);
  const auto work_within = [&](std::int64_t limit, Status expected) {
    const Control control{.limits = {.work = limit}};
    Budget budget(control);
    EXPECT_EQ(benders::solve_recourse(parts, all_open, Options().set("threads", 2), budget, nullptr).status, expected);
    return budget.work();
  };
  const std::int64_t full = work_within(kUnlimited, Status::kOptimal);
  EXPECT_EQ(work_within(full + 1, Status::kOptimal), full);
  EXPECT_LT(work_within(full / 5, Status::kUnknown), full / 4);
}

TEST(Benders, SolvesWholeIfIntegerRecourseHasNoBinaryFirstStage) {
  TwoStageProblem plan = facility_plan(3, 3, 4, 3);
  plan.core.set_type(Col{0}, VariableType::kContinuous);
  plan.core.set_type(Col{1}, VariableType::kInteger);
  std::string warning;
  const auto log = [&](LogLevel level, std::string_view line) { warning += level == LogLevel::kWarning ? line : ""; };
  const BendersResult result = solve_benders(plan, {}, {.log = log});
  EXPECT_THAT(warning, HasSubstr("needs a binary first stage"));
  EXPECT_EQ(result.method, "branch-and-cut");
  EXPECT_NEAR(*result.objective, *solve_mip(compact_model(plan)).objective, 1e-2);
}

TEST(Blocks, AreTheScenariosOfAnExtensiveForm) {
  const Problem whole = facility_plan(4, 4, 6, 12).extensive_form();
  const Blocks blocks = find_blocks(whole).value();
  for (const Col column : blocks.indices()) {
    EXPECT_EQ(blocks[column], to_int(column) < 4 ? 0 : 1 + (to_int(column) - 4) / 30);
  }
}

TEST(Blocks, AutoTakesManyScenariosAndLeavesFew) {
  const Options options = Options().set("relax", true);
  Control control;
  const Problem many = facility_plan(5, 5, 20, 120).extensive_form();
  const BendersResult found = benders::solve_if_faster(many, options, control, nullptr).value();
  expect_agreement(many, found, solve_lp(many, options));
  EXPECT_FALSE(benders::solve_if_faster(facility_plan(5, 20, 60, 10).extensive_form(), options, control, nullptr));
  EXPECT_FALSE(benders::solve_if_faster(many, Options(options).set("expert.benders.auto_work", 1), control, nullptr));
}

TEST(Benders, RefusesBadInput) {
  const TwoStageProblem good = facility_plan(6, 2, 2, 2);
  const auto error_after = [&](const auto& change) {
    TwoStageProblem plan = good;
    change(plan);
    return input_error_of([&] { solve_benders(plan); });
  };
  EXPECT_THAT(error_after([](auto& plan) { plan.add_scenario(0.5); }), HasSubstr("add up to 1.5"));
  EXPECT_THAT(error_after([](auto& plan) { plan.add_scenario(0).set_cost(Col{0}, 1); }),
              HasSubstr("scenarios[2]: the cost and the bounds of the first-stage column 'x0'"));
  EXPECT_THAT(error_after([](auto& plan) { plan.scenarios[1].set_bounds(Row{9}, 0, 1); }), HasSubstr("row 9"));
  EXPECT_THAT(error_after([](auto& plan) { plan.first_stage.push_back(Col{99}); }), HasSubstr("column 99"));
  const Problem whole = good.extensive_form();
  Blocks blocks(whole.column_count(), 1);
  blocks[Col{2}] = 2;
  EXPECT_THAT(input_error_of([&] { solve_benders(whole, blocks); }), HasSubstr("has columns of the blocks 1 and 2"));
  EXPECT_THAT(input_error_of([&] { solve_benders(whole, Blocks(3)); }), HasSubstr("there are 3 for"));
}

}  // namespace
}  // namespace weir
