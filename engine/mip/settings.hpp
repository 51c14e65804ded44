#pragma once

#include <cstdint>

#include <weir/options.hpp>

#include "engine/mip/integrality.hpp"
#include "engine/presolve/settings.hpp"

namespace weir {

/// By how much a row must be violated before propagation or a cut draws a conclusion from it.
inline constexpr double kRowTolerance = 1e-6;

enum class BranchingMethod : std::uint8_t { kReliability, kPseudocost, kStrong, kMostFractional };

struct CutSettings {
  std::int32_t root_rounds = 0;
  bool in_tree = false;
  bool gomory = false;
  bool mir = false;
  bool cover = false;
  bool flow_cover = false;
  bool cut_set = false;
  bool implied_bound = false;
  bool clique = false;
  bool zero_half = false;
};

/// The options of branch-and-cut, parsed.
struct MipSettings {
  explicit MipSettings(const Options& all);

  Options options;  ///< for the LP, the search and the heuristics
  PresolveSettings presolve;
  CutSettings cuts;
  std::uint64_t seed;
  double feasibility_tolerance;
  std::int32_t pool_size;
  BranchingMethod branching;
  bool propagation;
  bool conflicts;
  bool dual_proofs;
  bool reduced_cost_fixing;
  bool objective_step;
  bool restarts;
  bool components;
  bool symmetry;
};

}  // namespace weir
