// The bounds to drop must hit every infeasible subsystem, so the least such set is a hitting set of minimum weight
// (Parker and Ryan, 1996). The subsystems are generated as needed: the least hitting set of those known is a lower
// bound, and if dropping it leaves the problem infeasible, that gives a new one. No big M is involved.

#include "engine/repair/fewest_changes.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <weir/conflict.hpp>
#include <weir/lp_solver.hpp>
#include <weir/mip_solver.hpp>
#include <weir/solve_lp.hpp>

#include "core/nested_solve.hpp"
#include "core/text/format.hpp"
#include "engine/explain/farkas_support.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/objective_forms.hpp"

namespace weir {
namespace {

class HittingSetSearch {
 public:
  HittingSetSearch(const Problem& problem, std::span<const SoftBound> bounds, const Options& options, Budget& budget)
      : bounds_(bounds),
        options_(inner_options(options)),
        budget_(budget),
        is_discrete_(is_discrete(problem, options)),
        relaxed_(problem),
        lp_(without_objective(problem.arrays()), options_),
        master_(Problem(), Options().set("gap", 0).set("absolute_gap", 0).set("threads", 1)),
        master_column_(bounds.size(), kNo<Col>),
        hits_(bounds.size()),
        is_dropped_(bounds.size()) {}

  DroppedBounds run() {
    result_.bound = 0;
    while (complete_greedily() && !is_closed() && solve_master() && !is_closed()) {
      if (!budget_.progress_due()) continue;
      budget_.log(LogLevel::kProgress,
                  fmt::format("{:7.1f}s  {} conflicts: repair {:.10g}, bound {:.10g}", budget_.seconds(),
                              master_.problem().row_count(), *result_.objective, *result_.bound));
    }
    if (is_closed()) result_.status = Status::kOptimal;
    result_.statistics.set("conflicts", master_.problem().row_count());
    return std::move(result_);
  }

 private:
  using Members = std::vector<std::int32_t>;  ///< positions in `bounds_`

  bool is_closed() const {
    constexpr double kRounding = 1e-9;
    return result_.objective && *result_.objective <= *result_.bound * (1 + kRounding);
  }

  void set_dropped(std::int32_t at, bool is_dropped) {
    if (is_dropped_[at] == is_dropped) return;
    is_dropped_[at] = is_dropped;
    const SoftBound& bound = bounds_[at];
    const double value = is_dropped ? bound.outward() * kInfinity : bound.value;
    move_bound(relaxed_, bound.owner, bound.is_upper, value);
    std::visit(
        [&](auto owner) {
          lp_.set_bounds(owner, bound.is_upper ? lp_.lower(owner) : value, bound.is_upper ? value : lp_.upper(owner));
        },
        bound.owner);
  }

  /// Drops a member of each conflict until there is none. Returns false if the search must end.
  bool complete_greedily() {
    while (true) {
      const Conflict conflict = next_conflict();
      if (conflict.status == Status::kFeasible) break;
      if (conflict.status != Status::kInfeasible) return give_up(conflict.stop_reason);
      const Members members = members_of(conflict);
      if (members.empty()) {
        // After a feasible point, only rounding can make the hard constraints look infeasible.
        if (result_.objective) return give_up(StopReason::kNumerics);
        result_.status = Status::kInfeasible;
        return false;
      }
      add_to_master(members);
      const auto merit = [&](std::int32_t at) { return hits_[at] / bounds_[at].weight; };
      set_dropped(std::ranges::max(members, {}, merit), true);
    }
    keep_if_best();
    return true;
  }

  bool give_up(StopReason reason) {
    result_.stop_reason = reason;
    return false;
  }

