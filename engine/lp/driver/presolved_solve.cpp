#include "engine/lp/driver/presolved_solve.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include <weir/lp_solver.hpp>

#include "core/interruption.hpp"
#include "core/nested_solve.hpp"
#include "core/numerics/tolerances.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/lp/driver/interior_answer.hpp"
#include "engine/lp/driver/method_settings.hpp"
#include "engine/lp/driver/native_link.hpp"
#include "engine/presolve/presolve.hpp"
#include "engine/presolve/residuals.hpp"
#include "engine/problem/footprint.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

class PresolvedSolve {
 public:
  PresolvedSolve(const ProblemArrays& problem, const Options& options, const Control& control)
      : problem_(problem), options_(options), budget_(control) {}

  LpResult solve() {
    LpResult result;
    try {
      result = reduce_and_solve();
    } catch (const Interrupted&) {
      statistics_.add("iterations", 0);
    }
    if (interior_) prefer_interior_answer(result);
    result.statistics = statistics_;
    const std::string_view asked = options_.text("method");
    const bool ended_in_set_up = result.stop_reason != StopReason::kNone && statistics_["iterations"] == 0;
    result.method = ended_in_set_up && asked != "auto" ? asked : method_of(statistics_);
    if (presolved_) {
      result.statistics.set("postsolve_iterations", postsolve_iterations_);
      result.statistics.set("presolved_rows", presolved_->original_row.size());
      result.statistics.set("presolved_columns", presolved_->original_column.size());
      for (const auto& [name, count] : presolved_->statistics.entries()) result.statistics.set(name, count);
    }
    budget_.report(result);
    return result;
  }

 private:
  LpResult reduce_and_solve() {
    const auto settings = PresolveSettings::for_lp(options_);
    if (settings.is_off()) return solve_original(nullptr);
    const ProblemArrays& reduced = presolved_.emplace(presolve(problem_, settings, budget_)).reduced;
    if (presolved_->status == PresolveStatus::kInfeasible) {
      LpResult result = solve_subsystem(std::exchange(presolved_, std::nullopt)->suspect_rows);
      return result.status == Status::kInfeasible ? result : solve_original(nullptr);
    }
    if (reduced.row_count() == problem_.row_count() && reduced.column_count() == problem_.column_count()) {
      presolved_.reset();
      return solve_original(nullptr);
    }
    if (budget_.logs(LogLevel::kProgress)) {
      budget_.log(LogLevel::kProgress,
                  fmt::format("presolve leaves {} rows, {} columns and {} nonzeros", reduced.row_count(),
                              reduced.column_count(), reduced.matrix.entry_count()));
    }
    return solve_reduced(*presolved_);
  }

  /// Takes the answer without a basis if it is final, or the best that there is at a limit.
  void prefer_interior_answer(LpResult& result) {
    const bool is_open = result.status == Status::kUnknown || result.status == Status::kFeasible;
    if (!interior_->is_final() && (!is_open || result.stop_reason == StopReason::kNumerics)) return;
    std::optional<LpResult> point = interior_->take();
    if (!point) return;
    if (result.has_solution() && !interior_->is_final()) {
      const auto sign = static_cast<double>(problem_.sense);
      if (!point->has_solution() || sign * *result.objective <= sign * *point->objective) return;
    }
    point->stop_reason = result.stop_reason;
    for (const auto& [name, value] : point->statistics.entries()) statistics_.set(name, value);
    result = std::move(*point);
  }

  /// Presolve gives no Farkas certificate. This seeks one among the given rows, with all others free and no objective.
  LpResult solve_subsystem(std::span<const Row> rows) {
    ProblemArrays subsystem = problem_;
    std::ranges::fill(subsystem.cost, 0);
    std::ranges::fill(subsystem.row_lower, -kInfinity);
    std::ranges::fill(subsystem.row_upper, kInfinity);
    for (const Row row : rows) {
      subsystem.row_lower[to_int(row)] = problem_.row_lower[to_int(row)];
      subsystem.row_upper[to_int(row)] = problem_.row_upper[to_int(row)];
    }
    LpSolver solver = load(subsystem);
    return run(solver);
  }

