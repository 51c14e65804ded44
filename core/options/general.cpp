#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> general_options() {
  static constexpr std::array kOptions{
      text_option("method", "auto", "The method; each kind of input has its own list"),
      integer_option("seed", "0", 0, 0x1p53, "Seed of every random choice"),
      integer_option("threads", "1", 1, 4096, "The most threads that a solver may use"),
      real_option("gap", "1e-4", 0, 1, "Relative gap at which a search counts as optimal"),
      real_option("absolute_gap", "1e-6", 0, 1e20, "Absolute gap at which a search counts as optimal"),
      switch_option("relax", "off", "Drop integrality"),
  };
  return kOptions;
}

}  // namespace weir
