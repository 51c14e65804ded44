#include <algorithm>
#include <cmath>

#include <weir/shortest_paths.hpp>

#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/stranded.hpp"
#include "models/multicommodity_flow/units.hpp"

namespace weir::multicommodity_flow {
namespace {

/// Adds up a plan's loads, deliveries and cost, and reports the rules that it breaks.
class Ledger {
 public:
  Ledger(const Model& model, const Result& plan, double amount_unit, Violations& violations)
      : model_(model),
        amount_unit_(amount_unit),
        violations_(violations),
        loads_(model.arcs.size(), 0.0),
        delivered_(model.commodities.size(), 0.0),
        path_counts_(model.commodities.size(), 0) {
    if (!plan.units.empty() || has_fixed_costs(model)) {
      if (plan.units.size() != model.arcs.size()) throw Fault("units needs one number for each arc");
    }
    for (std::size_t position = 0; position < plan.paths.size(); ++position) add(plan.paths[position], position);
    for (const Arc arc : model.arcs.indices()) {
      settle(arc, model.arcs[arc].fixed_cost > 0 ? plan.units[arc] : model.arcs[arc].max_units);
    }
    for (const Commodity commodity : model.commodities.indices()) settle(commodity);
  }

  double cost() const { return cost_; }

 private:
  void add(const Path& path, std::size_t position) {
    if (!model_.commodities.indices().contains(path.commodity)) throw Fault("paths[{}]: no such commodity", position);
    if (!(path.amount >= 0)) throw Fault("paths[{}] has the amount {}", position, path.amount);
    const Shipment& shipment = model_.commodities[path.commodity];
    Node at = shipment.source;
    for (const Arc arc : path.arcs) {
      if (!model_.arcs.indices().contains(arc)) throw Fault("paths[{}]: there is no arc {}", position, to_int(arc));
      if (model_.arcs[arc].from != at) {
        violations_.add("paths[{}]: {} does not leave {}", position, arc_text(model_, arc), model_.nodes[at].id);
      }
      at = model_.arcs[arc].to;
      loads_[arc] += path.amount;
    }
    if (at != shipment.sink) {
      violations_.add("paths[{}] ends at {}, not at {}", position, model_.nodes[at].id, model_.nodes[shipment.sink].id);
    }
    delivered_[path.commodity] += path.amount;
    path_counts_[path.commodity] += path.amount > 0 ? 1 : 0;
  }

  void settle(Arc arc, std::int32_t units) {
    const Link& link = model_.arcs[arc];
    if (units < 0 || units > link.max_units) {
      throw Fault("{}: {} units are built, of at most {}", arc_text(model_, arc), units, link.max_units);
    }
    const double capacity = units > 0 ? units * link.capacity : 0;
    // The least flow on an arc that is not built would save its whole fixed cost.
    if (exceeds(loads_[arc], capacity, capacity > 0 ? amount_unit_ : 0)) {
      violations_.add("{}: {} exceeds the capacity of {}", arc_text(model_, arc), loads_[arc], capacity);
    }
    cost_ += link.cost * loads_[arc] + link.fixed_cost * units;
  }

  void settle(Commodity commodity) {
    const Shipment& shipment = model_.commodities[commodity];
    const double delivered = delivered_[commodity];
    // A small commodity may cost a whole unit, so what it lacks is measured by its own demand.
    const bool is_short = !shipment.shortfall_cost && exceeds(shipment.demand, delivered, 0);
    if (is_short || exceeds(delivered, shipment.demand, amount_unit_)) {
      violations_.add("{}: {} is delivered, not {}", commodity_text(model_, commodity), delivered, shipment.demand);
    }
    if (shipment.single_path && path_counts_[commodity] > 1) {
      violations_.add("{} takes {} paths, not one", commodity_text(model_, commodity), path_counts_[commodity]);
    }
    cost_ += shipment.shortfall_cost.value_or(0) * std::max(0.0, shipment.demand - delivered);
  }

