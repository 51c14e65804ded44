#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> dynamic_model_options() {
  static constexpr std::array kOptions{
      integer_option("paths-per-round", "3", 1, 1e6,
                     "dynamic-multicommodity: the most paths that a commodity gets in a round of column generation"),
      integer_option("multipliers-after", "200", 0, 1e6,
                     "dynamic-multicommodity: work, in pricing rounds, after which multipliers give a better start"),
      real_option("halving-tolerance", "1e-9", 1e-15, 1,
                  "robust-dynamic-flow: the share of its first interval at which halving stops"),
      integer_option("paths", "1", 1, 1e6,
                     "separated-routing: the shortest paths of each vehicle with which decomposition starts"),
  };
  return kOptions;
}

}  // namespace weir
