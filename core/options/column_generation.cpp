#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> column_generation_options() {
  static constexpr std::array kOptions{
      real_option("colgen.smoothing", "0.5", 0, 0.99, "Weight of the best duals so far in those that are priced"),
      integer_option("colgen.idle_rounds", "5", 0, 1e9, "Rounds after which an unused column is removed; 0 is never"),
      real_option("colgen.penalty", "10", 0, 1e9,
                  "Cost of missing a row before phase 1, in dearest columns; 0 goes straight to phase 1"),
  };
  return kOptions;
}

}  // namespace weir
