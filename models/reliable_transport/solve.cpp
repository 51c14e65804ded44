// The choice of a method, and the methods that are MIPs.
#include <utility>

#include "core/text/format.hpp"
#include "engine/piecewise/regions.hpp"
#include "models/common/methods.hpp"
#include "models/reliable_transport/calibration.hpp"
#include "models/reliable_transport/kind.hpp"
#include "models/reliable_transport/methods.hpp"
#include "models/reliable_transport/units.hpp"

namespace weir::reliable_transport {
namespace {

std::string_view method_for(const Model& model, const Options& options) {
  if (model.joint && !model.confidence) return chosen_method(options, "reliable-transport with joint days", {"strong"});
  return chosen_method(options, kName, {"reduced", "strong", "mip", "ira"});
}

std::vector<Levels> customer_levels(const Model& model) {
  std::vector<Levels> levels;
  for (const Customer& customer : model.customers)
    levels.push_back(levels_of(customer.samples, customer.weights, model.epsilon));
  return levels;
}

/// Recomputes the shipments for the levels of a MIP solution, to remove its tolerance errors. It ignores limits.
double keep(const RegionResult& solved, std::span<const Levels> levels, std::span<const Regions> pools,
            Planner& planner) {
  std::vector<Level> choice;
  for (std::size_t customer = 0; customer < levels.size(); ++customer) {
    const std::int32_t region = solved.choices[customer].region;
    choice.push_back(levels[customer][pools.empty() ? region : pools[customer][region].first]);
  }
  const Control unlimited;
  Budget budget(unlimited);
  planner.offer(choice, budget);
  return planner.cost();
}

/// Route r is column r. `regions` has an entry for each customer, or none if each level is a region.
RegionMip formulation(const Model& model, std::span<const Levels> levels, std::span<const Regions> regions,
                      bool row_for_each_region) {
  RegionMip mip;
  Problem& problem = mip.problem;
  const std::vector<Expression> delivered = add_shipments(model, problem);
  ChanceBuilder chance(problem, model.epsilon, row_for_each_region);
  for (std::size_t at = 0; at < delivered.size(); ++at) {
    const Variable total = problem.add_variable(fmt::format("delivered_{}", at));
    problem.add_row(total == delivered[at], fmt::format("delivery_{}", at));
    mip.terms.push_back(chance.add(total, levels[at], regions.empty() ? std::span<const PieceRange>() : regions[at]));
  }
  mip.lazy_rows = std::move(chance).finish();
  return mip;
}

Result solve_by_mip(const Model& model, std::span<const Levels> levels, bool row_for_each_level, const Options& options,
                    Budget& budget) {
  RegionMip mip = formulation(model, levels, {}, row_for_each_level);
  RegionResult solved = weir::solve(std::move(mip), inner_options(options), main_control(budget));
  absorb_main(budget, solved);
  if (!solved.has_solution()) return {solved};
  if (options.is_on("relax")) {
    return relaxed_result(model, solved, {solved.values.begin(), solved.values.begin() + count_of(model.routes)});
  }
  Planner planner(model);
  solved.objective = keep(solved, levels, {}, planner);
  if (solved.objective == kInfinity) solved.objective.reset();
  conclude(solved, options);
  if (solved.status != Status::kOptimal) budget.stop(StopReason::kNumerics);
  return planner.result(solved);
}

Result solve_by_refinement(const Model& model, std::span<const Levels> levels, const Options& options, Budget& budget) {
  std::vector<PiecewiseLinear> risks;
  for (const Levels& own : levels) risks.push_back(risk_function(own));
  Planner planner(model);
  const bool as_published = options.is_on("as_published");
  Refinement refinement{
      .functions = risks,
      .pools = std::vector<Regions>(risks.size()),
      .rounds_down = true,
      .formulate = [&](std::span<const Regions> regions) { return formulation(model, levels, regions, as_published); },
      .keep = [&](const RegionResult& upper,
                  std::span<const Regions> pools) { return keep(upper, levels, pools, planner); }};
  for (const PiecewiseLinear& risk : risks) refinement.regions.push_back({risk.all()});
  return planner.result(refine(std::move(refinement), options, budget));
}

Result solve_independent(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  const std::vector<Levels> levels = customer_levels(model);
  if (method == "strong" || method == "mip") return solve_by_mip(model, levels, method == "mip", options, budget);
  if (method == "ira" && !options.is_on("relax")) return solve_by_refinement(model, levels, options, budget);
  return solve_reduced(model, levels, options, budget);
}

Result solve_by(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  Result result = solve_once(method, model, options, budget);
  if (result.status == Status::kInfeasible && !options.is_on("relax")) find_remedies(model, result, budget);
  return result;
}

}  // namespace

std::vector<Expression> add_shipments(const Model& model, Problem& problem) {
  std::vector<Expression> sent(model.suppliers.size());
  std::vector<Expression> delivered(model.customers.size());
  for (const Route& route : model.routes) {
    const Variable amount = problem.add_variable(fmt::format("ship_{}_{}", route.from, route.to), 0, route.capacity);
    problem.set_cost(amount, route.cost);
    sent[route.from] += amount;
    delivered[route.to] += amount;
  }
  for (std::size_t at = 0; at < sent.size(); ++at) {
    const double capacity = model.suppliers[at].capacity;
    if (capacity < kInfinity) problem.add_row(sent[at] <= capacity, fmt::format("capacity_{}", at));
  }
  return delivered;
}

Result solve_once(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  if (!model.confidence && !model.joint) return solve_independent(method, model, options, budget);
  Result result = model.confidence ? solve_independent(method, with_demands(model, calibrate(model).value().amounts),
                                                       options, budget)
                                   : solve_joint(model, options, budget);
  if (result.has_solution()) result.reliability = reliability_of(model, result.delivered);
  return result;
}

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  validate(model);
  return solve_scaled(solve_by, method_for(model, options), model, options, budget);
}

Problem formulate(const Model& model, const Options& options) {
  validate(model);
  const std::string_view method = method_for(model, options);
  if (model.confidence) return formulate(with_demands(model, calibrate(model).value().amounts), options);
  if (model.joint) return joint_formulation(model);
  return formulation(model, customer_levels(model), {}, method == "mip").problem;
}

}  // namespace weir::reliable_transport
