#include "models/common/summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "models/common/verdict.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int32_t kScenariosShown = 20;
constexpr std::int32_t kNodesShown = 10;

/// The cost or the value, the own optimum and the regret of each scenario. Of too many, the worst are shown.
std::string scenarios_table(const Model& model, const Result& result) {
  const bool costed = model.problem == Goal::kMinCost;
  if (!costed && result.optima.empty()) return {};
  const auto reached = [&](std::int32_t at) { return costed ? result.costs[at] : result.value; };
  const auto regret = [&](std::int32_t at) { return std::abs(reached(at) - result.optima[at]); };
  const auto badness = [&](std::int32_t at) {
    if (!is_regret(model.criterion)) return costed ? reached(at) : -result.optima[at];
    return model.criterion == Criterion::kRegret ? regret(at) : regret(at) / std::abs(result.optima[at]);
  };
  std::vector<std::int32_t> order(model.scenarios.size());
  std::iota(order.begin(), order.end(), 0);
  const bool ranked = count_of(order) > kScenariosShown;
  if (ranked) std::ranges::stable_sort(order, std::greater(), badness);

  SummaryTable table(ranked ? "scenarios, worst first" : "scenarios",
                     {"scenario", costed ? "cost" : "flow", "own optimum", "regret", "relative"}, kScenariosShown);
  for (const std::int32_t at : order) {
    std::vector<std::string> cells{model.scenarios[at] + (at == result.worst ? " (worst)" : ""),
                                   amount_text(reached(at)), "-", "-", "-"};
    if (!result.optima.empty()) {
      cells[2] = amount_text(result.optima[at]);
      cells[3] = amount_text(regret(at));
      if (result.optima[at] != 0) cells[4] = fmt::format("{:.2f}%", 100 * regret(at) / std::abs(result.optima[at]));
    }
    table.add(std::move(cells));
  }
  return table.text();
}

std::string flows_table(const Model& model, const Result& result) {
  std::vector<Arc> used;
  for (const Arc arc : result.flows.indices()) {
    if (result.flows[arc] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, std::greater(), [&](Arc arc) { return result.flows[arc]; });
  SummaryTable table("largest flows", {"arc", "flow"});
  for (const Arc arc : used) table.add({arc_text(model, arc), amount_text(result.flows[arc])});
  return table.text();
}

std::string risk_line(const Model& model, const Result& result) {
  if (model.problem != Goal::kMinCost || (model.probabilities.empty() && !has_probabilities(model.criterion)))
    return {};
  return fmt::format("expected cost: {}; CVaR at {:.4g}%: {}\n", amount_text(tail_mean(model, result.costs, 0)),
                     100 * model.cvar_level, amount_text(tail_mean(model, result.costs, model.cvar_level)));
}

std::string spare_table(const Model& model, const Result& result) {
  Array<Node, double> sent(model.nodes.size());
  for (const Arc arc : model.arcs.indices()) {
    sent[model.arcs[arc].from] += result.flows[arc];
    sent[model.arcs[arc].to] -= result.flows[arc];
  }
  SummaryTable table("supplies that are limits", {"node", "sends", "up to"});
  for (const Node node : model.up_to)
    table.add({model.nodes[node].id, amount_text(sent[node]), amount_text(model.supplies[node])});
  return table.text();
}

std::string rerouting_table(const Model& model, const Result& result) {
  SummaryTable table("rerouting", {"scenario", "arc", "planned", "carried"}, kScenariosShown);
  for (std::size_t at = 0; at < result.rerouted.size(); ++at) {
    for (const Arc arc : model.arcs.indices()) {
      const double carried = result.rerouted[at][arc];
      if (!differs(carried, result.flows[arc])) continue;
      table.add({model.scenarios[at], arc_text(model, arc), amount_text(result.flows[arc]), amount_text(carried)});
    }
  }
  return table.text();
}

/// The nodes of a result's cut, and the arcs across it in the direction that lacks capacity.
struct Border {
  double supply = 0;  ///< of the nodes; of a maximum flow, only its sign counts
  std::vector<Arc> arcs;
  double capacity = 0;  ///< the sum of the arcs' minimum capacities
};

Border border_of(const Model& model, const std::vector<Node>& cut, bool leads_out) {
  Border border;
  std::vector<bool> inside(model.nodes.size());
  for (const Node node : cut) {
    inside[to_int(node)] = true;
    const double of_terminal = ((node == model.source) - (node == model.sink)) * std::max(1.0, model.value.value_or(1));
    border.supply += model.supplies.empty() ? of_terminal : model.supplies[node];
  }
  for (const Node node : model.up_to) {
    if (inside[to_int(node)] && (model.supplies[node] > 0) == leads_out) border.supply -= model.supplies[node];
  }
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    if (inside[to_int(link.from)] != leads_out || inside[to_int(link.to)] == leads_out) continue;
    border.arcs.push_back(arc);
    border.capacity += std::ranges::min(link.capacity.values());
  }
  return border;
}