  const Model& model_;
  double amount_unit_;
  Violations& violations_;
  Array<Arc, double> loads_;
  Array<Commodity, double> delivered_;
  Array<Commodity, std::int32_t> path_counts_;
  double cost_ = 0;
};

/// The two sides of a Lagrangian bound, which is their difference.
struct PricedSums {
  double demands = 0;
  double capacities = 0;
};

/// With all units built, and the costs times `cost_weight`. It takes one shortest-path tree for each source.
PricedSums priced_sums(const Model& model, const Array<Arc, double>& prices, double cost_weight) {
  constexpr double kMaxPrice = 1e200;
  if (!prices.empty() && prices.size() != model.arcs.size()) throw Fault("arc_prices needs one number for each arc");
  PricedSums sums;
  Array<Arc, double> lengths;
  for (const Arc arc : model.arcs.indices()) {
    const Link& link = model.arcs[arc];
    const double price = prices.empty() ? 0 : prices[arc];
    if (!(price >= 0 && price <= kMaxPrice)) throw Fault("{} has the price {}", arc_text(model, arc), price);
    const bool is_closed = link.max_units == 0 || link.capacity == 0;
    lengths.push_back(is_closed ? kInfinity : cost_weight * link.cost + price);
    if (price > 0 && !is_closed) sums.capacities += price * link.max_units * link.capacity;
  }
  std::vector<const Shipment*> by_source;
  for (const Shipment& shipment : model.commodities) {
    if (shipment.demand > 0) by_source.push_back(&shipment);
  }
  std::ranges::stable_sort(by_source, {}, &Shipment::source);
  const Digraph graph = graph_of(model);
  Dijkstra<double> search(graph, lengths);
  Node root = kNo<Node>;
  for (const Shipment* shipment : by_source) {
    if (shipment->source != root) search.run(root = shipment->source);
    const double shortfall_cost = shipment->shortfall_cost ? cost_weight * *shipment->shortfall_cost : kInfinity;
    sums.demands += shipment->demand * std::min(search.distances()[shipment->sink], shortfall_cost);
  }
  return sums;
}

std::string audit_bound(const Model& model, const Result& result, const Options& options, double unit) {
  if (has_integer_choices(model)) return judge_search(result, options, unit);
  const PricedSums sums = result.bound ? priced_sums(model, result.arc_prices, 1) : PricedSums();
  const std::string proved = judge_bound(result, sums.demands - sums.capacities, unit);
  if (result.has_solution()) require_gap(result, options, unit);
  return proved;
}

std::string audit_infeasibility(const Model& model, const Result& result) {
  constexpr double kSumRounding = 1e-12;
  const std::vector<Commodity> stranded = result.stranded.empty() ? result.stranded : stranded_commodities(model);
  for (const Commodity commodity : result.stranded) {
    if (!model.commodities.indices().contains(commodity)) throw Fault("there is no commodity {}", to_int(commodity));
    if (!std::ranges::binary_search(stranded, commodity)) {
      throw Fault("{} is not stranded", commodity_text(model, commodity));
    }
  }
  const PricedSums sums = priced_sums(model, result.arc_prices, 0);
  if (sums.demands == kInfinity) return "the model is infeasible: a commodity has no path";
  if (sums.demands > sums.capacities * (1 + kSumRounding)) {
    return "the model is infeasible: under the prices, the demands need more than the capacities hold";
  }
  if (!has_single_paths(model) || !result.arc_prices.empty())
    throw Fault("the prices do not prove the model infeasible");
  if (unroutable_commodities(model).empty()) return "nothing, as a search has no certificate";
  return "the model is infeasible: a commodity is too large for each single path";
}

std::string audit_result(const Model& model, const Result& result, const Options& options) {
  const UnitScaling units = scaling_of(model);
  if (result.status == Status::kUnbounded) throw Fault("no cost is negative, so the model cannot be unbounded");
  if (result.status == Status::kInfeasible) return audit_infeasibility(model, result);
  if (!result.has_solution()) return "there is no plan; " + audit_bound(model, result, options, units.objective_unit());
  Violations fail_fast;
  const double cost = Ledger(model, result, units.amount_unit(), fail_fast).cost();
  require_objective(result, cost, units.objective_unit());
  return fmt::format("the plan is feasible and costs {:.10g}; {}", cost,
                     audit_bound(model, result, options, units.objective_unit()));
}

}  // namespace

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  return fmt::format("costs {:.10g}", Ledger(model, plan, scaling_of(model).amount_unit(), violations).cost());
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&] {
    return options.is_on("relax") ? audit_result(relaxed(model), result, options)
                                  : audit_result(model, result, options);
  });
}

}  // namespace weir::multicommodity_flow
