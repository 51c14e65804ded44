#include "engine/lp/simplex/primal_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/lp/simplex/plugin_rules.hpp"
#include "engine/lp/simplex/primal_ratio_test.hpp"

namespace weir {
namespace {

constexpr double kMinPivot = 1e-9;
/// A smaller pivot is taken only with fresh factors, and only if no other column can enter.
constexpr double kSafePivot = 1e-6;
/// A reduced cost that has drifted by this share of its tolerance calls for a check of the answer.
constexpr double kDriftShare = 0.01;
constexpr double kPerturbationInTolerances = 10;

/// `Pricing` is `PrimalPricing` or `PluginPrimalPricing`.
template <class Pricing>
class PrimalSimplex {
 public:
  PrimalSimplex(SimplexRun& run, Pricing& pricing) : run_(run), pricing_(pricing) {}

  Stop solve() {
    if (!tableau_.is_primal_feasible()) {
      if (const Stop stop = phase_one(); stop != Stop::kLooksOptimal) return stop;
    }
    const Stop stop = optimize();
    if (longest_step_ > kLongStep) tableau_.update_row_merits();
    return stop;
  }

 private:
  /// Minimises the sum of infeasibilities. A basic variable below its lower bound gets the cost -1 and the bounds
  /// (-infinity, lower] until it leaves the basis; likewise above its upper bound. If some remain at the optimum, the
  /// duals are a Farkas proof.
  Stop phase_one() {
    in_phase_one_ = true;
    Stop stop = Stop::kRebuildDue;
    for (set_phase_one_costs(); infeasible_count_ > 0; set_phase_one_costs()) {
      if (stop == Stop::kLooksOptimal && tableau_.is_dual_feasible()) {
        tableau_.rho.clear();
        for (const Row row : tableau_.model.logical.indices()) {
          const Var var = tableau_.model.logical[row];
          const double dual = vertex_.reduced_cost[var] - vertex_.cost[var];
          if (dual != 0) tableau_.rho.add(row, dual);
        }
        stop = run_.accept_farkas(tableau_.rho, 1) ? Stop::kInfeasible : Stop::kStuck;
        break;
      }
      stop = iterate();
      restore_basic_bounds();
      if (stop == Stop::kRebuildDue && (!tableau_.rebuild(run_.budget) || should_yield())) stop = Stop::kLimit;
      if (stop == Stop::kLimit || stop == Stop::kStuck) break;
      run_.log_progress("primal phase 1");
    }
    in_phase_one_ = false;
    restore_basic_bounds();
    tableau_.restore_costs();
    if (stop == Stop::kLimit || !tableau_.make_current(run_.budget)) return Stop::kLimit;
    return infeasible_count_ == 0 && stop != Stop::kStuck ? Stop::kLooksOptimal : stop;
  }

  void set_phase_one_costs() {
    Vertex::Basics& basic = vertex_.basic;
    tableau_.clear_costs();
    infeasible_count_ = 0;
    for (const Position at : basic.variable.indices()) {
      if (vertex_.violation(at) <= basic.tolerance[at]) continue;
      const bool is_below = basic.value[at] < basic.lower[at];
      vertex_.cost[basic.variable[at]] = is_below ? -1 : 1;
      const double violated = is_below ? basic.lower[at] : basic.upper[at];
      basic.lower[at] = is_below ? -kInfinity : violated;
      basic.upper[at] = is_below ? violated : kInfinity;
      ++infeasible_count_;
    }
    tableau_.make_current(run_.budget);
    tableau_.recompute_objective();
  }

  void restore_basic_bounds() {
    Vertex::Basics& basic = vertex_.basic;
    for (const Position at : basic.variable.indices()) {
      basic.lower[at] = vertex_.lower[basic.variable[at]];
      basic.upper[at] = vertex_.upper[basic.variable[at]];
    }
    tableau_.update_row_merits();
  }

  Stop optimize() {
    while (true) {
      const Stop stop = iterate();
      if (stop != Stop::kRebuildDue) return stop;
      if (!tableau_.rebuild(run_.budget)) return Stop::kLimit;
      shift_violated_bounds();
      run_.log_progress("primal simplex");
      if (should_yield()) return Stop::kLimit;
    }
  }

  /// The primal method does not yield while it only cleans up after another method.
  bool should_yield() const { return run_.method == SimplexMethod::kPrimal && run_.must_yield(); }

