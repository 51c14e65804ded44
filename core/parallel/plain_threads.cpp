#include <system_error>
#include <thread>
#include <vector>

#include "core/parallel/threads.hpp"

namespace weir {

void run_with_helpers(std::int32_t helpers, const std::function<void()>& own, const std::function<void()>& help) {
  std::vector<std::jthread> threads;
  threads.reserve(helpers);
  try {
    while (std::ssize(threads) < helpers) threads.emplace_back(std::cref(help));
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
  }
  own();
}

}  // namespace weir
