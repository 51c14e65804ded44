// Fits a line by least absolute deviations, with the LP given as Eigen matrices:
// minimise the sum of over + under, subject to slope t + intercept + over - under = observed.

#include <cmath>
#include <cstdio>

#include <weir/eigen.hpp>
#include <weir/solve_lp.hpp>

int main() {
  constexpr int kPoints = 5;
  const Eigen::VectorXd observed{{1, 3, 5, 20, 9}};  // 2 t + 1, and one outlier
  const auto identity = Eigen::MatrixXd::Identity(kPoints, kPoints);
  Eigen::MatrixXd matrix(kPoints, 2 + 2 * kPoints);
  matrix << Eigen::VectorXd::LinSpaced(kPoints, 0, kPoints - 1), Eigen::VectorXd::Ones(kPoints), identity, -identity;
  Eigen::VectorXd cost = Eigen::VectorXd::Ones(matrix.cols());
  cost.head(2).setZero();

  weir::Problem problem = weir::problem_from_eigen(cost, matrix, observed, observed);
  const weir::Col slope{0};
  const weir::Col intercept{1};
  for (const weir::Col free : {slope, intercept}) problem.set_bounds(free, -weir::kInfinity, weir::kInfinity);

  const weir::LpResult result = weir::solve_lp(problem);
  if (result.status != weir::Status::kOptimal) return 1;
  std::printf("the line is %g t + %g\n", result.values[slope], result.values[intercept]);
  return std::abs(result.values[slope] - 2) < 1e-9 ? 0 : 1;
}