  Stop iterate() {
    while (!tableau_.wants_factorization()) {
      if (const std::optional<Stop> stop = iteration()) return *stop;
    }
    return Stop::kRebuildDue;
  }

  /// Returns nothing if the loop can go on.
  std::optional<Stop> iteration() {
    const std::optional<Var> best = timed(run_, "choose column", [&] { return PrimalPricing::best(tableau_); });
    if (!best || (in_phase_one_ && infeasible_count_ == 0)) return Stop::kLooksOptimal;
    if (run_.must_stop()) return Stop::kLimit;
    const Var var = pricing_.choose(tableau_, *best);
    is_last_resort_ = vertex_.column_merit[var] <= kPostponedMerit;
    const bool is_fresh = tableau_.factors.update_count() == 0;

    timed(run_, "ftran", [&] { tableau_.compute_column(var); });
    if (!confirm_reduced_cost(var)) return std::nullopt;
    const double direction = vertex_.reduced_cost[var] < 0 ? 1 : -1;
    const BlockingRow blocking =
        timed(run_, "ratio test", [&] { return primal_ratio_test(tableau_, tableau_.alpha, direction, kMinPivot); });
    if (vertex_.is_boxed(var) && vertex_.upper[var] - vertex_.lower[var] <= blocking.step) {
      flip(var, direction);
      return std::nullopt;
    }
    if (blocking.position == kNo<Position>) return follow_ray(var, direction);
    if (std::abs(tableau_.alpha[blocking.position]) < kSafePivot && !(is_fresh && is_last_resort_)) {
      return reject_column(var);
    }

    timed(run_, "btran", [&] { tableau_.compute_inverse_row(blocking.position); });
    timed(run_, "price", [&] { tableau_.compute_row(); });
    const Pivot pivot{blocking.position, var, tableau_.row[var], tableau_.alpha[blocking.position]};
    if (run_.rejects(pivot)) return is_fresh ? reject_column(var) : Stop::kRebuildDue;
    timed(run_, "update", [&] { update(pivot, blocking); });
    return std::nullopt;
  }

  /// Recomputes the reduced cost as cost_q - cost_B' alpha, free of drift. Returns whether it is still dual infeasible.
  bool confirm_reduced_cost(Var var) {
    double reduced_cost = vertex_.cost[var];
    for (const Position at : tableau_.alpha.support()) {
      reduced_cost -= vertex_.cost[vertex_.basic.variable[at]] * tableau_.alpha[at];
    }
    tableau_.work += tableau_.alpha.count();
    const double drift = std::abs(reduced_cost - std::exchange(vertex_.reduced_cost[var], reduced_cost));
    const double tolerance = tableau_.model.dual_tolerance[var];
    if (drift > kDriftShare * tolerance) tableau_.request_check();
    if (vertex_.dual_infeasibility(var) > tolerance) return true;
    tableau_.update_merit(var);
    return false;
  }

  std::optional<Stop> follow_ray(Var var, double direction) {
    if (tableau_.factors.update_count() > 0) return Stop::kRebuildDue;
    if (in_phase_one_) return reject_column(var);  // the sum of the violations is bounded
    const ScaledModel& model = tableau_.model;
    Array<Col, double>& ray = run_.certificate.ray;
    ray.assign(model.structural.size(), 0);
    const auto set = [&](Var moving, double entry) {
      if (!model.is_logical(moving)) ray[model.column_of(moving)] = entry * model.scale[moving];
    };
    set(var, direction);
    for (const Position at : tableau_.alpha.support()) set(vertex_.basic.variable[at], -direction * tableau_.alpha[at]);
    return Stop::kUnbounded;
  }

  /// The column has no safe pivot. Try the other columns, then fresh factors.
  std::optional<Stop> reject_column(Var var) {
    if (is_last_resort_) return tableau_.factors.update_count() > 0 ? Stop::kRebuildDue : Stop::kStuck;
    vertex_.column_merit.set(var, kPostponedMerit);
    return std::nullopt;
  }

  void flip(Var var, double direction) {
    const double step = direction * (vertex_.upper[var] - vertex_.lower[var]);
    longest_step_ = std::max(longest_step_, std::abs(step));
    tableau_.step_primal(step);
    vertex_.objective.add(step * vertex_.reduced_cost[var]);
    vertex_.value[var] = direction > 0 ? vertex_.upper[var] : vertex_.lower[var];
    vertex_.direction[var] = -direction;
    tableau_.update_merit(var);
    ++run_.counts.bound_flips;
  }

