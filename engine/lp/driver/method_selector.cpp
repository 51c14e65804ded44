#include "engine/lp/driver/method_selector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/interruption.hpp"
#include "core/text/format.hpp"
#include "engine/lp/driver/concurrent_solve.hpp"
#include "engine/lp/driver/interior_methods.hpp"
#include "engine/lp/simplex/crash.hpp"

namespace weir {
namespace {

enum class MethodChoice : std::uint8_t { kSimplex, kBarrier, kConcurrent };

constexpr SimplexVerdict kAnsweredWithoutBasis{Status::kUnknown, StopReason::kInterrupt};

/// Watches the simplex method, and decides when it should yield.
class MethodSelector {
 public:
  MethodSelector(SimplexRun& run, const MethodState& state)
      : run_(run),
        settings_(state.settings),
        may_run_concurrently_(settings_.threads > 2 && allows_concurrent_solve(run) &&
                              (state.interior == nullptr || state.interior->wants_basis())),
        first_work_(run.budget.work()),
        last_work_(first_work_) {}

  MethodChoice choose() {
    const MethodParameters& limits = settings_.parameters;
    const double remaining = remaining_simplex_work();
    const auto entries = static_cast<double>(run_.tableau.model.matrix.entry_count());
    if (remaining < limits.barrier_min_work + limits.barrier_min_work_per_entry * entries)
      return MethodChoice::kSimplex;
    if (!has_analysis(remaining)) return MethodChoice::kSimplex;
    if (is_worth_a_concurrent_solve(remaining)) return MethodChoice::kConcurrent;
    return is_worth_a_switch(remaining) ? MethodChoice::kBarrier : MethodChoice::kSimplex;
  }

  BarrierWithCrossover&& take_barrier() { return std::move(*barrier_); }

 private:
  bool is_worth_a_concurrent_solve(double remaining) const {
    const double predicted = barrier_->predicted_work();
    return may_run_concurrently_ && predicted > settings_.parameters.concurrent_min_work &&
           settings_.parameters.concurrent_ratio * remaining > predicted;
  }

  /// The simplex often ends long before its estimate, so it always gets a share of the barrier's work: the less, the
  /// worse it looks. Threads do not count here: they then change the time, but never the path.
  bool is_worth_a_switch(double remaining) const {
    const double predicted = barrier_->predicted_work();
    const double done = simplex_slowdown(run_.tableau.model) * static_cast<double>(last_work_ - first_work_);
    return remaining > predicted && done * remaining >= settings_.parameters.simplex_share * predicted * predicted;
  }

  /// Takes the analysis as far as the remaining work of the simplex justifies, and returns whether it is complete.
  bool has_analysis(double remaining) {
    // An analysis gives up if the barrier method is too costly beside the remaining work, or if it takes more than the
    // effort allowed. It is repeated once that has grown.
    constexpr double kMaxWorkPerEffort = 200;
    constexpr double kShareOfRemaining = 0.15;
    constexpr double kShareOfDone = 0.2;
    constexpr double kRetryRatio = 4;
    if (is_analysis_complete_) return true;
    if (next_effort_ == 0) {
      next_effort_ =
          kShareOfRemaining * settings_.parameters.analysis_ratio * predicted_analysis_work(run_.tableau.model);
    }
    const double effort =
        std::max(kShareOfRemaining * remaining, kShareOfDone * static_cast<double>(last_work_ - first_work_));
    if (effort >= next_effort_) {
      if (!barrier_) barrier_.emplace(run_.tableau, settings_, run_.budget);
      barrier_->analyze(kMaxWorkPerEffort * effort, effort, run_.budget);
      next_effort_ = barrier_->predicted_work() < kInfinity ? kInfinity : kRetryRatio * effort;
    }
    is_analysis_complete_ = barrier_ && (is_worth_a_concurrent_solve(remaining) || is_worth_a_switch(remaining));
    if (is_analysis_complete_) barrier_->improve_analysis(run_.budget);
    first_work_ += run_.budget.work() - last_work_;  // that was no work of the simplex
    last_work_ = run_.budget.work();
    return is_analysis_complete_;
  }

  /// An estimate: the work so far, plus one iteration for each infeasible row and for up to half of all rows, at the
  /// recent work per iteration. If an iteration costs several passes over the matrix, the factors have filled in, and
  /// such problems take many iterations for each row. So do those where neither the objective nor the number of
  /// infeasible rows moves.
  double remaining_simplex_work() {
    constexpr std::int64_t kMinSample = 20;
    constexpr double kDenseWork = 2e5;
    constexpr double kDensePasses = 5;
    constexpr double kDenseIterationsPerRow = 4;
    const std::int64_t work = run_.budget.work() - last_work_;
    const std::int64_t iterations = run_.counts.iterations() - last_iterations_;
    last_work_ += work;
    last_iterations_ += iterations;
    const double per_iteration = static_cast<double>(work) / static_cast<double>(std::max(iterations, kMinSample));
    double violated = 0;
    run_.tableau.vertex.basic.merit.for_each_positive([&](Position) { ++violated; });
    const ScaledModel& model = run_.tableau.model;
    const double dense_work = kDenseWork + kDensePasses * static_cast<double>(model.matrix.entry_count());
    const double density = std::min(1.0, per_iteration / dense_work);
    most_violated_ = std::max(most_violated_, violated);
    const double share_left = violated / most_violated_;
    const double per_row = 0.5 * std::sqrt(share_left) + (is_stalled(work) ? share_left * share_left : 0) +
                           kDenseIterationsPerRow * density * density;
    const double iterations_left = violated + model.row_count() * per_row;
    return simplex_slowdown(model) * (static_cast<double>(last_work_ - first_work_) + per_iteration * iterations_left);
  }

