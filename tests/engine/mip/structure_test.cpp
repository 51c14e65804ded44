// Disjunctions, symmetry and independent components, each against a search that does not know of them.

#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include <gtest/gtest.h>

#include <weir/check.hpp>

#include "core/random.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

Options without_help() {
  return Options().set("gap", 0).set("presolve", "off").set("cuts", "off").set("heuristics", "off");
}

Expression random_sum(const Problem& problem, Random& random) {
  Expression sum;
  for (int terms = random.between(1, 4); terms > 0; --terms) {
    sum += random.between(-4, 4) * Variable{Col{random.below(problem.column_count())}};
  }
  return sum;
}

Constraint random_constraint(const Problem& problem, Random& random) {
  const double limit = random.between(-3, 12);
  return between(random.chance(0.3) ? limit - random.between(0, 5) : -kInfinity, random_sum(problem, random), limit);
}

/// Half of the continuous columns lack a bound, so that no M exists.
Problem disjunctive_problem(std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  std::vector<Col> columns;
  for (int k = 0; k < 5; ++k) {
    const double sign = random.chance(0.2) ? -1 : 1;
    const bool integer = k == 0 && random.chance(0.5);
    const double near = random.chance(0.6) ? 0 : random.between(-2, 3);
    const double far = !integer && random.chance(0.5) ? kInfinity : near + random.between(1, 3);
    const auto [lower, upper] = std::minmax({sign * near, sign * far});
    columns.push_back(integer ? problem.add_integer({}, lower, upper) : problem.add_variable({}, lower, upper));
    if (near > 0) problem.make_semi_continuous(columns.back());
    problem.set_cost(columns.back(), sign * random.between(-5, 3));
  }
  for (int k = random.between(0, 2); k > 0; --k) {
    const Variable binary = problem.add_binary();
    problem.set_cost(binary, random.between(-6, 6));
    for (int rows = random.between(1, 2); rows > 0; --rows) {
      problem.add_indicator({binary, random.chance(0.5), random_constraint(problem, random)});
    }
  }
  for (int k = random.between(0, 2); k > 0; --k) {
    SpecialOrderedSet set{.kind = random.between(1, 2)};
    random.shuffle(columns);
    for (int member = random.between(1, 5); member > 0; --member)
      set.members.push_back({columns[member - 1], 1.0 * member});
    problem.add_sos(set);
  }
  for (int k = random.between(1, 4); k > 0; --k) problem.add_row(random_constraint(problem, random));
  return problem;
}

/// For each disjunction, the rows of each of its cases.
std::vector<std::vector<std::vector<Constraint>>> cases_of(const Problem& problem) {
  std::vector<std::vector<std::vector<Constraint>>> all;
  for (const auto [column, lower, upper] : problem.semi_continuous()) {
    all.push_back({{Variable{column} == 0}, {between(lower, Variable{column}, upper)}});
  }
  for (const auto& [binary, value, constraint, name] : problem.indicators()) {
    all.push_back({{Variable{binary} == (value ? 0 : 1)}, {Variable{binary} == (value ? 1 : 0), constraint}});
  }
  for (const SpecialOrderedSet& set : problem.sos()) {
    auto& windows = all.emplace_back(std::max(1, count_of(set.members) - set.kind + 1));
    for (std::int32_t start = 0; start < count_of(windows); ++start) {
      for (std::int32_t k = 0; k < count_of(set.members); ++k) {
        if (k < start || k >= start + set.kind) windows[start].push_back(Variable{set.members[k].column} == 0);
      }
    }
  }
  return all;
}

