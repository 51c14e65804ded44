#include "engine/lp/driver/interior_methods.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"
#include "core/text/format.hpp"
#include "engine/lp/barrier/barrier.hpp"
#include "engine/lp/crossover/crossover.hpp"
#include "engine/lp/driver/optimal_face.hpp"
#include "engine/lp/pdhg/pdhg.hpp"

namespace weir {
namespace {

/// What the barrier method and PDHG share: when they stop, and what becomes of their point.
class InteriorRun {
 public:
  /// Where the method stops, unless `barrier.tolerance` is set.
  struct Targets {
    double before_crossover;
    double without_crossover;
  };

  InteriorRun(const char* name, const MethodSettings& settings, Targets targets, const InteriorCall& call,
              SimplexRun& run)
      : name_(name),
        settings_(settings),
        answer_(call.answer),
        run_(run),
        statuses_(run.tableau.statuses()),
        rescaling_(rescale(run.tableau, call)),
        form_(run.tableau.model),
        skips_crossover_(answer_ != nullptr && !answer_->wants_basis()),
        may_prove_infeasibility_(answer_ != nullptr && !call.is_concurrent),
        target_(settings.has_tolerance ? settings.tolerance
                : skips_crossover_     ? targets.without_crossover
                                       : targets.before_crossover) {}

  /// `method` takes a `StandardForm` and a `BarrierSettings`, and returns a `BarrierResult`.
  InteriorEnd solve(std::int64_t& iterations, const auto& method) {
    const std::int64_t first_work = run_.budget.work();
    BarrierResult result{.status = BarrierStatus::kInterrupted};
    try {
      const StepTimer timer(run_, name_);
      result = method(form_, method_settings(iterations));
      iterations = result.iterations;
    } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): the result says so
    }
    if (answer_ != nullptr && !answer_->is_final()) deliver(result);
    const bool is_answered = answer_ != nullptr && answer_->is_final();
    if (is_answered || !result.is_nearly_optimal()) {
      if (rescaling_) run_.tableau.model.apply(rescaling_->inverse());
      run_.tableau.start_from(statuses_);
      return is_answered ? InteriorEnd::kAnswered : InteriorEnd::kFailed;
    }
    find_basis(*result.point, static_cast<double>(run_.budget.work() - first_work));
    run_.is_nearly_optimal = true;
    return InteriorEnd::kBasis;
  }

 private:
  /// Frees the basis, too.
  static std::optional<ScaleFactors> rescale(Tableau& tableau, const InteriorCall& call) {
    tableau.forget_basis();
    ScaledModel& model = tableau.model;
    if (call.answer == nullptr || !model.is_scaled) return std::nullopt;
    std::optional<ScaleFactors> factors =
        equilibration_factors(model.matrix, model.scale, model.structural, model.logical);
    if (factors) tableau.work += model.apply(*factors);
    return factors;
  }

  BarrierSettings method_settings(std::int64_t& iterations) const {
    BarrierSettings own{settings_.barrier, run_.shows_progress};
    own.parameters.target_error = target_;
    if (!skips_crossover_ && !settings_.has_tolerance)
      own.early_error = std::min(settings_.barrier.early_error, settings_.barrier.acceptable_error);
    own.should_stop = [this, &iterations](std::int32_t done) {
      iterations = done;
      return run_.must_stop() || run_.must_yield();
    };
    if (may_prove_infeasibility_) {
      own.accepts_farkas = [this](std::span<const double> y) { return answer_->accept_farkas(run_.tableau.model, y); };
    }
    if (!skips_crossover_) return own;
    answer_->set_tolerance(target_);
    own.accepts_point = [this](const InteriorPoint& point) {
      answer_->keep(run_.tableau.model, form_, point.x, point.y);
      return answer_->accept_optimum(/*has_stalled=*/false, run_.budget);
    };
    return own;
  }

