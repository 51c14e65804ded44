#pragma once

#include <functional>
#include <thread>

namespace weir::cli {

/// Bounds the time of a step that cannot poll a budget, such as a read from a pipe. If it still exists after so many
/// seconds, another thread calls `on_timeout`, and ends the program with the exit code that this returns.
class Watchdog {
 public:
  Watchdog(double seconds, std::function<int()> on_timeout);

 private:
  std::jthread thread_;
};

}  // namespace weir::cli