/// Each arc with the scenario that limits it.
std::string border_table(const Model& model, const Border& border) {
  SummaryTable table("bottlenecks", {"arc", "least capacity", "in scenario"});
  for (const Arc arc : border.arcs) {
    const Series& capacity = model.arcs[arc].capacity;
    const auto least = std::ranges::min_element(capacity.values());
    table.add({arc_text(model, arc), amount_text(*least),
               capacity.is_steady() ? "all" : model.scenarios[least - capacity.values().begin()]});
  }
  return table.text();
}

std::string infeasibility(const Model& model, const std::vector<Node>& cut) {
  const Border outwards = border_of(model, cut, true);
  const bool sends = outwards.supply > outwards.capacity;
  const Border border = sends ? outwards : border_of(model, cut, false);
  std::string nodes = cut.size() == 1 ? "the node" : "the nodes";
  for (std::int32_t at = 0; at < std::min(count_of(cut), kNodesShown); ++at) {
    nodes += fmt::format("{} {}", at == 0 ? "" : ",", in_quotes(model.nodes[cut[at]].id));
  }
  if (count_of(cut) > kNodesShown) nodes += fmt::format(" and {} more", count_of(cut) - kNodesShown);
  const std::string_view way = sends ? "out" : "in";
  const std::string room =
      border.arcs.empty() ? fmt::format("no arc leads {}", way)
                          : fmt::format("the arcs {} carry only {} in {}", way, amount_text(border.capacity),
                                        model.rerouting_cost ? in_quotes(model.scenarios.front()) : "all scenarios");
  return fmt::format("reason: {} must {} {}, but {}\n{}", nodes, sends ? "send" : "receive",
                     amount_text(std::abs(border.supply)), room, border_table(model, border));
}

/// With rerouting, one scenario alone is infeasible.
std::string scenario_infeasibility(Model model, const Result& result) {
  for (Link& link : model.arcs) link.capacity = std::vector{link.capacity[result.worst]};
  model.scenarios = {model.scenarios[result.worst]};
  return infeasibility(model, result.cut);
}

}  // namespace

std::string summarise(const Model& model, const Result& result) {
  if (result.status == Status::kInfeasible && model.rerouting_cost) return scenario_infeasibility(model, result);
  if (result.status == Status::kInfeasible) return infeasibility(model, result.cut);
  if (result.status == Status::kUnbounded) return "reason: no scenario limits some path from the source to the sink\n";
  if (!result.has_solution()) return {};
  std::string text = fmt::format("criterion: {}\nshipped: {}\n", kCriterionNames[static_cast<int>(model.criterion)],
                                 amount_text(result.value));
  text += risk_line(model, result) + scenarios_table(model, result) + flows_table(model, result) +
          spare_table(model, result) + rerouting_table(model, result);
  return model.problem == Goal::kMaxFlow ? text + border_table(model, border_of(model, result.cut, true)) : text;
}

}  // namespace weir::robust_flow
