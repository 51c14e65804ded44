#include "engine/mip/settings.hpp"

namespace weir {
namespace {

CutSettings cut_settings(const Options& options) {
  const auto on = [&](std::string_view family) { return options.is_on("cuts") && options.is_on(family); };
  return {.root_rounds = static_cast<std::int32_t>(options.integer("cuts.root_rounds")),
          .in_tree = options.is_on("cuts.in_tree"),
          .gomory = on("cuts.gomory"),
          .mir = on("cuts.mir"),
          .cover = on("cuts.cover"),
          .flow_cover = on("cuts.flow_cover"),
          .cut_set = on("cuts.cut_set"),
          .implied_bound = on("cuts.implied_bound"),
          .clique = on("cuts.clique"),
          .zero_half = on("cuts.zero_half")};
}

BranchingMethod branching_method(std::string_view name) {
  if (name == "pseudocost") return BranchingMethod::kPseudocost;
  if (name == "strong") return BranchingMethod::kStrong;
  if (name == "most-fractional") return BranchingMethod::kMostFractional;
  return BranchingMethod::kReliability;
}

}  // namespace

MipSettings::MipSettings(const Options& all)
    : options(all),
      presolve(all),
      cuts(cut_settings(all)),
      seed(static_cast<std::uint64_t>(all.integer("seed"))),
      feasibility_tolerance(all.real("mip.feasibility_tolerance")),
      pool_size(static_cast<std::int32_t>(all.integer("mip.pool_size"))),
      branching(branching_method(all.text("mip.branching"))),
      propagation(all.is_on("mip.propagation")),
      conflicts(all.is_on("mip.conflicts")),
      dual_proofs(all.is_on("mip.dual_proofs")),
      reduced_cost_fixing(all.is_on("mip.reduced_cost_fixing")),
      objective_step(all.is_on("mip.objective_step")),
      restarts(all.is_on("mip.restarts")),
      components(all.is_on("mip.components")),
      symmetry(all.is_on("mip.symmetry")) {
  options.set("method", "auto");  // the node LPs choose their own
}

}  // namespace weir
