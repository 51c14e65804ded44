#include <string>

#include <gtest/gtest.h>

#include "core/random.hpp"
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

}  // namespace
}  // namespace weir::testing
