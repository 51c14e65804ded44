#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/lp_solver.hpp>
#include <weir/problem_files.hpp>
#include <weir/repair.hpp>
#include <weir/solve_lp.hpp>

#include "core/random.hpp"
#include "engine/repair/soft_bounds.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/random_lp.hpp"

namespace weir::testing {
namespace {

RepairRequest random_request(const Problem& problem, Random& random) {
  const auto weight = [&] { return random.chance(0.25) ? kInfinity : random.between(1, 4); };
  RepairRequest request;
  for (int row = 0; row < problem.row_count(); ++row) request.row_weights.push_back(weight());
  for (int column = 0; column < problem.column_count(); ++column) request.column_weights.push_back(weight());
  return request;
}

/// The point meets the repaired problem, and only soft bounds have moved, by as much as the result says.
void expect_valid(const Problem& problem, const RepairRequest& request, const RepairResult& repair) {
  EXPECT_EQ(check_point(repaired(problem, repair), repair.values, repair.optimum.objective).fault, "");
  double measure = 0;
  for (const auto& [owner, is_upper, from, to] : repair.changes) {
    EXPECT_GT(is_upper ? to - from : from - to, 0);
    const Row* row = std::get_if<Row>(&owner);
    const double weight = row != nullptr ? request.row_weights[*row] : request.column_weights[std::get<Col>(owner)];
    measure += weight * (request.measure == RepairMeasure::kSum ? std::abs(to - from) : 1);
  }
  EXPECT_NEAR(measure, repair.objective.value_or(-1), 1e-7);
}

constexpr int kColumns = 2;
constexpr int kReach = 12;

/// Integer columns, which hard rows keep within a box that can be enumerated.
Problem boxed_integer_problem(Random& random, RepairRequest& request) {
  Problem problem;
  const auto sum = [&] {
    Expression terms;
    for (int column = 0; column < kColumns; ++column) terms += random.between(-3, 3) * Variable{Col{column}};
    return terms;
  };
  for (int column = 0; column < kColumns; ++column)
    problem.add_integer({}, random.between(-3, -1), random.between(-2, 4));
  for (int row = random.between(1, 5); row > 0; --row) {
    const double side = random.between(-16, 16) * 0.5;
    problem.add_row(between(side, sum(), random.chance(0.5) ? kInfinity : side + random.below(2)));
  }
  random.chance(0.5) ? problem.minimize(sum()) : problem.maximize(sum());
  request = random_request(problem, random);
  for (int column = 0; column < kColumns; ++column) {
    problem.add_row(between(-kReach, Variable{Col{column}}, kReach));
    request.row_weights.push_back(kInfinity);
  }
  return problem;
}

/// The least measure, and the least signed objective among the points that have it.
std::pair<double, double> enumerate_points(const Problem& problem, const RepairRequest& request) {
  const ProblemArrays& arrays = problem.arrays();
  std::pair best(kInfinity, kInfinity);
  for (int code = 0; code < (2 * kReach + 1) * (2 * kReach + 1); ++code) {
    const std::array<int, kColumns> x{code % (2 * kReach + 1) - kReach, code / (2 * kReach + 1) - kReach};
    double measure = 0;
    double objective = 0;
    const auto pay = [&](double value, double lower, double upper, double weight) {
      for (const double distance : {lower - value, value - upper}) {
        if (distance > 0) measure += weight * (request.measure == RepairMeasure::kSum ? distance : 1);
      }
    };
    std::vector<double> activities(arrays.row_count());
    for (int column = 0; column < kColumns; ++column) {
      pay(x[column], arrays.column_lower[column], arrays.column_upper[column], request.column_weights[Col{column}]);
      objective += static_cast<double>(arrays.sense) * arrays.cost[column] * x[column];
      for (int at = arrays.matrix.starts[column]; at < arrays.matrix.starts[column + 1]; ++at) {
        activities[arrays.matrix.indices[at]] += arrays.matrix.values[at] * x[column];
      }
    }
    for (int row = 0; row < arrays.row_count(); ++row)
      pay(activities[row], arrays.row_lower[row], arrays.row_upper[row], request.row_weights[Row{row}]);
    best = std::min(best, {measure, objective});
  }
  return best;
}

TEST(Repair, OfAMipIsTheLeastOverAllIntegerPoints) {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RepairRequest request;
    const Problem problem = boxed_integer_problem(random, request);
    request.measure = seed % 2 == 0 ? RepairMeasure::kSum : RepairMeasure::kCount;
    const auto [least, objective] = enumerate_points(problem, request);
    const RepairResult repair = find_repair(problem, request);
    ++seen[repair.status];
    ASSERT_EQ(repair.status, least < kInfinity ? Status::kOptimal : Status::kInfeasible);
    if (least == kInfinity) continue;
    expect_valid(problem, request, repair);
    EXPECT_NEAR(repair.objective.value_or(-1), least, 1e-6);
    if (request.measure == RepairMeasure::kCount) continue;
    EXPECT_NEAR(static_cast<double>(problem.arrays().sense) * repair.optimum.objective.value_or(NAN), objective, 1e-6);
  }
  EXPECT_GT(seen[Status::kInfeasible], 2);
}

/// The least weight of the bounds whose removal makes the LP feasible, if it is within `limit`.
double enumerate_subsets(const Problem& problem, std::span<const SoftBound> bounds, double limit) {
  Problem plain = problem;
  plain.minimize(0);
  if (LpSolver(plain).solve_in_place() == Status::kOptimal) return 0;
  double least = kInfinity;
  for (std::size_t at = 0; at < bounds.size(); ++at) {
    const SoftBound& bound = bounds[at];
    if (bound.weight > limit) continue;
    Problem without = plain;
    move_bound(without, bound.owner, bound.is_upper, bound.outward() * kInfinity);
    least = std::min(least, bound.weight + enumerate_subsets(without, bounds.subspan(at + 1), limit - bound.weight));
  }
  return least;
}

TEST(Repair, OfAnLpDropsTheFewestOverAllSubsetsAndEndsAtTheOptimum) {
  int repairs = 0;
  for (int seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem(random_lp(random, {random.between(2, 6), random.between(1, 4), 0.6}));
    RepairRequest request = random_request(problem, random);
    for (const RepairMeasure measure : {RepairMeasure::kSum, RepairMeasure::kCount}) {
      request.measure = measure;
      const RepairResult repair = find_repair(problem, request);
      if (repair.status == Status::kInfeasible) {
        Problem hard = problem;
        for (const SoftBound& bound : soft_bounds_of(problem, request))
          move_bound(hard, bound.owner, bound.is_upper, bound.outward() * kInfinity);
        EXPECT_EQ(solve_lp(hard).status, Status::kInfeasible);
        continue;
      }
      ASSERT_EQ(repair.status, Status::kOptimal);
      expect_valid(problem, request, repair);
      const LpResult again = solve_lp(repaired(problem, repair));
      ASSERT_EQ(repair.optimum.status, again.status);
      EXPECT_NEAR(repair.optimum.objective.value_or(0), again.objective.value_or(0), 1e-6);
      if (measure == RepairMeasure::kSum) continue;
      repairs += repair.changes.empty() ? 0 : 1;
      const double count = repair.objective.value_or(-1);
      EXPECT_EQ(enumerate_subsets(problem, soft_bounds_of(problem, request), count), count);
    }
  }
  EXPECT_GT(repairs, 15);
}

TEST(Repair, KeepsBinariesAndDisjunctions) {
  const Problem problem =
      parse_problem("min x\nst\n r: b + s >= 9\n b = 1 -> x >= 2\nbounds\n 2 <= s <= 3\n x <= 1\nsemi s\nbin b\nend");
  RepairRequest request{.row_weights = Array<Row, double>(1, 2)};
  EXPECT_EQ(find_repair(problem, request).objective, 2 * 5 + 1);
  request.measure = RepairMeasure::kCount;
  const RepairResult fewest = find_repair(problem, request);
  ASSERT_EQ(fewest.changes.size(), 1U);
  EXPECT_EQ(fewest.changes[0].to, 3);
  request.row_weights[Row{0}] = kInfinity;
  EXPECT_EQ(find_repair(problem, request).status, Status::kInfeasible);
}

TEST(Repair, IsFollowedByAQuadraticObjectiveOrBySeveral) {
  Problem problem = parse_problem("min [ 2 x ^ 2 + 2 y ^ 2 ] / 2\nst\n x + y >= 4\n x + y <= 2\nend");
  const RepairRequest request{.row_weights = Array<Row, double>(std::vector{kInfinity, 1.0})};
  const RepairResult repair = find_repair(problem, request);
  EXPECT_EQ(repair.objective, 2);
  EXPECT_NEAR(repair.optimum.objective.value_or(0), 8, 1e-6);
  const Variable x{Col{0}};
  problem.set_objectives({{x, 1}, {x, 7, -1, 1}});
  EXPECT_EQ(find_repair(problem, request).values[x], 3);
}

TEST(Repair, RefusesBadWeightsAndStopsAtALimit) {
  const Problem problem = parse_problem("min x\nst\n x + y >= 4\n x + y <= 2\nend");
  EXPECT_EQ(input_error_of([&] { find_repair(problem, {.row_weights = Array<Row, double>(2, 0)}); }),
            "row_weights: a weight must be positive, not 0");
  EXPECT_EQ(input_error_of([&] { find_repair(problem, {.column_weights = Array<Col, double>(1, 1)}); }),
            "column_weights: has 1 entries where 2 are due");
  for (const RepairMeasure measure : {RepairMeasure::kSum, RepairMeasure::kCount}) {
    const RepairResult stopped = find_repair(problem, {measure}, {}, {.limits = {.work = 0}});
    EXPECT_EQ(stopped.stop_reason, StopReason::kWork);
    EXPECT_NE(stopped.status, Status::kOptimal);
  }
}

TEST(Repair, CountsThePivotsOfTheSearchForFewestChanges) {
  // Each of the ten conflicts needs a pivot.
  Problem problem;
  for (int pair = 0; pair < 10; ++pair) {
    const Expression sum = problem.add_variable() + problem.add_variable();
    problem.add_row(sum >= 4);
    problem.add_row(sum <= 2);
  }
  const RepairResult stopped = find_repair(problem, {RepairMeasure::kCount}, {}, {.limits = {.iterations = 4}});
  EXPECT_EQ(stopped.stop_reason, StopReason::kIterations);
  EXPECT_LE(stopped.statistics["conflicts"], 4);
  const RepairResult done = find_repair(problem, {RepairMeasure::kCount}, {}, {.limits = {.iterations = 1000}});
  EXPECT_EQ(done.status, Status::kOptimal);
  EXPECT_EQ(done.objective, 10);
}

TEST(Repair, NamesItsStagesByTheUsersPriorities) {
  Problem problem = parse_problem("min x\nst\n x + y >= 4\n x + y <= 2\nend");
  problem.set_objectives({{Variable{Col{0}}, 7}, {Variable{Col{1}}, 3}});
  std::string log;
  Control control;
  control.log = [&](LogLevel /*level*/, std::string_view line) { log.append(line) += '\n'; };
  control.log_level = LogLevel::kProgress;
  find_repair(problem, {.optimizes = true}, {}, control);
  EXPECT_NE(log.find("stage 3 of 3: optimising the objectives of priority 3"), std::string::npos) << log;
}

}  // namespace
}  // namespace weir::testing
