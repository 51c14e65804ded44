#include <filesystem>
#include <fstream>
#include <iterator>

#include <gtest/gtest.h>

#include "tests/fuzz/targets.hpp"
#include "tests/support/input_error.hpp"

// The build gives the full path.
#ifndef WEIR_FUZZ_SEEDS
#define WEIR_FUZZ_SEEDS "tests/fuzz/seeds"
#endif

namespace weir::testing {
namespace {

// A seed is read, unless its name starts with "refused". Its beginnings may be refused, but nothing else may happen.
TEST(Fuzz, SeedsAndTheirBeginningsAreReadOrRefused) {
  constexpr std::size_t kCutsOfEachSeed = 20;
  for (const FuzzTarget& target : fuzz_targets()) {
    for (const auto& seed : std::filesystem::directory_iterator(std::filesystem::path(WEIR_FUZZ_SEEDS) / target.name)) {
      std::ifstream stream(seed.path(), std::ios::binary);
      const std::string bytes(std::istreambuf_iterator<char>(stream), {});
      const std::string error = input_error_of([&] { target.read(bytes); });
      EXPECT_EQ(error != "no error", seed.path().filename().string().starts_with("refused")) << seed << ": " << error;
      for (std::size_t cut = 0; cut < kCutsOfEachSeed; ++cut) {
        EXPECT_NO_THROW(input_error_of([&] { target.read(bytes.substr(0, cut * bytes.size() / kCutsOfEachSeed)); }));
      }
    }
  }
}

}  // namespace
}  // namespace weir::testing
