#pragma once

#include <vector>

#include "core/budget.hpp"
#include "models/dynamic_multicommodity/router.hpp"

namespace weir::dynamic_multicommodity {

struct RoutedAmount {
  Commodity commodity{};
  double amount = 0;
  std::vector<TimedArc> walk;
};

/// What a method finds. `solve` turns it into a `Result`, and works out the objective from the routes alone.
struct Routing : Outcome {
  std::vector<RoutedAmount> routes;
  Array<Capacity, double> prices;  ///< those beyond its end are 0
};

/// The path LP, of which only the paths that pricing finds and the capacities that they break are ever built.
Routing solve_by_column_generation(Expansion& expansion, Router& router, const Options& options, Budget& budget);
/// The path LP by the paper's revised simplex method: a plain phase 1, and one entering path at a time.
Routing solve_by_path_simplex(Expansion& expansion, Router& router, const Options& options, Budget& budget);
/// One LP with a flow for each commodity, arc and step.
Routing solve_by_arc_flow(Expansion& expansion, Router& router, const Options& options, Budget& budget);

/// Sends one commodity after another along the cheapest paths that have room left. Some may not get through.
std::vector<RoutedAmount> route_greedily(Expansion& expansion, Tariff& tariff, Budget& budget);

/// Paths and prices near the optimum; the amounts are not quite feasible. Or else prices that prove infeasibility.
struct Estimate {
  std::vector<RoutedAmount> routes;
  Array<Capacity, double> prices;
  Array<Commodity, double> demand_prices;
  bool is_infeasible = false;
};

/// No commodity that must deliver may be without a path.
Estimate estimate_by_multipliers(Expansion& expansion, Router& router, std::vector<RoutedAmount> start, Budget& budget);

}  // namespace weir::dynamic_multicommodity
