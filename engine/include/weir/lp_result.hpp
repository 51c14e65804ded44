#pragma once

#include <cstdint>
#include <vector>

#include <weir/expression.hpp>
#include <weir/outcome.hpp>
#include <weir/stage_result.hpp>

namespace weir {

/// The basis status of a column or row. `kZero` is nonbasic at 0, between bounds that are infinite or huge (1e9 or
/// more).
enum class BasisStatus : std::uint8_t { kBasic, kAtLower, kAtUpper, kZero };

/// As many entries are `kBasic` as there are rows.
struct Basis {
  Array<Col, BasisStatus> columns;
  Array<Row, BasisStatus> rows;

  bool operator==(const Basis&) const = default;
};

/// The answer to a linear or quadratic program with its certificate. Fields that do not belong to the status are empty.
/// A quadratic program has no basis, and its c is the objective's gradient at `values`.
/// A row's dual value is the objective's rate of change with its active bound, or right-hand side.
struct LpResult : Outcome {
  Array<Col, double> values;         ///< optimal, feasible or unbounded: a feasible point x
  Array<Row, double> activities;     ///< with `values`: Ax
  Array<Row, double> duals;          ///< optimal: the dual values (shadow prices) y
  Array<Col, double> reduced_costs;  ///< optimal: c - A'y, in either sense
  Basis basis;                       ///< optimal, unless `barrier.crossover` is off
  /// Infeasible: a Farkas certificate, which is y such that the minimum of y'r over the row bounds exceeds the maximum
  /// of y'Ax over the column bounds. All zero if a column's own bounds cross.
  Array<Row, double> farkas;
  Array<Col, double> ray;  ///< unbounded: a direction in which `values` stays feasible and improves without end
  /// With several objectives: the value of each at `values`, without its weight, and the stages that found a solution.
  /// `objective`, `bound` and the duals belong to the first stage's weighted sum, and there is no basis.
  std::vector<double> objective_values{};
  std::vector<StageResult> stages{};
};

}  // namespace weir
