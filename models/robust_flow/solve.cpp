#include <algorithm>
#include <utility>

#include <weir/problem.hpp>

#include "core/text/format.hpp"
#include "models/common/methods.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"
#include "models/robust_flow/methods.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int64_t kBytesPerCopy = 24;  // the costs, and the tables of the search or of the LP
constexpr std::int64_t kBytesPerArc = 200;  // the network simplex and a few flows
/// Under the absolute criterion the optima are only informational, so they get at most 1/4 of each limit.
constexpr std::int32_t kOptimaShare = 4;

std::vector<double> needed_optima(const Model& model, Run& run) {
  if (model.criterion != Criterion::kAbsolute)
    return scenario_optima(model, run.network, run.objective, run.options, run.budget);
  Control control = run.budget.remaining();
  control.limits.seconds /= kOptimaShare;
  control.limits.work /= kOptimaShare;
  Budget part(control);
  std::vector<double> optima = scenario_optima(model, run.network, run.objective, run.options, part);
  run.budget.charge(part.work());
  return optima;
}

void apply_method(std::string_view method, Run& run, const Flows& first) {
  if (method == "compact") return solve_compact(run);
  const Flows fractional = solve_relaxation(run, first);
  if (run.relaxed) {
    run.offer(fractional);
  } else if (method == "round") {
    run.offer(round_as_the_paper(run.network, fractional, run.budget));
  } else {
    search(run, fractional);
  }
}

Result result_of(Run& run, const std::vector<double>& optima) {
  Result result;
  result.status = run.is_closed() ? Status::kOptimal : Status::kFeasible;
  result.objective = run.best_value;
  if (run.bound > -kInfinity) result.bound = std::min(run.bound, run.best_value);
  result.statistics = std::move(run.statistics);
  for (const double supply : run.network.supplies) result.value += std::max(0.0, supply);
  for (const double total : run.objective.totals(run.best_flows))
    result.costs.push_back(total / run.objective.units_per_cost());
  for (const double optimum : optima) result.optima.push_back(optimum / run.objective.units_per_cost());
  const std::vector<double> scores = run.objective.scores(run.best_flows);
  result.worst = static_cast<std::int32_t>(std::ranges::max_element(scores) - scores.begin());
  result.weights = std::move(run.weighted.weights);
  result.flows = std::move(run.best_flows);
  return result;
}

bool is_two_stage(const Model& model) { return model.rerouting_cost || has_probabilities(model.criterion); }

Result least_cost(const Model& model, Network& network, std::string_view method, const Options& options,
                  Budget& budget) {
  if (!network.set_value(model, budget)) return {};
  if (is_two_stage(model)) return solve_two_stage(model, network, options, budget);
  Run run(model, network, options, budget);
  auto first = run.cheapest(std::vector<double>(model.scenarios.size(), 1));
  if (!first.has_solution()) {
    Result result{{.status = first.status}};
    result.cut = std::move(first.cut);
    return result;
  }
  const std::vector<double> optima = needed_optima(model, run);
  if (optima.empty() && model.criterion != Criterion::kAbsolute) return {};
  run.objective.measure_from(model, optima);
  apply_method(method, run, first.flows);
  if (run.best_flows.empty()) run.offer(first.flows);
  const bool is_exact = run.relaxed || method != "round";
  if (is_exact && !run.is_closed() && !budget.spent()) budget.stop(StopReason::kNumerics);
  return result_of(run, optima);
}

std::string_view method_for(const Model& model, const Options& options) {
  if (model.problem == Goal::kMaxFlow) return chosen_method(options, "the problem max-flow", {"least-capacity"});
  if (is_two_stage(model)) return chosen_method(options, "a model with rerouting or probabilities", {"compact"});
  return chosen_method(options, "the problem min-cost", {"search", "round", "compact"});
}

void name_parts(const Model& model, Problem& problem) {
  std::vector<std::string> columns;
  std::vector<std::string> rows;
  for (const Arc arc : model.arcs.indices()) columns.push_back(fmt::format("flow{}", to_int(arc)));
  columns.emplace_back(model.problem == Goal::kMaxFlow ? "value" : "worst");
  for (const Place& node : model.nodes) rows.push_back("node_" + node.id);
  for (std::size_t at = 0; count_of(rows) < problem.row_count(); ++at)
    rows.push_back("scenario_" + model.scenarios[at]);
  // A caller may leave ids empty or repeat them. The rows then get default names.
  std::vector<std::string> sorted = rows;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) rows.clear();
  problem.set_names(columns, rows);
}

Result solve_balanced(const Model& model, std::string_view method, const Options& options, Budget& budget) {
  if (!budget.fits(model.arcs.size() * (kBytesPerArc + kBytesPerCopy * count_of(model.scenarios)))) return {};
  Network network(model);
  return model.problem == Goal::kMaxFlow ? solve_by_least_capacity(model, network, options, budget)
                                         : least_cost(model, network, method, options, budget);
}

/// Takes the spare node and its arcs out of a result of the balanced model.
Result without_spare(const Model& model, Result result) {
  if (std::ranges::count(result.cut, Node{model.nodes.size()}) > 0) {
    std::ranges::sort(result.cut);
    std::vector<Node> others;
    std::ranges::set_difference(model.nodes.indices(), result.cut, std::back_inserter(others));
    result.cut = std::move(others);
  }
  if (!result.has_solution()) return result;
  result.value = 0;
  for (const double supply : model.supplies) result.value += std::max(0.0, supply);
  for (std::int32_t at = 0; at < count_of(model.up_to); ++at) {
    if (model.supplies[model.up_to[at]] > 0) result.value -= result.flows[Arc{model.arcs.size() + at}];
  }
  result.flows.resize(model.arcs.size());
  for (Flows& flows : result.rerouted) flows.resize(model.arcs.size());
  return result;
}

Problem formulate_balanced(const Model& model, const Options& options) {
  const Control control;
  Budget budget(control);
  Network network(model);
  ProblemArrays lp;
  if (model.problem == Goal::kMaxFlow) {
    lp = max_flow_arrays(model, network, options, budget);
  } else {
    network.set_value(model, budget);
    if (is_two_stage(model)) return two_stage_problem(model, network, own_optima(model, network, budget), options, 1);
    Objective objective(model);
    // An infeasible model has no optima, and its formulation is infeasible without them.
    if (model.criterion != Criterion::kAbsolute && solve_min_cost_flow(network.min_cost_problem()).has_solution()) {
      objective.measure_from(model, scenario_optima(model, network, objective, options, budget));
    }
    Compact form = compact(network, objective, full_window(network), model.integer && !options.is_on("relax"));
    lp = std::move(form.arrays);
    lp.cost.back() = form.unit;
  }
  Problem problem(std::move(lp));
  name_parts(model, problem);
  return problem;
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  const std::string_view method = method_for(model, options);
  validate(model);
  Result result = model.up_to.empty() ? solve_balanced(model, method, options, budget)
                                      : without_spare(model, solve_balanced(balanced(model), method, options, budget));
  result.method = method;
  budget.report(result);
  return result;
}

Problem formulate(const Model& model, const Options& options) {
  method_for(model, options);
  validate(model);
  return formulate_balanced(balanced(model), options);
}

}  // namespace weir::robust_flow
