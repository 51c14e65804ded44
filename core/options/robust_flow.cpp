#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> robust_flow_options() {
  static constexpr std::array kOptions{
      choice_option("scenario-solver", "network-simplex|cycle-cancelling",
                    "robust-flow: how each scenario's own optimum is found"),
      integer_option("patience", "10000000000", 0, 0x1p53,
                     "robust-flow: work without progress after which a search with no limit ends; 0 is never"),
  };
  return kOptions;
}

}  // namespace weir
