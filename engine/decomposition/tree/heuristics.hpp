#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "algorithms/resource_paths/path_cover.hpp"
#include "engine/decomposition/tree/diving.hpp"

namespace weir::bcp {

/// The primal heuristics: local search where one subproblem's paths must cover all its nodes, and diving elsewhere.
/// Together they take a fixed share of the work.
class Heuristics {
 public:
  Heuristics(const Model& model, Submit submit);

  /// Before the first LP: a short local search, whose paths become columns of the root. Returns a guess at the duals.
  Array<Row, double> start(NodeState& root, Budget& budget);
  /// Runs one that starts from the LP's solution, if its share of the work allows.
  void run_if_due(const NodeLp& lp, double cutoff, Pricer& pricer, Budget& budget);

 private:
  /// Returns its paths if they are a solution.
  std::optional<PathCover::Paths> search_locally(const PathCover::Paths& start, std::int64_t moves,
                                                 double temperature_factor, Budget& budget);
  PathCover::Paths rounded(std::span<const ValuedColumn> solution);

  const Model& model_;
  Submit submit_;
  std::optional<PathCover> cover_;
  Random random_;
  std::int64_t work_ = 0;
  std::int64_t tries_without_solution_ = 0;
  double work_per_move_ = 1;
};

}  // namespace weir::bcp
