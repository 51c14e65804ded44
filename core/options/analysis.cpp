#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> analysis_options() {
  static constexpr std::array kOptions{
      switch_option("ranging", "off", "Give the ranges of the costs and row limits with the optimum of an LP file"),
      integer_option("exact.refinements", "20", 0, 1000, "Rounds of iterative refinement before rational pivots"),
      integer_option("explain.nodes", "2000", 1, 0x1p53, "Nodes in which a search must decide a subset of a conflict"),
  };
  return kOptions;
}

}  // namespace weir
