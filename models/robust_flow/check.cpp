// The flow algorithms recompute the scenarios' optima and the bound, and their own checks verify the certificates.

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include <weir/max_flow.hpp>
#include <weir/min_cost_flow.hpp>
#include <weir/robust_flow.hpp>

#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"
#include "models/robust_flow/units.hpp"

namespace weir::robust_flow {
namespace {

using LinkValue = std::function<double(const Link&)>;

constexpr double kFlowTolerance = 1e-6;  // of a relaxed flow, relative to the greatest flow

double least_capacity(const Link& link) { return std::ranges::min(link.capacity.values()); }

/// The optimum of a flow problem; infinite if it has none.
template <class FlowProblem, class FlowResult>
double proved_optimum(const FlowProblem& problem, const FlowResult& result) {
  if (const Verdict verdict = check(problem, result); !verdict.passed()) throw Fault("{}", verdict.fault);
  return result.status == Status::kOptimal ? *result.objective : kInfinity;
}

class Audit {
 public:
  Audit(const Model& model, const Result& result, const Options& options, Violations& violations)
      : given_(model),
        balanced_(model.up_to.empty() ? std::nullopt : std::optional(balanced(model))),
        model_(balanced_ ? *balanced_ : model),
        violations_(violations),
        result_(result),
        options_(options),
        is_integral_(model.integer && !options.is_on("relax")),
        cost_unit_(cost_unit(model)),
        unit_(objective_unit(model)) {}

  std::string run() {
    if (result_.status == Status::kUnknown) return "nothing is claimed";
    if (result_.status == Status::kUnbounded) return judge_path();
    set_supplies();
    if (result_.status == Status::kInfeasible) return judge_infeasibility();
    const double value = judge_plan();
    if (given_.up_to.empty() || is_integral_ ? result_.value != value : differs(result_.value, value)) {
      throw Fault("the value is {}, not {}", value, result_.value);
    }
    return model_.problem == Goal::kMaxFlow ? judge_maximum() : judge_costs();
  }

  /// What a planner's own plan is worth.
  std::string score() {
    set_supplies();
    const double value = judge_plan();
    if (model_.problem == Goal::kMaxFlow) return fmt::format("ships {:.10g}", value);
    const std::vector<double> costs = scenario_costs();
    const std::vector<double> optima = is_regret(model_.criterion) ? find_optima() : std::vector<double>();
    if (std::ranges::count(optima, kInfinity) > 0) return "has no regret, as some scenario has no flow";
    return fmt::format("has the objective {:.10g} under the criterion '{}'", combined(model_, scores_of(costs)),
                       kCriterionNames[static_cast<int>(model_.criterion)]);
  }

 private:
  std::int32_t scenario_count() const { return count_of(model_.scenarios); }

  double most_flow(const LinkValue& capacity) const {
    MaxFlowProblem<double> problem{model_.nodes.size(), model_.source, model_.sink};
    for (const Link& link : model_.arcs) problem.arcs.push_back({link.from, link.to, capacity(link)});
    return proved_optimum(problem, solve_max_flow(problem));
  }

  double least_cost(const LinkValue& capacity, const LinkValue& cost) const {
    MinCostFlowProblem<double> problem{.supplies = supplies_};
    for (const Link& link : model_.arcs) problem.arcs.push_back({link.from, link.to, 0, capacity(link), cost(link)});
    return proved_optimum(problem, solve_min_cost_flow(problem));
  }

  void set_supplies() {
    supplies_ = model_.supplies;
    if (!supplies_.empty()) return;
    const double value = model_.problem == Goal::kMaxFlow ? result_.value
                         : model_.value                   ? *model_.value
                                                          : most_flow(least_capacity);
    if (!std::isfinite(value)) throw Fault("the value is unlimited");
    supplies_.assign(model_.nodes.size(), 0);
    supplies_[model_.source] = value;
    supplies_[model_.sink] = -value;
  }

