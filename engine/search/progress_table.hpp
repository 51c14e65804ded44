#pragma once

#include <cstdint>

#include <weir/observer.hpp>

#include "core/budget.hpp"

namespace weir {

/// The log of a search. A run that ends within a second prints none of it.
class ProgressTable {
 public:
  bool started() const { return lines_ > 0; }
  /// A star marks a new incumbent.
  void print(const SearchProgress& progress, const Budget& budget);

 private:
  std::int64_t lines_ = 0;
};

}  // namespace weir
