#include <string>

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/heuristic_runner.hpp"
#include "tests/support/mip_node.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

/// A market split of 15 binary columns. The seeds take turns: equations with costs, which are seldom feasible unless a
/// point is planted in them, and inequalities whose slacks are the objective.
Problem market_split(std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  std::vector<std::pair<Variable, bool>> columns;
  Expression objective;
  for (int k = 0; k < 15; ++k) {
    columns.emplace_back(problem.add_binary(), random.chance(0.5));
    if (seed % 3 != 2) objective += random.between(-9, 9) * columns.back().first;
  }
  for (int row = 0; row < 2; ++row) {
    Expression sum;
    double side = seed % 3 == 0 ? 0 : 7;
    for (const auto& [column, is_planted] : columns) {
      const double weight = random.between(-50, 300);
      sum += weight * column;
      side += is_planted ? weight : 0;
    }
    problem.add_row(seed % 3 == 2 ? sum <= side : sum == side);
    if (seed % 3 == 2) objective += (row + 1) * (side - sum);
  }
  problem.minimize(objective);
  return problem;
}

TEST(MeetInTheMiddle, AgreesWithTheTreeAndEndsItEarly) {
  double nodes = 0;
  double plain_nodes = 0;
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Problem problem = market_split(seed);
    Options options = Options().set("gap", 0).set("presolve", "off").set("cuts", "off");
    const MipResult plain = MipSolver(problem, Options(options).set("heuristics", "off")).solve();
    options.set("expert.heuristics.warm_up_work", 0).set("heuristics.clause_search", "off");
    MipSolver solver(problem, options);
    if (plain.has_solution()) solver.set_known_optimum(plain.values);
    const MipResult result = solver.solve();
    expect_truth(problem, result, {plain.status, plain.objective.value_or(0)});
    nodes += result.statistics["nodes"];
    plain_nodes += plain.statistics["nodes"];
    infeasible += plain.status == Status::kInfeasible ? 1 : 0;
  }
  EXPECT_GT(infeasible, 0);
  EXPECT_LT(nodes, plain_nodes / 5);
}

/// Calls the heuristic alone, as if the run had done so much work. Returns the work of the call.
std::int64_t work_of_listing(MipNode& node, std::int64_t work_so_far) {
  HeuristicSet alone{{{"meet_in_the_middle", make_meet_in_the_middle_heuristic({node.settings, 0})}}};
  node.budget.charge(work_so_far);
  HeuristicRunner(*node, alone).run(HeuristicTiming::kBeforeLp);
  return alone.work;
}

// The equations are all the same, and leave out the hashed columns. So one lookup matches the whole table.
TEST(MeetInTheMiddle, GivesUpWithinOneLookup) {
  constexpr int kHalf = 16;
  Problem problem;
  Expression hashed;
  for (int k = 0; k < kHalf; ++k) hashed += 0.5 * problem.add_binary();
  Expression others;
  for (int k = 0; k < kHalf; ++k) others += (1000 + k) * problem.add_binary();
  for (int row = 0; row < 30; ++row) problem.add_row(others == 0);
  problem.add_row(hashed == 0.25);
  MipNode node(problem, Options().set("expert.heuristics.warm_up_work", 0));
  const std::int64_t work = work_of_listing(node, 10'000'000);
  EXPECT_GT(work, 1'000'000);
  EXPECT_LT(work, 5'000'000);
  EXPECT_FALSE(node->propagation().is_infeasible());
}

}  // namespace
}  // namespace weir::testing
