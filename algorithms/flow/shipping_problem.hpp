#pragma once

#include <weir/max_flow.hpp>
#include <weir/min_cost_flow.hpp>

namespace weir {

/// How much of the supplies can be shipped, whatever the costs and the lower bounds. It has the same arcs first. Its
/// last two nodes are a source that feeds each supply, and a sink that drains each demand.
template <class T>
MaxFlowProblem<T> shipping_problem(const MinCostFlowProblem<T>& network) {
  const std::int32_t count = network.supplies.size();
  MaxFlowProblem<T> problem{.node_count = count + 2, .source = Node{count}, .sink = Node{count + 1}};
  for (const CostArc<T>& arc : network.arcs) problem.arcs.push_back({arc.tail, arc.head, arc.upper});
  for (const Node node : network.supplies.indices()) {
    if (network.supplies[node] > 0) problem.arcs.push_back({problem.source, node, network.supplies[node]});
    if (network.supplies[node] < 0) problem.arcs.push_back({node, problem.sink, -network.supplies[node]});
  }
  return problem;
}

}  // namespace weir
