// The models that the search does not cover: those with rerouting, or with probabilities. With x the plan, a scenario's
// flow is x + more - less, where both parts pay the rerouting cost. They may be continuous, since for an integral x
// each scenario is a min-cost flow problem. The conditional value at risk is the minimum over t of
// t + sum of p_s max(0, cost_s - t) / (1 - level) (Rockafellar and Uryasev, 2000).

#include <algorithm>
#include <cmath>

#include <weir/mip_solver.hpp>

#include "core/text/format.hpp"
#include "models/common/methods.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/methods.hpp"
#include "models/robust_flow/units.hpp"

namespace weir::robust_flow {
namespace {

/// A scenario's score is (cost - offset) / divisor.
struct Scale {
  double offset = 0;
  double divisor = 1;
};

Scale scale_of(const Model& model, const std::vector<double>& optima, std::int32_t scenario) {
  if (!is_regret(model.criterion) || optima.empty()) return {};
  return {optima[scenario], model.criterion == Criterion::kRegret ? 1 : std::abs(optima[scenario])};
}

void add_conservation(const Model& model, const Array<Arc, Expression>& flows, const Array<Node, double>& supplies,
                      std::string_view prefix, Problem& problem) {
  Array<Node, Expression> sent(model.nodes.size());
  for (const Arc arc : flows.indices()) {
    sent[model.arcs[arc].from] += flows[arc];
    sent[model.arcs[arc].to] -= flows[arc];
  }
  for (const Node node : sent.indices())
    problem.add_row(sent[node] == supplies[node], fmt::format("{}_{}", prefix, to_int(node)));
}

/// Returns the scenario's cost.
Expression add_scenario(const Model& model, const Array<Arc, Expression>& plan, std::int32_t scenario,
                        Problem& problem) {
  Expression cost;
  for (const Arc arc : plan.indices()) cost += model.arcs[arc].cost[scenario] * plan[arc];
  if (!model.rerouting_cost) return cost;
  Array<Arc, Expression> changes;
  for (const Arc arc : plan.indices()) {
    const Link& link = model.arcs[arc];
    const Variable more = problem.add_variable(fmt::format("more_{}_{}", scenario, to_int(arc)));
    const Variable less = problem.add_variable(fmt::format("less_{}_{}", scenario, to_int(arc)));
    changes.push_back(more - less);
    cost += link.cost[scenario] * changes[arc] + rerouting_cost(model, link) * (more + less);
    problem.add_row(between(0, plan[arc] + changes[arc], link.capacity[scenario]),
                    fmt::format("capacity_{}_{}", scenario, to_int(arc)));
  }
  add_conservation(model, changes, Array<Node, double>(model.nodes.size()), fmt::format("rerouted_{}", scenario),
                   problem);
  return cost;
}

/// The cheapest flow of one scenario alone, or the cheapest plan at the expected costs.
MinCostFlowResult<double> cheapest_flow(const Model& model, const Network& network,
                                        std::optional<std::int32_t> scenario, Budget& budget) {
  const std::vector<double> probabilities = scenario ? std::vector<double>() : probabilities_of(model);
  MinCostFlowProblem<double> problem = network.min_cost_problem();
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    problem.arcs[arc].upper = scenario ? link.capacity[*scenario] : plan_capacity(model, link);
    if (scenario) problem.arcs[arc].cost = link.cost[*scenario];
    for (std::int32_t at = 0; at < count_of(probabilities); ++at)
      problem.arcs[arc].cost += probabilities[at] * link.cost[at];
  }
  MinCostFlowResult<double> result = solve_min_cost_flow(problem, {}, budget.remaining());
  budget.absorb(result);
  return result;
}

/// Sets the optima. False if a limit was reached, or if a scenario has no flow; the result then says which.
bool solve_scenarios(const Model& model, const Network& network, Result& result, Budget& budget) {
  for (std::int32_t scenario = 0; scenario < count_of(model.scenarios); ++scenario) {
    MinCostFlowResult<double> own = cheapest_flow(model, network, scenario, budget);
    if (!own.has_solution()) {
      result = {{.status = own.status}};
      result.cut = std::move(own.cut);
      result.worst = scenario;
      return false;
    }
    if (is_regret(model.criterion)) require_regret(model, scenario, *own.objective);
    result.optima.push_back(*own.objective);
  }
  return true;
}

/// Makes the plan the result's, if it is better. It ignores limits.
void offer_plan(const Model& model, const Network& network, Flows plan, Result& result) {
  std::vector<Flows> rerouted = reroute(model, network.supplies, plan);
  if (model.rerouting_cost && rerouted.empty()) return;
  std::vector<double> costs;
  std::vector<double> scores;
  for (std::int32_t scenario = 0; scenario < count_of(model.scenarios); ++scenario) {
    const Flows& flows = rerouted.empty() ? plan : rerouted[scenario];
    double cost = 0;
    for (const Arc arc : plan.indices()) {
      cost += model.arcs[arc].cost[scenario] * flows[arc] +
              rerouting_cost(model, model.arcs[arc]) * std::abs(flows[arc] - plan[arc]);
    }
    const auto [offset, divisor] = scale_of(model, result.optima, scenario);
    costs.push_back(cost);
    scores.push_back((cost - offset) / divisor);
  }
  if (combined(model, scores) >= result.objective.value_or(kInfinity)) return;
  result.objective = combined(model, scores);
  result.worst = static_cast<std::int32_t>(std::ranges::max_element(scores) - scores.begin());
  result.costs = std::move(costs);
  result.flows = std::move(plan);
  result.rerouted = std::move(rerouted);
}

void improve_by_mip(const Model& model, const Network& network, const Options& options, Result& result,
                    Budget& budget) {
  // The MIP counts in units of the objective that are not tiny.
  const double unit = objective_unit(model);
  Options inner = inner_options(options);
  inner.set("gap", 0.9 * options.real("gap"))
      .set("absolute_gap", std::min(1e20, 0.9 * absolute_gap(options, unit) / unit));
  MipSolver solver(two_stage_problem(model, network, result.optima, options, unit), inner);
  std::vector<Col> columns(IndexRange<Col>(model.arcs.size()).begin(), IndexRange<Col>(model.arcs.size()).end());
  solver.add_start(columns, result.flows.vector());
  const MipResult solved = solver.solve(capped_control(budget));
  absorb_capped(budget, solved);
  result.statistics.set("nodes", solved.statistics["nodes"]);
  if (solved.bound) result.bound = std::max(result.bound.value_or(-kInfinity), *solved.bound * unit);
  if (!solved.has_solution()) return;
  Flows plan;
  for (const Link& link : model.arcs)
    plan.push_back(std::clamp(solved.values[Col{plan.size()}], 0.0, plan_capacity(model, link)));
  offer_plan(model, network, std::move(plan), result);
}

}  // namespace

