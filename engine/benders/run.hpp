#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/benders/master.hpp"
#include "engine/benders/parameters.hpp"

namespace weir::benders {

/// How a phase ends. After `kFailed` the cuts cannot decide the problem, which may be unbounded.
using End = Evaluation::End;

/// The relative gap that `check` accepts, for when no cut can close it further.
inline constexpr double kAcceptedGap = 9e-7;

/// A point of the first stage, with a solution of each block.
struct Solution {
  double objective = kInfinity;           ///< minimised
  std::vector<double> point;              ///< in the master's columns
  std::vector<SparseVector<Col>> values;  ///< by group
};

/// What the phases of one solve share. All objective values are minimised.
struct Run {
  /// All arguments must outlive it.
  Run(const Decomposition& decomposition, const Options& given, Budget& whole_budget, Channel* channel);

  /// The solution that the evaluations of all groups give. It takes their values.
  Solution solution_from(std::span<const double> point, std::span<Evaluation> evaluations) const;
  /// Makes it the incumbent if it is better.
  void submit(Solution solution);
  /// Tells the observer, and now and then the log.
  void log_progress();
  /// Logs the progress, checks the limits, and counts a round.
  bool continues();
  /// The gap at which a search for this objective ends.
  double allowed_gap(double objective) const;

  const Decomposition& parts;
  const Options& options;
  const BendersParameters parameters;
  Budget& budget;
  Subproblems subproblems;
  Master master;
  Solution incumbent;
  double bound = -kInfinity;
  std::int64_t nodes = 0;
  Statistics statistics;
};

/// Solves the LP relaxation by cutting planes, to this relative gap. If there are no integer columns, that gives the
/// incumbent. Unless it fails or is stopped, the master has just been solved.
End solve_relaxation(Run& run, double gap);

/// Branch-and-Benders-cut, after `solve_relaxation`.
End search_tree(Run& run);

}  // namespace weir::benders
