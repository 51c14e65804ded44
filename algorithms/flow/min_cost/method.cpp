#include "algorithms/flow/min_cost/method.hpp"

#include <algorithm>
#include <utility>

#include "algorithms/flow/max/push_relabel.hpp"
#include "algorithms/flow/min_cost/residual_methods.hpp"
#include "algorithms/flow/simplex/network_simplex.hpp"

namespace weir::flow {
namespace {

/// Any flow that ships the supplies, as `kFeasible`, found by one maximum flow. Dust that cannot be shipped is taken
/// out of the form.
template <class Int>
StandardSolution<Int> feasible_flow(StandardForm<Int>& form, Budget& budget) {
  const auto ends_of = [&](std::int32_t arc) { return std::pair(form.arcs[arc].tail, form.arcs[arc].head); };
  const auto capacity_of = [&](std::int32_t arc) { return form.capacities[arc]; };
  ResidualGraph<Int> graph(form.node_count(), form.arc_count(), ends_of, capacity_of);
  std::vector<Sum<Int>> excesses(form.supplies.begin(), form.supplies.end());
  if (!route_excess(graph, excesses, budget)) return {};
  Sum<Int> unshipped = 0;
  for (const Sum<Int> excess : excesses) unshipped += std::max<Sum<Int>>(excess, 0);
  if (unshipped > form.dust) return {.status = Status::kInfeasible, .overfull = cut_off_nodes(graph, excesses)};
  for (std::int32_t node = 0; node < form.node_count(); ++node) form.supplies[node] -= static_cast<Int>(excesses[node]);
  return {.status = Status::kFeasible, .flows = std::move(graph).flows(capacity_of)};
}

template <class Int>
StandardSolution<Int> solve_on_residuals(Method method, StandardForm<Int> form, Budget& budget) {
  StandardSolution<Int> feasible = feasible_flow(form, budget);
  if (feasible.status != Status::kFeasible) return feasible;
  CostedGraph<Int> graph(form);
  std::vector<Sum<Int>> supplies(form.supplies.begin(), form.supplies.end());
  std::vector<Sum<Int>> potentials(supplies.size());
  if (method == Method::kCycleCancelling) {
    for (std::int32_t arc = 0; arc < form.arc_count(); ++arc) graph.push(graph.edge_of(arc), feasible.flows[arc]);
  }
  form = {};
  feasible = {};
  const bool solved = method == Method::kCostScaling ? scale_costs(graph, std::move(supplies), potentials, budget)
                      : method == Method::kShortestPaths
                          ? augment_shortest_paths(graph, std::move(supplies), potentials, budget)
                          : cancel_cycles(graph, potentials, kUnlimited, budget);
  if (!solved) return {};
  return {.status = Status::kOptimal, .flows = graph.flows(), .potentials = std::move(potentials)};
}

}  // namespace

template <class Int>
StandardSolution<Int> solve_by(Method method, StandardForm<Int> form, Budget& budget, Statistics& statistics) {
  if (method == Method::kNetworkSimplex) {
    const FlowBasis<Int> start = first_basis(form, budget);
    return NetworkSimplex<Int>(std::move(form), start).solve(budget, statistics);
  }
  StandardSolution<Int> solution = solve_on_residuals(method, std::move(form), budget);
  statistics.set("iterations", budget.iterations());
  return solution;
}

template StandardSolution<std::int32_t> solve_by(Method, StandardForm<std::int32_t>, Budget&, Statistics&);
template StandardSolution<std::int64_t> solve_by(Method, StandardForm<std::int64_t>, Budget&, Statistics&);
template StandardSolution<Int128> solve_by(Method, StandardForm<Int128>, Budget&, Statistics&);

}  // namespace weir::flow
