// Solves an LP and a model, as a new user's program would. It fails if an answer is wrong.

#include <cmath>
#include <iostream>

#include <weir/reliable_transport.hpp>
#include <weir/solve_lp.hpp>
#include <weir/version.hpp>

namespace {

bool is_optimum(const weir::Outcome& outcome, double objective) {
  return outcome.status == weir::Status::kOptimal && std::abs(outcome.objective.value_or(0) - objective) < 1e-6;
}

bool solves_lp() {
  weir::Problem problem;
  const weir::Variable x = problem.add_variable("x", 0, 4);
  const weir::Variable y = problem.add_variable("y");
  problem.add_row(2 * x + y <= 10);
  problem.add_row(x + 3 * y <= 15);
  problem.maximize(3 * x + 2 * y);
  return is_optimum(weir::solve_lp(problem), 17);
}

/// Three of the four demands must be met, which takes 30 units at a cost of 2.
bool solves_model() {
  const weir::reliable_transport::Model model{.epsilon = 0.3,
                                              .suppliers = {{.id = "mill"}},
                                              .customers = {{.id = "shop", .samples = {10, 20, 30, 40}}},
                                              .routes = {{.from = 0, .to = 0, .cost = 2}}};
  return is_optimum(solve(model), 60);
}

}  // namespace

int main() {
  std::cout << "weir " << weir::version() << '\n';
  return solves_lp() && solves_model() ? 0 : 1;
}
