#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> search_options() {
  static constexpr std::array kOptions{
      choice_option("search.order", "plunging|best-bound|best-estimate|depth-first",
                    "Order in which a tree search takes its open nodes"),
  };
  return kOptions;
}

}  // namespace weir
