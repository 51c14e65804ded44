#include "cli/gmp_memory.hpp"

#include <cstdio>
#include <cstdlib>

#include <gmp.h>

namespace weir::cli {
namespace {

void* or_exit(void* block) {
  if (block != nullptr) return block;
  std::fputs("weir: out of memory\n", stderr);
  std::_Exit(EXIT_FAILURE);
}

}  // namespace

void exit_when_gmp_lacks_memory() {
  // GMP's own functions use the same heap, so the numbers that exist stay valid.
  mp_set_memory_functions([](std::size_t size) { return or_exit(std::malloc(size)); },
                          [](void* block, std::size_t, std::size_t size) { return or_exit(std::realloc(block, size)); },
                          nullptr);
}

}  // namespace weir::cli
