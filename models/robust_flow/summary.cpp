#include "models/frame/summary.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/text/format.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

constexpr std::int32_t kScenariosShown = 20;

/// The cost or the value, the own optimum and the regret of each scenario. Of too many, the worst are shown.
std::string scenarios_table(const Model& model, const Result& result) {
  const bool costed = model.problem == Goal::kMinCost;
  if (!costed && result.optima.empty()) return {};
  const auto reached = [&](std::int32_t at) { return costed ? result.costs[at] : result.value; };
  const auto regret = [&](std::int32_t at) { return std::abs(reached(at) - result.optima[at]); };
  const auto badness = [&](std::int32_t at) {
    if (model.criterion == Criterion::kAbsolute) return costed ? reached(at) : -result.optima[at];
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

std::string link_text(const Model& model, Arc arc) {
  const Link& link = model.arcs[arc];
  return arc_text(arc, link.id, model.nodes[link.from].id, model.nodes[link.to].id);
}

std::string flows_table(const Model& model, const Result& result) {
  std::vector<Arc> used;
  for (const Arc arc : result.flows.indices()) {
    if (result.flows[arc] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, std::greater(), [&](Arc arc) { return result.flows[arc]; });
  SummaryTable table("largest flows", {"arc", "flow"});
  for (const Arc arc : used) table.add({link_text(model, arc), amount_text(result.flows[arc])});
  return table.text();
}

/// The arcs across the cut in the direction that is too narrow, each with the scenario that limits it.
std::string cut_table(const Model& model, const Result& result) {
  std::vector<bool> inside(model.nodes.size());
  double supply = 0;
  for (const Node node : result.cut) {
    inside[to_int(node)] = true;
    supply += model.supplies.empty() ? (node == model.source) - (node == model.sink) : model.supplies[node];
  }
  SummaryTable table("bottlenecks", {"arc", "least capacity", "in scenario"});
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    if (inside[to_int(link.from)] != (supply > 0) || inside[to_int(link.to)] == (supply > 0)) continue;
    const auto least = std::ranges::min_element(link.capacity.values());
    table.add({link_text(model, arc), amount_text(*least),
               link.capacity.is_steady() ? "all" : model.scenarios[least - link.capacity.values().begin()]});
  }
  return table.text();
}

}  // namespace

std::string summarise(const Model& model, const Result& result) {
  if (result.status == Status::kInfeasible) {
    return "reason: the supplies do not fit the capacities that all scenarios share\n" + cut_table(model, result);
  }
  if (result.status == Status::kUnbounded) return "reason: no scenario limits some path from the source to the sink\n";
  if (!result.has_solution()) return {};
  std::string text = fmt::format("criterion: {}\nshipped: {}\n", kCriterionNames[static_cast<int>(model.criterion)],
                                 amount_text(result.value));
  text += scenarios_table(model, result) + flows_table(model, result);
  return model.problem == Goal::kMaxFlow ? text + cut_table(model, result) : text;
}

}  // namespace weir::robust_flow
