#include "models/common/methods.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "models/multicommodity_flow/methods.hpp"
#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/overload.hpp"
#include "models/multicommodity_flow/units.hpp"

namespace weir::multicommodity_flow {
namespace {

Result solve_by(std::string_view method, const Model& model, double objective_unit, const Options& options,
                Budget& budget) {
  Result result = method == "arc-flow"      ? solve_by_arc_flow(model, options, budget)
                  : has_fixed_costs(model)  ? solve_design(model, options, budget)
                  : has_single_paths(model) ? solve_single_paths(model, options, budget)
                                            : solve_flows(model, options, budget, objective_unit);
  if (result.status == Status::kInfeasible && (!result.arc_prices.empty() || !result.stranded.empty()))
    find_least_shortfall(model, options, budget, result);
  if (method != "arc-flow") result.statistics.set("iterations", budget.iterations());
  return result;
}

Result solve_valid(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  const double unit = scaling_of(model).objective_unit();
  const auto run = [&](std::string_view, const Model& scaled_model, const Options& scaled_options, Budget&) {
    return solve_by(method, scaled_model, unit, scaled_options, budget);
  };
  return solve_scaled(run, method, model, options, budget);
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  const std::string_view method = chosen_method(options, kName, {"column-generation", "arc-flow"});
  validate(model);
  if (options.is_on("relax")) return solve_valid(method, relaxed(model), options, budget);
  return solve_valid(method, model, options, budget);
}

}  // namespace weir::multicommodity_flow
