#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>

namespace weir::bench {

/// The wall time of one call.
double seconds_of(const auto& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The processor time of this process so far, which other programs on the machine disturb less than the clock.
inline double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The processor time of one call.
double cpu_seconds_of(const auto& action) {
  const double start = cpu_seconds();
  action();
  return cpu_seconds() - start;
}

/// The least processor time of five calls.
double least_cpu_seconds_of(const auto& action) {
  double least = cpu_seconds_of(action);
  for (int run = 1; run < 5; ++run) least = std::min(least, cpu_seconds_of(action));
  return least;
}

}  // namespace weir::bench
