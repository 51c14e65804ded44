#pragma once

#include <cstdint>

#include <weir/index.hpp>

#include "engine/mip/model/parameters.hpp"
#include "engine/search/running_mean.hpp"

namespace weir {

/// Judges whether cuts pay in the tree. They slow every later pivot, so they must raise the bound by a fair part of
/// what branching does.
class TreeCutPolicy {
 public:
  explicit TreeCutPolicy(const CutParameters& parameters) : parameters_(parameters) {}

  /// Ends the root, whose first and last LP had these bounds.
  void leave_root(double first_bound, double last_bound, std::int64_t work);
  /// A child's LP bound exceeded its parent's by this much.
  void record_branch(double gain);
  /// A round of cuts in the tree took this work, its LP included. Returns whether the gain is worth its rows.
  bool record_round(double gain, std::int64_t work);

  /// Whether the rounds in the tree are within their share of the work, which grows with their past gains.
  bool affords_round(std::int64_t work) const;
  /// Whether the cuts of the root closed too little of the gap, by the estimate that the search so far gives of it.
  bool root_cuts_are_weak(double bound, double cutoff) const;

 private:
  const CutParameters& parameters_;
  double first_bound_ = -kInfinity;
  double root_bound_ = -kInfinity;
  std::int64_t root_work_ = 0;
  RunningMean branch_gain_;
  /// Of the rounds' gains, each in units of `branch_gain_` and at most 1.
  RunningMean relative_gain_{.value = 1, .count = 1};
  std::int64_t round_work_ = 0;
};

}  // namespace weir
