#include "engine/mip/heuristics/moving_point.hpp"

#include <algorithm>

#include "engine/mip/model/working_problem.hpp"

namespace weir {

MovingPoint::MovingPoint(NodeView& node, std::span<const double> values)
    : node_(node), problem_(node.problem()), values_(values.size()), activities_(problem_.row_count()) {
  for (const Col column : problem_.columns()) {
    if (values[to_int(column)] != 0) move(column, values[to_int(column)]);
  }
  node.charge(problem_.column_count());
}

MovingPoint::MovingPoint(NodeView& node)
    : node_(node), problem_(node.problem()), values_(node.values().begin(), node.values().end()) {
  const std::span<const double> activities = node.lp().activities().first(problem_.row_count());
  activities_.assign(activities.begin(), activities.end());
  node.charge((problem_.column_count() + problem_.row_count()) / 4);
}

double MovingPoint::room(Col column, double direction, const Tolerances& tolerances) const {
  double room = kInfinity;
  for (const auto [row, coefficient] : entries_of(problem_, column)) {
    const double slack = direction * coefficient > 0 ? problem_.arrays.row_upper[row] - activities_[row]
                                                     : activities_[row] - problem_.arrays.row_lower[row];
    room = std::min(room, (slack + tolerances.feasibility / 2) / std::abs(coefficient));
  }
  node_.charge(entries_of(problem_, column).size);
  return room;
}

void MovingPoint::move(Col column, double value) {
  const double step = value - values_[to_int(column)];
  values_[to_int(column)] = value;
  for (const auto [row, coefficient] : entries_of(problem_, column)) activities_[row] += coefficient * step;
  node_.charge(entries_of(problem_, column).size);
}

}  // namespace weir
