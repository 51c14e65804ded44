#include "algorithms/flow/min_cost/scaling.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "algorithms/flow/input_rules.hpp"

namespace weir::flow {
namespace {

constexpr double kRelativeDust = 1e-11;  // forgives supplies that were written with twelve digits

/// The sizes of a problem's numbers, gathered in the same pass that validates them.
struct Survey {
  GridChooser flows;
  GridChooser costs;
  double forced = 0;  ///< supplies and lower bounds, in absolute value
  std::int64_t forced_count = 0;
  double paying = 0;   ///< the limited capacities of arcs of negative cost
  double limited = 0;  ///< all limited capacities, and the distances to kinks
  double greatest_slope = 0;
  bool has_lower_bounds = false;
  bool unlimited_pays = false;  ///< some unlimited arc starts with a negative slope

  template <class T>
  void add_forced(T amount, int times) {
    if (amount == 0) return;
    flows.add(amount);
    forced += times * std::abs(static_cast<double>(amount));
    forced_count += times;
  }

  /// An optimal flow splits into paths from the supplies and cycles of negative cost. Each of those cycles passes an
  /// arc of negative cost and, if the problem is bounded, a limited stretch of some arc.
  double greatest_flow() const { return forced + (unlimited_pays ? limited : paying); }
};

template <class T>
void survey_arcs(const MinCostFlowProblem<T>& problem, Survey& survey) {
  for (const Arc index : problem.arcs.indices()) {
    const CostArc<T>& arc = problem.arcs[index];
    require_ends(problem.supplies.size(), to_int(index), arc);
    if (!is_ordinary(arc.cost)) refuse("arcs", to_int(index), "the cost must be a number within +-1e20");
    if (!is_ordinary(arc.lower)) refuse("arcs", to_int(index), "the lower bound must be a number within +-1e20");
    if (!(arc.lower <= arc.upper)) refuse("arcs", to_int(index), "the upper bound must be at least the lower");
    survey.add_forced(arc.lower, 2);
    survey.has_lower_bounds |= arc.lower != 0;
    survey.costs.add(arc.cost);
    survey.greatest_slope = std::max(survey.greatest_slope, std::abs(static_cast<double>(arc.cost)));
    if (is_unlimited(arc.upper)) {
      survey.unlimited_pays |= arc.cost < 0;
      continue;
    }
    survey.flows.add(arc.upper);
    const double capacity = static_cast<double>(arc.upper) - static_cast<double>(arc.lower);
    if constexpr (std::is_floating_point_v<T>) survey.limited += capacity;
    if (arc.cost < 0) survey.paying += capacity;
  }
}

template <class T>
void survey_kinks(const MinCostFlowProblem<T>& problem, Survey& survey) {
  if (problem.kinks.empty()) return;
  Array<Arc, double> rises(problem.arcs.size());
  for (std::int32_t index = 0; index < count_of(problem.kinks); ++index) {
    const Kink<T>& kink = problem.kinks[index];
    if (!problem.arcs.indices().contains(kink.arc)) refuse("kinks", index, "its arc is not one of the arcs");
    if (!(kink.extra >= 0 && is_ordinary(kink.extra))) refuse("kinks", index, "the extra cost must be from 0 to 1e20");
    if (!is_ordinary(kink.at) && !is_unlimited(kink.at)) refuse("kinks", index, "its place must be above -1e20");
    const CostArc<T>& arc = problem.arcs[kink.arc];
    survey.costs.add(kink.extra);
    rises[kink.arc] += static_cast<double>(kink.extra);
    survey.greatest_slope = std::max(survey.greatest_slope, std::abs(static_cast<double>(arc.cost)) + rises[kink.arc]);
    if (kink.at <= arc.lower || kink.at >= arc.upper || is_unlimited(kink.at)) continue;
    survey.flows.add(kink.at);
    if (is_unlimited(arc.upper)) survey.limited += static_cast<double>(kink.at) - static_cast<double>(arc.lower);
  }
}

template <class T>
Survey survey_of(const MinCostFlowProblem<T>& problem) {
  require_size(problem.supplies.vector().size(), problem.arcs.vector().size() + problem.kinks.size());
  Survey survey;
  for (const Node node : problem.supplies.indices()) {
    if (!is_ordinary(problem.supplies[node])) refuse("supplies", to_int(node), "must be a number within +-1e20");
    survey.add_forced(problem.supplies[node], 1);
  }
  survey_arcs(problem, survey);
  survey_kinks(problem, survey);
  return survey;
}

/// Bounds on the numbers of one kind that a method forms: in its `Int`, and in its `Sum<Int>`.
struct Reach {
  double single;
  double sum;

