#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <weir/problem.hpp>

#include "core/text/format.hpp"
#include "models/frame/methods.hpp"
#include "models/robust_flow/kind.hpp"
#include "models/robust_flow/methods.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int64_t kBytesPerCopy = 24;  // the costs, and the tables of the search or of the LP
constexpr std::int64_t kBytesPerArc = 200;  // the network simplex and a few flows
/// Under the absolute criterion the optima only inform, so they get at most this part of a limit.
constexpr std::int32_t kOptimaShare = 4;

std::int32_t position_of_greatest(const std::vector<double>& values) {
  return static_cast<std::int32_t>(std::ranges::max_element(values) - values.begin());
}

// Maximum flow.

/// Each scenario's own maximum flow, starting from one that fits all. Empty if a limit came first.
std::vector<double> maximum_flows(const Model& model, const Flows& shared, const Options& options, Budget& budget) {
  const bool as_the_paper = options.text("scenario_solver") == "cycle-cancelling";
  const Options method = Options().set("method", as_the_paper ? "blocking-flow" : "auto");
  MaxFlowProblem<double> problem = max_flow_problem(model, shared);
  std::vector<double> optima;
  for (std::int32_t scenario = 0; scenario < count_of(model.scenarios); ++scenario) {
    for (const Arc arc : model.arcs.indices()) problem.arcs[arc].capacity = model.arcs[arc].capacity[scenario];
    const auto result = solve_max_flow_from(problem, shared, method, budget.remaining());
    budget.absorb(result);
    if (result.status == Status::kUnknown) return {};
    optima.push_back(result.objective.value_or(kInfinity));
    require_regret(model, scenario, optima.back());
  }
  return optima;
}

/// One maximum flow under the least capacities is best for all three criteria.
Result least_capacity(const Model& model, const Network& network, const Options& options, Budget& budget) {
  auto most = solve_max_flow(max_flow_problem(model, network.capacities), {}, budget.remaining());
  budget.absorb(most);
  if (most.status == Status::kUnbounded) require_regret(model, 0, kInfinity);
  Result result{{.status = most.status}};
  result.path = std::move(most.path);
  if (!most.has_solution()) return result;

  result.optima = maximum_flows(model, most.flows, options, budget);
  result.value = *most.objective;
  if (model.criterion == Criterion::kAbsolute) {
    result.objective = result.value;
    if (!result.optima.empty())
      result.worst = static_cast<std::int32_t>(std::ranges::min_element(result.optima) - result.optima.begin());
    if (std::ranges::count(result.optima, kInfinity) > 0) result.optima.clear();
  } else {
    if (result.optima.empty()) return {};
    result.worst = position_of_greatest(result.optima);
    const double optimum = result.optima[result.worst];
    result.objective = (optimum - result.value) / (model.criterion == Criterion::kRegret ? 1 : optimum);
  }
  result.bound = result.objective;
  result.flows = std::move(most.flows);
  result.cut = std::move(most.cut);
  return result;
}

/// The last column is the flow's value.
ProblemArrays max_flow_arrays(const Model& model, const Network& network, const Options& options, Budget& budget) {
  ProblemArrays lp = conservation(network, whole_window(network), model.integer && !options.is_on("relax")).arrays;
  lp.matrix.indices.insert(lp.matrix.indices.end(), {to_int(model.source), to_int(model.sink)});
  lp.matrix.values.insert(lp.matrix.values.end(), {-1, 1});
  lp.matrix.starts.push_back(lp.matrix.entry_count());
  lp.column_lower.push_back(0);
  lp.column_upper.push_back(kInfinity);
  lp.types.push_back(VariableType::kContinuous);
  if (model.criterion == Criterion::kAbsolute) {
    lp.sense = Sense::kMaximize;
    lp.cost.push_back(1);
    return lp;
  }
  const double greatest = std::ranges::max(maximum_flows(model, Flows(model.arcs.size()), options, budget));
  const double divisor = model.criterion == Criterion::kRegret ? 1 : greatest;
  lp.offset = greatest / divisor;
  lp.cost.push_back(-1 / divisor);
  return lp;
}

// Min-cost flow.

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
  result.worst = position_of_greatest(run.objective.scores(run.best_flows));
  result.weights = std::move(run.weighted.weights);
  result.flows = std::move(run.best_flows);
  return result;
}

Result least_cost(const Model& model, Network& network, std::string_view method, const Options& options,
                  Budget& budget) {
  if (!network.set_value(model, budget)) return {};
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
  // A program may leave ids empty or repeat them, and then the rows keep their numbers.
  std::vector<std::string> sorted = rows;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) rows.clear();
  problem.set_names(columns, rows);
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  const std::string_view method = method_for(model, options);
  validate(model);
  Result result;
  if (budget.fits(model.arcs.size() * (kBytesPerArc + kBytesPerCopy * count_of(model.scenarios)))) {
    Network network(model);
    result = model.problem == Goal::kMaxFlow ? least_capacity(model, network, options, budget)
                                             : least_cost(model, network, method, options, budget);
  }
  result.method = method;
  budget.report(result);
  return result;
}

Problem formulate(const Model& model, const Options& options) {
  method_for(model, options);
  validate(model);
  const Control control;
  Budget budget(control);
  Network network(model);
  ProblemArrays lp;
  if (model.problem == Goal::kMaxFlow) {
    lp = max_flow_arrays(model, network, options, budget);
  } else {
    network.set_value(model, budget);
    Objective objective(model);
    // An infeasible model has no optima, and its formulation is infeasible without them.
    if (model.criterion != Criterion::kAbsolute && solve_min_cost_flow(network.min_cost_problem()).has_solution()) {
      objective.measure_from(model, scenario_optima(model, network, objective, options, budget));
    }
    Compact form = compact(network, objective, whole_window(network), model.integer && !options.is_on("relax"));
    lp = std::move(form.arrays);
    lp.cost.back() = form.unit;
  }
  Problem problem(std::move(lp));
  name_parts(model, problem);
  return problem;
}

}  // namespace weir::robust_flow
