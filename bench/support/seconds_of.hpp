#pragma once

#include <chrono>

namespace weir::bench {

/// The wall time of one call.
double seconds_of(const auto& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace weir::bench