  Width width(const GridChooser& chooser) const {
    const Width for_sums = chooser.width_for(sum);
    const bool narrow = chooser.width_for(single) == Width::k32 && for_sums != Width::k128;
    return narrow ? Width::k32 : std::max(Width::k64, for_sums);
  }
  Grid grid(const GridChooser& chooser, Width width) const {
    return chooser.grid_for(sum, std::max(Width::k64, width));
  }
};

/// As multiples of the greatest slope.
Reach cost_reach(Method method, double node_count) {
  const double path = node_count + 1;
  if (method == Method::kNetworkSimplex) return {2 * path, 2 * path};
  return {1, method == Method::kCostScaling ? 64 * path * path : 8 * path};
}

/// As multiples of the greatest flow. The methods on the residual network may fill every arc to the ceiling.
Reach flow_reach(Method method, double arc_count) {
  return {4, method == Method::kNetworkSimplex ? 4 : 4 * (arc_count + 1)};
}

}  // namespace

template <class T>
Scaling choose_scaling(const MinCostFlowProblem<T>& problem, Method method) {
  const Survey survey = survey_of(problem);
  const std::int64_t node_count = problem.supplies.size();
  const std::int64_t arc_count = problem.arcs.size() + count_of(problem.kinks);
  const Reach per_flow = flow_reach(method, static_cast<double>(arc_count));
  const Reach per_cost = cost_reach(method, static_cast<double>(node_count));
  const Reach flows{per_flow.single * survey.greatest_flow(), per_flow.sum * survey.greatest_flow()};
  const Reach costs{per_cost.single * survey.greatest_slope, per_cost.sum * survey.greatest_slope};
  if (std::is_integral_v<T> && std::max(flows.sum, costs.sum) > 0x1p126) {
    throw InputError("the numbers are too large for exact sums in 128 bits");
  }

  Scaling scaling{.width = std::max(flows.width(survey.flows), costs.width(survey.costs))};
  scaling.flows = flows.grid(survey.flows, scaling.width);
  scaling.costs = costs.grid(survey.costs, scaling.width);
  scaling.ceiling = scaling.flows.round_down<Int128>(2 * survey.greatest_flow()) + 1;
  if (!survey.flows.all_whole()) scaling.dust = scaling.flows.round_down<Int128>(kRelativeDust * survey.forced);
  if (!survey.flows.is_exact(scaling.flows)) scaling.dust += survey.forced_count;  // each may have lost a unit
  Int128 balance = 0;
  for (const T supply : problem.supplies) balance += scaling.flows.round_down<Int128>(supply);
  scaling.unbalanced = balance > scaling.dust || -balance > scaling.dust;
  scaling.has_lower_bounds = survey.has_lower_bounds;
  scaling.may_be_unbounded = survey.unlimited_pays;
  with_width(scaling.width, [&]<class Int>(Int) {
    scaling.cost_limit = static_cast<double>(kLargest<Int>) / (per_cost.single + 1);
    scaling.bytes = arc_count * (40 + 6 * sizeof(Int)) + node_count * (64 + 8 * sizeof(Int));
  });
  return scaling;
}

template Scaling choose_scaling(const MinCostFlowProblem<std::int64_t>&, Method);
template Scaling choose_scaling(const MinCostFlowProblem<double>&, Method);

}  // namespace weir::flow
