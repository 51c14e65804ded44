// The interface for quadratic objectives, several objectives and repairs. Every later version must pass this unchanged.

#include <variant>
#include <vector>

#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/repair.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>
#include <weir/solve_qp.hpp>
#include <weir/stage_result.hpp>

namespace {

TEST(QuadraticObjective, IsBuiltFromProductsAndSolved) {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x");
  weir::QuadraticExpression sum(weir::Expression(x), {weir::QuadraticTerm{.first = x, .second = x, .coefficient = 1}});
  sum += (x - 3) * (x - 3) / 2 * 2 - x;
  sum -= 1 - x * x;
  sum *= 1;
  problem.maximize(-sum);
  problem.minimize(weir::QuadraticExpression(sum.linear));
  problem.set_quadratic(sum.terms);
  EXPECT_TRUE(problem.has_quadratic_objective() && problem.arrays().quadratic.size() == 1);
  const weir::LpResult result = weir::solve_qp(problem, weir::Options(), weir::Control());
  EXPECT_NEAR(result.objective.value_or(0), 5, 1e-6);
  EXPECT_TRUE(weir::check(problem, result).passed());
}

TEST(QuadraticObjective, HasEachOperator) {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x");
  const weir::QuadraticExpression square = x * x;
  weir::QuadraticExpression sum = (square + square) + (x + 2 * square) - (square + x);
  sum += x;
  sum -= 3;
  problem.minimize(sum);
  EXPECT_EQ(problem.arrays().quadratic, (std::vector{weir::QuadraticTerm{x, x, 3}}));
  EXPECT_TRUE(problem.arrays().cost.at(0) == 1 && problem.arrays().offset == -3);
}

TEST(SeveralObjectives, HaveTheirValuesAndStages) {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x", 1, 9);
  problem.set_objectives({weir::WeightedObjective{.expression = x,
                                                  .priority = 2,
                                                  .weight = 1,
                                                  .absolute_tolerance = 3,
                                                  .relative_tolerance = 0,
                                                  .name = "low"},
                          {.expression = x, .weight = -1}});
  EXPECT_EQ(problem.objectives()[1].name, "obj1");
  const weir::LpResult result = weir::solve_lp(problem);
  const weir::StageResult& first = result.stages.at(0);
  EXPECT_TRUE(first.priority == 2 && first.objective == 1 && first.bound == 1 && first.values[x] == 1 &&
              first.duals.empty());
  const weir::MipResult searched = weir::solve_mip(problem);
  EXPECT_EQ(result.objective_values, (std::vector<double>{4, 4}));
  EXPECT_TRUE(searched.objective_values == result.objective_values && searched.stages.size() == 2);
}

TEST(Repair, ListsItsChanges) {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x", 0, 3);
  const weir::Row order = problem.add_row(x >= 5);
  for (const weir::RepairMeasure measure : {weir::RepairMeasure::kSum, weir::RepairMeasure::kCount}) {
    const weir::RepairRequest request{.measure = measure,
                                      .row_weights = weir::Array<weir::Row, double>(1, 1),
                                      .column_weights = weir::Array<weir::Col, double>(1, 2),
                                      .optimizes = true};
    const weir::RepairResult repair = weir::find_repair(problem, request, weir::Options(), weir::Control());
    const weir::MovedBound& change = repair.changes.at(0);
    EXPECT_TRUE(std::get<weir::Row>(change.owner) == order && !change.is_upper && change.from == 5 && change.to == 3);
    EXPECT_TRUE(repair.has_solution() && repair.optimum.status == weir::Status::kOptimal);
    EXPECT_TRUE(weir::check_point(weir::repaired(problem, repair), repair.values).passed());
  }
}

}  // namespace
