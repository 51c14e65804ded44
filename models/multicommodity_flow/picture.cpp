#include <utility>

#include "models/common/figures.hpp"
#include "models/common/summary.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "models/multicommodity_flow/network.hpp"

namespace weir::multicommodity_flow {
namespace {

report::Map flow_map(const Model& model, const Result& result) {
  const bool is_design = result.has_solution() && !result.units.empty();
  report::Map map{.caption = {is_design ? "Design" : "Flows", "What all commodities send over each arc."}};
  for (const Place& place : model.nodes) map.nodes.push_back({place});
  for (const Shipment& shipment : model.commodities) {
    map.nodes[shipment.source].sends = map.nodes[shipment.sink].receives = true;
    for (const Node node : {shipment.source, shipment.sink}) map.nodes[node].size += shipment.demand;
  }
  const Array<Arc, double> loads = loads_of(model, result.has_solution() ? result.paths : std::span<const Path>());
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    map.links.push_back({link.from, link.to, arc_text(model, arc)});
    const double price = result.arc_prices.size() == model.arcs.size() ? result.arc_prices[arc] : 0;
    if (loads[arc] == 0 && !(price > 0)) continue;
    map.load(arc) = {loads[arc],
                     capacity_of(link, is_design && link.fixed_cost > 0 ? result.units[arc] : link.max_units)};
    if (price > 0) map.load(arc).add_price(price);
  }
  return map;
}

report::BarChart built_chart(const Model& model, const Result& result) {
  report::BarChart chart{{"Built arcs"}, "cost", {"fixed", "flow"}};
  if (!result.has_solution()) return chart;
  const Array<Arc, double> loads = loads_of(model, result.paths);
  for (const Arc arc : result.units.indices()) {
    const double paid = model.arcs[arc].fixed_cost * result.units[arc];
    if (paid > 0) chart.bars.push_back({arc_text(model, arc), {paid, model.arcs[arc].cost * loads[arc]}});
  }
  return report::ranked(std::move(chart));
}

}  // namespace

void draw_pictures(const Model& model, const Result& result, report::Figures& figures) {
  figures.add_with_prices(flow_map(model, result), result.status);
  figures.add(built_chart(model, result));
  figures.add(shortfalls_of(model, result).chart());
}

}  // namespace weir::multicommodity_flow
