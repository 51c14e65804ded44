#pragma once

#include <cstdint>

#include "core/hasher.hpp"

namespace weir {

inline std::uint64_t hash_number(double value) { return Hasher().add(value).value(); }
/// It depends on the order of the two. A sum of hashes serves where the order must not count.
inline std::uint64_t hash_pair(std::uint64_t first, std::uint64_t second) {
  return Hasher().add(first * 3 + second).value();
}

}  // namespace weir
