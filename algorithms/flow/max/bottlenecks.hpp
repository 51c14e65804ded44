#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/graph.hpp>

#include "core/budget.hpp"

namespace weir {

/// What an arc can carry each way.
struct TwoWayCapacity {
  double forward = 0;
  double backward = 0;
};

/// Says whether an amount can pass between two nodes, by shortest augmenting paths. It is for separating cuts: very
/// many questions on one graph, each of which a few paths settle, at no cost for setting up.
class Bottlenecks {
 public:
  explicit Bottlenecks(const Digraph& graph) : graph_(graph), labels_(graph.node_count()) {}

  /// The greatest flow from `source` to `sink`, or `wanted` if that is less. Capacities up to `noise` count as 0.
  double send(const Array<Arc, TwoWayCapacity>& capacities, Node source, Node sink, double wanted, double noise,
              Budget& budget);
  /// After a `send` that fell short: the least set around its source, or around its sink, whose border is a minimum
  /// cut. It lasts until the next call.
  std::span<const Node> side_of(Node end, bool is_source, Budget& budget);

 private:
  struct Label {
    std::int64_t search = 0;
    Arc arc{};
    bool is_forward = false;
  };

  /// Breadth first, along the arcs that have room, or against them. Returns whether it met the goal.
  bool reaches(Node start, Node goal, bool is_along, Budget& budget);

  const Digraph& graph_;
  Array<Arc, TwoWayCapacity> room_;
  Array<Node, Label> labels_;
  std::vector<Node> reached_;
  std::int64_t search_ = 0;
  double noise_ = 0;
};

}  // namespace weir
