// What version 1.1 adds for the barrier method and PDHG. Every later version must pass this unchanged.

#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>
#include <weir/solve_lp.hpp>

namespace {

weir::Problem workshop() {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x");
  const weir::Variable y = problem.add_variable("y");
  problem.add_row(2 * x + y <= 10);
  problem.add_row(x + 3 * y <= 15);
  problem.maximize(3 * x + 2 * y);
  return problem;
}

TEST(InteriorMethods, SkipCrossoverOnlyInSolveLp) {
  for (const char* method : {"barrier", "pdhg"}) {
    weir::Options options;
    options.set("method", method).set("presolve", "off").set("barrier.crossover", "off");
    options.set("barrier.tolerance", 1e-8);
    const weir::LpResult point = weir::solve_lp(workshop(), options);
    EXPECT_NEAR(point.objective.value_or(0), 17, 1e-5);
    EXPECT_TRUE(point.method == method && point.basis.columns.empty());
    EXPECT_TRUE(weir::check(workshop(), point).passed());

    const weir::LpResult vertex = weir::LpSolver(workshop(), options).solve();
    EXPECT_NEAR(vertex.objective.value_or(0), 17, 1e-9);
    EXPECT_TRUE(vertex.method == method && vertex.basis.columns.size() == 2);
  }
}

}  // namespace
