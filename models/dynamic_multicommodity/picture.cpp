#include <map>
#include <utility>

#include "models/common/figures.hpp"
#include "models/common/summary.hpp"
#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/legs.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"

namespace weir::dynamic_multicommodity {
namespace {

/// The links of the map: the arcs, and then the reverses of those that are two-way.
using Links = std::map<Leg, Arc>;

report::Map bare_map(const Model& model, Links& links) {
  report::Map map{.caption = {"Flows over time", "What enters each arc, and what waits at each node."},
                  .last_step = model.horizon};
  for (const Store& store : model.nodes) map.nodes.push_back({store.place});
  for (const bool is_reversed : {false, true}) {
    for (const Arc arc : model.arcs.indices()) {
      if (is_reversed && !model.arcs[arc].two_way) continue;
      const Node from = tail_of(model, {arc, is_reversed});
      const Node to = head_of(model, {arc, is_reversed});
      links[{arc, is_reversed}] = map.links.push_back(
          {from, to, arc_text(arc, model.arcs[arc].id, map.nodes[from].place.id, map.nodes[to].place.id)});
    }
  }
  for (const Shipment& shipment : model.commodities) {
    for (const Source& source : sources_of(shipment)) map.nodes[source.node].sends = true;
    map.nodes[shipment.sink].receives = true;
  }
  return map;
}

/// Returns the step of arrival.
std::int32_t add_path(const Model& model, const Path& path, const Links& links, report::Map& map) {
  const Node origin = origin_of(model, path);
  map.nodes[origin].size += path.amount;
  map.nodes[model.commodities[path.commodity].sink].size += path.amount;
  const std::vector<Leg> legs = legs_of(model, path);
  std::int32_t now = 0;
  for (std::size_t at = 0; at < legs.size(); ++at) {
    const Node tail = tail_of(model, legs[at]);
    const std::int32_t step = path.departures[at];
    for (; now < step && tail != origin; ++now) map.load(tail, now).amount += path.amount;
    map.load(links.at(legs[at]), step).amount += path.amount;
    now = step + static_cast<std::int32_t>(model.arcs[legs[at].arc].transit[step]);
  }
  return now;
}

void add_capacities(const Model& model, const Result& result, const Links& links, report::Map& map) {
  for (const auto& [arc, time, price] : result.reverse_prices) {
    if (links.contains({arc, true})) map.load(links.at({arc, true}), time).add_price(price);
  }
  for (const auto& [arc, time, price] : result.arc_prices) map.load(arc, time).add_price(price);
  for (const StoragePrice& entry : result.storage_prices) map.load(entry.node, entry.time).add_price(entry.price);
  const bool joint = result.has_solution() && model.uncertainty.joint_epsilon;
  const Margins margins(model.uncertainty, joint ? result.epsilon : std::nullopt);
  const auto limit = [&](std::map<std::int32_t, report::Load>& loads, const Quantity& capacity) {
    if (margins.is_soft(capacity, Harm::kLessCapacity)) return;
    for (auto& [step, load] : loads) load.capacity = margins.requirement(capacity, step, Harm::kLessCapacity).value;
  };
  for (const auto& [leg, link] : links) limit(map.links[link].loads, model.arcs[leg.arc].capacity);
  for (const Node node : model.nodes.indices()) {
    if (model.nodes[node].shared) limit(map.nodes[node].loads, model.nodes[node].storage_capacity.others);
  }
}

}  // namespace

void draw_pictures(const Model& model, const Result& result, report::Figures& figures) {
  constexpr std::int32_t kMaxCommodityLines = 8;
  const bool by_commodity = model.commodities.size() <= kMaxCommodityLines;
  Links links;
  report::Map map = bare_map(model, links);
  std::map<std::string, std::map<std::int32_t, double>> arrivals;
  for (const Path& path : result.has_solution() ? std::span(result.paths) : std::span<const Path>()) {
    const std::string name = by_commodity ? model.commodities[path.commodity].id : "all commodities";
    arrivals[name][add_path(model, path, links, map)] += path.amount;
  }
  add_capacities(model, result, links, map);
  figures.add_with_prices(std::move(map), result.status);

  report::LineChart chart{
      .caption = {"Deliveries"}, .x_label = "step", .y_label = "delivered so far", .is_stepped = true};
  for (const auto& [name, by_step] : arrivals)
    chart.lines.push_back(report::running_total(name, by_step, model.horizon));
  figures.add(std::move(chart));
  figures.add(shortfalls_of(model, result).chart());
}

}  // namespace weir::dynamic_multicommodity
