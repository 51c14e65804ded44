#include "core/parallel/jobs.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/parallel/threads.hpp"

namespace weir {

void run_jobs(std::int32_t count, std::int32_t threads, const std::function<void(std::int32_t)>& job) {
  if (count <= 1 || threads <= 1) {
    for (std::int32_t number = 0; number < count; ++number) job(number);
    return;
  }
  std::atomic<std::int32_t> next = 1;
  std::mutex failure_lock;
  std::int32_t failed = count;
  std::exception_ptr failure;
  const auto work_from = [&](std::int32_t number) {
    try {
      for (; number < count; number = next++) job(number);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(failure_lock);
      if (number > failed) return;
      failed = number;
      failure = std::current_exception();
    }
  };
  run_with_helpers(std::min(count, threads) - 1, [&] { work_from(0); }, [&] { work_from(next++); });
  if (failure) std::rethrow_exception(failure);
}

Control job_control(const Budget& budget) {
  const Control rest = budget.remaining();
  return {.limits = rest.limits, .stop = rest.stop};
}

}  // namespace weir
