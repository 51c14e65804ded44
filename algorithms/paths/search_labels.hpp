#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <weir/shortest_paths.hpp>

#include "algorithms/paths/node_queue.hpp"

namespace weir {

/// The state of a best-first search: for each node its distance so far and the step that gave it, and the queue.
/// Clearing takes time in proportion to the nodes reached.
template <PathLength Length, class Step = Arc>
class SearchLabels {
 public:
  explicit SearchLabels(std::int32_t node_count)
      : distances_(node_count, kNoPath<Length>), steps_(node_count, kNoStep), listed_(node_count / kDenseShare + 1) {}

  const Array<Node, Length>& distances() const { return distances_; }
  const Array<Node, Step>& steps() const { return steps_; }
  NodeQueue<Length>& queue() { return queue_; }

  /// Gives a node a shorter distance, and queues it under `key`.
  void improve(Node node, Length distance, Step step, Length key) {
    if (listed_count_ < listed_.size()) listed_[listed_count_++] = node;
    distances_[node] = distance;
    steps_[node] = step;
    queue_.push(key, node);
  }

  void clear() {
    if (listed_count_ == listed_.size()) {
      std::fill(distances_.begin(), distances_.end(), kNoPath<Length>);
      std::fill(steps_.begin(), steps_.end(), kNoStep);
    } else {
      for (const Node node : std::span(listed_).first(listed_count_)) {
        distances_[node] = kNoPath<Length>;
        steps_[node] = kNoStep;
      }
    }
    listed_count_ = 0;
    queue_.clear();
  }

 private:
  static constexpr Step kNoStep{-1};
  /// A cache line holds 8 distances, so once an eighth of the nodes is listed, filling the arrays is as quick.
  static constexpr std::int32_t kDenseShare = 8;

  Array<Node, Length> distances_;
  Array<Node, Step> steps_;
  std::vector<Node> listed_;
  std::size_t listed_count_ = 0;
  NodeQueue<Length> queue_;
};

}  // namespace weir
