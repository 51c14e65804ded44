#pragma once

#include <cstdint>
#include <vector>

namespace weir::flow {

/// A first-in, first-out queue that holds each node at most once.
class NodeFifo {
 public:
  explicit NodeFifo(std::int32_t node_count) : ring_(node_count + 1), queued_(node_count) {}

  bool empty() const { return front_ == back_; }
  void push(std::int32_t node) {
    if (queued_[node]) return;
    queued_[node] = true;
    ring_[back_] = node;
    back_ = after(back_);
  }
  std::int32_t pop() {
    const std::int32_t node = ring_[front_];
    front_ = after(front_);
    queued_[node] = false;
    return node;
  }

 private:
  std::size_t after(std::size_t place) const { return place + 1 == ring_.size() ? 0 : place + 1; }

  std::vector<std::int32_t> ring_;
  std::vector<bool> queued_;
  std::size_t front_ = 0;
  std::size_t back_ = 0;
};

}  // namespace weir::flow