  void update(const Pivot& pivot, const BlockingRow& blocking) {
    const Var leaving = vertex_.basic.variable[pivot.position];
    const double phase_one_cost = in_phase_one_ ? vertex_.cost[leaving] : 0;
    // Never step backward: Harris's test may choose a variable that is slightly beyond its bound.
    if (phase_one_cost == 0 && blocking.step < -kDegenerateStep) widen_bound(pivot.position, blocking.side, 0);
    pricing_.update(tableau_, pivot);
    tableau_.exchange(pivot, phase_one_cost == 0  ? blocking.side
                             : phase_one_cost < 0 ? ActiveBound::kLower
                                                  : ActiveBound::kUpper);
    if (phase_one_cost != 0) {
      tableau_.set_working_cost(leaving, 0);
      --infeasible_count_;
    }
    tableau_.update_column_merits(tableau_.row);
    tableau_.update_merit(leaving);
    run_.count_iteration(pivot, leaving, false);

    longest_step_ = std::max(longest_step_, blocking.step);
    stalled_steps_ = blocking.step <= kDegenerateStep ? stalled_steps_ + 1 : 0;
    const SimplexSettings& settings = tableau_.settings;
    if (stalled_steps_ > (settings.perturbation ? settings.parameters.primal_stall_iterations : run_.long_stall()))
      perturb_bounds();
  }

  /// Moves a bound of a basic variable to `margin` beyond the bound or the value, whichever is further out.
  void widen_bound(Position position, ActiveBound side, double margin) {
    const Var var = vertex_.basic.variable[position];
    const double value = vertex_.basic.value[position];
    if (side == ActiveBound::kLower) {
      tableau_.shift_bounds(var, std::min(vertex_.lower[var], value) - margin, vertex_.upper[var]);
    } else {
      tableau_.shift_bounds(var, vertex_.lower[var], std::max(vertex_.upper[var], value) + margin);
    }
  }

  void shift_violated_bounds() {
    vertex_.basic.merit.for_each_positive([&](Position at) {
      const ActiveBound side =
          vertex_.basic.value[at] < vertex_.basic.lower[at] ? ActiveBound::kLower : ActiveBound::kUpper;
      widen_bound(at, side, run_.random.uniform(1, 2) * vertex_.basic.tolerance[at]);
    });
  }

  /// Widens the active bounds of basic variables by small random amounts. Fixed variables are skipped: they should
  /// leave.
  void perturb_bounds() {
    const Vertex::Basics& basic = vertex_.basic;
    for (const Position at : basic.variable.indices()) {
      const Var var = basic.variable[at];
      if (vertex_.lower[var] == vertex_.upper[var] || (in_phase_one_ && vertex_.cost[var] != 0)) continue;
      const double size =
          kPerturbationInTolerances * tableau_.settings.tolerances.primal * (1 + std::abs(basic.value[at]));
      if (basic.value[at] - basic.lower[at] < size)
        widen_bound(at, ActiveBound::kLower, size * run_.random.uniform(1, 2));
      if (basic.upper[at] - basic.value[at] < size)
        widen_bound(at, ActiveBound::kUpper, size * run_.random.uniform(1, 2));
    }
    tableau_.work += kWorkPerPerturbedBound * basic.variable.size();
    stalled_steps_ = 0;
  }

  SimplexRun& run_;
  Tableau& tableau_ = run_.tableau;
  Vertex& vertex_ = tableau_.vertex;
  Pricing& pricing_;
  bool in_phase_one_ = false;
  bool is_last_resort_ = false;        // the entering variable was postponed, but no other is left
  std::int32_t infeasible_count_ = 0;  // in phase 1
  std::int64_t stalled_steps_ = 0;
  double longest_step_ = 0;
};

}  // namespace

Stop run_primal_simplex(SimplexRun& run, PrimalPricing& pricing) {
  const StepTimer timer(run, "primal simplex");
  if (run.tableau.settings.plugins.primal_pricing) {
    PluginPrimalPricing plugin(run.tableau);
    return PrimalSimplex(run, plugin).solve();
  }
  pricing.prepare(run.tableau);
  return PrimalSimplex(run, pricing).solve();
}

}  // namespace weir
