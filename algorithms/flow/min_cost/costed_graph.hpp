#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "algorithms/flow/min_cost/standard_form.hpp"

namespace weir::flow {

/// The residual network of a flow with costs. Each arc gives an edge and its reverse, of the opposite cost.
template <class Int>
class CostedGraph {
 public:
  struct Edge {
    std::int32_t head;
    std::int32_t reverse;
    Int residual;
    Int cost;
  };

  /// The network of the zero flow.
  explicit CostedGraph(const StandardForm<Int>& form)
      : first_(form.node_count() + 2), edge_of_(form.arcs.size()), edges_(2 * form.arcs.size()) {
    for (const PricedArc<Int>& arc : form.arcs) {
      ++first_[arc.tail + 2];
      ++first_[arc.head + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::int32_t arc = 0; arc < form.arc_count(); ++arc) {
      const auto& [tail, head, cost] = form.arcs[arc];
      const std::int32_t forward = edge_of_[arc] = first_[tail + 1]++;
      const std::int32_t backward = first_[head + 1]++;
      edges_[forward] = {head, backward, form.capacities[arc], cost};
      edges_[backward] = {tail, forward, 0, -cost};
      // Nothing else depends on a loop, so it gets its best flow at once.
      if (tail == head && cost < 0) push(forward, form.capacities[arc]);
    }
    first_.pop_back();
  }

  std::int32_t node_count() const { return count_of(first_) - 1; }
  std::int32_t edge_count() const { return first_.back(); }
  /// A node's edges are `begin(node)`, ..., `end(node) - 1`.
  std::int32_t begin(std::int32_t node) const { return first_[node]; }
  std::int32_t end(std::int32_t node) const { return first_[node + 1]; }
  const Edge& operator[](std::int32_t edge) const { return edges_[edge]; }
  std::int32_t tail(std::int32_t edge) const { return edges_[edges_[edge].reverse].head; }
  std::int32_t edge_of(std::int32_t arc) const { return edge_of_[arc]; }

  void push(std::int32_t edge, Int amount) {
    edges_[edge].residual -= amount;
    edges_[edges_[edge].reverse].residual += amount;
  }

  /// By arc.
  std::vector<Int> flows() const {
    std::vector<Int> flows(edge_of_.size());
    for (std::size_t arc = 0; arc < flows.size(); ++arc) flows[arc] = edges_[edges_[edge_of_[arc]].reverse].residual;
    return flows;
  }

  /// No edge costs more.
  Int greatest_cost() const {
    Int greatest = 0;
    for (const Edge& edge : edges_) greatest = edge.cost > greatest ? edge.cost : greatest;
    return greatest;
  }

 private:
  std::vector<std::int32_t> first_;
  std::vector<std::int32_t> edge_of_;  ///< by arc
  std::vector<Edge> edges_;
};

}  // namespace weir::flow