Truth enumerate_cases(const Problem& linear, std::span<const std::vector<std::vector<Constraint>>> disjunctions) {
  Truth best = enumerate(linear);
  if (disjunctions.empty() || best.status == Status::kInfeasible) return best;
  best = {};
  for (const std::vector<Constraint>& rows : disjunctions.front()) {
    Problem narrowed = linear;
    for (const Constraint& row : rows) narrowed.add_row(row);
    const Truth truth = enumerate_cases(narrowed, disjunctions.subspan(1));
    if (truth.status == Status::kUnbounded) return truth;
    if (truth.status == Status::kOptimal && (best.status != Status::kOptimal || truth.objective < best.objective)) {
      best = truth;
    }
  }
  return best;
}

TEST(Disjunctions, AgreeWithEnumerationAsRowsAndByBranching) {
  Statistics verdicts;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Problem problem = disjunctive_problem(seed);
    const Truth truth = enumerate_cases(Problem(problem.arrays()), cases_of(problem));
    verdicts.add(to_string(truth.status), 1);
    for (Options options : {Options().set("gap", 0), without_help()}) {
      for (const auto& [as_rows, sos_members] : {std::pair{"on", 1000}, {"on", 0}, {"off", 1000}}) {
        MipSolver solver(problem,
                         options.set("mip.disjunction_rows", as_rows).set("expert.mip.sos_members", sos_members));
        if (truth.status == Status::kOptimal) solver.set_known_optimum(truth.values);
        ASSERT_NO_FATAL_FAILURE(expect_truth(problem, solver.solve(), truth));
      }
    }
  }
  for (const char* status : {"optimal", "infeasible", "unbounded"}) EXPECT_GT(verdicts[status], 10) << status;
}

TEST(Disjunctions, HoldAtValuesBeyondAnyGuessedM) {
  Problem problem;
  const Variable x = problem.add_variable("x", 3e11, kInfinity);
  const Variable y = problem.add_variable("y");
  const Variable open = problem.add_binary("open");
  problem.make_semi_continuous(x);
  problem.add_indicator({open, false, y <= 0});
  problem.add_sos({.kind = 1, .members = {{x, 1}, {y, 2}}});
  problem.add_row(x + y >= 2e11);
  problem.minimize(1e-9 * x + 1e-9 * y + 50 * open);
  expect_truth(problem, MipSolver(problem).solve(), {Status::kOptimal, 250});
  problem.set_cost(open, 150);
  expect_truth(problem, MipSolver(problem).solve(), {Status::kOptimal, 300});
}

TEST(Disjunctions, AFirstSolutionBoundsWhatTheRowsDoNot) {
  // Lot sizing: no row limits production or stock. Making for four periods at a time is cheapest, at 100 + 60.
  Problem problem;
  Expression cost;
  Expression stock;
  for (int period = 0; period < 12; ++period) {
    const Variable made = problem.add_variable();
    const Variable kept = problem.add_variable();
    const Variable runs = problem.add_binary();
    problem.add_indicator({runs, false, made <= 0});
    problem.add_row(stock + made - kept == 10);
    stock = kept;
    cost += 100 * runs + kept;
  }
  problem.minimize(cost);
  const MipResult by_rows = MipSolver(problem, Options().set("gap", 0)).solve();
  const MipResult by_branching = MipSolver(problem, Options().set("mip.disjunction_rows", "off")).solve();
  expect_truth(problem, by_rows, {Status::kOptimal, 3 * 160});
  EXPECT_LT(4 * by_rows.statistics["nodes"], by_branching.statistics["nodes"]);
}

TEST(Disjunctions, HiddenColumnsStayHiddenInStartsAndThePool) {
  Problem problem;
  const Variable x = problem.add_variable("x", 2, 5);
  const Variable y = problem.add_variable("y", 0, 4);
  const Variable z = problem.add_variable("z", 0, 3);
  problem.make_semi_continuous(x);
  problem.add_sos({.kind = 2, .members = {{x, 1}, {y, 2}, {z, 3}}});
  problem.maximize(x + y + z);
  MipSolver solver(problem);
  solver.add_start(std::vector<double>{0, 1, 1});
  const MipResult result = solver.solve();
  EXPECT_EQ(result.values.vector(), (std::vector<double>{5, 4, 0}));
  EXPECT_EQ(result.pool.back().values.vector(), (std::vector<double>{0, 1, 1}));
}

