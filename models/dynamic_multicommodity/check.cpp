#include <map>
#include <tuple>

#include "models/common/summary.hpp"
#include "models/common/verdict.hpp"
#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/legs.hpp"
#include "models/dynamic_multicommodity/price_bound.hpp"
#include "models/dynamic_multicommodity/units.hpp"

namespace weir::dynamic_multicommodity {
namespace {

/// Follows the paths, and adds up what they cost, load and deliver.
class Ledger {
 public:
  Ledger(const Model& model, const Margins& margins, double unit, Violations& violations)
      : model_(model),
        margins_(margins),
        unit_(unit),
        violations_(violations),
        delivered_(model.commodities.size(), 0.0) {}

  void add(const Path& path, std::size_t position) {
    if (!model_.commodities.indices().contains(path.commodity)) throw Fault("paths[{}]: no such commodity", position);
    if (!(path.amount >= 0 && path.amount < kInfinity))
      throw Fault("paths[{}]: the amount is {}", position, path.amount);
    if (path.arcs.size() != path.departures.size())
      throw Fault("paths[{}]: arcs and departures differ in length", position);
    const Shipment& shipment = model_.commodities[path.commodity];
    const std::string name = fmt::format("paths[{}] of {}", position, shipment.id);
    const Node origin = origin_of(model_, path);
    if (!shipment.sources.empty() && std::ranges::count(shipment.sources, origin, &Source::node) == 0) {
      return violations_.add("{}: starts at none of its sources", name);
    }
    Node node = origin;
    double now = shipment.release;
    for (std::size_t at = 0; at < path.arcs.size(); ++at) {
      const std::optional<Leg> leg = leg_from(model_, node, path.arcs[at]);
      const std::int32_t step = path.departures[at];
      if (node == shipment.sink) violations_.add("{}: goes on after its sink", name);
      if (!leg) return violations_.add("{}: arc {} does not leave node {}", name, to_int(path.arcs[at]), id_of(node));
      if (step < now || step > model_.horizon)
        violations_.add("{}: cannot enter {} at step {}", name, text_of(*leg), step);
      if (node != origin && now < step) wait(path, node, static_cast<std::int32_t>(now), step);
      const Link& link = model_.arcs[leg->arc];
      cost_ += path.amount * (link.cost.of(path.commodity)[step] + cost_margins_.cost(link.surcharge, step));
      arc_load_[{*leg, step}] += path.amount;
      node = head_of(model_, *leg);
      now = step + link.transit[step];
    }
    if (node != shipment.sink) return violations_.add("{}: does not end at its sink", name);
    if (now > shipment.deadline.value_or(model_.horizon))
      violations_.add("{}: arrives too late, at step {}", name, now);
    cost_ += path.amount * shipment.delay_cost * (now - shipment.release);
    delivered_[path.commodity] += path.amount;
    if (!shipment.sources.empty()) taken_[{path.commodity, origin}] += path.amount;
  }

  /// Checks the totals against the capacities and demands.
  void settle(bool allows_surplus = false) {
    for (const auto& [copy, load] : arc_load_) {
      const auto [leg, step] = copy;
      if (!admit(model_.arcs[leg.arc].capacity, step, load)) {
        violations_.add("{} at step {}: {} exceeds the capacity of {:.6g}", text_of(leg), step, load,
                        margins_.requirement(model_.arcs[leg.arc].capacity, step, Harm::kLessCapacity).value);
      }
    }
    for (const auto& [copy, load] : stored_) {
      const auto [node, step, owner] = copy;
      if (!admit(model_.nodes[node].storage_capacity.of(owner), step, load)) {
        violations_.add("node {} from step {}: {} exceeds the storage capacity", model_.nodes[node].place.id, step,
                        load);
      }
    }
    for (const Commodity commodity : delivered_.indices()) {
      const Shipment& shipment = model_.commodities[commodity];
      const Requirement demand = margins_.demand(shipment);
      const double counted = allows_surplus ? std::min(delivered_[commodity], demand.value) : delivered_[commodity];
      if (!demand.is_soft() && differs(counted, demand.value, unit_)) {
        violations_.add("commodity {}: {} is delivered, not {}", shipment.id, delivered_[commodity], demand.value);
      }
      cost_ += demand.penalty(demand.value - delivered_[commodity]);
      if (!shipment.shortfall_cost) add_risk(shipment.demand, 0, Harm::kMoreDemand, delivered_[commodity]);
      for (const auto& [node, stock] : shipment.sources) {
        const double taken = taken_[{commodity, node}];
        if (exceeds(taken, stock, unit_))
          violations_.add("commodity {}: {} leaves {}, whose stock is {}", shipment.id, taken, id_of(node), stock);
      }
    }
  }

  double cost() const { return cost_; }
  double risk() const { return risk_; }

