#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/interruption.hpp"
#include "core/text/format.hpp"
#include "models/common/methods.hpp"
#include "models/common/timed_network.hpp"
#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/methods.hpp"
#include "models/dynamic_multicommodity/reduction.hpp"
#include "models/dynamic_multicommodity/units.hpp"

namespace weir::dynamic_multicommodity {
namespace {

constexpr std::int64_t kBytesPerCopy = 48;  // the tables of costs, prices and capacities, and the sweeps
constexpr std::int64_t kMaxBytesOfThreads = 250'000'000;
constexpr double kMinPrice = 1e-12;  // relative to the largest; a smaller one is rounding error

/// Each thread has tables of its own.
std::int32_t threads_for(const Model& model, const Options& options, const Budget& budget) {
  const std::int64_t room = std::min(budget.control().limits.memory, kMaxBytesOfThreads);
  return static_cast<std::int32_t>(
      std::clamp<std::int64_t>(room / (kBytesPerCopy * timed_copies(model)), 1, options.integer("threads")));
}

/// The commodities with a hard demand and no path at all. No dual values can certify that infeasibility.
std::vector<Commodity> stranded_commodities(const Expansion& expansion, Router& router, Budget& budget) {
  std::vector<Commodity> stranded;
  const FoundPaths found = router.find({.counts_costs = false}, budget);
  for (const Commodity commodity : found.indices()) {
    const Requirement& demand = expansion.demand(commodity);
    if (demand.value > 0 && !demand.is_soft() && found[commodity].empty()) stranded.push_back(commodity);
  }
  return stranded;
}

/// Sets the objective and the joint risk from the routes.
void evaluate(Expansion& expansion, const std::vector<RoutedAmount>& routes, Outcome& outcome) {
  double cost = 0;
  Array<Commodity, double> delivered(expansion.commodities().size(), 0.0);
  Array<Capacity, double> load;
  for (const auto& [commodity, amount, walk] : routes) {
    const Expansion::Usage usage = expansion.usage(commodity, walk);
    load.resize(expansion.capacities().size(), 0.0);
    cost += amount * usage.cost;
    delivered[commodity] += amount;
    for (const Capacity capacity : usage.capacities) load[capacity] += amount;
  }
  const Margins& margins = expansion.margins();
  const bool has_risk = has_epsilon(expansion.model().uncertainty.treatment);
  double risk = 0;
  for (const Capacity capacity : load.indices()) {
    const CapacityData& data = expansion.capacities()[capacity];
    cost += data.limit.penalty(load[capacity] - data.limit.value);
    if (has_risk && load[capacity] > 0)
      risk += margins.risk(*data.quantity, data.step, Harm::kLessCapacity, load[capacity]);
  }
  for (const Commodity commodity : expansion.commodities()) {
    const Shipment& shipment = expansion.model().commodities[commodity];
    cost += expansion.demand(commodity).penalty(expansion.demand(commodity).value - delivered[commodity]);
    if (has_risk && !shipment.shortfall_cost)
      risk += margins.risk(shipment.demand, 0, Harm::kMoreDemand, delivered[commodity]);
  }
  outcome.objective = cost;
  if (outcome.bound) outcome.bound = std::clamp(*outcome.bound, 0.0, cost);
  if (has_risk) outcome.statistics.set("joint_risk", risk);
}

/// By commodity, and within one by decreasing amount.
std::vector<Path> paths_of(std::vector<RoutedAmount> routes) {
  std::ranges::stable_sort(routes, {},
                           [](const RoutedAmount& route) { return std::pair(route.commodity, -route.amount); });
  std::vector<Path> paths;
  for (const RoutedAmount& route : routes) {
    Path& path = paths.emplace_back(Path{route.commodity, route.amount});
    for (const auto& [arc, step] : route.walk) {
      path.arcs.push_back(arc);
      path.departures.push_back(step);
    }
  }
  return paths;
}

void record_prices(const Expansion& expansion, const Array<Capacity, double>& prices, Result& result) {
  const double least = prices.empty() ? 0 : kMinPrice * std::max(0.0, std::ranges::max(prices));
  for (const Capacity capacity : prices.indices()) {
    const CapacityData& data = expansion.capacities()[capacity];
    // A price can exceed the penalty only by rounding. A soft capacity has no part in a certificate of infeasibility.
    const double most = !data.limit.is_soft()                  ? kInfinity
                        : result.status == Status::kInfeasible ? 0
                                                               : data.limit.pieces.back().slope;
    const double price = std::min(prices[capacity], most);
    if (price <= least || data.is_shortfall()) continue;
    if (data.arc != kNo<Arc>) {
      result.arc_prices.push_back({data.arc, data.step, price});
    } else {
      const auto owner = data.owner == kNo<Commodity> ? std::nullopt : std::optional(data.owner);
      result.storage_prices.push_back({data.node, data.step, owner, price});
    }
  }
  std::ranges::sort(result.arc_prices, {}, [](const ArcPrice& at) { return std::pair(at.arc, at.time); });
  std::ranges::sort(result.storage_prices, {},
                    [](const StoragePrice& at) { return std::tuple(at.node, at.time, at.owner); });
}

Routing route_by(std::string_view method, Expansion& expansion, Router& router, const Options& options,
                 Budget& budget) {
  if (method == "column-generation") return solve_by_column_generation(expansion, router, options, budget);
  std::vector<Commodity> stranded = stranded_commodities(expansion, router, budget);
  if (!stranded.empty()) return {{.status = Status::kInfeasible}, {}, {}, std::move(stranded)};
  if (budget.spent()) return {};
  return (method == "arc-flow" ? solve_by_arc_flow : solve_by_path_simplex)(expansion, router, options, budget);
}

Result solve_with(const Reduction& reduction, const Margins& margins, std::string_view method, const Options& options,
                  Budget& budget) try {
  const Model& model = reduction.plain();
  Expansion expansion(model, margins);
  Router router(expansion, threads_for(model, options, budget), budget);
  Result result;
  Routing routing = route_by(method, expansion, router, options, budget);
  result.stranded = std::move(routing.stranded);
  static_cast<Outcome&>(result) = routing;
  result.objective.reset();
  for (RoutedAmount& route : routing.routes) reduction.shorten(route);
  if (result.status == Status::kInfeasible)
    result.closures = find_closures(expansion, router.plain_tables(), routing.prices);
  if (result.has_solution()) evaluate(expansion, routing.routes, result);
  result.paths = paths_of(std::move(routing.routes));
  record_prices(expansion, routing.prices, result);
  return result;
} catch (const Interrupted&) {
  return {};
}

/// Searches for the largest common epsilon whose plan meets the joint risk. It is at most the joint risk, since no
/// single constraint may exceed that. Too small an epsilon makes the model infeasible, and too large a one makes the
/// plan too risky; the search bisects the ratio between the two.
Result solve_within_joint_risk(const Reduction& reduction, std::string_view method, const Options& options,
                               Budget& budget) {
  const Model& model = reduction.plain();
  constexpr double kFinestRatio = 1.001;
  constexpr double kMinEpsilon = 1e-12;
  constexpr double kRiskNoise = 1e-9;
  const double allowed = *model.uncertainty.joint_epsilon;
  double low = 0;
  double high = model.uncertainty.treatment == Treatment::kSymmetric ? std::min(allowed, 0.5) : allowed;
  Result best;
  std::int32_t solves = 0;
  for (double epsilon = high; !budget.spent();) {
    Result trial = solve_with(reduction, Margins(model.uncertainty, epsilon), method, options, budget);
    ++solves;
    const double risk = trial.statistics["joint_risk"];
    const bool too_risky = risk > allowed * (1 + kRiskNoise);
    (too_risky ? high : low) = epsilon;
    if (trial.has_solution() && !too_risky) {
      best = std::move(trial);
      best.status = Status::kFeasible;
      best.bound.reset();
      best.epsilon = epsilon;
    }
    if (high <= low * kFinestRatio || high < kMinEpsilon) break;
    // The risk is about proportional to epsilon.
    epsilon = low > 0 ? std::sqrt(low * high) : epsilon * std::min(0.5, allowed / risk);
  }
  best.statistics.set("epsilon_solves", solves);
  return best;
}

Result solve_by(std::string_view method, const Model& model, const Options& options, Budget& budget) {
  Result result;
  const Reduction reduction(model);
  if (budget.fits(kBytesPerCopy * timed_copies(reduction.plain()))) {
    result = limits_joint_risk(model.uncertainty)
                 ? solve_within_joint_risk(reduction, method, options, budget)
                 : solve_with(reduction, Margins(model.uncertainty), method, options, budget);
  }
  reduction.restore(result);
  result.statistics.set("iterations", budget.iterations());
  return result;
}

}  // namespace

Result solve(const Model& model, const Options& options, const Control& control) {
  Budget budget(control);
  const std::string_view method = chosen_method(options, kName, {"column-generation", "path-simplex", "arc-flow"});
  validate(model);
  const Uncertainty& uncertainty = model.uncertainty;
  if (uncertainty.joint_epsilon && !limits_joint_risk(uncertainty)) {
    budget.log(LogLevel::kWarning, fmt::format("the treatment '{}' has no epsilon, so joint_epsilon has no effect",
                                               kTreatmentNames[static_cast<int>(uncertainty.treatment)]));
  }
  return solve_scaled(solve_by, method, model, options, budget);
}

}  // namespace weir::dynamic_multicommodity
