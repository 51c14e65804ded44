#include <array>

#include "core/options/table.hpp"

namespace weir {

std::span<const OptionInfo> lp_options() {
  static constexpr std::array kOptions{
      real_option("lp.primal_tolerance", "1e-7", 1e-11, 1e-3, "Greatest violation of a bound or row limit"),
      real_option("lp.dual_tolerance", "1e-7", 1e-11, 1e-3, "Greatest reduced cost of the wrong sign"),
      choice_option("lp.pricing", "auto|steepest-edge|devex|dantzig", "Edge weights of both simplex methods"),
      choice_option("lp.ratio_test", "harris", "The dual simplex method's ratio test; plug-ins add choices"),
      choice_option("lp.factorization", "forrest-tomlin", "The factorisation of the basis; plug-ins add choices"),
      switch_option("lp.scaling", "on", "Scale rows and columns by powers of two"),
      switch_option("lp.perturbation", "on", "Perturb costs or bounds against degeneracy"),
      switch_option("lp.bound_flipping", "on", "Let the dual ratio test pass breakpoints of boxed variables"),
      switch_option("lp.crash", "on", "Start a cold solve from a triangular basis, not from the logicals"),
      real_option("lp.pivot_threshold", "0.1", 1e-4, 0.9, "Least LU pivot, relative to the largest of its column"),
      choice_option("vector_target", "auto|baseline|avx2|avx512",
                    "Widest instruction set of the vector kernels; all give the same results"),
  };
  return kOptions;
}

}  // namespace weir
