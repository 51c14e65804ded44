#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include <weir/extend/node_view.hpp>

#include "core/numerics/tolerances.hpp"

namespace weir {

/// A sparse sum of multiples of rows. It also adds up the sizes of each entry's terms, which bound its rounding error,
/// and so can tell an entry that has cancelled from one that is merely small.
class RowSum {
 public:
  void resize(std::int32_t size) {
    if (size > count_of(entries_)) entries_.resize(size);
  }
  void add(std::int32_t index, double term) {
    Entry& entry = entries_[index];
    if (entry.size == 0) {
      if (term == 0) return;
      support_.push_back(index);
    }
    entry.sum += term;
    entry.size += std::abs(term);
  }
  void add(const RowView& row, double factor) {
    for (std::size_t k = 0; k < row.columns.size(); ++k) add(row.columns[k], factor * row.coefficients[k]);
  }
  void clear() {
    for (const std::int32_t index : support_) entries_[index] = {};
    support_.clear();
  }

  /// Every index that has had a term, once.
  std::span<const std::int32_t> support() const { return support_; }
  double operator[](std::int32_t index) const {
    const Entry& entry = entries_[index];
    return std::abs(entry.sum) > kCancelled * entry.size ? entry.sum : 0;
  }
  /// Bounds the distance of that value from the exact sum.
  double error(std::int32_t index) const {
    const Entry& entry = entries_[index];
    return kRoundoffError * entry.size + std::abs(entry.sum - (*this)[index]);
  }

 private:
  static constexpr double kCancelled = 1e-12;  // multipliers from a basis solve are seldom more exact than this
  struct Entry {
    double sum = 0;
    double size = 0;
  };

  std::vector<Entry> entries_;
  std::vector<std::int32_t> support_;
};

}  // namespace weir
