#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "models/separated_routing/conflicts.hpp"

namespace weir::separated_routing {

/// The state of a solve that all methods share: the best plan, the bound and the counters.
class Progress {
 public:
  Progress(Conflicts& conflicts, const Options& options);

  Conflicts& conflicts() const { return conflicts_; }
  const Fleet& fleet() const { return conflicts_.fleet(); }
  Budget& budget() const { return conflicts_.budget(); }
  const Options& options() const { return options_; }
  Random& random() { return random_; }
  Statistics& statistics() { return statistics_; }

  /// Keeps a valid plan of the whole fleet, unless it is worse than the best.
  void offer(const Plan& plan);
  /// Says that no vehicle of the best plan can finish sooner by itself. It holds until the plan changes.
  void mark_tidy() { is_tidy_ = true; }
  /// `critical` are vehicles that force this bound by themselves, if such are known.
  void raise_bound(double bound, std::span<const Vehicle> critical = {});

  const Plan& plan() const { return plan_; }
  bool is_tidy() const { return is_tidy_; }
  double value() const { return value_; }
  double bound() const { return bound_ >= ceiling() ? value_ : bound_; }
  const std::vector<Vehicle>& critical() const { return critical_; }
  double absolute_gap() const { return absolute_gap_; }
  /// The least bound that proves a plan of this value optimal within the gap.
  double proof_of(double value) const;
  /// The least bound that only rounding tells from the best plan's value. It counts as that value.
  double ceiling() const;
  bool is_proved() const { return bound() >= proof_of(value_); }
  /// Whether a method should return. It also prints a line of progress when one is due.
  bool is_over();

 private:
  Conflicts& conflicts_;
  const Options& options_;
  double relative_gap_;
  double absolute_gap_;
  Random random_;
  Statistics statistics_;
  Plan plan_;
  bool is_tidy_ = false;
  double value_ = kInfinity;
  double bound_;
  std::vector<Vehicle> critical_;
};

// The methods. All but the first need a plan to begin with.

/// Plans the vehicles one after another. Even if the budget is spent, there is then a plan.
void plan_by_priority(Progress& progress);
/// Moves delayed vehicles ahead of those in their way, for as long as that helps.
void improve_by_overtaking(Progress& progress);
/// Plans a few vehicles that hinder each other again, in random orders, for as long as that helps.
void improve_by_shuffling(Progress& progress);
void solve_by_priorities(Progress& progress);
/// For a maximum.
void solve_by_cores(Progress& progress);
/// For a sum.
void solve_by_groups(Progress& progress);
void solve_by_mip(Progress& progress);
void solve_by_lazy_rows(Progress& progress);
void solve_by_decomposition(Progress& progress);
/// The problem of `solve_by_mip`, with names. Throws `InputError` if it is too large.
Problem full_mip(Progress& progress);

/// Gives each vehicle of the best plan its earliest finish against the others, until none gains, and returns who then
/// waits for whom. Once the budget is spent, it does only a little more work.
std::vector<Hold> tidy_up(Progress& progress);

}  // namespace weir::separated_routing
