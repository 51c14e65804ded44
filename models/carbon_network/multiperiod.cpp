// The MIP of a model with periods. Each period has a copy of the flows, and a binary for each site and for each segment
// of each arc that says it exists by then. These, and the numbers of wells, never fall. A segment has an amount that is
// charged, between the ends of its range if it exists; the arc's flow is at most the sum of those.

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/mip_solver.hpp>

#include "core/text/format.hpp"
#include "models/carbon_network/formulation.hpp"
#include "models/carbon_network/network/prices.hpp"
#include "models/carbon_network/network/units.hpp"
#include "models/common/methods.hpp"
#include "models/common/validation.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int64_t kMaxMultiperiodPieces = 2'000'000;

/// The segments, but for those that cost more when empty than an earlier one that takes every flow.
std::vector<std::size_t> useful_segments(std::span<const Segment> curve, double most) {
  std::vector<std::size_t> useful;
  double enough = kInfinity;
  for (std::size_t at = 0; at < curve.size(); ++at) {
    const double least = least_flow(curve, at);
    if (curve[at].fixed + curve[at].slope * least >= enough) continue;
    useful.push_back(at);
    if (curve[at].upto >= most) enough = std::min(enough, curve[at].fixed + curve[at].slope * std::max(least, most));
  }
  return useful;
}

class MultiperiodMip {
 public:
  explicit MultiperiodMip(const Model& model)
      : model_(model), most_(wanted_capture(model)), filled_(model.reservoirs.size()) {
    for (std::size_t period = 0; period < model.periods.size(); ++period) add_period(period);
    for (std::size_t at = 0; at < filled_.size(); ++at) {
      if (model.reservoirs[at].volume < kInfinity)
        problem_.add_row(filled_[at] <= model.reservoirs[at].volume, fmt::format("volume_{}", at));
    }
    problem_.minimize(cost_);
  }

  Problem& problem() { return problem_; }

  Result result(Outcome outcome, const Array<Col, double>& values) const {
    Result result{std::move(outcome)};
    auto next = amounts_.begin();
    const auto take = [&](std::size_t count) {
      std::vector<double> taken(count);
      for (double& amount : taken) amount = values[*next++] + 0.0;
      return taken;
    };
    while (result.periods.size() < model_.periods.size()) {
      result.periods.push_back(
          {take(model_.sources.size()), take(model_.reservoirs.size()), Array<Arc, double>(take(model_.arcs.size()))});
    }
    result.captured = result.periods.back().captured;
    result.stored = result.periods.back().stored;
    result.flows = result.periods.back().flows;
    return result;
  }

 private:
  void add_period(std::size_t period) {
    period_ = period;
    earlier_ = std::exchange(nondecreasing_, {});
    const auto& [id, target, years] = model_.periods[period];
    bound_ = std::max(target, profitable_capture(model_));
    Array<Node, Expression> balances(model_.nodes.size());
    Expression captured;
    for (std::size_t at = 0; at < model_.sources.size(); ++at) {
      const Variable amount = add_site(model_.sources[at], fmt::format("captured_{}_{}", at, period));
      balances[model_.sources[at].node] += amount;
      captured += amount;
    }
    for (std::size_t at = 0; at < model_.reservoirs.size(); ++at) {
      const Variable amount = add_site(model_.reservoirs[at], fmt::format("stored_{}_{}", at, period));
      balances[model_.reservoirs[at].node] -= amount;
      filled_[at] += years * amount;
    }
    for (const Arc arc : model_.arcs.indices()) {
      const Variable flow = add_link(model_.arcs[arc], fmt::format("{}_{}", to_int(arc), period));
      balances[model_.arcs[arc].from] -= flow;
      balances[model_.arcs[arc].to] += flow;
    }
    for (const Node node : balances.indices())
      problem_.add_row(balances[node] == 0, fmt::format("balance_{}_{}", to_int(node), period));
    problem_.add_row(captured >= target, fmt::format("target_{}", period));
    pay(-model_.credit * captured);
  }

  void pay(const Expression& yearly) { cost_ += model_.periods[period_].years * yearly; }

  /// An integer that is at least the one that the last period added in the same place.
  Variable add_nondecreasing(const std::string& name, double lower, double upper) {
    const Variable count = problem_.add_integer(name, lower, upper);
    if (period_ > 0) problem_.add_row(count >= earlier_[nondecreasing_.size()], "stays_" + name);
    return nondecreasing_.emplace_back(count);
  }