  std::string judge_path() const {
    if (model_.problem != Goal::kMaxFlow || model_.criterion != Criterion::kAbsolute)
      throw Fault("this model is never unbounded");
    Node reached = model_.source;
    for (const Arc arc : result_.path) {
      if (!model_.arcs.indices().contains(arc) || model_.arcs[arc].from != reached)
        throw Fault("the arcs do not form a path from the source");
      if (least_capacity(model_.arcs[arc]) < kInfinity) throw Fault("arc {} has a capacity", to_int(arc));
      reached = model_.arcs[arc].to;
    }
    if (reached != model_.sink) throw Fault("the path does not reach the sink");
    return "no scenario limits the path, so the flow is unbounded";
  }

  struct Cut {
    double supply = 0;
    double out = 0;  ///< the least capacities of the arcs that leave
    double in = 0;
    std::vector<bool> inside;
  };

  Cut cut() const {
    Cut cut{.inside = std::vector<bool>(model_.nodes.size())};
    for (const Node node : result_.cut) {
      if (!given_.nodes.indices().contains(node)) throw Fault("the cut has an unknown node");
      if (!cut.inside[to_int(node)]) cut.supply += supplies_[node];
      cut.inside[to_int(node)] = true;
    }
    for (const Link& link : model_.arcs) {
      const bool leaves = cut.inside[to_int(link.from)];
      if (leaves != cut.inside[to_int(link.to)])
        (leaves ? cut.out : cut.in) += model_.rerouting_cost ? link.capacity[result_.worst] : least_capacity(link);
    }
    return cut;
  }

  std::string judge_infeasibility() const {
    if (model_.problem == Goal::kMaxFlow) throw Fault("a maximum flow problem is never infeasible");
    if (model_.rerouting_cost && (result_.worst < 0 || result_.worst >= scenario_count()))
      throw Fault("the cut needs its scenario, as worst");
    const auto [supply, out, in, inside] = cut();
    if (supply <= out && -supply <= in) throw Fault("the cut can carry the supply of its nodes");
    return fmt::format("{} units must cross the cut, and only {} fit {}", std::abs(supply), supply > 0 ? out : in,
                       model_.rerouting_cost ? "the scenario " + model_.scenarios[result_.worst] : "all scenarios");
  }

  /// Returns the amount shipped. `whose` starts each message.
  double judge_flows(const Array<Arc, double>& flows, const LinkValue& capacity, std::string_view whose) const {
    if (flows.size() != given_.arcs.size())
      throw Fault("{}there are {} flows for {} arcs", whose, flows.size(), given_.arcs.size());
    if (!std::ranges::all_of(flows, [](double flow) { return std::abs(flow) <= 0x1p53; }))
      throw Fault("a flow is beyond 2^53");
    const double slack = is_integral_ ? 0 : kFlowTolerance * std::max(1.0, std::ranges::max(supplies_));
    Array<Node, long double> sent(given_.nodes.size());
    for (const Arc arc : flows.indices()) {
      const Link& link = given_.arcs[arc];
      const double flow = flows[arc];
      if (is_integral_ && flow != std::floor(flow)) {
        violations_.add("{}flows[{}] is {}, which is not an integer, on {}", whose, to_int(arc), flow,
                        arc_text(given_, arc));
      }
      if (flow < -slack || flow > capacity(link) + slack) {
        violations_.add("{}flows[{}] is {}, outside 0 to the {}capacity {} of {}", whose, to_int(arc), flow,
                        model_.rerouting_cost ? "" : "least ", capacity(link), arc_text(given_, arc));
      }
      sent[link.from] += flow;
      sent[link.to] -= flow;
    }
    Array<Node, double> due = supplies_;
    for (const Node node : given_.up_to) {
      due[node] = std::clamp(static_cast<double>(sent[node]), std::min(0.0, due[node]), std::max(0.0, due[node]));
    }
    double value = 0;
    for (const Node node : given_.nodes.indices()) {
      value += std::max(0.0, due[node]);
      if (std::abs(sent[node] - due[node]) <= slack) continue;
      violations_.add("{}node {} sends {} instead of {}", whose, given_.nodes[node].id, static_cast<double>(sent[node]),
                      due[node]);
    }
    return value;
  }

