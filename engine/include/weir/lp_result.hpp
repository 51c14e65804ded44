#pragma once

#include <cstdint>
#include <vector>

#include <weir/expression.hpp>
#include <weir/outcome.hpp>

namespace weir {

/// Where a value or an activity stands. `kZero` is nonbasic at 0, between bounds that are infinite, or 1e9 or more.
enum class BasisStatus : std::uint8_t { kBasic, kAtLower, kAtUpper, kZero };

/// As many entries are `kBasic` as there are rows.
struct Basis {
  Array<Col, BasisStatus> columns;
  Array<Row, BasisStatus> rows;

  bool operator==(const Basis&) const = default;
};

/// The answer to a linear program with its witness. What does not belong to the status is empty.
struct LpResult : Outcome {
  Array<Col, double> values;         ///< optimal, feasible or unbounded: a feasible point x
  Array<Row, double> activities;     ///< with `values`: Ax
  Array<Row, double> duals;          ///< optimal: y, the objective's rate of change with each row's limit
  Array<Col, double> reduced_costs;  ///< optimal: c - A'y, in either sense
  Basis basis;                       ///< optimal
  /// Infeasible: y such that the least y'r over the row limits exceeds the greatest y'Ax over the column bounds.
  /// All zero if a column's own bounds cross.
  Array<Row, double> farkas;
  Array<Col, double> ray;  ///< unbounded: a direction in which `values` stays feasible and improves without end
};

}  // namespace weir
