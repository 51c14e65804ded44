#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <weir/index.hpp>

namespace weir {

/// Columns by their activity in recent conflicts (VSIDS; Moskewicz et al., 2001), in a binary heap.
class ActivityOrder {
 public:
  /// The heap starts empty.
  explicit ActivityOrder(std::vector<double> activities)
      : activities_(std::move(activities)), places_(activities_.size(), -1) {}

  bool empty() const { return heap_.empty(); }
  std::int32_t top() const { return heap_.front(); }
  void push(std::int32_t column) {
    if (places_[column] >= 0) return;
    heap_.push_back(column);
    sift_up(column, count_of(heap_) - 1);
  }
  void pop() {
    places_[top()] = -1;
    const std::int32_t last = heap_.back();
    heap_.pop_back();
    if (!empty()) sift_down(last);
  }

  void bump(std::int32_t column) {
    activities_[column] += increment_;
    if (places_[column] >= 0) sift_up(column, places_[column]);
  }
  /// Makes later bumps count for more.
  void decay() {
    increment_ /= kDecay;
    if (increment_ < kMaxIncrement) return;
    for (double& activity : activities_) activity /= increment_;
    increment_ = 1;
  }

 private:
  static constexpr double kDecay = 0.95;
  static constexpr double kMaxIncrement = 1e100;

  void put(std::int32_t column, std::int32_t place) {
    heap_[place] = column;
    places_[column] = place;
  }
  void sift_up(std::int32_t column, std::int32_t place) {
    for (; place > 0 && activities_[heap_[(place - 1) / 2]] < activities_[column]; place = (place - 1) / 2) {
      put(heap_[(place - 1) / 2], place);
    }
    put(column, place);
  }
  void sift_down(std::int32_t column) {
    std::int32_t place = 0;
    for (std::int32_t child = 1; child < count_of(heap_); child = 2 * place + 1) {
      if (child + 1 < count_of(heap_) && activities_[heap_[child + 1]] > activities_[heap_[child]]) ++child;
      if (activities_[heap_[child]] <= activities_[column]) break;
      put(heap_[child], place);
      place = child;
    }
    put(column, place);
  }

  std::vector<double> activities_;
  std::vector<std::int32_t> places_;  ///< in the heap, or -1
  std::vector<std::int32_t> heap_;
  double increment_ = 1;
};

}  // namespace weir
