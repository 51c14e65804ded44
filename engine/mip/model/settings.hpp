#pragma once

#include <cstdint>

#include "core/numerics/tolerances.hpp"
#include "engine/mip/model/parameters.hpp"
#include "engine/presolve/settings.hpp"

namespace weir {

/// The kinds of cut to generate from an aggregation of rows.
struct CutFamilies {
  bool mir = false;
  bool cover = false;
  bool flow_cover = false;
};

enum class Emphasis : std::uint8_t { kAuto, kSolutions, kBound };

/// The options of branch-and-cut, parsed.
struct MipSettings {
  explicit MipSettings(const Options& all);

  /// What the emphasis multiplies the heuristics' shares of the work by.
  double heuristic_effort() const {
    return emphasis == Emphasis::kSolutions ? 4 : emphasis == Emphasis::kBound ? 0.25 : 1;
  }

  Options options;  ///< for the LP, the search, and the switches of the built-ins
  Tolerances tolerances{options};
  PresolveSettings presolve{options};

  std::uint64_t seed = static_cast<std::uint64_t>(options.integer("seed"));
  Emphasis emphasis = options.text("mip.emphasis") == "solutions" ? Emphasis::kSolutions
                      : options.text("mip.emphasis") == "bound"   ? Emphasis::kBound
                                                                  : Emphasis::kAuto;
  std::int32_t pool_size = static_cast<std::int32_t>(options.integer("mip.pool_size"));
  std::int32_t root_cut_rounds = static_cast<std::int32_t>(options.integer("cuts.root_rounds"));
  bool cuts_in_tree = options.is_on("cuts.in_tree");
  CutFamilies cut_families{options.is_on("cuts.mir"), options.is_on("cuts.cover"), options.is_on("cuts.flow_cover")};
  bool propagation = options.is_on("mip.propagation");
  bool conflicts = options.is_on("mip.conflicts");
  bool cliques = options.is_on("mip.cliques");
  bool root_probing = options.is_on("cuts") && options.is_on("cuts.probing");
  bool dual_proofs = options.is_on("mip.dual_proofs");
  bool reduced_cost_fixing = options.is_on("mip.reduced_cost_fixing");
  bool objective_step = options.is_on("mip.objective_step");
  bool restarts = options.is_on("mip.restarts");
  bool components = options.is_on("mip.components");
  bool symmetry = options.is_on("mip.symmetry");

  ConflictParameters learning{options};
  CutParameters cuts{options};
  HeuristicParameters heuristics{options};
  ClauseSearchParameters clause_search{options};
  BranchingParameters branching{options};
  TreeParameters tree{options};
};

}  // namespace weir
