#include "algorithms/resource_paths/label_set.hpp"

#include <algorithm>
#include <cstring>

namespace weir {

void LabelSet::reset(const LabelShape& shape) {
  std::fill_n(costs_.begin(), size_, kInfinity);
  size_ = 0;
  shape_ = shape;
  const auto capacity = static_cast<std::size_t>(capacity_);
  if (keys_.size() < capacity * shape.keys) keys_.resize(capacity * shape.keys);
  if (states_.size() < capacity * shape.words) states_.resize(capacity * shape.words);
}

void LabelSet::grow(std::int32_t size) {
  const std::int32_t capacity = (size + size / 2 + kBlock) / kBlock * kBlock;
  std::vector<std::int32_t> wider(static_cast<std::size_t>(capacity) * shape_.keys);
  for (std::int32_t key = 0; key < shape_.keys; ++key) {
    std::copy_n(keys(key), size_, wider.begin() + std::ptrdiff_t{key} * capacity);
  }
  keys_ = std::move(wider);
  capacity_ = capacity;
  costs_.resize(capacity, kInfinity);
  states_.resize(static_cast<std::size_t>(capacity) * shape_.words);
}

void LabelSet::append(double cost, const std::int32_t* keys, const BitWord* state) {
  if (size_ == capacity_) grow(size_ + 1);
  costs_[size_] = cost;
  for (std::int32_t key = 0; key < shape_.keys; ++key)
    keys_[static_cast<std::size_t>(key) * capacity_ + size_] = keys[key];
  for (std::int32_t word = 0; word < shape_.words; ++word) {
    states_[static_cast<std::size_t>(size_) * shape_.words + word] = state[word];
  }
  ++size_;
}

void LabelSet::copy(const LabelSet& from, std::int32_t first, std::int32_t count, std::int32_t to) {
  if (count == 0) return;
  std::memmove(&costs_[to], from.costs() + first, count * sizeof(double));
  for (std::int32_t key = 0; key < shape_.keys; ++key) {
    std::memmove(&keys_[static_cast<std::size_t>(key) * capacity_ + to], from.keys(key) + first,
                 count * sizeof(std::int32_t));
  }
  if (shape_.words == 0) return;
  std::memmove(&states_[static_cast<std::size_t>(to) * shape_.words], from.state(first),
               sizeof(BitWord) * count * shape_.words);
}

// From the costly end, in runs that come from one set.
void LabelSet::merge(const LabelSet& other) {
  if (size_ + other.size_ > capacity_) grow(size_ + other.size_);
  std::int32_t own = size_;
  for (std::int32_t others = other.size_; others > 0;) {
    const auto stay =
        static_cast<std::int32_t>(std::upper_bound(costs(), costs() + own, other.costs_[others - 1]) - costs());
    copy(*this, stay, own - stay, stay + others);
    own = stay;
    std::int32_t first = others - 1;
    while (first > 0 && (own == 0 || other.costs_[first - 1] >= costs_[own - 1])) --first;
    copy(other, first, others - first, own + first);
    others = first;
  }
  size_ += other.size_;
}

}  // namespace weir