  /// The support of a Farkas proof, which a warm LP gives at little cost. Failing that, an IIS with the integers.
  Conflict next_conflict() {
    LpResult relaxation = solve_relaxation();
    farkas_ = std::move(relaxation.farkas);
    if (relaxation.status == Status::kInfeasible) return farkas_support(relaxed_.arrays(), farkas_);
    if (!relaxation.has_solution()) return {relaxation};
    if (!is_discrete_) return {{.status = Status::kFeasible}};
    Conflict conflict = find_conflict(relaxed_, options_, budget_.remaining());
    budget_.absorb(conflict);
    return conflict;
  }

  /// A warm start that stalls or fails gives way to a solve from scratch, with presolve.
  LpResult solve_relaxation() {
    Control rest = counted_control(budget_);
    rest.limits.iterations = std::min(rest.limits.iterations, 2 * (std::int64_t{lp_.row_count()} + lp_.column_count()));
    LpResult found = lp_.solve(rest);
    absorb_counted(budget_, found);
    if (found.status != Status::kUnknown || budget_.spent()) return found;
    found = solve_lp(Problem(lp_.arrays()), options_, counted_control(budget_));
    absorb_counted(budget_, found);
    return found;
  }

  Members members_of(const Conflict& conflict) const {
    Members members;
    const auto add = [&](std::variant<Row, Col> owner, std::optional<bool> is_upper) {
      for (const SoftBound& bound : std::ranges::equal_range(bounds_, owner, {}, &SoftBound::owner)) {
        const auto at = static_cast<std::int32_t>(&bound - bounds_.data());
        if (!is_dropped_[at] && is_upper.value_or(bound.is_upper) == bound.is_upper) members.push_back(at);
      }
    };
    // A Farkas proof tells which side of a row it uses; an IIS does not.
    for (const Row row : conflict.rows) add(row, farkas_.empty() ? std::nullopt : std::optional(farkas_[row] < 0));
    for (const Col column : conflict.lower) add(column, false);
    for (const Col column : conflict.upper) add(column, true);
    return members;
  }

  void add_to_master(const Members& members) {
    Problem& master = master_.problem();
    Expression sum;
    for (const std::int32_t at : members) {
      if (hits_[at]++ == 0) {
        master_column_[at] = master.add_binary();
        master.set_cost(master_column_[at], bounds_[at].weight);
      }
      sum += Variable{master_column_[at]};
    }
    master.add_row(std::move(sum) >= 1);
  }

  void keep_if_best() {
    std::vector<SoftBound> dropped;
    double weight = 0;
    for (std::size_t at = 0; at < bounds_.size(); ++at) {
      if (!is_dropped_[at]) continue;
      dropped.push_back(bounds_[at]);
      weight += bounds_[at].weight;
    }
    if (result_.objective && *result_.objective <= weight) return;
    result_.status = Status::kFeasible;
    result_.objective = weight;
    result_.bounds = std::move(dropped);
  }

  /// Drops the least hitting set instead. Returns false if the search must end.
  bool solve_master() {
    const MipResult least = master_.solve(budget_.remaining());
    budget_.absorb(least);
    if (least.status != Status::kOptimal) return give_up(least.stop_reason);
    result_.bound = least.objective;
    for (std::int32_t at = 0; at < count_of(bounds_); ++at) {
      set_dropped(at, hits_[at] > 0 && least.values[master_column_[at]] == 1);
    }
    return true;
  }

  std::span<const SoftBound> bounds_;
  Options options_;
  Budget& budget_;
  bool is_discrete_;
  Problem relaxed_;  ///< without the dropped bounds, as is `lp_`
  LpSolver lp_;
  Array<Row, double> farkas_;  ///< of the last conflict, if it has one
  MipSolver master_;
  std::vector<Col> master_column_;
  std::vector<std::int32_t> hits_;  ///< the number of conflicts that each bound is in
  std::vector<bool> is_dropped_;
  DroppedBounds result_;
};

}  // namespace

DroppedBounds fewest_changes(const Problem& problem, std::span<const SoftBound> bounds, const Options& options,
                             Budget& budget) {
  return HittingSetSearch(problem, bounds, options, budget).run();
}

}  // namespace weir
