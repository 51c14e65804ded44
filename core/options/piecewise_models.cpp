#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> piecewise_model_options() {
  static constexpr std::array kOptions{
      switch_option("as-published", "off",
                    "carbon-network, reliable-transport: keep the weaker formulations of the dissertation's MIPs"),
      choice_option(
          "envelope.bound", "auto|flow|lp",
          "carbon-network: bound by min-cost flows, by an LP with cut sets, or by the first and then the second"),
  };
  return kOptions;
}

}  // namespace weir
