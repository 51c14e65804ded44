#pragma once

#include <span>
#include <string>
#include <string_view>

namespace weir::testing {

/// A parser under test. It must read any bytes, or throw `InputError`. Its seeds are in seeds/<name>/.
struct FuzzTarget {
  std::string_view name;
  void (*read)(const std::string& bytes);
};

std::span<const FuzzTarget> fuzz_targets();

}  // namespace weir::testing