/// Items go into alike bins, whose loads are whole or continuous. Some items are alike too.
Problem assignment_to_alike_bins(std::uint64_t seed, int items, int bins) {
  Random random(seed);
  Problem problem;
  const Variable longest = seed % 2 == 0 ? problem.add_integer() : problem.add_variable();
  std::vector<Expression> loads(bins);
  for (int item = 0; item < items; ++item) {
    const double size = random.between(10, 25) + (seed % 2 == 0 ? 0 : 0.37);
    const int copies = random.chance(0.3) ? 2 : 1;
    Expression placed;
    for (Expression& load : loads) {
      const Variable count = problem.add_integer({}, 0, copies);
      placed += count;
      load += size * count;
    }
    problem.add_row(placed == copies);
  }
  for (const Expression& load : loads) problem.add_row(load <= longest);
  problem.minimize(longest);
  return problem;
}

/// A covering problem on a ring, whose rows are all turns of two patterns.
Problem cyclic_covering(std::uint64_t seed, int length) {
  Random random(seed);
  Problem problem;
  for (int k = 0; k < length; ++k) problem.set_cost(problem.add_integer({}, 0, 1 + static_cast<double>(seed % 2)), 1.5);
  for (int pattern = 0; pattern < 2; ++pattern) {
    const std::vector<int> offsets{0, random.between(1, 3), random.between(4, 9), random.between(10, length - 1)};
    const int demand = random.between(1, 3);
    for (int turn = 0; turn < length; ++turn) {
      Expression sum;
      for (const int offset : offsets) sum += Variable{Col{(turn + offset) % length}};
      problem.add_row(sum >= demand);
    }
  }
  return problem;
}

TEST(Symmetry, KeepsTheOptimumAndSavesNodes) {
  double nodes_with = 0;
  double nodes_without = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Problem problem = seed < 12 ? assignment_to_alike_bins(seed, 6, 4) : cyclic_covering(seed, 23);
    Options options = without_help().set("mip.objective_step", "off").set("mip.branching", "pseudocost");
    const MipResult plain = MipSolver(problem, Options(options).set("mip.symmetry", "off")).solve();
    const MipResult reduced = MipSolver(problem, options).solve();
    expect_truth(problem, reduced, {Status::kOptimal, plain.objective.value_or(0)});
    expect_truth(problem, MipSolver(problem, Options().set("gap", 0)).solve(),
                 {Status::kOptimal, plain.objective.value_or(0)});
    nodes_with += reduced.statistics["nodes"];
    nodes_without += plain.statistics["nodes"];
  }
  EXPECT_LT(nodes_with, nodes_without / 2);
}

TEST(Symmetry, FindsTheWholeGroupAndSparesTheColumnsOfLazyRows) {
  // An odd sum of halves is never whole, which only a search of every case shows.
  Problem problem;
  Expression sum;
  for (int k = 0; k < 6; ++k) sum += 2 * problem.add_integer({}, 0, 3);
  problem.add_row(sum == 19);
  MipSolver solver(problem, without_help());
  EXPECT_EQ(solver.solve().statistics["symmetries"], 6 * 5 * 4 * 3 * 2 - 1);
  solver.add_lazy_rows([](const Array<Col, double>&) { return std::vector<Constraint>(); },
                       std::vector{Col{0}, Col{1}});
  const MipResult result = solver.solve();
  EXPECT_EQ(result.status, Status::kInfeasible);
  EXPECT_EQ(result.statistics["symmetries"], 4 * 3 * 2 - 1);
}

