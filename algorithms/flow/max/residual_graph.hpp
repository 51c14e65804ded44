#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <weir/index.hpp>

#include "algorithms/flow/integers.hpp"

namespace weir::flow {

/// The residual network of a flow, with the edges of each node side by side. An arc gives an edge and its reverse. Two
/// opposite arcs share one such pair, which nearly halves a grid or a road network. Loops give none.
template <class Int>
class ResidualGraph {
 public:
  struct Edge {
    std::int32_t head;
    std::int32_t reverse;
    Int residual;
  };

  /// The network of the zero flow. `ends_of(arc)` gives a pair of nodes. `Int` must hold the sum of two capacities.
  template <class Ends, class Capacity>
  ResidualGraph(std::int32_t node_count, std::int32_t arc_count, Ends ends_of, Capacity capacity_of)
      : first_(node_count + 2), edge_of_(earlier_opposites(node_count, arc_count, ends_of)) {
    for (std::int32_t arc = 0; arc < arc_count; ++arc) {
      const auto [tail, head] = ends_of(arc);
      if (edge_of_[arc] != kNone || tail == head) continue;
      ++first_[tail + 2];
      ++first_[head + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    edges_.resize(first_.back());
    for (std::int32_t arc = 0; arc < arc_count; ++arc) {
      const auto [tail, head] = ends_of(arc);
      if (const std::int32_t opposite = edge_of_[arc]; opposite != kNone) {
        edge_of_[arc] = edges_[edge_of_[opposite]].reverse;
        edges_[edge_of_[arc]].residual = capacity_of(arc);
      } else if (tail != head) {
        const std::int32_t forward = edge_of_[arc] = first_[tail + 1]++;
        const std::int32_t backward = first_[head + 1]++;
        edges_[forward] = {head, backward, capacity_of(arc)};
        edges_[backward] = {tail, forward, 0};
      }
    }
    first_.pop_back();
  }

  std::int32_t node_count() const { return count_of(first_) - 1; }
  std::int32_t edge_count() const { return first_.back(); }
  /// A node's edges are `begin(node)`, ..., `end(node) - 1`.
  std::int32_t begin(std::int32_t node) const { return first_[node]; }
  std::int32_t end(std::int32_t node) const { return first_[node + 1]; }
  const Edge& operator[](std::int32_t edge) const { return edges_[edge]; }
  /// `kNone` for a loop.
  std::int32_t edge_of(std::int32_t arc) const { return edge_of_[arc]; }

  void push(std::int32_t edge, Int amount) {
    edges_[edge].residual -= amount;
    edges_[edges_[edge].reverse].residual += amount;
  }

  /// The flow on each arc. It uses up the graph, so that the two never take memory together.
  template <class Capacity>
  std::vector<Int> flows(Capacity capacity_of) && {
    std::vector<Int> flows(edge_of_.size());
    for (std::int32_t arc = 0; arc < count_of(flows); ++arc) {
      if (edge_of_[arc] != kNone) flows[arc] = std::max<Int>(0, capacity_of(arc) - edges_[edge_of_[arc]].residual);
    }
    edges_ = std::vector<Edge>();
    edge_of_ = std::vector<std::int32_t>();
    return flows;
  }

 private:
  /// For each arc an earlier one in the opposite direction, or `kNone`. No arc is in two such pairs.
  template <class Ends>
  static std::vector<std::int32_t> earlier_opposites(std::int32_t node_count, std::int32_t arc_count, Ends ends_of) {
    struct Entry {
      std::int32_t arc;
      std::int32_t far_end;  ///< twice the higher node, plus 1 if that is the tail
    };
    std::vector<std::int32_t> first(node_count + 2);
    for (std::int32_t arc = 0; arc < arc_count; ++arc) ++first[std::min(ends_of(arc).first, ends_of(arc).second) + 2];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<Entry> by_lower_end(arc_count);
    for (std::int32_t arc = 0; arc < arc_count; ++arc) {
      const auto [tail, head] = ends_of(arc);
      by_lower_end[first[std::min(tail, head) + 1]++] = {arc, 2 * std::max(tail, head) + (tail > head)};
    }
    std::vector<std::int32_t> opposites(arc_count, kNone);
    std::vector<std::int32_t> waiting(2 * node_count, kNone);  // by far end: an entry without a partner
    for (std::int32_t node = 0; node < node_count; ++node) {
      for (std::int32_t entry = first[node]; entry < first[node + 1]; ++entry) {
        const auto [arc, far_end] = by_lower_end[entry];
        if (std::int32_t& partner = waiting[far_end ^ 1]; partner >= first[node]) {
          opposites[arc] = by_lower_end[std::exchange(partner, kNone)].arc;
        } else {
          waiting[far_end] = entry;
        }
      }
    }
    return opposites;
  }

  std::vector<std::int32_t> first_;
  std::vector<std::int32_t> edge_of_;  ///< by arc
  std::vector<Edge> edges_;
};

}  // namespace weir::flow
