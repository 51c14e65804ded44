#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> presolve_options() {
  static constexpr std::array kOptions{
      switch_option("presolve", "on", "Reduce a linear or integer program before solving it"),
      switch_option("presolve.singleton_rows", "on", "Turn rows of one entry into bounds"),
      switch_option("presolve.redundant_rows", "on", "Drop row limits that the column bounds imply"),
      switch_option("presolve.forcing_rows", "on", "Fix the columns of a row that can only just be met"),
      switch_option("presolve.dual_fixing", "on", "Fix columns that no row keeps from their cheaper bound"),
      switch_option("presolve.singleton_columns", "on", "Remove columns of one entry that act as a row's slack"),
      switch_option("presolve.doubleton_equations", "on", "Eliminate one column of each equation of two"),
      switch_option("presolve.substitution", "on", "Eliminate columns whose bounds the rows imply"),
      switch_option("presolve.parallel_rows", "on", "Merge rows that are multiples of each other"),
      switch_option("presolve.parallel_columns", "on", "Merge or fix columns that are multiples of each other"),
      switch_option("presolve.dual_bounds", "on", "Fix columns and tighten rows by bounds on the duals"),
      switch_option("presolve.dependent_equations", "on", "Drop equations that are combinations of others"),
      switch_option("presolve.sparsify", "on", "Add equations to rows where that cancels entries"),
      switch_option("presolve.bound_tightening", "on", "With integers: tighten bounds by the rows"),
      switch_option("presolve.coefficient_tightening", "on", "Shrink big coefficients of integer columns"),
      switch_option("presolve.gcd", "on", "Divide integer rows by their greatest common divisor, and round"),
      switch_option("presolve.parity", "on", "Solve integer equations modulo 2"),
      switch_option("presolve.implied_integers", "on", "Find continuous columns that take whole values anyway"),
      switch_option("presolve.dominated_columns", "on", "With integers: fix columns that another can replace"),
      switch_option("presolve.probing", "on", "Try both values of binary columns"),
      switch_option("presolve.cliques", "on", "Build the clique table, and merge set-packing rows by it"),
  };
  return kOptions;
}

}  // namespace weir
