#include "models/common/summary.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <weir/flow_decomposition.hpp>
#include <weir/graph.hpp>

#include "core/text/format.hpp"
#include "models/common/timed_network.hpp"
#include "models/robust_dynamic_flow/kind.hpp"
#include "models/robust_dynamic_flow/supplies.hpp"

namespace weir::robust_dynamic_flow {
namespace {

constexpr double kNegligibleAmount = 1e-9;

/// Splits the flow into paths over the node copies. Those that differ only in their times and loops are one route.
Tallies routes_of(const Model& model, const Result& result) {
  std::map<std::pair<Node, std::int32_t>, Node> copies;
  const auto copy = [&](Node node, double step) {
    return copies.try_emplace({node, static_cast<std::int32_t>(step)}, Node{count_of(copies)}).first->second;
  };
  std::vector<ArcEnds> ends;
  Array<Arc, double> amounts;
  for (const auto& [arc, time, amount] : result.flows) {
    const Link& link = model.arcs[arc];
    ends.push_back({copy(link.from, time), copy(link.to, time + link.transit[time])});
    amounts.push_back(amount);
  }
  Tallies routes;
  for (const FlowPiece<double>& path :
       decompose_flow(Digraph(count_of(copies), ends), amounts, kNegligibleAmount).paths) {
    const Flow& first = result.flows[to_int(path.arcs.front())];
    std::vector<std::int32_t> key{to_int(model.arcs[first.arc].from)};
    std::vector<std::string_view> nodes{model.nodes[model.arcs[first.arc].from].id};
    for (const Arc leg : path.arcs) {
      const Link& link = model.arcs[result.flows[to_int(leg)].arc];
      if (link.from == link.to) continue;
      key.push_back(to_int(link.to));
      nodes.emplace_back(model.nodes[link.to].id);
    }
    routes.add(key, [&] { return route_text(nodes); }, first.time, path.amount);
  }
  return routes;
}

std::string overruns_table(const Model& model, const Result& result) {
  std::map<std::pair<Arc, std::int32_t>, double> amounts;
  for (const auto& [arc, time, amount] : result.flows) amounts[{arc, time}] = amount;
  Tallies overruns;
  for (const Overrun& overrun : result.worst_case) {
    if (!has_copy(model, overrun.arc, overrun.time)) continue;
    const double exposure = model.arcs[overrun.arc].deviation[overrun.time] * amounts[{overrun.arc, overrun.time}];
    overruns.add(
        {to_int(overrun.arc)}, [&] { return arc_text(model, overrun.arc); }, overrun.time, overrun.share * exposure);
  }
  SummaryTable table("overruns of the worst case", {"where", "surcharge", "at steps"});
  for (const Tallies::Tally& arc : overruns.ranked())
    table.add({arc.name, amount_text(arc.sum), steps_text(arc.steps)});
  return table.text();
}

/// The arcs that flow from these nodes at these steps can reach, but cannot use.
std::string dead_ends_table(const Model& model, std::vector<std::pair<Node, std::int32_t>> unvisited) {
  const Digraph graph = graph_of(model.nodes.size(), model.arcs);
  std::vector<bool> is_visited(std::size_t{1} * graph.node_count() * (model.horizon + 1));
  Tallies dead_ends;
  while (!unvisited.empty()) {
    const auto [node, step] = unvisited.back();
    unvisited.pop_back();
    auto visited = is_visited[std::size_t{1} * step * graph.node_count() + to_int(node)];
    if (visited) continue;
    visited = true;
    for (const Arc arc : graph.out_arcs(node)) {
      const Link& link = model.arcs[arc];
      const double arrival = step + link.transit[step];
      const bool is_closed = link.capacity[step] == 0;
      if (is_closed || arrival > model.horizon) {
        const auto name = [&] { return arc_text(model, arc) + (is_closed ? " is closed" : " ends past the horizon"); };
        dead_ends.add({to_int(arc), is_closed ? 1 : 0}, name, step, 1);
      } else {
        unvisited.emplace_back(link.to, static_cast<std::int32_t>(arrival));
      }
    }
  }
  return places_table("where their flow is stopped (it can wait only on a loop)", dead_ends);
}

/// If no arc has a price, the potentials do not increase along any open arc. So no supply with a lower potential can
/// reach the demands with the highest.
std::string cut_off_table(const Model& model, const Result& result) {
  const auto window_of = [&](const Supply& supply) {
    const Series& potentials = result.potentials[supply.node];
    if (potentials.is_steady()) return potentials.values();
    return potentials.values().subspan(supply.earliest, supply.latest.value_or(model.horizon) - supply.earliest + 1);
  };
  double top = -kInfinity;
  for (const Supply& supply : model.supplies) {
    if (supply.amount < 0 && cost_of_leaving(supply) == kInfinity)
      top = std::max(top, std::ranges::min(window_of(supply)));
  }
  // What may fall short goes to the slack node, whose potential is 0.
  const auto may_fall_short = [](const Supply& supply) { return cost_of_leaving(supply) < kInfinity; };
  if (std::ranges::any_of(model.supplies, may_fall_short)) top = std::max(top, 0.0);
  SummaryTable table("no open route leads from these supplies to these demands within their windows",
                     {"entry", "node", "amount", "window"});
  std::vector<std::pair<Node, std::int32_t>> starts;
  for (std::size_t at = 0; at < model.supplies.size(); ++at) {
    const Supply& supply = model.supplies[at];
    const auto [least, most] = std::ranges::minmax(window_of(supply));
    if (supply.amount == 0 || (supply.amount > 0 ? most >= top : least < top)) continue;
    table.add({supply_name(model, at), model.nodes[supply.node].id, amount_text(supply.amount),
               fmt::format("{}-{}", supply.earliest, supply.latest.value_or(model.horizon))});
    for (std::int32_t step = supply.earliest; supply.amount > 0 && step <= supply.latest.value_or(model.horizon);
         ++step) {
      starts.emplace_back(supply.node, step);
    }
  }
  return table.text() + dead_ends_table(model, std::move(starts));
}

std::string arrival_lines(const Model& model, const Result& result) {
  double arrived = 0;
  double steps = 0;
  std::int32_t last = 0;
  for (const auto& [supply, time, amount] : result.schedule) {
    if (model.supplies[supply].amount > 0) continue;
    arrived += amount;
    steps += amount * time;
    last = std::max(last, time);
  }
  std::string text;
  if (result.clearance) text += fmt::format("clearance: all have arrived by step {}\n", *result.clearance);
  if (arrived == 0) return text;
  text += fmt::format("arrivals: {} in all, on average at step {}, the last at step {}\n", amount_text(arrived),
                      amount_text(steps / arrived), last);
  if (can_deviate(model))
    text += "these steps are not robust to delays: a deviation raises a cost, never a transit time\n";
  return text;
}

std::string cost_lines(const Model& model, const Result& result) {
  if (!has_statistic(result, "nominal_cost")) return {};
  const double nominal = result.statistics["nominal_cost"];
  if (model.objective == Objective::kEarliestArrival) {
    return fmt::format("nominal cost: {}; this objective ignores deviations and budgets\n", amount_text(nominal));
  }
  double left = 0;
  for (std::size_t at = 0; at < result.shortfall.size(); ++at) {
    left += result.shortfall[at] * model.supplies[at].shortfall_cost.value_or(0);
  }
  const std::string text = fmt::format("nominal cost: {}; overruns add at most {}", amount_text(nominal),
                                       amount_text(std::max(0.0, *result.objective - nominal - left)));
  return text + (left > 0 ? fmt::format("; the shortfall costs {}\n", amount_text(left)) : "\n");
}

std::string shortfall_table(const Model& model, const Result& result) {
  if (result.shortfall.size() != model.supplies.size()) return {};
  SummaryTable table(result.has_solution() ? "shortfall" : "shortfall of a plan that moves as much as possible",
                     {"entry", "node", "amount", "of", "is"}, 20);
  for (std::size_t at = 0; at < result.shortfall.size(); ++at) {
    const Supply& supply = model.supplies[at];
    if (result.shortfall[at] <= 0) continue;
    table.add({supply_name(model, at), model.nodes[supply.node].id, amount_text(result.shortfall[at]),
               amount_text(std::abs(supply.amount)), supply.amount > 0 ? "left behind" : "not received"});
  }
  if (!result.sufficient_horizon) return table.text();
  return table.text() + fmt::format("all could arrive with a horizon of {}{}\n", *result.sufficient_horizon,
                                    *result.sufficient_horizon > model.horizon ? "" : ", but leaving some costs less");
}

}  // namespace

std::string summarise(const Model& model, const Result& result) {
  std::string text = result.has_solution() ? arrival_lines(model, result) + cost_lines(model, result) : "";
  text += shortfall_table(model, result);
  if (result.status == Status::kInfeasible && result.arc_prices.empty()) text += cut_off_table(model, result);
  Tallies bottlenecks;
  for (const ArcPrice& entry : result.arc_prices) {
    if (!has_copy(model, entry.arc, entry.time)) continue;
    bottlenecks.add({to_int(entry.arc)}, [&] { return arc_text(model, entry.arc); }, entry.time, entry.price);
  }
  if (result.has_solution()) text += routes_table(routes_of(model, result)) + overruns_table(model, result);
  return text + bottlenecks_table(bottlenecks, result.status);
}

}  // namespace weir::robust_dynamic_flow
