#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/extend/node_view.hpp>

#include "core/numerics/tolerances.hpp"

namespace weir {

/// A point with its row activities, which moves one column at a time. It charges its work to the node.
class MovingPoint {
 public:
  MovingPoint(NodeView& node, std::span<const double> values);
  /// Takes the activities of the node's LP optimum as they are.
  explicit MovingPoint(NodeView& node);

  double operator[](Col column) const { return values_[to_int(column)]; }
  std::span<const double> values() const { return values_; }
  double activity(std::int32_t row) const { return activities_[row]; }
  /// How far the column can go in the direction of the sign before it violates a row.
  double room(Col column, double direction, const Tolerances& tolerances) const;
  void move(Col column, double value);

 private:
  NodeView& node_;
  const WorkingProblem& problem_;
  std::vector<double> values_;
  std::vector<double> activities_;
};

}  // namespace weir
