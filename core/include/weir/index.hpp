#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace weir {

/// A missing bound or limit.
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A 32-bit index with a type of its own, such as `enum class Row : std::int32_t {}`, so that a row cannot be passed
/// where a column belongs. Indices count from 0.
template <class T>
concept StrongIndex = std::is_enum_v<T> && std::is_same_v<std::underlying_type_t<T>, std::int32_t>;

/// The index as a plain number.
template <StrongIndex Index>
constexpr std::int32_t to_int(Index index) {
  return static_cast<std::int32_t>(index);
}

/// The index that refers to nothing.
template <StrongIndex Index>
inline constexpr Index kNo = Index{-1};

/// The indices first, ..., last - 1, for a range-based `for` or the algorithms of `std::ranges`.
template <StrongIndex Index>
class IndexRange {
 public:
  struct Iterator {
    using value_type = Index;
    using difference_type = std::ptrdiff_t;

    std::int32_t at = 0;
    constexpr Index operator*() const { return Index{at}; }
    constexpr Iterator& operator++() {
      ++at;
      return *this;
    }
    constexpr Iterator operator++(int) { return {at++}; }
    constexpr bool operator==(const Iterator&) const = default;
  };

  constexpr IndexRange(std::int32_t first, std::int32_t last) : first_(first), last_(last) {}
  constexpr explicit IndexRange(std::int32_t count) : IndexRange(0, count) {}
  constexpr Iterator begin() const { return {first_}; }
  constexpr Iterator end() const { return {last_}; }
  constexpr std::int32_t size() const { return last_ - first_; }
  constexpr bool contains(Index index) const { return first_ <= to_int(index) && to_int(index) < last_; }

 private:
  std::int32_t first_;
  std::int32_t last_;
};

/// A vector that only `Index` can subscript. It converts to a span.
template <StrongIndex Index, class T>
class Array {
 public:
  Array() = default;
  /// `size` copies of `value`.
  explicit Array(std::int32_t size, const T& value = T()) : items_(static_cast<std::size_t>(size), value) {}
  explicit Array(std::vector<T> items) : items_(std::move(items)) {}

  /// The index is not checked.
  T& operator[](Index index) { return items_[static_cast<std::size_t>(index)]; }
  const T& operator[](Index index) const { return items_[static_cast<std::size_t>(index)]; }
  std::int32_t size() const { return static_cast<std::int32_t>(items_.size()); }
  bool empty() const { return items_.empty(); }
  IndexRange<Index> indices() const { return IndexRange<Index>(size()); }
  T* data() { return items_.data(); }
  const T* data() const { return items_.data(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  /// The items, for code that takes plain numbers as indices.
  std::vector<T>& vector() { return items_; }
  const std::vector<T>& vector() const { return items_; }

  void assign(std::int32_t size, const T& value) { items_.assign(static_cast<std::size_t>(size), value); }
  void resize(std::int32_t size, const T& value = T()) { items_.resize(static_cast<std::size_t>(size), value); }
  /// Appends `value` and returns its index.
  Index push_back(T value) {
    items_.push_back(std::move(value));
    return Index{size() - 1};
  }
  bool operator==(const Array&) const = default;

 private:
  std::vector<T> items_;
};

/// The size of a container as a 32-bit count.
template <class Container>
constexpr std::int32_t count_of(const Container& items) {
  return static_cast<std::int32_t>(items.size());
}

}  // namespace weir
