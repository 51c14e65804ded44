#include <algorithm>
#include <cmath>
#include <map>

#include "models/carbon_network/kind.hpp"
#include "models/carbon_network/network/prices.hpp"
#include "models/carbon_network/network/units.hpp"
#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"

namespace weir::carbon_network {
namespace {

void require_shape(const Model& model, std::span<const Operation> operations) {
  if (operations.size() != periods_of(model).size())
    throw Fault("there are amounts for {} of {} periods", operations.size(), model.periods.size());
  for (const auto& [captured, stored, flows] : operations) {
    if (captured.size() != model.sources.size())
      throw Fault("captured has {} numbers for {} sites", captured.size(), model.sources.size());
    if (stored.size() != model.reservoirs.size())
      throw Fault("stored has {} numbers for {} sites", stored.size(), model.reservoirs.size());
    if (flows.size() != model.arcs.size())
      throw Fault("flows has {} numbers for {} arcs", flows.size(), model.arcs.size());
  }
}

/// Returns what is captured in a year.
double audit_period(const Model& model, const Period& period, const Operation& operation, double unit,
                    Violations& violations) {
  const std::string when = model.periods.empty() ? "" : fmt::format("in the period {}, ", period.id);
  Array<Node, double> entering(model.nodes.size(), 0);
  Array<Node, double> leaving(model.nodes.size(), 0);
  double captured = 0;
  for (std::size_t at = 0; at < model.sources.size(); ++at) {
    entering[model.sources[at].node] += operation.captured[at];
    captured += operation.captured[at];
  }
  for (std::size_t at = 0; at < model.reservoirs.size(); ++at)
    leaving[model.reservoirs[at].node] += operation.stored[at];
  for (const Arc arc : model.arcs.indices()) {
    const auto [from, to] = ends_of(model.arcs[arc], operation.flows[arc] < 0);
    leaving[from] += std::abs(operation.flows[arc]);
    entering[to] += std::abs(operation.flows[arc]);
  }
  for (const Node node : model.nodes.indices()) {
    if (!differs(leaving[node], entering[node], unit)) continue;
    violations.add("{}at the node {}, {} arrives or is captured, but {} leaves or is stored", when,
                   model.nodes[node].id, entering[node], leaving[node]);
  }
  if (exceeds(period.target, captured, unit))
    violations.add("{}only {} is captured, but the target is {}", when, captured, period.target);
  return captured;
}

/// Returns the income.
double audit_periods(const Model& model, std::span<const Operation> operations, Violations& violations) {
  const std::vector<Period> periods = periods_of(model);
  const double unit = tolerance_of(model).unit;
  std::vector<double> filled(model.reservoirs.size(), 0);
  double income = 0;
  for (std::size_t at = 0; at < periods.size(); ++at) {
    income += model.credit * periods[at].years * audit_period(model, periods[at], operations[at], unit, violations);
    for (std::size_t site = 0; site < filled.size(); ++site)
      filled[site] += periods[at].years * operations[at].stored[site];
  }
  for (std::size_t site = 0; site < filled.size(); ++site) {
    if (!exceeds(filled[site], model.reservoirs[site].volume, unit)) continue;
    violations.add("the reservoir {} takes {}, but its volume is {}", site_name(model.reservoirs, site), filled[site],
                   model.reservoirs[site].volume);
  }
  return income;
}

/// The cost of the parts whose amounts are allowed. An amount within the tolerance of a jump in cost may be charged on
/// either side of it: the first is the cost with the tolerance, and the second that without.
std::pair<double, double> audit_design(const Model& model, std::span<const Operation> operations,
                                       Violations& violations) {
  const Design lenient = design_of(model, operations, tolerance_of(model));
  const Design strict = design_of(model, operations, {});
  std::pair<double, double> total;
  const auto add = [&](std::vector<Part> Design::* parts, std::string_view list, const auto& name_of) {
    std::map<std::size_t, double> costs;
    for (const Part& part : lenient.*parts) {
      if (part.cost < kInfinity) total.first += costs[part.position] = part.cost;
      if (part.cost < kInfinity) continue;
      violations.add("{}[{}] is {}, which is not allowed there: {}", list, part.position,
                     part.is_reversed ? -part.amount : part.amount, name_of(part));
    }
    for (const Part& part : strict.*parts)
      total.second += std::max(costs[part.position], part.cost < kInfinity ? part.cost : 0);
  };
  add(&Design::sources, "captured", [&](const Part& part) { return site_name(model.sources, part.position); });
  add(&Design::reservoirs, "stored", [&](const Part& part) { return site_name(model.reservoirs, part.position); });
  add(&Design::links, "flows", [&](const Part& part) { return arc_text(model, part.arc()); });
  return total;
}

}  // namespace

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  const std::vector<Operation> operations = operations_of(model, plan);
  const double cost = audit_design(model, operations, violations).first;
  return fmt::format("costs {:.10g}", cost - audit_periods(model, operations, violations));
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&]() -> std::string {
    if (!result.has_solution()) return judge_search(result, options);
    const std::vector<Operation> operations = operations_of(model, result);
    require_shape(model, operations);
    Violations fail_fast;
    if (options.is_on("relax")) {
      audit_periods(model, operations, fail_fast);
      return "the amounts balance and reach the target; the cost of a relaxation is not checked";
    }
    const auto [least, most] = audit_design(model, operations, fail_fast);
    const double income = audit_periods(model, operations, fail_fast);
    const double unit = scaling_of(model).objective_unit();
    require_objective(result, std::clamp(result.objective.value_or(0), least - income, std::max(least, most) - income),
                      unit);
    return "the design is feasible and has this cost; " + judge_search(result, options, unit);
  });
}

}  // namespace weir::carbon_network
