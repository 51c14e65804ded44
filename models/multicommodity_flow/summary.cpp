#include "models/common/summary.hpp"

#include <algorithm>
#include <functional>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/overload.hpp"
#include "models/multicommodity_flow/stranded.hpp"

namespace weir::multicommodity_flow {
namespace {

/// A table with a row for each of the first few items; `cells` is not asked for the others.
template <class Items, class Cells>
std::string table_of(std::string title, std::vector<std::string> headers, const Items& items, const Cells& cells) {
  SummaryTable table(std::move(title), std::move(headers));
  std::int32_t rows = 0;
  for (const auto& item : items)
    table.add(rows++ < SummaryTable::kUsualRows ? cells(item) : std::vector<std::string>());
  return table.text();
}

/// The arcs of positive weight, the greatest first.
std::vector<Arc> ranked_arcs(const Model& model, const std::function<double(Arc)>& weight) {
  std::vector<Arc> arcs;
  for (const Arc arc : model.arcs.indices()) {
    if (weight(arc) > 0) arcs.push_back(arc);
  }
  std::ranges::stable_sort(arcs, std::greater(), weight);
  return arcs;
}

std::string totals_text(const Model& model, const Result& result) {
  double delivered = 0;
  for (const Path& path : result.paths) delivered += path.amount;
  std::string text = fmt::format("delivered: {} in all; commodities: {}; paths: {}\n", amount_text(delivered),
                                 model.commodities.size(), result.paths.size());
  const Costs costs = costs_of(model, result);
  if (costs.fixed == 0 && costs.shortfall == 0) return text;
  text += fmt::format("costs: {} for flow", amount_text(costs.flow));
  if (costs.fixed > 0) text += fmt::format(", {} fixed", amount_text(costs.fixed));
  if (costs.shortfall > 0) text += fmt::format(", {} for shortfall", amount_text(costs.shortfall));
  return text + "\n";
}

std::string built_table(const Model& model, const Result& result) {
  if (result.units.empty()) return {};
  const Array<Arc, double> loads = loads_of(model, result.paths);
  const auto paid = [&](Arc arc) { return model.arcs[arc].fixed_cost * result.units[arc]; };
  return table_of("built", {"arc", "units", "fixed cost", "load", "capacity"}, ranked_arcs(model, paid), [&](Arc arc) {
    const double capacity = capacity_of(model.arcs[arc], result.units[arc]);
    return std::vector{arc_text(model, arc), std::to_string(result.units[arc]), amount_text(paid(arc)),
                       amount_text(loads[arc]), capacity == kInfinity ? "unlimited" : amount_text(capacity)};
  });
}

std::string main_routes_table(const Model& model, const Result& result) {
  std::vector<const Path*> paths;
  for (const Path& path : result.paths) paths.push_back(&path);
  std::ranges::stable_sort(paths, std::greater(), &Path::amount);
  return table_of("main routes", {"amount", "commodity", "route"}, paths, [&](const Path* path) {
    const Shipment& shipment = model.commodities[path->commodity];
    std::vector<std::string_view> nodes{model.nodes[shipment.source].id};
    for (const Arc arc : path->arcs) nodes.push_back(model.nodes[model.arcs[arc].to].id);
    return std::vector{amount_text(path->amount),
                       shipment.id.empty() ? std::to_string(to_int(path->commodity)) : shipment.id, route_text(nodes)};
  });
}

std::vector<Arc> priced_arcs(const Model& model, const Result& result) {
  if (result.arc_prices.size() != model.arcs.size()) return {};
  return ranked_arcs(model, [&](Arc arc) { return result.arc_prices[arc]; });
}

std::string prices_table(const Model& model, const Result& result) {
  return table_of("bottlenecks (a shadow price is what room for one more unit would save)",
                  {"arc", "capacity", "shadow price"}, priced_arcs(model, result), [&](Arc arc) {
                    return std::vector{arc_text(model, arc), amount_text(full_capacity(model.arcs[arc])),
                                       amount_text(result.arc_prices[arc])};
                  });
}

std::string capacities_table(const Model& model, std::string title, const std::vector<Arc>& arcs) {
  return table_of(std::move(title), {"arc", "capacity"}, arcs, [&](Arc arc) {
    return std::vector{arc_text(model, arc), amount_text(full_capacity(model.arcs[arc]))};
  });
}

std::string demands_table(const Model& model, std::string title, const std::vector<Commodity>& commodities) {
  return table_of(std::move(title), {"commodity", "demand"}, commodities, [&](Commodity commodity) {
    return std::vector{commodity_text(model, commodity), amount_text(model.commodities[commodity].demand)};
  });
}

/// Names the smaller side of the cut.
std::string cut_text(const Model& model, const SmallCut& cut) {
  constexpr std::int32_t kNamedNodes = 5;
  const bool is_left = 2 * count_of(cut.nodes) <= model.nodes.size();
  std::string names;
  std::int32_t count = 0;
  for (const Node node : model.nodes.indices()) {
    if (std::ranges::binary_search(cut.nodes, node) != is_left || ++count > kNamedNodes) continue;
    names += (count > 1 ? ", " : "") + in_quotes(model.nodes[node].id);
  }
  if (count > kNamedNodes) names += fmt::format(" and {} more nodes", count - kNamedNodes);
  return fmt::format("\na cut is too small: {} must {} {}, and the arcs hold {}\n", amount_text(cut.demand),
                     is_left ? "leave" : "enter", names, amount_text(cut.capacity)) +
         capacities_table(model, "the arcs of the cut", cut.arcs);
}

std::string least_shortfall_text(const Result& result) {
  if (!has_statistic(result, kLeastShortfall)) return {};
  const double least = result.statistics[kLeastShortfallBound];
  const double most = result.statistics[kLeastShortfall];
  if (most - least <= 1e-5 * most) return fmt::format("the least shortfall is {}\n", amount_text(most));
  return fmt::format("the least shortfall is between {} and {}\n", amount_text(least), amount_text(most));
}

std::string infeasibility_text(const Model& model, const Result& result) {
  std::string text = least_shortfall_text(result);
  if (result.stranded.empty() && result.arc_prices.empty() && has_single_paths(model)) {
    text += "the demands do not fit on single paths\n";
    text += demands_table(model, "these commodities are too large for each path", unroutable_commodities(model));
  }
  text += demands_table(model, "these commodities have no path", result.stranded);
  const std::optional<SmallCut> cut = find_small_cut(model, result.arc_prices);
  text += cut ? cut_text(model, *cut)
              : capacities_table(model, "these capacities are too small together", priced_arcs(model, result));
  return text + "\nwith a shortfall_cost, a commodity is delivered as far as it can be\n";
}

}  // namespace

std::string commodity_text(const Model& model, Commodity commodity) {
  const Shipment& shipment = model.commodities[commodity];
  return fmt::format("{} ({} > {})", shipment.id.empty() ? fmt::format("commodity {}", to_int(commodity)) : shipment.id,
                     model.nodes[shipment.source].id, model.nodes[shipment.sink].id);
}

Shortfalls shortfalls_of(const Model& model, const Result& result) {
  if (!result.has_solution()) return {};
  const Array<Commodity, double> delivered = deliveries_of(model, result.paths);
  Shortfalls shortfalls;
  for (const Commodity commodity : delivered.indices()) {
    const Shipment& shipment = model.commodities[commodity];
    if (!shipment.shortfall_cost) continue;
    const auto name = [&] { return commodity_text(model, commodity); };
    shortfalls.add(name, shipment.demand, delivered[commodity], *shipment.shortfall_cost);
  }
  return shortfalls;
}

std::string summarise(const Model& model, const Result& result) {
  if (result.status == Status::kInfeasible) return infeasibility_text(model, result);
  if (!result.has_solution()) return {};
  return totals_text(model, result) + built_table(model, result) + shortfalls_of(model, result).table() +
         main_routes_table(model, result) + prices_table(model, result);
}

}  // namespace weir::multicommodity_flow