  /// If the optimal face is so large that the primal pushes would far outlast the method, the barrier method moves the
  /// point close to a vertex of that face first.
  void find_basis(InteriorPoint& point, double method_work) {
    const double max_work = settings_.crossover.face_ratio * method_work + settings_.crossover.face_min_work;
    if (cross_over(form_, point, settings_.crossover, max_work, run_) || run_.must_stop()) return;
    run_.tableau.forget_basis();
    move_toward_vertex(form_, point, settings_, std::max(max_work, 10 * method_work), run_);
    cross_over(form_, point, settings_.crossover, kInfinity, run_);
  }

  void deliver(const BarrierResult& result) {
    if (!result.point || result.status == BarrierStatus::kFailed) return;
    answer_->keep(run_.tableau.model, form_, result.point->x, result.point->y);
    if (!skips_crossover_ || !result.is_nearly_optimal()) return;
    if (answer_->accept_optimum(/*has_stalled=*/true, run_.budget)) return;
    run_.budget.log(LogLevel::kWarning,
                    fmt::format("the {} method did not reach its tolerance; crossover takes over", name_));
  }

  const char* name_;
  const MethodSettings& settings_;
  InteriorAnswer* answer_;
  SimplexRun& run_;
  Array<Var, BasisStatus> statuses_;
  std::optional<ScaleFactors> rescaling_;
  StandardForm form_;
  bool skips_crossover_;
  bool may_prove_infeasibility_;
  double target_;
};

}  // namespace

BarrierWithCrossover::BarrierWithCrossover(const Tableau& tableau, const MethodSettings& settings, const Budget& budget)
    : settings_(settings),
      form_(tableau.model),
      free_bytes_(static_cast<double>(usable_memory(budget) - tableau.bytes())) {}

void BarrierWithCrossover::analyze(double max_work, double max_effort, Budget& budget) {
  if (!is_needed()) return;
  Control control = budget.remaining();
  control.log_level = budget.control().log_level;
  if (max_effort < static_cast<double>(control.limits.work))
    control.limits.work = static_cast<std::int64_t>(max_effort);
  Budget own(control);
  analysis_ = analyze_kkt_quickly(form_, {max_work, free_bytes_}, own);
  budget.charge(own.work());
  budget.poll();
}

void BarrierWithCrossover::improve_analysis(Budget& budget) {
  if (!analysis_) return;
  analysis_ =
      improve_kkt_analysis(std::move(*analysis_), form_, settings_.barrier, free_bytes_, settings_.threads, budget);
}

InteriorEnd BarrierWithCrossover::solve(SimplexRun& run, const InteriorCall& call) && {
  form_ = {};  // the analysis holds for any scaling
  std::optional<KktAnalysis> analysis = std::exchange(analysis_, std::nullopt);
  if (!analysis) return InteriorEnd::kFailed;
  return InteriorRun("barrier", settings_, {settings_.barrier.target_error, settings_.tolerance}, call, run)
      .solve(run.counts.barrier_iterations, [&](const StandardForm& form, const BarrierSettings& own) {
        KktSolver kkt(form, std::move(*analysis), panel_kernels_for(run.tableau.kernels().target), call.threads,
                      run.budget);
        return solve_barrier(form, kkt, own, run.budget);
      });
}

InteriorEnd solve_by_pdhg(SimplexRun& run, const MethodSettings& settings, InteriorAnswer* answer) {
  const ScaledModel& model = run.tableau.model;
  if (!run.budget.fits(model.bytes() + predicted_pdhg_bytes(model))) return InteriorEnd::kFailed;
  return InteriorRun("pdhg", settings, {settings.pdhg.tolerance, settings.pdhg.tolerance}, {answer}, run)
      .solve(run.counts.pdhg_iterations, [&](const StandardForm& form, const BarrierSettings& own) {
        return solve_pdhg(form, model, own, settings.pdhg, settings.threads, run.budget);
      });
}

}  // namespace weir
