// A convex QP goes through presolve and scaling to the barrier method, whose point is judged on the original problem.
// If that converges from neither of two starts, LPs decide whether the problem is infeasible or unbounded, and give the
// certificate. If it is neither, the barrier method tries again in other forms.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include <weir/check.hpp>
#include <weir/error.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_qp.hpp>

#include "core/interruption.hpp"
#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/certify/sums.hpp"
#include "engine/linalg/cholesky/semidefinite.hpp"
#include "engine/linalg/sparse/kernels.hpp"
#include "engine/lp/barrier/barrier.hpp"
#include "engine/lp/driver/interior_answer.hpp"
#include "engine/lp/driver/method_settings.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/footprint.hpp"
#include "engine/problem/huge_bounds.hpp"
#include "engine/problem/objective_forms.hpp"
#include "engine/qp/presolve_qp.hpp"
#include "engine/qp/scaled_qp.hpp"

namespace weir {
namespace {

/// One way to put the problem to the barrier method.
struct Attempt {
  bool presolves;
  QpScaling scaling;
  double infinity;  ///< a huge bound usually means none, and spoils the starting point
  double start_distance = 10;
};

/// Iterates that start far smaller than the solution move by tiny steps. This was enough for the LISWET problems.
constexpr double kDistantStart = 1e6;
constexpr std::array kFirstAttempts{Attempt{true, QpScaling::kAll, kHugeValue},
                                    Attempt{true, QpScaling::kAll, kInfinity, kDistantStart}};
constexpr std::array kLastAttempts{Attempt{false, QpScaling::kConstraints, kInfinity},
                                   Attempt{false, QpScaling::kNone, kHugeValue}};

/// The LP over the directions r that stay feasible and have Q r = 0. It is unbounded if a feasible QP is.
ProblemArrays recession_lp(ProblemArrays arrays) {
  const SymmetricMatrix hessian(std::exchange(arrays.quadratic, {}), 1, arrays.column_count());
  for (auto* bounds : {&arrays.column_lower, &arrays.column_upper, &arrays.row_lower, &arrays.row_upper}) {
    std::ranges::replace_if(*bounds, [](double bound) { return std::isfinite(bound); }, 0);
  }
  Problem directions(std::move(arrays));
  for (std::int32_t column = 0; column < directions.column_count(); ++column) {
    const double diagonal = hessian.diagonal[column];
    if (diagonal == 0) continue;
    Expression curvature = Variable{Col{column}};
    for (const auto [other, entry] : hessian.beside(column)) curvature.terms.push_back({Col{other}, entry / diagonal});
    directions.add_row(std::move(curvature) == 0);
  }
  return directions.arrays();
}

class QpSolve {
 public:
  QpSolve(const Problem& problem, const Options& options, const Control& control)
      : problem_(problem), arrays_(problem.arrays()), options_(options), settings_(options), budget_(control) {
    if (problem.has_integers()) relaxation_.emplace(arrays_).types.clear();
  }

  LpResult run() {
    try {
      require_convexity();
      search();
    } catch (const Interrupted&) {
      budget_.log(LogLevel::kDetail, "stopped before an iteration of the barrier method");
    }
    if (!is_decided()) budget_.stop(StopReason::kNumerics);
    if (result_.status == Status::kUnknown) result_ = LpResult{result_};
    result_.method = "barrier";
    result_.statistics.set("iterations", budget_.iterations());
    for (const auto& [name, count] : statistics_.entries()) result_.statistics.set(name, count);
    budget_.report(result_);
    return std::move(result_);
  }

 private:
  const ProblemArrays& relaxation() const { return relaxation_ ? *relaxation_ : arrays_; }
  bool is_decided() const { return result_.status != Status::kUnknown && result_.status != Status::kFeasible; }

  void require_convexity() {
    const ScopedTimer timer(budget_, "convexity");
    const Convexity convexity =
        convexity_of(arrays_.quadratic, static_cast<double>(arrays_.sense), arrays_.column_count(), budget_);
    if (convexity == Convexity::kWithinRounding) {
      budget_.log(LogLevel::kWarning,
                  "the objective is convex only within the rounding of its coefficients to six digits");
    }
    if (convexity != Convexity::kNonConvex) return;
    throw InputError(arrays_.sense == Sense::kMinimize
                         ? "the quadratic objective is non-convex; only a convex one can be minimised"
                         : "the problem is non-convex; only a concave quadratic objective can be maximised");
  }

  bool is_finished() { return is_decided() || budget_.spent(); }

  void search() {
    looks_infeasible_ = !std::ranges::equal(arrays_.column_lower, arrays_.column_upper, std::less_equal());
    for (const Attempt& attempt : kFirstAttempts) {
      if (!is_finished() && !looks_infeasible_) run_barrier(attempt);
    }
    if (!is_finished()) seek_certificate();
    for (const Attempt& attempt : kLastAttempts) {
      if (!is_finished()) run_barrier(attempt);
    }
  }