  /// Whether the objective has hardly moved during the later half of the work, of which `work` is new.
  bool is_stalled(std::int64_t work) {
    constexpr double kSmallGain = 2e-5;
    const double objective = run_.tableau.vertex.objective.value;
    const double gain = std::abs(objective - std::exchange(last_objective_, objective));
    stalled_work_ = gain < kSmallGain * std::abs(objective) ? stalled_work_ + work : 0;
    return 2 * stalled_work_ > last_work_ - first_work_;
  }

  SimplexRun& run_;
  const MethodSettings& settings_;
  bool may_run_concurrently_;
  std::int64_t first_work_;
  std::int64_t last_work_;
  std::int64_t last_iterations_ = 0;
  double last_objective_ = kInfinity;
  std::int64_t stalled_work_ = 0;
  double most_violated_ = 1;
  double next_effort_ = 0;  // the allowed effort at which the next analysis is due
  bool is_analysis_complete_ = false;
  std::optional<BarrierWithCrossover> barrier_;
};

SimplexVerdict solve_automatically(SimplexRun& run, MethodState& state) {
  MethodSelector selector(run, state);
  MethodChoice choice = MethodChoice::kSimplex;
  run.should_yield = [&] {
    if (choice == MethodChoice::kSimplex) choice = selector.choose();
    return choice != MethodChoice::kSimplex;
  };
  const SimplexVerdict verdict = run_simplex(run, state.workspace);
  run.should_yield = nullptr;
  if (choice == MethodChoice::kSimplex) return verdict;
  if (choice == MethodChoice::kConcurrent)
    return solve_concurrently(run, selector.take_barrier(), state.settings, state.interior);
  const InteriorEnd end = selector.take_barrier().solve(run, {state.interior, state.settings.threads});
  if (end == InteriorEnd::kAnswered) return kAnsweredWithoutBasis;
  run.is_cold = end == InteriorEnd::kFailed;
  return run_simplex(run, state.workspace);
}

/// For a user who has asked for one of these methods, and so is warned if another takes over.
InteriorEnd solve_without_basis(SimplexRun& run, MethodState& state) {
  const auto warn = [&](const char* method, const char* cause, const char* next) {
    if (run.must_stop()) return;
    run.budget.log(LogLevel::kWarning, fmt::format("the {} method {}; the {} method takes over", method, cause, next));
  };
  if (state.settings.method == LpMethod::kBarrier) {
    BarrierWithCrossover barrier(run.tableau, state.settings, run.budget);
    if (!barrier.is_needed()) return InteriorEnd::kFailed;
    barrier.analyze(kInfinity, kInfinity, run.budget);
    barrier.improve_analysis(run.budget);
    const bool fits = barrier.predicted_work() < kInfinity;
    const InteriorEnd end = std::move(barrier).solve(run, {state.interior, state.settings.threads});
    if (end != InteriorEnd::kFailed) return end;
    const bool tries_pdhg = !fits && state.interior != nullptr && !state.interior->wants_basis();
    warn("barrier", fits ? "did not converge" : "needs too much memory", tries_pdhg ? "pdhg" : "simplex");
    if (!tries_pdhg || run.must_stop()) return end;
  }
  if (run.tableau.model.row_count() == 0) return InteriorEnd::kFailed;
  const InteriorEnd end = solve_by_pdhg(run, state.settings, state.interior);
  if (end == InteriorEnd::kFailed) warn("pdhg", "did not converge", "simplex");
  return end;
}

}  // namespace

SimplexVerdict select_and_solve(SimplexRun& run, MethodState& state) {
  if (state.is_cold && is_halted(run.budget)) return {Status::kUnknown, run.budget.stop_reason()};
  if (!std::exchange(state.is_cold, false)) return run_simplex(run, state.workspace);
  const LpMethod method = state.settings.method;
  if ((method == LpMethod::kBarrier || method == LpMethod::kPdhg) && run.tableau.model.crossed_bounds == 0) {
    const InteriorEnd end = solve_without_basis(run, state);
    if (end == InteriorEnd::kAnswered) return kAnsweredWithoutBasis;
    if (end == InteriorEnd::kBasis) return run_simplex(run, state.workspace);
    if (is_halted(run.budget)) return {Status::kUnknown, run.budget.stop_reason()};
  }
  if (run.tableau.settings.crash) crash(run.tableau, run.budget);
  run.is_cold = true;
  return method == LpMethod::kAuto ? solve_automatically(run, state) : run_simplex(run, state.workspace);
}

}  // namespace weir
