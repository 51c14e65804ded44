#pragma once

#include <utility>
#include <vector>

#include <weir/lp_solver.hpp>

#include "core/budget.hpp"
#include "core/numerics/tolerances.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {

/// Estimates by how much the objective of a node's LP may be too high. There are two causes:
/// - The sides of the rows are rounded decimals. The error of each counts times the row's dual value.
/// - A dual value or reduced cost within the tolerance may have the wrong sign. The objective could then still fall by
///   that much times the distance to its other bound.
class ObjectiveErrorEstimator {
 public:
  /// Lists the rows and columns in which either can matter. Most problems have none.
  ObjectiveErrorEstimator(const WorkingProblem& problem, const Tolerances& tolerances);

  /// For the LP's last solve. It is 0 unless the error is more than the tolerance.
  double estimate(const LpSolver& lp, Budget& budget) const;

 private:
  void find_inexact_rows();
  void find_wide_ranges();
  double error_from_dual_tolerance(const LpSolver& lp) const;

  const WorkingProblem& problem_;
  double tolerance_;
  std::vector<std::pair<Row, double>> inexact_rows_;  ///< with the errors of their sides
  std::vector<Col> wide_columns_;
  std::vector<Row> wide_rows_;  ///< the inequalities with a term of wide range
};

}  // namespace weir