  Variable add_site(const Site& site, const std::string& name) {
    const double limit = site.build == Build::kForbidden ? 0 : std::min(site.capacity, most_);
    const double most = std::min({limit, bound_, site.volume / model_.periods[period_].years});
    const Variable amount = amounts_.emplace_back(problem_.add_variable(name, 0, most));
    const Variable open = add_nondecreasing("open_" + name, site.build == Build::kRequired ? 1 : 0, 1);
    problem_.add_row(amount <= most * open, "limit_" + name);
    pay(site.fixed_cost * open + site.unit_cost * amount);
    if (!site.well) return amount;
    const Variable wells = add_nondecreasing("wells_" + name, 0, std::ceil(limit / site.well->capacity));
    problem_.add_row(amount <= site.well->capacity * wells, "injection_" + name);
    pay(site.well->cost * wells);
    return amount;
  }

  Variable add_link(const Link& link, const std::string& name) {
    const double most = link.build == Build::kForbidden ? 0 : bound_;
    const Variable flow = amounts_.emplace_back(problem_.add_variable("flow_" + name, link.two_way ? -most : 0, most));
    if (link.build == Build::kForbidden) return flow;
    const std::span<const Segment> curve = curve_of(model_, link);
    Expression built;
    Expression carried;
    for (const std::size_t at : useful_segments(curve, most_)) {
      // The part of the charged amount that is above the segment's least flow.
      const double least = least_flow(curve, at);
      const Variable exists = add_nondecreasing(fmt::format("segment_{}_{}", name, at), 0, 1);
      built += exists;
      carried += std::min(least, most) * exists;
      pay(link.length * (curve[at].fixed + curve[at].slope * least) * exists);
      const double width = std::min(curve[at].upto, most) - least;
      if (width <= 0) continue;
      const Variable above = problem_.add_variable(fmt::format("above_{}_{}", name, at));
      problem_.add_row(above <= width * exists, fmt::format("size_{}_{}", name, at));
      carried += above;
      pay(link.length * curve[at].slope * above);
    }
    problem_.add_row(between(link.build == Build::kRequired ? 1 : 0, built, 1), "one_segment_" + name);
    problem_.add_row(flow <= carried, "forwards_" + name);
    if (link.two_way) problem_.add_row(-flow <= carried, "backwards_" + name);
    return flow;
  }

  const Model& model_;
  double most_;  ///< no cost falls with its amount, so some optimum has no greater amount in any period
  Problem problem_;
  Expression cost_;
  std::vector<Expression> filled_;
  std::vector<Variable> amounts_;  ///< by period: the sources, the reservoirs and the arcs
  // Of the period that is being added.
  std::size_t period_ = 0;
  double bound_ = 0;
  std::vector<Variable> earlier_;
  std::vector<Variable> nondecreasing_;
};

void require_tractable(const Model& model) {
  std::int64_t pieces = std::ssize(model.sources) + std::ssize(model.reservoirs) + model.nodes.size();
  for (const Link& link : model.arcs) pieces += std::ssize(curve_of(model, link));
  if (pieces * std::ssize(model.periods) > kMaxMultiperiodPieces) {
    FieldPath("periods").refuse(
        fmt::format("their number times that of the nodes, sites and segments exceeds {}", kMaxMultiperiodPieces));
  }
  if (const double most = wanted_capture(model); most > 0 && most < kMinMipFlow) {
    FieldPath("periods").refuse("flows below 0.001 are lost in the tolerances of a MIP; use a smaller unit");
  }
}

}  // namespace

Problem multiperiod_formulation(const Model& model) {
  require_tractable(model);
  return std::move(MultiperiodMip(model).problem());
}

Result solve_multiperiod(const Model& model, const Options& options, Budget& budget) {
  require_tractable(model);
  MultiperiodMip mip(model);
  const MipResult solved = MipSolver(mip.problem(), inner_options(options)).solve(capped_control(budget));
  absorb_capped(budget, solved);
  if (!solved.has_solution()) return {solved};
  Result result = mip.result(solved, solved.values);
  if (options.is_on("relax")) return result;
  // Short of the optimum, the MIP's solution may build what its amounts do not need.
  const Design design = design_of(model, result);
  double cost = 0;
  for (const Part& part : design.sources) cost += part.cost - model.credit * part.total;
  for (const auto* parts : {&design.reservoirs, &design.links}) {
    for (const Part& part : *parts) cost += part.cost;
  }
  if (cost == kInfinity) {
    budget.stop(StopReason::kNumerics);
    return {};
  }
  result.objective = cost;
  if (result.bound) result.bound = std::min(*result.bound, cost);
  return result;
}

}  // namespace weir::carbon_network
