#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "models/common/figures.hpp"
#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"
#include "models/robust_flow/definitions.hpp"
#include "models/robust_flow/kind.hpp"

namespace weir::robust_flow {
namespace {

/// The worst scenario comes first.
report::BarChart scenario_chart(const Model& model, const Result& result) {
  const bool has_costs = model.problem == Goal::kMinCost;
  const bool has_optima = result.optima.size() == model.scenarios.size();
  report::BarChart chart{
      {has_costs ? "Cost by scenario" : "Flow by scenario"}, has_costs ? "cost" : "flow", {"this plan"}};
  if (has_optima) chart.measures.emplace_back("the best plan for that scenario alone");
  for (std::int32_t scenario = 0; scenario < count_of(model.scenarios); ++scenario) {
    chart.bars.push_back({model.scenarios[scenario], {has_costs ? result.costs[scenario] : result.value}});
    if (has_optima) chart.bars.back().values.push_back(result.optima[scenario]);
  }
  std::ranges::stable_sort(chart.bars, std::greater(), [&](const report::Bar& bar) {
    if (!is_regret(model.criterion)) return bar.values.front();
    const double regret = std::abs(bar.values.front() - bar.values.back());
    return model.criterion == Criterion::kRegret ? regret : regret / std::abs(bar.values.back());
  });
  chart.caption.add(
      fmt::format("From the worst down, by the criterion '{}'.", kCriterionNames[static_cast<int>(model.criterion)]));
  return chart;
}

report::Table rerouting_of(const Model& model, const Result& result) {
  report::Table table{{"Rerouting"}, {"scenario", "arc", "planned", "carried"}};
  for (std::size_t at = 0; at < result.rerouted.size(); ++at) {
    for (const Arc arc : model.arcs.indices()) {
      if (!differs(result.rerouted[at][arc], result.flows[arc])) continue;
      table.rows.push_back({model.scenarios[at], arc_text(model, arc), amount_text(result.flows[arc]),
                            amount_text(result.rerouted[at][arc])});
    }
  }
  return table;
}

report::Map map_of(const Model& model, const Result& result) {
  report::Map map{.caption = {"Flows", fmt::format("An arc's capacity is its {} in any scenario.",
                                                   model.rerouting_cost ? "greatest" : "least")},
                  .legend = {.marked = result.cut.empty() ? "at capacity" : "across the cut"}};
  for (const Node node : model.nodes.indices()) {
    const double supply = model.supplies.empty() ? (node == model.source) - (node == model.sink) : model.supplies[node];
    map.nodes.push_back({model.nodes[node], supply > 0, supply < 0, std::abs(supply)});
  }
  Array<Node, std::uint8_t> is_in_cut(model.nodes.size(), 0);
  for (const Node node : result.cut) is_in_cut[node] = 1;
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    map.links.push_back({link.from, link.to, arc_text(model, arc)});
    const double flow = result.has_solution() ? result.flows[arc] : 0;
    const double capacity = plan_capacity(model, link);
    const bool is_marked =
        result.cut.empty() ? flow > 0 && flow >= capacity : is_in_cut[link.from] != is_in_cut[link.to];
    if (flow > 0 || is_marked) map.load(arc) = {flow, capacity, 0, is_marked};
  }
  return map;
}

}  // namespace

void draw_pictures(const Model& model, const Result& result, report::Figures& figures) {
  if (result.has_solution()) figures.add(scenario_chart(model, result));
  figures.add(map_of(model, result));
  if (result.has_solution()) figures.add(rerouting_of(model, result));
}

}  // namespace weir::robust_flow