  double judge_plan() const {
    const double value = judge_flows(result_.flows, [&](const Link& link) { return plan_capacity(model_, link); }, "");
    if (count_of(result_.rerouted) != (model_.rerouting_cost ? scenario_count() : 0)) {
      throw Fault("there are rerouted flows for {} of {} scenarios", result_.rerouted.size(), scenario_count());
    }
    for (std::int32_t at = 0; at < count_of(result_.rerouted); ++at) {
      judge_flows(
          result_.rerouted[at], [&](const Link& link) { return link.capacity[at]; },
          fmt::format("in scenario {}, ", model_.scenarios[at]));
    }
    return value;
  }

  std::vector<double> scenario_costs() const {
    std::vector<long double> sums(scenario_count());
    for (const Arc arc : given_.arcs.indices()) {
      const Link& link = given_.arcs[arc];
      const long double planned = result_.flows[arc];
      for (std::int32_t at = 0; (planned != 0 || model_.rerouting_cost) && at < scenario_count(); ++at) {
        const long double flow = model_.rerouting_cost ? result_.rerouted[at][arc] : planned;
        sums[at] += link.cost[at] * flow + rerouting_cost(model_, link) * std::abs(flow - planned);
      }
    }
    return {sums.begin(), sums.end()};
  }

  void require_list(const char* name, const std::vector<double>& given, const std::vector<double>& truth) const {
    if (given.size() != truth.size()) throw Fault("there are {} {} for {} scenarios", given.size(), name, truth.size());
    for (std::size_t at = 0; at < truth.size(); ++at) {
      if (!std::isfinite(truth[at]) || differs(given[at], truth[at], cost_unit_))
        throw Fault("{}[{}] is {}, not {}", name, at, truth[at], given[at]);
    }
  }

  /// Also sets how each scenario's cost, or its negated value, is scored: (cost - offset) / divisor.
  std::vector<double> find_optima() {
    std::vector<double> optima;
    for (std::int32_t at = 0; at < scenario_count(); ++at) {
      const auto capacity = [&](const Link& link) { return link.capacity[at]; };
      const bool costed = model_.problem == Goal::kMinCost;
      optima.push_back(costed ? least_cost(capacity, [&](const Link& link) { return link.cost[at]; })
                              : most_flow(capacity));
      if (is_regret(model_.criterion)) offsets_[at] = costed ? optima[at] : -optima[at];
      if (model_.criterion == Criterion::kRelativeRegret) divisors_[at] = std::abs(optima[at]);
      if (divisors_[at] < 1e-9) throw Fault("scenario {} has the optimum 0", model_.scenarios[at]);
    }
    return optima;
  }

  void judge_optima() {
    if (is_regret(model_.criterion) || !result_.optima.empty()) require_list("optima", result_.optima, find_optima());
  }

  std::vector<double> scores_of(std::vector<double> costs) const {
    for (std::int32_t at = 0; at < scenario_count(); ++at) costs[at] = (costs[at] - offsets_[at]) / divisors_[at];
    return costs;
  }

  void judge_objective(const std::vector<double>& costs) const {
    const std::vector<double> scores = scores_of(costs);
    require_objective(result_, combined(model_, scores), unit_);
    if (result_.worst < 0 || result_.worst >= scenario_count() ||
        differs(scores[result_.worst], std::ranges::max(scores), unit_)) {
      throw Fault("the worst scenario is {}", model_.scenarios[std::ranges::max_element(scores) - scores.begin()]);
    }
  }

