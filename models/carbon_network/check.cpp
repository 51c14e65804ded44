#include <algorithm>
#include <cmath>

#include "models/carbon_network/prices.hpp"
#include "models/frame/verdict.hpp"

namespace weir::carbon_network {
namespace {

double slack_of(double amount, double tolerance) { return tolerance * std::max(1.0, std::abs(amount)); }

class Audit {
 public:
  Audit(const Model& model, bool is_relaxed)
      : model_(model), is_relaxed_(is_relaxed), entering_(model.nodes.size(), 0), leaving_(model.nodes.size(), 0) {}

  void run(const Result& result) {
    const double captured = add_sites("captured", model_.sources, result.captured, entering_);
    add_sites("stored", model_.reservoirs, result.stored, leaving_);
    add_flows(result.flows);
    for (const Node node : model_.nodes.indices()) {
      if (!differs(leaving_[node], entering_[node])) continue;
      throw Fault("at the node {}, {} arrives or is captured, but {} leaves or is stored", model_.nodes[node].id,
                  entering_[node], leaving_[node]);
    }
    if (exceeds(model_.target, captured))
      throw Fault("only {} is captured, but the target is {}", captured, model_.target);
    if (is_relaxed_) return;
    // An amount just past a jump may have paid for it, or may be off by a rounding error.
    const double income = model_.credit * captured;
    require_objective(result, std::clamp(result.objective.value_or(0), lenient_cost_ - income, strict_cost_ - income));
  }

 private:
  void add_cost(std::string_view list, std::size_t position, double amount, double lenient, double strict) {
    if (!(lenient < kInfinity) && !is_relaxed_)
      throw Fault("{}[{}] is {}, which is not allowed there", list, position, amount);
    lenient_cost_ += lenient;
    strict_cost_ += strict < kInfinity ? std::max(lenient, strict) : lenient;
  }

  double add_sites(std::string_view list, const std::vector<Site>& sites, const std::vector<double>& amounts,
                   Array<Node, double>& balance) {
    if (amounts.size() != sites.size())
      throw Fault("{} has {} numbers for {} sites", list, amounts.size(), sites.size());
    double total = 0;
    for (std::size_t at = 0; at < sites.size(); ++at) {
      add_cost(list, at, amounts[at], site_cost(sites[at], amounts[at]), site_cost(sites[at], amounts[at], 0));
      balance[sites[at].node] += amounts[at];
      total += amounts[at];
    }
    return total;
  }

  void add_flows(const Array<Arc, double>& flows) {
    if (flows.size() != model_.arcs.size())
      throw Fault("flows has {} numbers for {} arcs", flows.size(), model_.arcs.size());
    for (const Arc arc : flows.indices()) {
      const Link& link = model_.arcs[arc];
      const double flow = flows[arc];
      add_cost("flows", to_int(arc), flow, link_cost(model_, link, flow), link_cost(model_, link, flow, 0));
      leaving_[flow < 0 ? link.to : link.from] += std::abs(flow);
      entering_[flow < 0 ? link.from : link.to] += std::abs(flow);
    }
  }

  const Model& model_;
  bool is_relaxed_;
  Array<Node, double> entering_;
  Array<Node, double> leaving_;
  double lenient_cost_ = 0;
  double strict_cost_ = 0;
};

}  // namespace

bool is_built(Build build, double amount, double tolerance) {
  return build == Build::kRequired || !(std::abs(amount) <= tolerance);
}

double wells_for(const Site& site, double amount, double tolerance) {
  return site.well ? std::max(0.0, std::ceil((amount - slack_of(amount, tolerance)) / site.well->capacity)) : 0;
}

double site_cost(const Site& site, double amount, double tolerance) {
  if (!is_built(site.build, amount, tolerance)) return 0;
  const bool fits = amount >= -tolerance && amount <= site.capacity + slack_of(amount, tolerance);
  if (!fits || site.build == Build::kForbidden) return kInfinity;
  return site.fixed_cost + site.unit_cost * amount +
         (site.well ? site.well->cost * wells_for(site, amount, tolerance) : 0);
}

double link_cost(const Model& model, const Link& link, double flow, double tolerance) {
  if (!is_built(link.build, flow, tolerance)) return 0;
  if (link.build == Build::kForbidden || (flow < -tolerance && !link.two_way)) return kInfinity;
  const std::span<const Segment> curve = curve_of(model, link);
  const double amount = std::abs(flow);
  const double slack = slack_of(amount, tolerance);
  double cost = kInfinity;
  for (std::size_t at = 0; at < curve.size(); ++at) {
    if (least_flow(curve, at) - slack <= amount && amount <= curve[at].upto + slack) {
      cost = std::min(cost, link.length * (curve[at].fixed + curve[at].slope * amount));
    }
  }
  return cost;
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&]() -> std::string {
    if (!result.has_solution()) return judge_search(result, options);
    const bool is_relaxed = options.is_on("relax");
    Audit(model, is_relaxed).run(result);
    if (is_relaxed) return "the amounts balance and reach the target; the cost of a relaxation is not checked";
    return "the design is feasible and has this cost; " + judge_search(result, options);
  });
}

}  // namespace weir::carbon_network