  LpSolver load(const ProblemArrays& arrays) {
    begin_stage(budget_, kSimplexFootprint.of(arrays));
    const ScopedTimer timer(budget_, "load and scale");
    return LpSolver(arrays, options_);
  }

  LpResult run(LpSolver& solver) {
    LpResult result = solver.solve(main_control(budget_));
    budget_.count_iterations(solver.iterations());
    budget_.charge(solver.work());
    for (const auto& [name, count] : result.statistics.entries()) statistics_.add(name, count);
    return result;
  }

  LpResult solve_original(const Basis* start) {
    LpSolver solver = load(problem_);
    if (start != nullptr) solver.set_basis(*start);
    if (!interior_) NativeLink::deliver_to(solver, interior_.emplace(problem_, nullptr, options_));
    LpResult result = run(solver);
    if (start != nullptr) postsolve_iterations_ = solver.iterations();
    return result;
  }

  /// The postsolved solution at which the solver stopped, with the status and the bound of the reduced problem.
  LpResult solve_and_restore(Presolved& presolved) {
    // In the user's sense, so that the progress lines show the user's objective.
    const auto sign = static_cast<double>(problem_.sense);
    presolved.reduced.sense = problem_.sense;
    presolved.reduced.offset *= sign;
    for (double& cost : presolved.reduced.cost) cost *= sign;
    LpSolver solver = load(std::exchange(presolved.reduced, {}));
    NativeLink::deliver_to(solver, interior_.emplace(problem_, &presolved, options_));
    LpResult reduced = run(solver);
    if (interior_->is_final()) return {};
    const ScopedTimer timer(budget_, "postsolve");
    if (reduced.status != Status::kOptimal) {
      reduced.values.vector().assign(solver.values().begin(), solver.values().end());
      reduced.duals.vector().assign(solver.duals().begin(), solver.duals().end());
      reduced.reduced_costs.vector().assign(solver.reduced_costs().begin(), solver.reduced_costs().end());
      reduced.basis = solver.basis();
    }
    for (double& dual : reduced.duals) dual *= sign;
    for (double& reduced_cost : reduced.reduced_costs) reduced_cost *= sign;
    LpResult restored = presolved.restore(reduced);
    restored.status = reduced.status;
    restored.stop_reason = reduced.stop_reason;
    restored.bound = reduced.bound;
    return restored;
  }

  LpResult solve_reduced(Presolved& presolved) {
    LpResult restored = solve_and_restore(presolved);
    if (interior_->is_final()) return {};
    const Residuals residuals = complete_solution(problem_, restored);
    budget_.charge(problem_.matrix.entry_count());
    const Tolerances tolerances(options_);
    const bool feasible = residuals.primal <= tolerances.primal;
    // Beside huge values, small residuals prove nothing.
    const bool is_accurate = residuals.dual <= tolerances.dual && !has_huge(restored.values) &&
                             residuals.gap <= tolerances.dual * std::max(1.0, std::abs(*restored.objective));
    if (restored.status == Status::kOptimal && feasible && is_accurate) {
      restored.bound = restored.objective;
      return restored;
    }
    LpResult result;
    result.stop_reason = restored.stop_reason;
    budget_.poll();
    const bool has_ended = restored.stop_reason == StopReason::kNone || restored.stop_reason == StopReason::kNumerics;
    if (has_ended && !is_halted(budget_)) {
      result = solve_original(&restored.basis);
      if (result.stop_reason == StopReason::kNumerics) result = solve_original(nullptr);
      if (result.status != Status::kUnknown) return result;
    }
    // A limit has ended the run.
    if (!result.bound) result.bound = restored.bound;
    if (feasible) {
      result.status = Status::kFeasible;
      result.objective = restored.objective;
      result.values = std::move(restored.values);
      result.activities = std::move(restored.activities);
    }
    return result;
  }

  const ProblemArrays& problem_;
  const Options& options_;
  Budget budget_;
  std::optional<Presolved> presolved_;  ///< if presolve has removed anything
  std::optional<InteriorAnswer> interior_;
  Statistics statistics_;  ///< of all simplex runs together
  std::int64_t postsolve_iterations_ = 0;
};

}  // namespace

LpResult solve_with_presolve(const ProblemArrays& problem, const Options& options, const Control& control) {
  return PresolvedSolve(problem, options, control).solve();
}

}  // namespace weir
