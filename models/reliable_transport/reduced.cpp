#include "models/reliable_transport/reduced.hpp"

#include <algorithm>
#include <utility>

#include "core/scoped_timer.hpp"
#include "engine/piecewise/range_search.hpp"
#include "models/frame/methods.hpp"
#include "models/reliable_transport/hull.hpp"
#include "models/reliable_transport/kind.hpp"
#include "models/reliable_transport/level_lp.hpp"

namespace weir::reliable_transport {
namespace {

constexpr ProbingEffort kProbing{.splits = 4, .reliable = 2};
/// The search starts again on a smaller LP if a better plan halves the levels that are left, and saves so many.
constexpr std::int64_t kLevelsWorthRestart = 1000;

/// The levels that the reduced costs of the hull LP cannot rule out.
class Survivors {
 public:
  Survivors(const RelaxedPlan& hull, std::span<const Levels> levels) : bound_(hull.bound), levels_(levels) {
    for (std::size_t customer = 0; customer < levels.size(); ++customer)
      rises_.push_back(hull.reduced_costs(customer, levels[customer]));
  }

  std::int64_t count(double cutoff) const {
    std::int64_t count = 0;
    for (const std::vector<double>& rises : rises_)
      count += std::ranges::count_if(rises, [&](double rise) { return bound_ + rise <= cutoff; });
    return count;
  }

  std::vector<Levels> take(SearchFrame& search) const {
    std::vector<Levels> left(levels_.size());
    for (std::size_t customer = 0; customer < left.size(); ++customer) {
      for (std::size_t level = 0; level < levels_[customer].size(); ++level) {
        if (!search.prunes(bound_ + rises_[customer][level])) left[customer].push_back(levels_[customer][level]);
      }
    }
    return left;
  }

 private:
  double bound_;
  std::span<const Levels> levels_;
  std::vector<std::vector<double>> rises_;
};

/// Returns whether it left off for a restart.
bool run_tree(LevelLp& relaxation, Search<RangeNode>& search, const Survivors& survivors) {
  const std::int64_t at_start = survivors.count(search.gap_cutoff());
  RangeSearch tree(relaxation, search, kProbing);
  for (double known = search.incumbent(); tree.step(); known = search.incumbent()) {
    if (search.incumbent() == known) continue;
    if (survivors.count(search.gap_cutoff()) <= std::min(at_start / 2, at_start - kLevelsWorthRestart)) return true;
  }
  return false;
}

}  // namespace

Result relaxed_result(const Model& model, Outcome outcome, std::vector<double> shipments) {
  Result result{std::move(outcome), std::move(shipments), std::vector<double>(model.customers.size(), 0), 1};
  for (std::size_t route = 0; route < model.routes.size(); ++route)
    result.delivered[model.routes[route].to] += result.shipments[route];
  for (std::size_t at = 0; at < model.customers.size(); ++at)
    result.reliability *= coverage(model.customers[at], result.delivered[at]);
  return result;
}

Result solve_reduced(const Model& model, std::span<const Levels> levels, const Options& options, Budget& budget) {
  std::optional<HullOptimum> hull = solve_hull(model, levels, budget);
  Outcome outcome;
  if (!hull) {
    if (budget.stop_reason() == StopReason::kNone) outcome.status = Status::kInfeasible;
    return {outcome};
  }
  outcome.statistics.set("flow_solves", hull->flow_solves);
  if (options.is_on("relax")) {
    outcome.status = Status::kOptimal;
    outcome.objective = cost_of(model, hull->shipments);
    outcome.bound = std::min(hull->bound, *outcome.objective);
    return relaxed_result(model, outcome, std::move(hull->shipments));
  }

  const ScopedTimer timer(budget, "search");
  Planner planner(model);
  DividedSearch<RangeNode> search(options, budget);
  const std::vector<std::span<const Level>> all(levels.begin(), levels.end());
  if (offer_roundings(*hull, all, planner, budget)) search.improve(planner.cost());
  const Survivors survivors(*hull, levels);
  outcome.statistics.set("levels", survivors.count(kInfinity));
  for (;; search.restart()) {
    search.push({}, hull->bound);
    outcome.statistics.set("levels_left", survivors.count(search.gap_cutoff()));
    if (search.open_count() == 0 || search.spent()) break;
    LevelLp relaxation(model, survivors.take(search), planner, inner_options(options), budget);
    if (!run_tree(relaxation, search, survivors)) break;
  }
  search.report(outcome);
  return planner.result(outcome);
}

}  // namespace weir::reliable_transport
