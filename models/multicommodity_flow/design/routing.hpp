#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/budget.hpp"
#include "models/multicommodity_flow/design/design_problem.hpp"

namespace weir::multicommodity_flow {

/// Solves a model without integer choices, and logs no progress.
Result solve_nested_flows(const Model& model, const Options& options, Budget& budget);

/// The plan with these paths, on the fewest units, if it is feasible. Rounding errors in the amounts are removed.
std::optional<Result> plan_of(const Model& model, std::vector<Path> paths);

/// Is given each plan of a heuristic, and returns whether it is the best so far.
using PlanSink = std::function<bool(Result)>;

/// Every feasible design has sum weights_a units_a >= 1.
struct MetricInequality {
  Array<Arc, double> weights;
};

/// At most one of the two is set.
struct RoutedDesign {
  std::optional<Result> plan;
  std::optional<MetricInequality> violated;
};

/// The cheapest flow on a design. The commodities on single paths take those of `single_paths`, in that order and as
/// far as they fit. With `may_add_units` the others may use further units, at a high price.
RoutedDesign route_design(const DesignProblem& problem, const Design& design, std::vector<Path> single_paths,
                          bool may_add_units, Budget& budget);

}  // namespace weir::multicommodity_flow
