#include "engine/lp/simplex/settings.hpp"

namespace weir {
namespace {

SimplexMethod method_named(std::string_view name) {
  if (name == "dual-simplex") return SimplexMethod::kDual;
  if (name == "primal-simplex") return SimplexMethod::kPrimal;
  return SimplexMethod::kAuto;
}

EdgeWeights weights_named(std::string_view name, EdgeWeights automatic) {
  if (name == "steepest-edge") return EdgeWeights::kSteepestEdge;
  if (name == "devex") return EdgeWeights::kDevex;
  if (name == "dantzig") return EdgeWeights::kUnit;
  return automatic;
}

}  // namespace

SimplexSettings::SimplexSettings(const Options& options)
    : method(method_named(options.text("method"))),
      dual_weights(weights_named(options.text("lp.pricing"), EdgeWeights::kSteepestEdge)),
      primal_weights(weights_named(options.text("lp.pricing"), EdgeWeights::kDevex)),
      adapts_pricing(options.text("lp.pricing") == "auto"),
      tolerances(options),

      scaling(options.is_on("lp.scaling")),
      perturbation(options.is_on("lp.perturbation")),
      bound_flipping(options.is_on("lp.bound_flipping")),
      crash(options.is_on("lp.crash")),
      seed(options.integer("seed")),
      parameters(options),
      lu(options),
      kernels(&kernels_for(options.text("vector_target"))),
      plugins(options) {}

}  // namespace weir
