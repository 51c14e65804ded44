#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> heuristic_options() {
  static constexpr std::array kOptions{
      switch_option("heuristics", "on", "Look for solutions with the built-in heuristics"),
      switch_option("heuristics.rounding", "on", "Round LP solutions, within the rows' slack or with propagation"),
      switch_option("heuristics.feasibility_jump", "on", "Search for a first solution without any LP"),
      switch_option("heuristics.diving", "on", "Round one column at a time, and solve the LP again"),
      switch_option("heuristics.feasibility_pump", "on",
                    "Alternate rounding and projection, if the root has no solution"),
      switch_option("heuristics.core", "on",
                    "In a wide problem, search the columns of least reduced cost as a sub-MIP"),
      switch_option("heuristics.rens", "on", "Search the roundings of an LP solution as a sub-MIP"),
      switch_option("heuristics.rins", "on", "Search where the LP solution and the incumbent differ as a sub-MIP"),
      switch_option("heuristics.one_opt", "on", "Improve each incumbent by moving single columns"),
  };
  return kOptions;
}

}  // namespace weir
