#include "engine/lp/simplex/simplex.hpp"

#include <algorithm>
#include <utility>

#include "core/text/format.hpp"
#include "engine/lp/simplex/certificates.hpp"
#include "engine/lp/simplex/dual_simplex.hpp"
#include "engine/lp/simplex/primal_simplex.hpp"

namespace weir {
namespace {

/// Once the repairs are used up, the final check accepts these multiples of the allowed errors.
constexpr double kAcceptedResidual = 300;
constexpr double kAcceptedViolation = 5;
constexpr double kAcceptedGap = 50;
constexpr double kSafestThreshold = 0.9;  // nearly partial pivoting

class SimplexSolve {
 public:
  SimplexSolve(SimplexRun& run, SimplexWorkspace& workspace)
      : run_(run), tableau_(run.tableau), workspace_(workspace), given_limit_(run.iteration_limit) {
    const std::int64_t cycling_limit =
        parameters_.cycling_iterations +
        std::int64_t{parameters_.cycling_iterations_per_variable} * tableau_.model.variable_count();
    run.iteration_limit = std::min(given_limit_, run.counts.iterations() + cycling_limit);
    run.idle_steps = 0;
  }

  SimplexVerdict solve() {
    tableau_.restore_tolerances();
    for (int round = 0; round < parameters_.max_rounds; ++round) {
      if (!tableau_.make_current(run_.budget) || !run_.budget.fits(tableau_.bytes())) return stopped();
      const bool is_feasible = tableau_.is_primal_feasible();
      if (is_feasible && (has_ray_ || tableau_.is_dual_feasible())) {
        const Check check = final_check();
        if (check == Check::kPassed) return {has_ray_ ? Status::kUnbounded : Status::kOptimal};
        if (check == Check::kFailed) break;
      } else if (const auto verdict =
                     run_method(wants_primal(round, is_feasible), round == 0 && !run_.is_nearly_optimal)) {
        return *verdict;
      }
    }
    return {Status::kUnknown, StopReason::kNumerics};
  }

  ~SimplexSolve() {
    run_.iteration_limit = given_limit_;
    if (dual_tolerance_share_ == 1 && !has_forced_entry_) return;
    tableau_.model.set_tolerances(tableau_.settings.tolerances.primal, tableau_.settings.tolerances.dual);
  }
  SimplexSolve(const SimplexSolve&) = delete;
  SimplexSolve& operator=(const SimplexSolve&) = delete;

 private:
  enum class Check : std::uint8_t { kPassed, kRepaired, kFailed };

  bool wants_primal(int round, bool is_feasible) const {
    const SimplexMethod method = run_.method;
    if (round > 0) return is_feasible;
    if (method == SimplexMethod::kAuto) return is_feasible && !run_.is_cold;
    return method == SimplexMethod::kPrimal;
  }

  std::optional<SimplexVerdict> run_method(bool primal, bool allow_phase_one) {
    const Stop stop = primal ? run_primal_simplex(run_, workspace_.primal_pricing)
                             : run_dual_simplex(run_, workspace_.dual_ratio_test, allow_phase_one);
    run_.is_cold = false;
    if (stop == Stop::kLimit && !primal && tableau_.has_factors() && !tableau_.has_shifted_bounds()) {
      run_.prove_bound();
    }

    if (primal && stop != Stop::kLooksOptimal) tableau_.update_column_merits();
    if (!primal && stop != Stop::kLooksOptimal) tableau_.update_row_merits();
    tableau_.restore_bounds();
    tableau_.restore_costs();
    if (stop == Stop::kUnbounded) take_ray();
    if (stop == Stop::kInfeasible) return SimplexVerdict{Status::kInfeasible};
    if (stop == Stop::kCutoff) return SimplexVerdict{Status::kUnknown, StopReason::kCutoff};
    if (stop == Stop::kLimit) return stopped();
    return std::nullopt;
  }

  /// After a forced entry, the slope of the ray may be mere roundoff. A real ray is found again without forcing.
  void take_ray() {
    if (!std::exchange(has_forced_entry_, false)) {
      has_ray_ = true;
      return;
    }
    run_.certificate.ray = {};
    forced_entries_left_ = 0;
    set_dual_tolerance();
    tableau_.update_column_merits();
  }

  SimplexVerdict stopped() {
    const StopReason reason = run_.budget.stop_reason();
    const bool hit_cycling_limit =
        run_.counts.iterations() >= run_.iteration_limit && run_.iteration_limit < given_limit_;
    if (hit_cycling_limit || run_.is_cycling()) return {Status::kUnknown, StopReason::kNumerics};
    const bool is_feasible = tableau_.has_factors() && tableau_.make_current(run_.budget) &&
                             tableau_.is_primal_feasible() && is_accurate_point(measure_inaccuracy(tableau_));
    return {is_feasible ? Status::kFeasible : Status::kUnknown,
            reason == StopReason::kNone ? StopReason::kIterations : reason};
  }

