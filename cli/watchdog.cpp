#include "cli/watchdog.hpp"

#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <utility>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "core/text/format.hpp"

namespace weir::cli {
namespace {

void watch(const std::stop_token& done, double seconds, const std::function<int()>& on_timeout) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, done, std::chrono::duration<double>(seconds), [] { return false; });
  if (done.stop_requested()) return;
  // The watched thread is still running, so no static object may be destroyed.
  try {
    std::_Exit(on_timeout());
  } catch (const std::exception& error) {
    print_stderr(fmt::format("weir: {}\n", error.what()));
    std::_Exit(kExitFault);
  }
}

}  // namespace

Watchdog::Watchdog(double seconds, std::function<int()> on_timeout) {
  constexpr double kMaxSeconds = 1e9;  // a longer wait would overflow the clock
  if (seconds > kMaxSeconds) return;
  try {
    thread_ = std::jthread(watch, seconds, std::move(on_timeout));
  } catch (const std::system_error&) {
    return;  // the system has no thread to spare, so the step runs to its end
  }
}

}  // namespace weir::cli
