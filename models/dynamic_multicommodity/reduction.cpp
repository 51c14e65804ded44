#include "models/dynamic_multicommodity/reduction.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "models/dynamic_multicommodity/legs.hpp"
#include "models/dynamic_multicommodity/units.hpp"

namespace weir::dynamic_multicommodity {
namespace {

bool is_plain(const Model& model) {
  return std::ranges::none_of(model.arcs, [](const Link& link) { return link.two_way || has_surcharge(link); }) &&
         std::ranges::all_of(model.commodities, [](const Shipment& shipment) {
           return shipment.delay_cost == 0 && shipment.sources.empty();
         });
}

Series by_step(std::int32_t horizon, const auto& value_at) {
  std::vector<double> values;
  for (std::int32_t step = 0; step <= horizon; ++step) values.push_back(value_at(step));
  return values;
}

}  // namespace

Reduction::Reduction(const Model& model) : model_(model) {
  if (is_plain(model)) return;
  Model& plain = plain_.emplace(model);
  for (const Arc arc : model.arcs.indices()) {
    if (has_surcharge(plain.arcs[arc])) add_surcharge(plain.arcs[arc]);
    if (!std::exchange(plain.arcs[arc].two_way, false) || model.arcs[arc].from == model.arcs[arc].to) continue;
    Link reverse = plain.arcs[arc];
    std::swap(reverse.from, reverse.to);
    add_arc(std::move(reverse), {.reversed = arc});
  }
  for (const Commodity commodity : model.commodities.indices()) {
    if (!model.commodities[commodity].sources.empty()) add_sources(commodity);
  }
  add_sinks();
}

void Reduction::add_surcharge(Link& link) const {
  const Margins margins(model_.uncertainty);
  const Quantity surcharge = std::exchange(link.surcharge, {});
  const Series extra = is_steady(surcharge)
                           ? Series(margins.cost(surcharge, 0))
                           : by_step(model_.horizon, [&](std::int32_t step) { return margins.cost(surcharge, step); });
  for_each_value(link.cost, [&](Series& cost) {
    const auto sum = [&](std::int32_t step) { return cost[step] + extra[step]; };
    cost = cost.is_steady() && extra.is_steady() ? Series(sum(0)) : by_step(model_.horizon, sum);
  });
}

Arc Reduction::add_arc(Link link, Origin origin) {
  origins_.push_back(origin);
  return plain_->arcs.push_back(std::move(link));
}

void Reduction::add_sources(Commodity commodity) {
  Shipment& shipment = plain_->commodities[commodity];
  shipment.source = plain_->nodes.push_back({});
  std::int32_t position = 0;
  for (const Source& source : std::exchange(shipment.sources, {})) {
    const Node store = plain_->nodes.push_back({});
    const Series once =
        by_step(model_.horizon, [&](std::int32_t step) { return step == shipment.release ? source.stock : 0; });
    add_arc({shipment.source, store, 0, once}, {.stock = StockPrice{commodity, position++}});
    add_arc({store, source.node, 0}, {});
  }
}

void Reduction::add_sinks() {
  std::map<std::tuple<Node, std::int32_t, double>, Node> sinks;
  for (Shipment& shipment : plain_->commodities) {
    const double rate = std::exchange(shipment.delay_cost, 0);
    if (rate == 0) continue;
    const auto [sink, is_new] = sinks.try_emplace({shipment.sink, shipment.release, rate}, Node{plain_->nodes.size()});
    if (is_new) {
      const Series cost =
          by_step(model_.horizon, [&](std::int32_t step) { return rate * std::max(0, step - shipment.release); });
      add_arc({shipment.sink, plain_->nodes.push_back({}), 0, kInfinity, {cost}}, {});
    }
    shipment.sink = sink->second;
  }
}

void Reduction::shorten(RoutedAmount& route) const {
  const Shipment& shipment = model_.commodities[route.commodity];
  const Array<Arc, Link>& arcs = plain().arcs;
  std::vector<TimedArc>& walk = route.walk;
  if (shipment.delay_cost > 0) {
    const auto arriving = std::ranges::find(walk, shipment.sink, [&](TimedArc copy) { return arcs[copy.arc].to; });
    walk.back().step = arriving->step + static_cast<std::int32_t>(arcs[arriving->arc].transit[arriving->step]);
    walk.erase(arriving + 1, walk.end() - 1);
  }
  if (!shipment.sources.empty()) {
    auto leaving = walk.end() - 1;
    while (arcs[leaving->arc].from != arcs[walk[1].arc].to) --leaving;
    walk[1].step = leaving->step;
    walk.erase(walk.begin() + 2, leaving);
  }
}

void Reduction::restore(Result& result) const {
  if (!plain_) return;
  for (Path& path : result.paths) {
    Path own{path.commodity, path.amount};
    if (!model_.commodities[path.commodity].sources.empty()) own.source = plain_->arcs[path.arcs[1]].to;
    for (std::size_t leg = 0; leg < path.arcs.size(); ++leg) {
      if (original_of(path.arcs[leg]) == kNo<Arc>) continue;
      own.arcs.push_back(original_of(path.arcs[leg]));
      own.departures.push_back(path.departures[leg]);
    }
    path = std::move(own);
  }
  for (const auto& [arc, time, price] : std::exchange(result.arc_prices, {})) {
    if (!is_appended(arc)) {
      result.arc_prices.push_back({arc, time, price});
    } else if (const Origin& origin = origin_of_appended(arc); !origin.stock) {
      result.reverse_prices.push_back({origin.reversed, time, price});
    } else if (time == model_.commodities[origin.stock->commodity].release) {
      result.stock_prices.push_back({origin.stock->commodity, origin.stock->source, price});
    }
  }
  for (Closure& closure : result.closures) closure.arc = original_of(closure.arc);
  std::erase_if(result.closures, [](const Closure& closure) { return closure.arc == kNo<Arc>; });
}

}  // namespace weir::dynamic_multicommodity
