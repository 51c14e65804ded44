#pragma once

#include <cstdint>
#include <type_traits>

#include <weir/min_cost_flow.hpp>

#include "core/random.hpp"

namespace weir::testing {

/// Draws small networks with loops, parallel and fixed arcs, negative bounds and costs, kinks, and many ties.
/// Every number is a small integer times a unit, which steers the solver to one of its widths and grids.
template <FlowNumber T>
class RandomNetworks {
 public:
  RandomNetworks(std::uint64_t seed, T flow_unit, T cost_unit)
      : random(seed), flow_unit_(flow_unit), cost_unit_(cost_unit) {}

  T flow(int least, int most) { return static_cast<T>(random.between(least, most)) * flow_unit_; }
  T cost(int least = -4, int most = 12) { return static_cast<T>(random.between(least, most)) * cost_unit_; }

  CostArc<T> arc(std::int32_t node_count) {
    CostArc<T> arc{Node{random.below(node_count)}, Node{random.below(node_count)},
                   random.chance(0.2) ? flow(-3, 2) : 0};
    arc.cost = cost();
    if (random.chance(0.9) || (arc.cost < 0 && random.chance(0.7))) arc.upper = arc.lower + flow(0, 7);
    return arc;
  }

  std::vector<Kink<T>> kinks(std::int32_t arc_count) {
    std::vector<Kink<T>> kinks(arc_count > 0 && random.chance(0.5) ? random.below(arc_count) : 0);
    for (Kink<T>& kink : kinks) kink = {Arc{random.below(arc_count)}, flow(-2, 6), cost(0, 5)};
    return kinks;
  }

  /// Some are dense enough for sifting, and about a third are infeasible.
  MinCostFlowProblem<T> problem(std::int32_t most_nodes) {
    const std::int32_t nodes = random.between(1, most_nodes);
    MinCostFlowProblem<T> problem{.supplies = Array<Node, T>(nodes)};
    for (std::int32_t left = random.below(nodes * (random.chance(0.2) ? 40 : 8)); left > 0; --left) {
      problem.arcs.push_back(arc(nodes));
    }
    for (std::int32_t left = random.below(nodes); left > 0; --left) {
      const T amount = flow(1, 4);
      problem.supplies[Node{random.below(nodes)}] += amount;
      problem.supplies[Node{random.below(nodes)}] -= amount;
    }
    problem.kinks = kinks(problem.arcs.size());
    return problem;
  }

  Random random;

 private:
  T flow_unit_;
  T cost_unit_;
};

}  // namespace weir::testing
