// Builds an LP from named variables, solves it, and has the answer verified.

#include <cstdio>

#include <weir/check.hpp>
#include <weir/solve_lp.hpp>

int main() {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x", 0, 4);
  const weir::Variable y = problem.add_variable("y");
  const weir::Row labour = problem.add_row(2 * x + y <= 10, "labour");
  problem.add_row(x + 3 * y <= 15, "steel");
  problem.maximize(3 * x + 2 * y);

  const weir::LpResult result = weir::solve_lp(problem);
  if (result.status != weir::Status::kOptimal) return 1;
  std::printf("x = %g and y = %g earn %g\n", result.values[x], result.values[y], *result.objective);
  std::printf("one more hour of labour is worth %g\n", result.duals[labour]);
  return weir::check(problem, result).passed() ? 0 : 1;
}
