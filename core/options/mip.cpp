#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> mip_options() {
  static constexpr std::array kOptions{
      real_option("mip.feasibility_tolerance", "1e-6", 1e-9, 1e-3,
                  "Greatest violation of a row or bound by a solution"),
      integer_option("mip.pool_size", "10", 1, 1e6, "The most solutions kept"),
      choice_option("mip.branching", "reliability|pseudocost|strong|most-fractional", "The branching rule"),
      switch_option("mip.propagation", "on", "Tighten the bounds of each node from row activities"),
      switch_option("mip.conflicts", "on", "Learn clauses from closed nodes"),
      switch_option("mip.dual_proofs", "on", "Propagate the rows that prove a node's LP infeasible or too costly"),
      switch_option("mip.reduced_cost_fixing", "on", "Tighten bounds from reduced costs and the cutoff"),
      switch_option("mip.objective_step", "on", "Use it if all objective values are multiples of one step"),
      switch_option("mip.restarts", "on", "Presolve again once many integer columns are fixed"),
      switch_option("mip.components", "on", "Search parts that share no row one by one"),
      switch_option("mip.symmetry", "on", "Search only one of the nodes that a symmetry maps onto each other"),
      switch_option("mip.disjunction_rows", "on",
                    "Turn SOS, semi-continuous and indicator constraints into rows, where the bounds allow"),
      text_option(
          "mip.known_optimum", "",
          "For debugging: a solution file; the run fails at the first reduction, cut or conflict that loses it"),
      switch_option("cuts", "on", "Use the built-in separators"),
      integer_option("cuts.root_rounds", "100", 0, 1e6, "The most rounds of cuts at the root"),
      switch_option("cuts.in_tree", "on", "Separate below the root too"),
      switch_option("cuts.gomory", "on", "Gomory mixed-integer cuts"),
      switch_option("cuts.mir", "on", "Mixed-integer rounding of rows and of sums of rows"),
      switch_option("cuts.cover", "on", "Lifted knapsack covers"),
      switch_option("cuts.flow_cover", "on", "Lifted flow covers"),
      switch_option("cuts.cut_set", "on", "Cuts on sets of nodes of a network within the problem"),
      switch_option("cuts.implied_bound", "on", "Bounds that a binary column implies"),
      switch_option("cuts.clique", "on", "Cliques of conflicting binary columns"),
      switch_option("cuts.zero_half", "on", "Halved sums of integer rows"),
  };
  return kOptions;
}

}  // namespace weir
