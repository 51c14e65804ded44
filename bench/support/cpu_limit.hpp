#pragma once

#include <chrono>
#include <stop_token>
#include <thread>

#include "bench/support/seconds_of.hpp"

namespace weir::bench {

/// Requests a stop once the process has used so much more processor time.
class CpuLimit {
 public:
  explicit CpuLimit(double seconds)
      : watcher_([this, end = cpu_seconds() + seconds](const std::stop_token& done) {
          while (!done.stop_requested() && cpu_seconds() < end) std::this_thread::sleep_for(kInterval);
          source_.request_stop();
        }) {}

  std::stop_token token() const { return source_.get_token(); }

 private:
  static constexpr std::chrono::milliseconds kInterval{5};

  std::stop_source source_;
  std::jthread watcher_;
};

}  // namespace weir::bench
