#include <algorithm>
#include <cmath>
#include <map>
#include <string_view>

#include <weir/robust_dynamic_flow.hpp>

#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"
#include "models/robust_dynamic_flow/kind.hpp"
#include "models/robust_dynamic_flow/supplies.hpp"
#include "models/robust_dynamic_flow/units.hpp"

namespace weir::robust_dynamic_flow {
namespace {

constexpr double kSumNoise = 1e-13;  // relative: so that rounding alone cannot prove infeasibility

/// One of the solution's lists, by the position of its arc or supply and by its step.
using Table = std::map<std::pair<std::int32_t, std::int32_t>, double>;

template <class Entry>
Table table_of(const std::vector<Entry>& entries, std::string_view list, std::int32_t count, std::int32_t last_step) {
  Table table;
  for (const auto& [key, step, value] : entries) {
    const auto position = static_cast<std::int32_t>(key);
    const std::size_t at = table.size();
    if (position < 0 || position >= count || step < 0 || step > last_step)
      throw Fault("{}[{}]: out of range", list, at);
    if (!(value >= 0 && value < kInfinity)) throw Fault("{}[{}]: the value is {}", list, at, value);
    if (!table.emplace(std::pair(position, step), value).second) throw Fault("{}[{}]: listed twice", list, at);
  }
  return table;
}

double step_budget(const Model& model, std::int32_t step) {
  return model.budget_per_step ? (*model.budget_per_step)[step] : kInfinity;
}

/// The adversary's option on an arc at a step: `gain` per unit of share, up to the share `most`.
struct PossibleOverrun {
  double gain;
  double most;
  std::int32_t step;
};

/// The budgets are nested, so the greedy choice is the best.
double best_gain(const Model& model, std::vector<PossibleOverrun> overruns) {
  std::ranges::sort(overruns, std::greater(), &PossibleOverrun::gain);
  std::map<std::int32_t, double> used_at;
  double used = 0;
  double gain = 0;
  for (const PossibleOverrun& overrun : overruns) {
    const double room = std::min(model.budget - used, step_budget(model, overrun.step) - used_at[overrun.step]);
    const double share = std::clamp(room, 0.0, overrun.most);
    gain += share * overrun.gain;
    used += share;
    used_at[overrun.step] += share;
  }
  return gain;
}

/// What each entry of `supplies` does not send or receive.
std::vector<double> amounts_left(const Model& model, const Table& schedule) {
  std::vector<double> left;
  for (const Supply& supply : model.supplies) left.push_back(std::abs(supply.amount));
  for (const auto& [key, amount] : schedule) left[key.first] -= amount;
  return left;
}

/// Returns the schedule's part of the objective.
double audit_schedule(const Model& model, const Table& schedule, double unit, Violations& violations) {
  double cost = 0;
  for (const auto& [key, amount] : schedule) {
    const auto [position, step] = key;
    const Supply& supply = model.supplies[position];
    if (amount > 0 && (step < supply.earliest || step > supply.latest.value_or(step))) {
      violations.add("{}: step {} is outside its window", supply_name(model, position), step);
    }
    cost += amount * cost_of_dispatch(model, supply, step);
  }
  const std::vector<double> left = amounts_left(model, schedule);
  for (std::size_t position = 0; position < left.size(); ++position) {
    const double amount = std::abs(model.supplies[position].amount);
    const double scheduled = amount - left[position];
    const double price = cost_of_leaving(model.supplies[position]);
    if (price == kInfinity ? differs(scheduled, amount, unit) : exceeds(scheduled, amount, unit)) {
      violations.add("{}: {:.10g} is scheduled, not {}", supply_name(model, position), scheduled, amount);
    }
    if (price < kInfinity && left[position] > kSumNoise * amount) cost += price * left[position];
  }
  return cost;
}

void audit_shortfall(const Model& model, const std::vector<double>& stated, const Table& schedule, double unit) {
  if (!stated.empty() && stated.size() != model.supplies.size())
    throw Fault("shortfall: needs a number for each supply");
  const std::vector<double> left = amounts_left(model, schedule);
  for (std::size_t at = 0; at < stated.size(); ++at) {
    const double truth = model.supplies[at].up_to ? 0 : left[at];
    if (differs(stated[at], truth, std::max(unit, std::abs(model.supplies[at].amount)))) {
      throw Fault("shortfall[{}]: {} is left, not {}", at, truth, stated[at]);
    }
  }
}

void audit_flow(const Model& model, const Table& flows, const Table& schedule, std::int32_t last_step, double unit,
                Violations& violations) {
  struct Balance {
    double in = 0;
    double out = 0;
  };
  std::map<std::pair<Node, std::int32_t>, Balance> balances;
  for (const auto& [key, amount] : flows) {
    const auto [arc, step] = key;
    const Link& link = model.arcs[Arc{arc}];
    if (exceeds(amount, link.capacity[step] * model.step_length, unit)) {
      violations.add("{} at step {}: {} exceeds the capacity of {}", arc_text(model, Arc{arc}), step, amount,
                     link.capacity[step] * model.step_length);
    }
    if (amount == 0) continue;
    balances[{link.from, step}].out += amount;
    if (step + link.transit[step] > last_step) {
      violations.add("{} at step {}: arrives after step {}", arc_text(model, Arc{arc}), step, last_step);
    } else {
      balances[{link.to, step + static_cast<std::int32_t>(link.transit[step])}].in += amount;
    }
  }
  for (const auto& [key, amount] : schedule) {
    const Supply& supply = model.supplies[key.first];
    Balance& balance = balances[{supply.node, key.second}];
    (supply.amount > 0 ? balance.in : balance.out) += amount;
  }
  for (const auto& [copy, balance] : balances) {
    if (!differs(balance.in, balance.out, unit)) continue;
    violations.add("node {} at step {}: {:.10g} enters but {:.10g} leaves", model.nodes[copy.first].id, copy.second,
                   balance.in, balance.out);
  }
}

/// The extra cost of the result's worst case, after checking that it respects the budgets.
double shown_surcharge(const Model& model, const Table& flows, const Table& shares) {
  std::map<std::int32_t, double> spent_at;
  double spent = 0;
  double surcharge = 0;
  for (const auto& [key, share] : shares) {
    const auto [arc, step] = key;
    spent += share;
    spent_at[step] += share;
    if (exceeds(share, 1) || exceeds(spent, model.budget) || exceeds(spent_at[step], step_budget(model, step))) {
      throw Fault("worst_case: the share of arc {} at step {} is above 1, or passes a budget", arc, step);
    }
    if (flows.contains(key)) surcharge += share * flows.at(key) * model.arcs[Arc{arc}].deviation[step];
  }
  return surcharge;
}

struct TravelCost {
  double nominal = 0;
  double worst = 0;
};

TravelCost travel_cost(const Model& model, const Table& flows) {
  double nominal = 0;
  std::vector<PossibleOverrun> overruns;
  for (const auto& [key, amount] : flows) {
    const Link& link = model.arcs[Arc{key.first}];
    nominal += amount * link.cost[key.second];
    overruns.push_back({amount * link.deviation[key.second], 1, key.second});
  }
  return {nominal, nominal + best_gain(model, std::move(overruns))};
}

double worst_cost(const Model& model, const Table& flows, const Table& shares, double unit) {
  const auto [nominal, worst] = travel_cost(model, flows);
  const double shown = nominal + shown_surcharge(model, flows, shares);
  if (exceeds(worst, shown, unit)) throw Fault("worst_case: costs {}, but the true worst case costs {}", shown, worst);
  return worst;
}

void audit_potentials(const Model& model, const Array<Node, Series>& potentials, std::int32_t last_step) {
  const auto is_complete = [&](const Series& series) {
    return (series.is_steady() || count_of(series.values()) == last_step + 1) &&
           std::ranges::all_of(series.values(), [](double value) { return std::isfinite(value); });
  };
  if (potentials.size() != model.nodes.size() || !std::ranges::all_of(potentials, is_complete)) {
    throw Fault("the potentials need a finite number for each node and each step up to {}", last_step);
  }
}

/// The dual bound of the potentials for the steps up to `last_step`, with all costs multiplied by `weight`. It starts
/// from the potential difference between demands and supplies. An edge whose potential difference exceeds its cost by r
/// subtracts at most r u, minus the adversary's gain. Some optimal flow is acyclic, so u is at most the total supply.
double potential_bound(const Model& model, const Array<Node, Series>& potentials, std::int32_t last_step,
                       double weight) {
  audit_potentials(model, potentials, last_step);
  double supplied = 0;
  double bound = 0;
  double size = 0;
  for (const Supply& supply : model.supplies) {
    if (supply.amount == 0) continue;
    // An entry takes its best step, or leaves all.
    const double amount = std::abs(supply.amount);
    double least = cost_of_leaving(supply) == kInfinity ? kInfinity : weight * cost_of_leaving(supply) * amount;
    for (std::int32_t step = supply.earliest; step <= std::min(supply.latest.value_or(step), last_step); ++step) {
      least = std::min(least, weight * cost_of_dispatch(model, supply, step) * amount -
                                  supply.amount * potentials[supply.node][step]);
    }
    if (least == kInfinity) return kInfinity;
    supplied += std::max(0.0, supply.amount);
    bound += least;
    size += std::abs(least);
  }
  weight *= weight_of_costs(model);
  std::vector<PossibleOverrun> overruns;
  for (const Link& link : model.arcs) {
    for (std::int32_t step = 0; step <= last_step; ++step) {
      if (step + link.transit[step] > last_step) continue;
      const double arrival = potentials[link.to][step + static_cast<std::int32_t>(link.transit[step])];
      const double rise = arrival - potentials[link.from][step] - weight * link.cost[step];
      if (rise <= 0) continue;
      const double capacity = std::min(link.capacity[step] * model.step_length, supplied);
      const double deviation = weight * link.deviation[step];
      bound -= rise * capacity;
      if (deviation > 0) overruns.push_back({deviation * capacity, std::min(1.0, rise / deviation), step});
    }
  }
  return bound + best_gain(model, std::move(overruns)) - kSumNoise * size;
}

std::string worth_text(const Model& model, double objective) {
  if (model.objective != Objective::kEarliestArrival) return fmt::format("costs {:.10g} at worst", objective);
  return fmt::format("has a sum of arrival steps and shortfall costs of {:.10g}", objective);
}

std::string audit_plan(const Model& model, const Result& result, const Options& options, const UnitScaling& units) {
  const bool quickest = model.objective == Objective::kQuickest;
  if (quickest && !(result.clearance >= 0 && result.clearance <= model.horizon)) {
    throw Fault("a quickest flow needs a clearance within the horizon");
  }
  const std::int32_t last_step = quickest ? *result.clearance : model.horizon;
  const Table flows = table_of(result.flows, "flows", model.arcs.size(), last_step);
  const Table schedule = table_of(result.schedule, "schedule", count_of(model.supplies), last_step);
  Violations fail_fast;
  double cost = audit_schedule(model, schedule, units.amount_unit(), fail_fast);
  audit_flow(model, flows, schedule, last_step, units.amount_unit(), fail_fast);
  audit_shortfall(model, result.shortfall, schedule, units.amount_unit());
  const Table shares = table_of(result.worst_case, "worst_case", model.arcs.size(), last_step);
  const double unit = units.objective_unit();
  const bool counts_arrivals = model.objective == Objective::kEarliestArrival;
  if (!counts_arrivals) cost += worst_cost(model, flows, shares, unit);
  require_objective(result, cost, unit);
  std::string proved = fmt::format("the flow is feasible and {}; ", worth_text(model, cost));
  proved += judge_bound(result, result.bound ? potential_bound(model, result.potentials, last_step, 1) : 0, unit);
  require_gap(result, options, unit);
  if (!quickest) return proved;

  const Array<Node, Series> zeros(model.nodes.size());
  const Array<Node, Series>& certificate = result.too_early.empty() ? zeros : result.too_early;
  if (last_step > 0 && !(potential_bound(model, certificate, last_step - 1, 0) > 0)) {
    throw Fault("too_early does not prove that step {} is too early", last_step - 1);
  }
  return proved + fmt::format("; no flow clears before step {}", last_step);
}

}  // namespace

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  const double unit = scaling_of(model).amount_unit();
  const Table flows = table_of(plan.flows, "flows", model.arcs.size(), model.horizon);
  const Table schedule = table_of(plan.schedule, "schedule", count_of(model.supplies), model.horizon);
  audit_flow(model, flows, schedule, model.horizon, unit, violations);
  const double cost =
      audit_schedule(model, schedule, unit, violations) + weight_of_costs(model) * travel_cost(model, flows).worst;
  std::int32_t last_step = 0;
  for (const Dispatch& dispatch : plan.schedule) last_step = std::max(last_step, dispatch.time);
  return fmt::format("{} (it ends at step {})", worth_text(model, cost), last_step);
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  const UnitScaling units = scaling_of(model);
  return verdict_of([&]() -> std::string {
    if (result.has_solution()) return audit_plan(model, result, options, units);
    if (result.status == Status::kUnbounded) throw Fault("no cost is negative, so the model cannot be unbounded");
    if (result.status == Status::kUnknown) return "there is no flow; " + judge_bound(result, 0, units.objective_unit());
    if (!(potential_bound(model, result.potentials, model.horizon, 0) > 0)) {
      throw Fault("the potentials do not prove the model infeasible");
    }
    return "the model is infeasible: the potentials mark a cut that is too small";
  });
}

}  // namespace weir::robust_dynamic_flow
