#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/domain/domain.hpp"

namespace weir {

/// A set of trail positions whose bounds together are contradictory. Conflict analysis refines it.
class ConflictSet {
 public:
  explicit ConflictSet(const Domain& domain) : domain_(domain) {}

  bool contains(std::int32_t position) const { return is_member_[position] != 0; }
  /// Ignores -1, which stands for a global bound.
  void insert(std::int32_t position) {
    if (position < 0 || contains(position)) return;
    if (is_frozen_) {
      has_refused_ = true;
      return;
    }
    is_member_[position] = 1;
    history_.push_back(position);
    heap_.push_back(position);
    std::ranges::push_heap(heap_);
  }
  /// Inserts the change that made a true literal true.
  void insert(const BoundLiteral& literal) { insert(domain_.position_of(literal)); }

  /// Whether `explain` inserts nothing that is not a member yet. The set stays as it is.
  template <class Explain>
  bool covers(const Explain& explain) {
    is_frozen_ = true;
    has_refused_ = false;
    explain();
    is_frozen_ = false;
    return !has_refused_;
  }

  std::int32_t size() const { return count_of(heap_); }
  /// Every position that has been a member since `clear`.
  std::span<const std::int32_t> history() const { return history_; }
  /// The greatest position, or -1.
  std::int32_t latest() const { return heap_.empty() ? -1 : heap_.front(); }
  void remove_latest() {
    is_member_[latest()] = 0;
    std::ranges::pop_heap(heap_);
    heap_.pop_back();
  }
  /// Also makes room for the present trail.
  void clear() {
    for (const std::int32_t position : heap_) is_member_[position] = 0;
    heap_.clear();
    history_.clear();
    if (count_of(is_member_) < domain_.trail_size()) is_member_.resize(domain_.trail_size());
  }

 private:
  const Domain& domain_;
  std::vector<std::int32_t> heap_;
  std::vector<std::int32_t> history_;
  std::vector<std::uint8_t> is_member_;
  bool is_frozen_ = false;    ///< within `covers`
  bool has_refused_ = false;  ///< an insertion while frozen
};

}  // namespace weir
