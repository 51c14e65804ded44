#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/search/running_mean.hpp"
#include "models/multicommodity_flow/design/design_master.hpp"

namespace weir::multicommodity_flow {

/// Reliability branching on the units of an arc.
class UnitBranching {
 public:
  UnitBranching(std::int32_t arc_count, std::int32_t reliability)
      : pseudocosts_(arc_count), reliability_(reliability) {}

  /// Rounding the arc's units up or down by `distance` has raised the bound by `gain`.
  void record(Arc arc, bool is_up, double distance, double gain);
  /// An arc whose units are further than `tolerance` from an integer, if there is one. The master has just been solved,
  /// with this objective; nothing above `cutoff` matters.
  std::optional<Arc> choose(DesignMaster& master, const Array<Arc, UnitRange>& ranges, const Array<Arc, double>& units,
                            double tolerance, double objective, double cutoff, Budget& budget);

 private:
  double score(Arc arc, double units) const;

  Array<Arc, std::array<RunningMean, 2>> pseudocosts_;  ///< down and up
  std::array<RunningMean, 2> overall_{{{1}, {1}}};
  std::int32_t reliability_;
};

/// The `divergence_bans` of the two main paths of a commodity that is split though it should be on a single path: the
/// one whose second path carries most.
std::optional<std::array<std::vector<BannedArc>, 2>> divergence_branching(const DesignProblem& problem,
                                                                          std::span<const Path> paths);

}  // namespace weir::multicommodity_flow