  void run_barrier(const Attempt& attempt) {
    std::optional<Presolved> presolved;
    if (attempt.presolves && options_.is_on("presolve")) {
      presolved = presolve_qp(relaxation(), options_, budget_);
      looks_infeasible_ = presolved->status == PresolveStatus::kInfeasible;
      if (looks_infeasible_) return;
      statistics_.set("presolved_rows", presolved->reduced.row_count());
      statistics_.set("presolved_columns", presolved->reduced.column_count());
      for (const auto& [name, count] : presolved->statistics.entries()) statistics_.set(name, count);
    }
    const ProblemArrays reduced = presolved ? std::move(presolved->reduced) : minimized(relaxation());
    begin_stage(budget_, kSimplexFootprint.of(reduced));
    const ScaledQp scaled(reduced, options_.is_on("lp.scaling") ? attempt.scaling : QpScaling::kNone, attempt.infinity,
                          arrays_.sense);
    InteriorAnswer answer(arrays_, presolved ? &*presolved : nullptr, options_);
    const BarrierResult found = follow_path(scaled, attempt, answer);
    looks_infeasible_ = found.status == BarrierStatus::kInfeasible;
    statistics_.add("barrier_iterations", found.iterations);
    if (!answer.is_final() && found.point) {
      answer.keep(scaled.unscaled(*found.point));
      answer.accept_optimum(/*has_stalled=*/found.status != BarrierStatus::kInterrupted, budget_);
    }
    std::optional<LpResult> point = answer.take();
    if (point) withdraw_unproved_claims(*point);
    if (point && (point->has_solution() || !result_.has_solution())) result_ = std::move(*point);
  }

  /// Huge values can cancel into any objective, and huge dual values into any bound.
  void withdraw_unproved_claims(LpResult& point) const {
    const double tolerance = std::max(certify::kTolerance, point.status == Status::kOptimal ? settings_.tolerance : 0);
    if (point.has_solution() && !certify::linear_fault(problem_, point.values, point.objective, tolerance).empty()) {
      point = {};
    }
    const std::optional<double> claim = point.status == Status::kOptimal ? point.objective : point.bound;
    if (claim && certify::dual_fault(problem_, point.values, point.duals, *claim, tolerance).empty()) return;
    point.bound.reset();
    point.duals = {};
    point.reduced_costs = {};
    if (point.status == Status::kOptimal) point.status = Status::kFeasible;
  }

  BarrierResult follow_path(const ScaledQp& scaled, const Attempt& attempt, InteriorAnswer& answer) {
    const ScopedTimer timer(budget_, "barrier");
    const StandardForm& form = scaled.form();
    if (form.column_count() == 0) return {.status = BarrierStatus::kAcceptable, .point = InteriorPoint(form)};
    const KktLimits limits{.bytes = static_cast<double>(usable_memory(budget_))};
    std::optional<KktAnalysis> analysis = analyze_kkt(form, settings_.barrier, limits, settings_.threads, budget_);
    if (!analysis) {
      budget_.stop(StopReason::kMemory);
      throw Interrupted();
    }
    const PanelKernels& kernels = panel_kernels_for(kernels_for(options_.text("vector_target")).target);
    KktSolver kkt(form, std::move(*analysis), kernels, settings_.threads, budget_);
    BarrierSettings own{settings_.barrier, /*shows_progress=*/true};
    own.parameters.target_error = settings_.tolerance;
    own.start_distance = attempt.start_distance;
    own.accepts_point = [&](const InteriorPoint& point) {
      answer.keep(scaled.unscaled(point));
      return answer.accept_optimum(/*has_stalled=*/false, budget_);
    };
    // This only ends the method early. The proof comes from an LP.
    own.accepts_farkas = [](std::span<const double>) { return true; };
    return solve_barrier(form, kkt, own, budget_);
  }

  LpResult solve_auxiliary(ProblemArrays arrays) {
    const Options options = inner_options(options_).set("barrier.crossover", "on");
    LpResult found = solve_lp(Problem(std::move(arrays)), options, counted_control(budget_));
    absorb_counted(budget_, found);
    return found;
  }

  void seek_certificate() {
    const ScopedTimer timer(budget_, "certificate");
    LpResult found = solve_auxiliary(without_objective(relaxation()));
    LpResult proof{{.status = Status::kInfeasible}};
    proof.farkas = std::move(found.farkas);
    if (found.has_solution()) {
      proof = {{.status = Status::kUnbounded}, std::move(found.values), std::move(found.activities)};
      proof.ray = solve_auxiliary(recession_lp(relaxation())).ray;
    }
    if (found.status != Status::kUnknown && check(problem_, proof).passed()) result_ = std::move(proof);
  }

  const Problem& problem_;
  const ProblemArrays& arrays_;
  std::optional<ProblemArrays> relaxation_;  ///< if there are integer columns
  const Options& options_;
  MethodSettings settings_;
  Budget budget_;
  bool looks_infeasible_ = false;
  Statistics statistics_;
  LpResult result_;
};

}  // namespace

LpResult solve_qp(const Problem& problem, const Options& options, const Control& control) {
  if (!problem.has_quadratic_objective()) return solve_lp(problem, options, control);
  if (is_discrete(problem, options)) {
    throw InputError(
        fmt::format("{} with a quadratic objective are not supported; the option 'relax' drops them",
                    problem.has_integers() ? "integer columns" : "SOS, semi-continuous and indicator constraints"));
  }
  if (const std::string_view method = options.text("method"); method != "auto" && method != "barrier") {
    throw InputError(fmt::format("unknown method '{}' for a quadratic program; choose auto or barrier", method));
  }
  return QpSolve(problem, options, control).run();
}

}  // namespace weir