/// Adds a problem that shares nothing with those already there, as one to minimise.
void append(Problem& whole, const Problem& part) {
  const ProblemArrays& arrays = part.arrays();
  const auto sign = static_cast<double>(arrays.sense);
  const std::int32_t first_row = whole.row_count();
  for (std::int32_t i = 0; i < arrays.row_count(); ++i) whole.add_row(arrays.row_lower[i], arrays.row_upper[i]);
  for (std::int32_t j = 0; j < arrays.column_count(); ++j) {
    std::vector<Row> rows;
    const auto [start, end] = std::pair(arrays.matrix.starts[j], arrays.matrix.starts[j + 1]);
    for (std::int32_t k = start; k < end; ++k) rows.push_back(Row{first_row + arrays.matrix.indices[k]});
    const Col column = whole.add_column(sign * arrays.cost[j], arrays.column_lower[j], arrays.column_upper[j], rows,
                                        std::span(arrays.matrix.values).subspan(start, end - start));
    if (arrays.is_integer(j)) whole.set_type(column, VariableType::kInteger);
  }
  whole.set_offset(whole.arrays().offset + sign * arrays.offset);
}

TEST(Components, GiveTheVerdictOfThePartsTogether) {
  Statistics sums;
  for (std::uint64_t first = 0; first < 240; first += 3) {
    SCOPED_TRACE("seeds from " + std::to_string(first));
    Problem whole;
    Truth truth{Status::kOptimal};
    for (const std::uint64_t seed : {first, first + 1, first + 2}) {
      const Problem part = small_mip(seed);
      append(whole, part);
      const Truth own = enumerate(part);
      truth.objective += static_cast<double>(part.arrays().sense) * own.objective;
      truth.values.insert(truth.values.end(), own.values.begin(), own.values.end());
      if (own.status != Status::kOptimal && truth.status != Status::kInfeasible) truth.status = own.status;
    }
    MipSolver solver(whole, Options().set("gap", 0));
    if (truth.status == Status::kOptimal) solver.set_known_optimum(truth.values);
    const MipResult result = solver.solve();
    expect_truth(whole, result, truth);
    sums.add("components", result.statistics["components"]);
    sums.add(to_string(result.status), 1);
  }
  for (const char* name : {"components", "optimal", "infeasible", "unbounded"}) EXPECT_GT(sums[name], 0) << name;
}

TEST(Components, HardPartsTakeTurnsAndLeaveASolutionAtALimit) {
  Problem whole;
  double optimum = 0;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    append(whole, hard_knapsack(36, seed));
    optimum -= MipSolver(hard_knapsack(36, seed), without_help()).solve().objective.value_or(0);
  }
  const Options options = without_help().set("mip.branching", "most-fractional");
  const MipResult solved = MipSolver(whole, options).solve();
  expect_truth(whole, solved, {Status::kOptimal, optimum});
  EXPECT_GT(solved.statistics["solutions.components"], 0);

  const auto work = static_cast<std::int64_t>(solved.statistics["work"] / 2);
  const MipResult stopped = MipSolver(whole, options).solve({.limits = {.work = work}});
  EXPECT_EQ(stopped.status, Status::kFeasible);
  EXPECT_EQ(stopped.stop_reason, StopReason::kWork);
  EXPECT_LE(stopped.bound.value_or(kInfinity), optimum);
  EXPECT_EQ(check_point(whole, stopped.values, stopped.objective).fault, "");
}

TEST(Components, BranchByTheirPriorities) {
  Problem whole;
  for (std::uint64_t seed = 0; seed < 3; ++seed) append(whole, hard_knapsack(14, seed));
  const auto solve = [&](std::int32_t priority_step) {
    MipSolver solver(whole, without_help());
    for (std::int32_t j = 0; j < whole.column_count(); ++j) solver.set_priority(Col{j}, priority_step * j);
    return solver.solve();
  };
  const MipResult rising = solve(1);
  const MipResult falling = solve(-1);
  expect_truth(whole, falling, {Status::kOptimal, rising.objective.value_or(0)});
  EXPECT_NE(rising.statistics["component_nodes"], falling.statistics["component_nodes"]);
}

}  // namespace
}  // namespace weir::testing
