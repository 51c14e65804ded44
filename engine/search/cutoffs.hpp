#pragma once

#include <algorithm>

#include <weir/index.hpp>
#include <weir/options.hpp>

namespace weir {

/// Which bounds a search may prune, given its incumbent, the caller's limit, the gap and the step of the objective.
class Cutoffs {
 public:
  explicit Cutoffs(const Options& options)
      : relative_gap_(options.real("gap")), absolute_gap_(options.real("absolute_gap")) {}

  /// The objective is origin + k * step for an integer k. A step of 0 promises nothing.
  void set_step(double step, double origin);
  /// Only solutions below this, and below every earlier limit, are wanted.
  void set_limit(double limit);
  void set_incumbent(double objective);
  /// From now on the caller may discard anything above `gap_cutoff` without calling `prune`.
  void concede_gap();

  double incumbent() const { return incumbent_; }
  /// What a new solution must beat: the incumbent or the limit.
  double primal_bound() const { return std::min(incumbent_, limit_); }
  /// A computed bound above this leaves no room for a better solution.
  double cutoff() const { return cutoff_; }
  /// One above this leaves no room for a solution that is better by more than the gap.
  double gap_cutoff() const { return gap_cutoff_; }
  bool is_gap_conceded() const { return is_gap_conceded_; }

  /// Notes that a part of the search with this bound, which is above `gap_cutoff`, is dropped.
  void prune(double bound);
  /// The least bound of what was pruned only because of the gap.
  double pruned_bound() const { return pruned_bound_; }
  /// The least possible objective, given a computed bound.
  double rounded_up(double bound) const;

 private:
  double rounded_down(double objective) const;
  double step_slack(double objective) const;
  void update();

  double relative_gap_;
  double absolute_gap_;
  double step_ = 0;
  double origin_ = 0;
  double limit_ = kInfinity;
  double incumbent_ = kInfinity;
  double cutoff_ = kInfinity;
  double gap_cutoff_ = kInfinity;
  double pruned_bound_ = kInfinity;
  bool is_gap_conceded_ = false;
};

}  // namespace weir
