#pragma once

#include <cstdint>

#include <weir/options.hpp>

#include "core/numerics/tolerances.hpp"
#include "core/options/expert.hpp"
#include "engine/extend/chosen_plugins.hpp"
#include "engine/linalg/lu/parameters.hpp"
#include "engine/linalg/sparse/kernels.hpp"

namespace weir {

enum class SimplexMethod : std::uint8_t { kAuto, kDual, kPrimal };
enum class EdgeWeights : std::uint8_t { kSteepestEdge, kDevex, kUnit };

struct SimplexParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  /// The two alternate only while the shifts of one disturb the other, which is a few times at most.
  std::int32_t max_rounds = int32("lp.max_rounds", 40, "The most runs of the dual and primal simplex in one solve", 2);
  std::int32_t max_repairs = int32("lp.max_repairs", 4, "The most repairs of a solution that fails the final check");
  /// Skipping the check lets a warm start cost in proportion to its change.
  std::int32_t check_interval =
      int32("lp.check_interval", 20,
            "Work, in passes over the matrix, up to which well-conditioned pivots need no final check");
  /// A solve takes a few iterations for each variable. After many more, rounding has led it into a cycle.
  std::int64_t cycling_iterations =
      int64("lp.cycling_iterations", 20'000, "Iterations after which the simplex is taken to cycle", 1);
  std::int32_t cycling_iterations_per_variable =
      int32("lp.cycling_iterations_per_variable", 100, "What each variable adds to lp.cycling_iterations");
  std::int32_t dual_stall_iterations =
      int32("lp.dual_stall_iterations", 20, "Degenerate dual iterations before the costs are perturbed");
  std::int32_t primal_stall_iterations =
      int32("lp.primal_stall_iterations", 30, "Degenerate primal iterations before the bounds are perturbed");
  /// Sizes up to 100 times the default take as many dual iterations, and leave more for the primal method to undo.
  double cost_perturbation =
      real("lp.cost_perturbation", 1e-6, "The relative size of the perturbation of costs", 0, 1e-2);
  std::int32_t cutoff_interval =
      int32("lp.cutoff_interval", 10, "Dual iterations between attempts to prove the cutoff");
  std::int32_t weight_corrections = int32(
      "lp.weight_corrections", 3, "The most times an iteration chooses again after correcting a dual edge weight");
  std::int32_t max_bad_weights =
      int32("lp.max_bad_weights", 5, "Inaccurate primal edge weights before the reference framework is reset");
  std::int32_t crash_weight_passes = int32(
      "lp.crash_weight_passes", 50, "Work, in passes over the matrix, for the exact edge weights of a crash basis");
  std::int32_t scaling_passes = int32("lp.scaling_passes", 4, "The most passes of geometric scaling", 0, 100);
};

class DualPricingRule;
class Factorization;
class PluginView;
class PrimalPricingRule;
class RatioTest;

/// The plug-ins that the options select. plugin_rules.hpp adapts them to the simplex loops.
struct SimplexPlugins {
  explicit SimplexPlugins(const Options& options);

  PluginSlot<DualPricingRule> dual_pricing;
  PluginSlot<PrimalPricingRule> primal_pricing;
  PluginSlot<RatioTest> ratio_test;
  PluginSlot<Factorization> factorization;
  PluginSlot<PluginView> view;  ///< in a slot, so that a copy of the settings does not share its memory
};

/// The options of the simplex method, parsed. The option table explains them.
struct SimplexSettings {
  explicit SimplexSettings(const Options& options);

  SimplexMethod method;
  EdgeWeights dual_weights;
  EdgeWeights primal_weights;
  bool adapts_pricing;  ///< the dual method may change between steepest edge and Devex
  Tolerances tolerances;

  bool scaling;
  bool perturbation;
  bool bound_flipping;
  bool crash;
  std::uint64_t seed;
  SimplexParameters parameters;
  LuParameters lu;
  const Kernels* kernels;
  SimplexPlugins plugins;
};

}  // namespace weir