  std::string judge_maximum() {
    const Cut side = cut();
    if (!side.inside[to_int(model_.source)] || side.inside[to_int(model_.sink)])
      throw Fault("the cut must hold the source and not the sink");
    if (side.out != result_.value)
      throw Fault("the flow's value is {}, the cut's capacity {}", result_.value, side.out);
    judge_optima();
    if (model_.criterion == Criterion::kAbsolute) {
      require_objective(result_, result_.value);
    } else {
      judge_objective(std::vector<double>(scenario_count(), -result_.value));
    }
    if (result_.bound && differs(*result_.bound, *result_.objective)) throw Fault("the bound is not the optimum");
    return "the flow fits every scenario, and the cut proves it optimal";
  }

  /// A lower bound: a flow's worst score is at least its weighted mean score, which a min-cost flow minimises.
  double weighted_bound() const {
    const std::vector<double>& weights = result_.weights;
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    if (count_of(weights) != scenario_count() || !(total > 0 && total < kInfinity) || std::ranges::min(weights) < 0) {
      throw Fault("there must be a weight for each scenario, none negative and not all 0");
    }
    if (model_.rerouting_cost) throw Fault("weights prove nothing under rerouting");
    // The conditional value at risk is the greatest mean under weights of at most probability / (1 - level).
    const double tail = model_.criterion == Criterion::kCvar ? 1 - model_.cvar_level : 1;
    const std::vector<double> probabilities = probabilities_of(model_);
    for (std::int32_t at = 0; has_probabilities(model_.criterion) && at < scenario_count(); ++at) {
      if (exceeds(weights[at] / total * tail, probabilities[at], 0))
        throw Fault("weights[{}] is too great for its probability", at);
    }
    const auto mean = [&](const auto& term) {
      double sum = 0;
      for (std::int32_t at = 0; at < scenario_count(); ++at) sum += weights[at] / total / divisors_[at] * term(at);
      return sum;
    };
    const auto cost = [&](const Link& link) { return mean([&](std::int32_t at) { return link.cost[at]; }); };
    return least_cost(least_capacity, cost) - mean([&](std::int32_t at) { return offsets_[at]; });
  }

  std::string judge_costs() {
    const std::vector<double> costs = scenario_costs();
    require_list("costs", result_.costs, costs);
    judge_optima();
    judge_objective(costs);
    const std::string unproved = judge_search(result_, options_, unit_);
    const double proved = result_.weights.empty() ? -kInfinity : weighted_bound();
    const std::string feasible = "the flow fits every scenario and has this objective; ";
    const bool needs_proof = !is_integral_ && !model_.rerouting_cost && model_.criterion != Criterion::kCvar;
    if (needs_proof || !result_.bound || !exceeds(*result_.bound, proved, unit_)) {
      return feasible + judge_bound(result_, proved, unit_);
    }
    if (result_.weights.empty()) return feasible + unproved;
    return feasible +
           fmt::format("the weights prove the bound {:.10g}, and the rest of the bound has no certificate", proved);
  }

  const Model& given_;
  std::optional<Model> balanced_;
  const Model& model_;  ///< for the optima, the bound and the cut
  Violations& violations_;
  const Result& result_;
  const Options& options_;
  bool is_integral_;
  double cost_unit_;
  double unit_;  ///< of the objective
  Array<Node, double> supplies_;
  std::vector<double> offsets_ = std::vector<double>(model_.scenarios.size(), 0);
  std::vector<double> divisors_ = std::vector<double>(model_.scenarios.size(), 1);
};

}  // namespace

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  Violations fail_fast;
  return verdict_of([&] { return Audit(model, result, options, fail_fast).run(); });
}

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  if (model.rerouting_cost && plan.rerouted.empty()) throw Fault("some scenario has no flow, whatever the plan");
  Result claim = plan;
  for (const Arc arc : model.arcs.indices()) {
    claim.value += plan.flows[arc] * ((model.arcs[arc].from == model.source) - (model.arcs[arc].to == model.source));
  }
  return Audit(model, claim, {}, violations).score();
}

}  // namespace weir::robust_flow
