#pragma once

#include <cmath>
#include <span>
#include <vector>

#include <weir/extend/heuristic.hpp>

#include "engine/mip/integrality.hpp"

// What the heuristics have in common.

namespace weir {

/// How far a heuristic lets a value be from a whole number, or an activity beyond a limit. The solver has the last
/// word.
inline constexpr double kRoundingTolerance = 1e-6;

/// Calls `visit(row, coefficient)` for each entry of a column.
template <class Visit>
void for_each_entry(const WorkingProblem& problem, Col column, const Visit& visit) {
  const SparseMatrix& matrix = problem.arrays.matrix;
  for (std::int32_t k = matrix.starts[to_int(column)]; k < matrix.starts[to_int(column) + 1]; ++k) {
    visit(matrix.indices[k], matrix.values[k]);
  }
}

inline std::int32_t length_of(const WorkingProblem& problem, Col column) {
  return problem.arrays.matrix.starts[to_int(column) + 1] - problem.arrays.matrix.starts[to_int(column)];
}

/// A point with its row activities, which moves one column at a time. It charges its work to the node.
class MovingPoint {
 public:
  MovingPoint(NodeView& node, std::span<const double> values);
  /// Takes the activities of the node's LP optimum as they are.
  explicit MovingPoint(NodeView& node);

  double operator[](Col column) const { return values_[to_int(column)]; }
  std::span<const double> values() const { return values_; }
  double activity(std::int32_t row) const { return activities_[row]; }
  /// How far the column can go in the direction of the sign before it breaks a row.
  double room(Col column, double direction) const;
  void move(Col column, double value);

 private:
  NodeView& node_;
  const WorkingProblem& problem_;
  std::vector<double> values_;
  std::vector<double> activities_;
};

/// Narrows the column in the dive. On a contradiction it leaves the dive as it was and returns false.
bool try_narrow(Dive& dive, Col column, double lower, double upper);

/// Fixes the columns in this order, each at the whole value nearest to its entry of `point` that propagation allows,
/// and writes that value there. If all succeed, it solves for the continuous columns and submits the result.
/// Returns whether that is feasible. The dive ends at level 0.
bool round_with_propagation(NodeView& node, HeuristicTools& tools, std::span<const Col> order,
                            std::vector<double>& point);

}  // namespace weir