std::vector<Flows> reroute(const Model& model, const Array<Node, double>& supplies, const Flows& plan) {
  std::vector<Flows> rerouted;
  for (std::int32_t scenario = 0; model.rerouting_cost && scenario < count_of(model.scenarios); ++scenario) {
    // Each arc becomes two: for the loads that the plan has on it, and for further ones.
    MinCostFlowProblem<double> problem{.supplies = supplies};
    for (const Arc arc : plan.indices()) {
      const Link& link = model.arcs[arc];
      const double kept = std::min(plan[arc], link.capacity[scenario]);
      problem.arcs.push_back({link.from, link.to, 0, kept, link.cost[scenario] - rerouting_cost(model, link)});
      problem.arcs.push_back(
          {link.from, link.to, 0, link.capacity[scenario] - kept, link.cost[scenario] + rerouting_cost(model, link)});
    }
    const MinCostFlowResult<double> best = solve_min_cost_flow(problem);
    if (!best.has_solution()) return {};
    Flows& flows = rerouted.emplace_back();
    for (const Arc arc : plan.indices())
      flows.push_back(best.flows[Arc{2 * to_int(arc)}] + best.flows[Arc{2 * to_int(arc) + 1}]);
  }
  return rerouted;
}

Problem two_stage_problem(const Model& model, const Network& network, const std::vector<double>& optima,
                          const Options& options, double unit) {
  Problem problem;
  Array<Arc, Expression> plan;
  for (const Link& link : model.arcs) {
    const Variable flow = problem.add_variable(fmt::format("flow{}", plan.size()), 0, plan_capacity(model, link));
    if (model.integer && !options.is_on("relax")) problem.set_type(flow, VariableType::kInteger);
    plan.push_back(flow);
  }
  add_conservation(model, plan, network.supplies, "node", problem);
  const std::vector<double> probabilities = probabilities_of(model);
  const bool is_mean = model.criterion == Criterion::kExpected;
  const Expression level = is_mean ? Expression() : problem.add_variable("level", -kInfinity);
  Expression objective = level;
  for (std::int32_t scenario = 0; scenario < count_of(model.scenarios); ++scenario) {
    const auto [offset, divisor] = scale_of(model, optima, scenario);
    Expression score = (add_scenario(model, plan, scenario, problem) - offset) / (divisor * unit);
    if (is_mean) objective += probabilities[scenario] * score;
    if (model.criterion == Criterion::kCvar) {
      const Variable excess = problem.add_variable(fmt::format("excess_{}", scenario));
      objective += probabilities[scenario] / (1 - model.cvar_level) * excess;
      score -= excess;
    }
    if (!is_mean) problem.add_row(score <= level, fmt::format("scenario_{}", scenario));
  }
  problem.minimize(objective);
  return problem;
}

std::vector<double> own_optima(const Model& model, const Network& network, Budget& budget) {
  Result result;
  solve_scenarios(model, network, result, budget);
  return result.optima;
}

Result solve_two_stage(const Model& model, const Network& network, const Options& options, Budget& budget) {
  Result result;
  if (model.rerouting_cost && !solve_scenarios(model, network, result, budget)) return result;
  MinCostFlowResult<double> first = cheapest_flow(model, network, std::nullopt, budget);
  if (!first.has_solution()) {
    result = {{.status = first.status}};
    result.cut = std::move(first.cut);
    return result;
  }
  if (!model.rerouting_cost) {
    result.optima = own_optima(model, network, budget);
    result.weights = probabilities_of(model);
    result.bound = first.objective;
  }
  offer_plan(model, network, std::move(first.flows), result);
  if (!result.objective) return {};
  const auto is_closed = [&] {
    const double gap = std::max(absolute_gap(options, objective_unit(model)),
                                std::max(options.real("gap"), 1e-9) * std::abs(*result.objective));
    return *result.objective - result.bound.value_or(-kInfinity) <= gap;
  };
  if (!is_closed() && !budget.spent()) improve_by_mip(model, network, options, result, budget);
  if (result.bound) result.bound = std::min(*result.bound, *result.objective);
  result.status = is_closed() ? Status::kOptimal : Status::kFeasible;
  if (!is_closed() && !budget.spent()) budget.stop(StopReason::kNumerics);
  for (const double supply : network.supplies) result.value += std::max(0.0, supply);
  return result;
}

}  // namespace weir::robust_flow