 private:
  const std::string& id_of(Node node) const { return model_.nodes[node].place.id; }
  std::string text_of(Leg leg) const {
    return arc_text(leg.arc, model_.arcs[leg.arc].id, id_of(tail_of(model_, leg)), id_of(head_of(model_, leg)));
  }

  void wait(const Path& path, Node node, std::int32_t first, std::int32_t end) {
    const Store& store = model_.nodes[node];
    for (std::int32_t step = first; step < end; ++step) {
      cost_ += path.amount * store.storage_cost.of(path.commodity)[step];
      stored_[{node, step, store.shared ? kNo<Commodity> : path.commodity}] += path.amount;
    }
  }

  bool admit(const Quantity& capacity, std::int32_t step, double load) {
    const Requirement limit = margins_.requirement(capacity, step, Harm::kLessCapacity);
    cost_ += limit.penalty(load - limit.value);
    if (load > 0) add_risk(capacity, step, Harm::kLessCapacity, load);
    return limit.is_soft() || !exceeds(load, limit.value, unit_);
  }

  void add_risk(const Quantity& quantity, std::int32_t step, Harm harm, double amount) {
    if (has_epsilon(model_.uncertainty.treatment)) risk_ += margins_.risk(quantity, step, harm, amount, unit_);
  }

  const Model& model_;
  const Margins& margins_;
  const Margins cost_margins_{model_.uncertainty};  ///< a joint epsilon does not change them
  double unit_;                                     ///< of amounts
  Violations& violations_;
  std::map<std::pair<Leg, std::int32_t>, double> arc_load_;
  std::map<std::pair<Commodity, Node>, double> taken_;
  std::map<std::tuple<Node, std::int32_t, Commodity>, double> stored_;
  Array<Commodity, double> delivered_;
  double cost_ = 0;
  double risk_ = 0;
};

std::string audit_plan(const Model& model, const Result& result, const Options& options, const UnitScaling& units) {
  const Uncertainty& uncertainty = model.uncertainty;
  const bool joint = limits_joint_risk(uncertainty);
  if (joint && !(result.epsilon > 0.0 && result.epsilon <= uncertainty.joint_epsilon)) {
    throw Fault("with joint_epsilon, a solution needs its epsilon, above 0 and no greater");
  }
  const Margins margins(uncertainty, joint ? result.epsilon : std::nullopt);
  Violations fail_fast;
  Ledger ledger(model, margins, units.amount_unit(), fail_fast);
  for (std::size_t position = 0; position < result.paths.size(); ++position)
    ledger.add(result.paths[position], position);
  ledger.settle();
  const double unit = units.objective_unit();
  require_objective(result, ledger.cost(), unit);
  const std::string valid = fmt::format("the plan is feasible and costs {:.10g}", ledger.cost());
  const double proved = result.bound && !joint ? price_bound(model, margins, result, 1) : 0;
  const std::string of_bound = judge_bound(result, proved, unit);
  require_gap(result, options, unit);
  if (!joint) return valid + "; " + of_bound;
  if (exceeds(ledger.risk() / *uncertainty.joint_epsilon, 1)) throw Fault("the joint risk is {}", ledger.risk());
  return fmt::format("{}, with a joint risk of {:.6g}; {}", valid, ledger.risk(), of_bound);
}

}  // namespace

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  const Uncertainty& uncertainty = model.uncertainty;
  const Margins margins(uncertainty, uncertainty.joint_epsilon);
  // A planner's own plan may deliver more than is asked, and under a joint risk it has no common epsilon.
  Ledger ledger(model, margins, scaling_of(model).amount_unit(), violations);
  for (std::size_t position = 0; position < plan.paths.size(); ++position) ledger.add(plan.paths[position], position);
  ledger.settle(true);
  if (limits_joint_risk(uncertainty) && exceeds(ledger.risk() / *uncertainty.joint_epsilon, 1)) {
    violations.add("the joint risk is {:.6g}, but only {} is allowed", ledger.risk(), *uncertainty.joint_epsilon);
  }
  return fmt::format("costs {:.10g}", ledger.cost());
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  const UnitScaling units = scaling_of(model);
  return verdict_of([&]() -> std::string {
    if (result.has_solution()) return audit_plan(model, result, options, units);
    if (result.status == Status::kUnbounded) throw Fault("no cost is negative, so the model cannot be unbounded");
    // If a plan meets the joint risk, each of its constraints does too. So that risk as epsilon gives a relaxation.
    const Margins margins(model.uncertainty, model.uncertainty.joint_epsilon);
    if (result.status == Status::kUnknown) {
      const double proved = result.bound ? price_bound(model, margins, result, 1) : 0;
      return "there is no plan; " + judge_bound(result, proved, units.objective_unit());
    }
    if (!(price_bound(model, margins, result, 0) > 0)) throw Fault("the prices do not prove the model infeasible");
    return "the model is infeasible: under the prices, the demands need more than the capacities hold";
  });
}

}  // namespace weir::dynamic_multicommodity
