#pragma once

// Replaces the global `new` and `delete` by ones that count. Include it in one source file of a program of one thread.

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>

#include <malloc.h>

namespace weir::bench {

inline std::size_t bytes_held = 0;
inline std::size_t most_bytes_held = 0;

/// The most memory that one call held at once, beyond what was held before it.
double peak_megabytes_of(const auto& action) {
  const std::size_t before = most_bytes_held = bytes_held;
  action();
  return static_cast<double>(most_bytes_held - before) / 1e6;
}

}  // namespace weir::bench

// NOLINTBEGIN(misc-definitions-in-headers): the replacements may not be inline.
[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (block == nullptr) throw std::bad_alloc();
  weir::bench::bytes_held += malloc_usable_size(block);
  weir::bench::most_bytes_held = std::max(weir::bench::most_bytes_held, weir::bench::bytes_held);
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  weir::bench::bytes_held -= malloc_usable_size(block);
  std::free(block);
}

void operator delete(void* block, std::size_t) noexcept { operator delete(block); }
// NOLINTEND(misc-definitions-in-headers)
