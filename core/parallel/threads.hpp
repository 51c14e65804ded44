#pragma once

#include <cstdint>
#include <functional>

namespace weir {

/// Calls `own` on this thread and `help` on up to `helpers` others, and waits for all. Neither may throw.
///
/// The library's definition, in tbb_threads.cpp, shares oneTBB's threads with the host. A program that links
/// plain_threads.cpp gets that one instead: the static `weir`, as Debian has no static oneTBB and loading it takes
/// longer than a small LP, and builds for ThreadSanitizer, which cannot see oneTBB's locks.
void run_with_helpers(std::int32_t helpers, const std::function<void()>& own, const std::function<void()>& help);

}  // namespace weir
