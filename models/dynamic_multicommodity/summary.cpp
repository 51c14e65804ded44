#include "models/common/summary.hpp"

#include <span>
#include <utility>

#include "core/text/format.hpp"
#include "core/text/spelling.hpp"
#include "models/common/timed_network.hpp"
#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/legs.hpp"
#include "models/dynamic_multicommodity/price_bound.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"

namespace weir::dynamic_multicommodity {
namespace {

/// Explaining a shortage scans the time-expanded network once per commodity. This many visits take under a second.
constexpr std::int64_t kMaxVisits = 20'000'000;
constexpr std::int32_t kShortfallRows = 20;

std::string_view id_of(const Model& model, Node node) { return model.nodes[node].place.id; }

std::string risk_lines(const Model& model, const Result& result) {
  const Uncertainty& uncertainty = model.uncertainty;
  const std::string_view treatment = kTreatmentNames[static_cast<int>(uncertainty.treatment)];
  if (!has_epsilon(uncertainty.treatment)) return fmt::format("treatment: {}\n", treatment);
  if (uncertainty.joint_epsilon && !result.epsilon) {
    return fmt::format("treatment: {}; no epsilon was found whose plan keeps the joint risk within {}\n", treatment,
                       *uncertainty.joint_epsilon);
  }
  std::string line = fmt::format("treatment: {}, with a risk of at most {:.4g} for each constraint\n", treatment,
                                 result.epsilon.value_or(uncertainty.epsilon));
  if (!result.has_solution() || !has_statistic(result, "joint_risk")) return line;
  const double risk = result.statistics["joint_risk"];
  if (risk < 1) return line + fmt::format("joint risk: at most {:.4g} that any constraint fails\n", risk);
  return line + fmt::format(
                    "joint risk: the risks add up to {:.4g}, so expect some constraint to fail; "
                    "uncertainty.joint_epsilon limits the sum\n",
                    risk);
}

Tallies routes_of(const Model& model, const Result& result) {
  Tallies routes;
  if (!result.has_solution()) return routes;
  for (const Path& path : result.paths) {
    std::vector<std::int32_t> key{to_int(path.commodity), to_int(origin_of(model, path))};
    for (const Arc arc : path.arcs) key.push_back(to_int(arc));
    const auto name = [&] {
      std::vector<std::string_view> nodes{id_of(model, origin_of(model, path))};
      for (const Leg leg : legs_of(model, path)) nodes.push_back(id_of(model, head_of(model, leg)));
      return fmt::format("{}: {}", model.commodities[path.commodity].id, route_text(nodes));
    };
    routes.add(key, name, path.departures.front(), path.amount);
  }
  return routes;
}

std::string leg_text(const Model& model, Leg leg) {
  return arc_text(leg.arc, model.arcs[leg.arc].id, id_of(model, tail_of(model, leg)),
                  id_of(model, head_of(model, leg)));
}

std::string closures_table(const Model& model, const Result& result) {
  const Margins means(Uncertainty{});
  Tallies closures;
  for (const Closure& closure : result.closures) {
    if (!has_copy(model, closure.arc, closure.time)) continue;
    const bool is_shut =
        means.requirement(model.arcs[closure.arc].capacity, closure.time, Harm::kLessCapacity).value == 0;
    const auto name = [&] {
      return leg_text(model, {closure.arc}) + (is_shut ? "" : ", whose margin takes all its capacity");
    };
    closures.add({to_int(closure.arc), is_shut ? 1 : 0}, name, closure.time, 1);
  }
  return places_table("these closed arcs are in the way", closures);
}

/// The parts of the cost that are no plain costs of arcs and stores.
std::string further_costs(const Model& model, const Result& result) {
  const Margins margins(model.uncertainty);
  const Margins means(Uncertainty{});
  double delay = 0;
  double caution = 0;
  for (const Path& path : result.paths) {
    for (std::size_t leg = 0; leg < path.arcs.size(); ++leg) {
      const Quantity& surcharge = model.arcs[path.arcs[leg]].surcharge;
      caution +=
          path.amount * (margins.cost(surcharge, path.departures[leg]) - means.cost(surcharge, path.departures[leg]));
    }
    const Shipment& shipment = model.commodities[path.commodity];
    const double arrival = path.departures.back() + model.arcs[path.arcs.back()].transit[path.departures.back()];
    delay += path.amount * shipment.delay_cost * (arrival - shipment.release);
  }
  return (delay > 0 ? fmt::format("delays cost: {}\n", amount_text(delay)) : "") +
         (caution != 0 ? fmt::format("margins on uncertain costs: {} of the objective\n", amount_text(caution)) : "");
}

Tallies bottlenecks_of(const Model& model, const Result& result) {
  Tallies bottlenecks;
  for (const bool is_reversed : {false, true}) {
    for (const ArcPrice& entry : is_reversed ? result.reverse_prices : result.arc_prices) {
      if (!has_copy(model, entry.arc, entry.time)) continue;
      const auto name = [&] { return leg_text(model, {entry.arc, is_reversed}); };
      bottlenecks.add(is_reversed ? std::vector{-1, to_int(entry.arc)} : std::vector{to_int(entry.arc)}, name,
                      entry.time, entry.price);
    }
  }
  for (const StockPrice& entry : result.stock_prices) {
    const Shipment& shipment = model.commodities[entry.commodity];
    if (entry.source < 0 || entry.source >= count_of(shipment.sources)) continue;
    const auto name = [&] {
      return fmt::format("stock of {} at {}", shipment.id, id_of(model, shipment.sources[entry.source].node));
    };
    bottlenecks.add({-2, to_int(entry.commodity), entry.source}, name, shipment.release, entry.price);
  }
  for (const StoragePrice& entry : result.storage_prices) {
    const auto name = [&] {
      const std::string owner = entry.owner ? " for " + model.commodities[*entry.owner].id : "";
      return fmt::format("store at {}{}", id_of(model, entry.node), owner);
    };
    bottlenecks.add({to_int(entry.node), to_int(entry.owner.value_or(kNo<Commodity>))}, name, entry.time, entry.price);
  }
  return bottlenecks;
}

std::string commodities_table(const Model& model, std::string title, std::span<const Commodity> commodities) {
  SummaryTable table(std::move(title), {"commodity", "from", "to", "window"});
  for (const Commodity commodity : commodities) {
    const Shipment& shipment = model.commodities[commodity];
    std::vector<std::string_view> sources;
    for (const Source& source : sources_of(shipment)) sources.push_back(id_of(model, source.node));
    table.add({shipment.id, listed(sources), std::string(id_of(model, shipment.sink)),
               fmt::format("{}-{}", shipment.release, shipment.deadline.value_or(model.horizon))});
  }
  return table.text();
}

std::string shortage_table(const Model& model, const Result& result) {
  const std::int64_t visits = timed_copies(model) * model.commodities.size();
  if (result.status != Status::kInfeasible || !result.stranded.empty() || visits > kMaxVisits) return {};
  const Shortage shortage = shortage_of(model, Margins(model.uncertainty, model.uncertainty.joint_epsilon), result);
  const double missing_percent = 100 * (1 - shortage.share);
  return commodities_table(
      model,
      fmt::format("these commodities need them, and at least one falls short by {:.3g}% or more", missing_percent),
      shortage.commodities);
}

}  // namespace

Shortfalls shortfalls_of(const Model& model, const Result& result) {
  if (!result.has_solution()) return {};
  Array<Commodity, double> delivered(model.commodities.size(), 0.0);
  for (const Path& path : result.paths) delivered[path.commodity] += path.amount;
  const Margins margins(model.uncertainty, limits_joint_risk(model.uncertainty) ? result.epsilon : std::nullopt);
  Shortfalls shortfalls;
  for (const Commodity commodity : delivered.indices()) {
    const Shipment& shipment = model.commodities[commodity];
    if (!shipment.shortfall_cost) continue;
    const auto name = [&] { return shipment.id; };
    shortfalls.add(name, margins.demand(shipment).value, delivered[commodity], *shipment.shortfall_cost);
  }
  return shortfalls;
}

std::string summarise(const Model& model, const Result& result) {
  std::string text = risk_lines(model, result);
  if (result.has_solution()) {
    double delivered = 0;
    for (const Path& path : result.paths) delivered += path.amount;
    text += fmt::format("delivered: {} in all; commodities: {}; timed paths: {}\n", amount_text(delivered),
                        model.commodities.size(), result.paths.size());
    text += further_costs(model, result) + shortfalls_of(model, result).table(kShortfallRows);
  }
  return text + commodities_table(model, "these commodities have no open path in their window", result.stranded) +
         closures_table(model, result) + routes_table(routes_of(model, result)) +
         bottlenecks_table(bottlenecks_of(model, result), result.status) + shortage_table(model, result) +
         (result.status == Status::kInfeasible
              ? "\nwith a shortfall_cost, a commodity is delivered as far as it can be\n"
              : "");
}

}  // namespace weir::dynamic_multicommodity