  static bool is_accurate_point(const Inaccuracy& found) {
    return found.primal_residual <= kAcceptedResidual && found.violation <= kAcceptedViolation;
  }

  /// Measures the answer on the unscaled model, and repairs what is off: first by refinement, then by new factors.
  Check final_check() {
    const std::int64_t pass = tableau_.model.matrix.entry_count() + tableau_.model.variable_count();
    if (!tableau_.needs_check() && tableau_.work_since_check() < parameters_.check_interval * pass)
      return Check::kPassed;
    const StepTimer timer(run_, "final check");
    tableau_.recompute_objective();
    Inaccuracy found = measure_inaccuracy(tableau_);
    if (has_ray_) found.dual_residual = found.gap = found.possible_gap = 0;
    const bool is_exact = std::max({found.primal_residual, found.dual_residual, found.violation, found.gap}) <= 1;
    if (!is_exact && run_.budget.logs(LogLevel::kDetail)) {
      run_.budget.log(LogLevel::kDetail,
                      fmt::format("accuracy check, in multiples of the tolerances: primal residual {:.2g}, "
                                  "dual residual {:.2g}, bound violation {:.2g}, gap {:.2g}",
                                  found.primal_residual, found.dual_residual, found.violation, found.gap));
    }
    if ((!is_exact || found.possible_gap > 1) && repairs_ < parameters_.max_repairs) {
      repair(found);
      return Check::kRepaired;
    }
    if (std::max(found.gap, found.possible_gap) > 1 && force_entry(found.costliest)) return Check::kRepaired;
    if (!is_accurate_point(found) || found.dual_residual > kAcceptedResidual || found.gap > kAcceptedGap)
      return Check::kFailed;
    tableau_.charge(run_.budget);
    tableau_.mark_checked();
    return Check::kPassed;
  }

  void repair(const Inaccuracy& found) {
    tableau_.request_check();
    if (found.gap > 1 || found.possible_gap > 1) {
      dual_tolerance_share_ *= 0.1;
      set_dual_tolerance();
    }
    if (repairs_++ > 0 && tableau_.factors.update_count() > 0) {
      tableau_.rebuild(run_.budget);
    } else {
      tableau_.refine_primal();
      tableau_.refine_duals();
    }
  }

  void set_dual_tolerance() {
    const Tolerances& tolerances = tableau_.settings.tolerances;
    tableau_.model.set_tolerances(tolerances.primal, dual_tolerance_share_ * tolerances.dual);
  }

  /// A still tighter dual tolerance for all variables would pivot on roundoff. So only the one that causes the gap
  /// gets a tolerance below its dual infeasibility, which makes it enter the basis.
  bool force_entry(Var var) {
    if (var == kNo<Var> || forced_entries_left_ == 0) return false;
    --forced_entries_left_;
    has_forced_entry_ = true;
    tableau_.model.dual_tolerance[var] = tableau_.vertex.dual_infeasibility(var) / 2;
    tableau_.update_merit(var);
    tableau_.request_check();
    return true;
  }

  SimplexRun& run_;
  Tableau& tableau_;
  const SimplexParameters& parameters_ = tableau_.settings.parameters;
  SimplexWorkspace& workspace_;
  std::int64_t given_limit_;
  bool has_ray_ = false;
  int repairs_ = 0;
  double dual_tolerance_share_ = 1;
  std::int32_t forced_entries_left_ = parameters_.max_repairs;
  bool has_forced_entry_ = false;
};

/// The last resort: starts from the slack basis, with the other method and the most stable factorisation.
SimplexVerdict restart_from_slack_basis(SimplexRun& run, SimplexWorkspace& workspace) {
  Tableau& tableau = run.tableau;
  run.budget.log(LogLevel::kDetail, "numerical trouble: starting again from the slack basis");
  tableau.start_from(tableau.slack_basis());
  tableau.factors.set_threshold(kSafestThreshold);
  run.is_cold = true;
  run.is_nearly_optimal = false;
  const SimplexMethod method = run.method;
  run.method = method == SimplexMethod::kPrimal ? SimplexMethod::kDual : SimplexMethod::kPrimal;
  const SimplexVerdict verdict = SimplexSolve(run, workspace).solve();
  run.method = method;
  tableau.factors.reset_threshold();
  return verdict;
}

}  // namespace

SimplexVerdict run_simplex(SimplexRun& run, SimplexWorkspace& workspace) {
  if (run.tableau.model.crossed_bounds > 0) {
    run.certificate.farkas.assign(run.tableau.model.row_count(), 0);
    return {Status::kInfeasible};
  }
  const SimplexVerdict verdict = SimplexSolve(run, workspace).solve();
  return verdict.stop_reason == StopReason::kNumerics ? restart_from_slack_basis(run, workspace) : verdict;
}

}  // namespace weir
