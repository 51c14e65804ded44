#include <algorithm>
#include <utility>

#include "core/scoped_timer.hpp"
#include "models/multicommodity_flow/flows/path_task.hpp"
#include "models/multicommodity_flow/network.hpp"
#include "models/multicommodity_flow/overload.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr std::int64_t kMinShortfallWork = 4'000'000'000;
constexpr std::int64_t kShortfallWorkFactor = 3;  // times the work of the proof
constexpr double kNegligibleShortfall = 1e-9;     // relative to the demand

}  // namespace

// The same problem with free arcs, and a shortfall cost of 1. Its prices are at most 1 along a path that matters, so
// they prove infeasibility as well.
void find_least_shortfall(const Model& model, const Options& options, Budget& budget, Result& result) {
  const ScopedTimer timer(budget, "least shortfall");
  budget.log(LogLevel::kDetail, "the model is infeasible; seeking the least shortfall");
  path_flow::Network network = path_network_of(model);
  std::ranges::fill(network.costs, 0.0);
  path_flow::Task task;
  for (const Shipment& shipment : model.commodities)
    task.demands.push_back({is_required(shipment) ? shipment.demand : 0, path_flow::Route{1}});
  Control control = budget.remaining();
  control.log_level = budget.control().log_level;
  control.limits.work = std::min(control.limits.work, kMinShortfallWork + kShortfallWorkFactor * budget.work());
  Budget effort(control);
  path_flow::GraphOracle oracle(network, static_cast<std::int32_t>(options.integer("threads")));
  Result least = result_of(path_flow::solve(std::move(task), oracle, options, effort));
  budget.charge(effort.work());
  if (!least.objective || least.bound.value_or(0) <= kNegligibleShortfall * total_demand(model)) return;
  result.statistics.set(kLeastShortfall, *least.objective);
  result.statistics.set(kLeastShortfallBound, *least.bound);
  result.arc_prices = std::move(least.arc_prices);
}

}  // namespace weir::multicommodity_flow
