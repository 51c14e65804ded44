#include <utility>

#include <weir/error.hpp>
#include <weir/problem.hpp>

#include "core/interruption.hpp"
#include "core/text/format.hpp"
#include "models/robust_dynamic_flow/kind.hpp"
#include "models/robust_dynamic_flow/progress.hpp"
#include "models/robust_dynamic_flow/units.hpp"

namespace weir::robust_dynamic_flow {
namespace {

std::string_view method_for(const Model& model, const Options& options) {
  const std::string_view method = chosen_method(options, kName, {"cutting-plane", "halving", "row-generation", "lp"});
  if (!model.budget_per_step || method == "row-generation" || method == "lp") return method;
  if (options.text("method") == "auto") return "row-generation";
  throw InputError("budget_per_step", fmt::format("{} takes only one budget; use row-generation or lp", method));
}

std::optional<Clearance> last_step_of(const Model& model, Budget& budget) {
  if (model.objective == Objective::kQuickest) return find_clearance(model, budget);
  return Clearance{.step = model.horizon};
}

Result solve_by(std::string_view method, const Model& model, const Options& options, Budget& budget) try {
  std::optional<Clearance> last = last_step_of(model, budget);
  if (!last || !budget.fits(Expansion::bytes_for(model, last->step))) return {};
  const Expansion expansion(model, last->step, budget);
  Progress progress(expansion, options);
  const auto run = method == "cutting-plane"    ? solve_by_cutting_plane
                   : method == "halving"        ? solve_by_halving
                   : method == "row-generation" ? solve_by_row_generation
                                                : solve_by_lp;
  try {
    begin_stage(budget);
    run(expansion, options, progress, budget);
    if (model.objective == Objective::kEarliestArrival) progress.break_ties(budget);
  } catch (const Interrupted&) {
    budget.log(LogLevel::kDetail, "stopped while a solver was being set up");
  }
  Result result = std::move(progress).finish();
  result.statistics.set("iterations", budget.iterations());
  if (result.status == Status::kInfeasible && last->step < model.horizon) {
    budget.stop(StopReason::kNumerics);  // the maximum flow showed that it is feasible
    return {};
  }
  if (model.objective == Objective::kQuickest && result.has_solution()) {
    result.clearance = last->step;
    result.too_early = std::move(last->too_early);
    result.statistics.set("clearance", last->step);
  }
  find_shortfall(model, result, budget);
  return result;
} catch (const Interrupted&) {
  return {};
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  validate(model);
  return solve_scaled(solve_by, method_for(model, options), model, options, budget);
}

Problem formulate(const Model& model, const Options& /*options*/) {
  validate(model);
  const Control unlimited;
  Budget budget(unlimited);
  return named_lp(Expansion(model, last_step_of(model, budget)->step, budget));
}

}  // namespace weir::robust_dynamic_flow
