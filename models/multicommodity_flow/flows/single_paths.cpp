// Branch-and-price for commodities that may not split, with `divergence_bans` as the branching. On large models the
// bound hardly moves, and most of the work goes to annealing.

#include <algorithm>
#include <optional>
#include <utility>

#include <weir/search.hpp>

#include "models/common/methods.hpp"
#include "models/multicommodity_flow/divergence.hpp"
#include "models/multicommodity_flow/flows/path_annealing.hpp"
#include "models/multicommodity_flow/flows/path_task.hpp"
#include "models/multicommodity_flow/methods.hpp"
#include "models/multicommodity_flow/stranded.hpp"

namespace weir::multicommodity_flow {
namespace {

using path_flow::GraphOracle;
using path_flow::RouteFlow;

constexpr double kNodeGapShare = 0.1;  // of the search's gap
constexpr double kMaxNodeGap = 1e-5;
constexpr std::int64_t kFirstAnnealingWork = 5000;  // for each path of the root
constexpr std::int64_t kAnnealingGrowth = 2;
/// Annealing takes this share of the work at first. The share falls to a tenth as the tree grows to so many nodes.
constexpr double kAnnealingShare = 0.9;
constexpr double kNodesOfLargeTree = 500;

/// The arcs that a node forbids, with their commodities.
using Branches = std::vector<std::pair<path_flow::Commodity, Arc>>;

class SinglePathSearch {
 public:
  SinglePathSearch(const Model& model, const Options& options, Budget& budget)
      : options_(options),
        budget_(budget),
        network_(path_network_of(model)),
        oracle_(network_, static_cast<std::int32_t>(options.integer("threads"))),
        task_(path_task_of(model, options)) {
    task_.gap = std::min(kMaxNodeGap, kNodeGapShare * options.real("gap"));
    task_.absolute_gap = 0;
    const double least = network_.capacities.empty() ? 0 : std::ranges::min(network_.capacities);
    for (const Shipment& shipment : model.commodities) {
      if (shipment.single_path && !shipment.shortfall_cost && shipment.demand > least)
        too_narrow_[path_flow::Commodity{count_of(is_single_)}].min_capacity = min_path_capacity(shipment);
      is_single_.push_back(shipment.single_path);
    }
  }

  Result run() {
    root_ = path_flow::solve(task_, oracle_, options_, budget_);
    if (root_.status == Status::kInfeasible) return result_of(std::move(root_));
    sort_flows(root_.flows);
    last_flows_ = root_.flows;
    Search<Branches> search(options_, capped_control(budget_));
    search.push({}, root_.bound.value_or(0));
    if (root_.has_solution()) keep_largest_paths(root_, search);
    if (root_.status == Status::kOptimal) explore(search);
    Result result;
    search.report(result);
    absorb_capped(budget_, result);
    if (root_.status != Status::kOptimal) budget_.stop(root_.stop_reason);
    result.paths = paths_of(std::move(best_));
    return result;
  }

 private:
  static void sort_flows(std::vector<RouteFlow>& flows) {
    std::ranges::stable_sort(flows, {}, [](const RouteFlow& flow) { return std::pair(flow.commodity, -flow.amount); });
  }

  /// Runs `step` on a budget of what the search has left. Returns its work.
  static std::int64_t within(SearchFrame& search, auto step) {
    const Control control = search.remaining();
    Budget budget(control);
    step(budget);
    Outcome effort;
    budget.report(effort);
    search.absorb(effort);
    return budget.work();
  }

  void explore(Search<Branches>& search) {
    std::int64_t tree_work = 0;
    std::int64_t annealing_work = 0;
    std::int64_t next_effort = kFirstAnnealingWork * (std::ssize(root_.flows) + 1);
    while (const auto node = search.next()) {
      search.set_activity("branching");
      tree_work += within(search, [&](Budget& budget) { process(*node, search, budget); });
      const double share =
          std::max(0.1, kAnnealingShare * (1 - static_cast<double>(search.node_count()) / kNodesOfLargeTree));
      while (search.open_count() > 0 && search.bound() <= search.gap_cutoff() && !search.spent() &&
             static_cast<double>(annealing_work) * (1 - share) <=
                 static_cast<double>(tree_work + budget_.work()) * share) {
        search.set_activity("annealing");
        annealing_work += within(search, [&](Budget& budget) { anneal(next_effort, search, budget); }) + 1;
        next_effort *= kAnnealingGrowth;
      }
    }
  }

  /// Drops all but the largest path of each single-path commodity. That is a plan if those may fall short.
  void keep_largest_paths(const path_flow::Solution& solution, SearchFrame& search) {
    std::vector<RouteFlow> kept;
    double cost = *solution.objective;
    for (const RouteFlow& flow : solution.flows) {
      const std::optional<path_flow::Route>& shortfall = task_.demands[flow.commodity].shortfall;
      if (!is_single_[to_int(flow.commodity)] || kept.empty() || kept.back().commodity != flow.commodity) {
        kept.push_back(flow);
      } else if (shortfall) {
        cost += flow.amount * (shortfall->cost - flow.route.cost);
      } else {
        return;
      }
    }
    if (search.improve(cost)) best_ = std::move(kept);
  }

  /// With the single paths fixed, an LP finds their amounts and routes the other commodities.
  void anneal(std::int64_t effort, SearchFrame& search, Budget& budget) {
    if (!annealing_) annealing_.emplace(network_, task_.demands, is_single_, root_, options_.integer("seed"));
    oracle_.set_bans({});
    path_flow::Task task = task_;
    task.cutoff = search.cutoff();
    for (RouteFlow& flow : annealing_->run(effort, budget)) {
      if (is_single_[to_int(flow.commodity)]) task.start.push_back(std::move(flow));
    }
    for (const path_flow::Commodity commodity : task.demands.indices())
      task.demands[commodity].is_priced = !is_single_[to_int(commodity)];
    const path_flow::Solution plan = path_flow::solve(std::move(task), oracle_, options_, budget);
    if (plan.has_solution()) keep_largest_paths(plan, search);
  }

  path_flow::Solution solve_node(const Branches& branches, double cutoff, Budget& budget) {
    GraphOracle::Bans bans = too_narrow_;
    for (const auto& [commodity, arc] : branches) bans[commodity].arcs.push_back(arc);
    if (bans.empty()) return root_;
    path_flow::Task task = task_;
    task.cutoff = cutoff;
    for (const RouteFlow& flow : last_flows_) {
      const auto ban = bans.find(flow.commodity);
      const auto is_banned = [&](path_flow::Capacity arc) {
        return ban->second.forbids(network_, path_flow::arc_of(arc));
      };
      if (ban == bans.end() || std::ranges::none_of(flow.route.capacities, is_banned)) task.start.push_back(flow);
    }
    oracle_.set_bans(std::move(bans));
    path_flow::Solution solution = path_flow::solve(std::move(task), oracle_, options_, budget);
    sort_flows(solution.flows);
    if (solution.has_solution()) last_flows_ = solution.flows;
    return solution;
  }

  void process(const Search<Branches>::Node& node, Search<Branches>& search, Budget& budget) {
    const path_flow::Solution solution = solve_node(node.data, search.cutoff(), budget);
    if (solution.status == Status::kInfeasible) return;
    const double bound = std::max(node.bound, solution.bound.value_or(0));
    search.raise_bound(bound);
    if (solution.has_solution()) keep_largest_paths(solution, search);
    if (search.prunes(bound)) return;
    if (solution.status != Status::kOptimal) return search.abandon(bound, solution.stop_reason);
    // The commodity whose second path carries most.
    const RouteFlow* second = nullptr;
    for (std::size_t at = 1; at < solution.flows.size(); ++at) {
      const RouteFlow& flow = solution.flows[at];
      if (!is_single_[to_int(flow.commodity)] || flow.commodity != solution.flows[at - 1].commodity) continue;
      if (second == nullptr || flow.amount > second->amount) second = &flow;
    }
    if (second != nullptr) branch(node.data, second[-1], *second, search);
  }

  /// The first child keeps the larger path.
  void branch(const Branches& branches, const RouteFlow& larger, const RouteFlow& smaller, Search<Branches>& search) {
    const auto [kept, other] = std::ranges::mismatch(larger.route.capacities, smaller.route.capacities);
    const auto is_open = [&](Arc arc) { return std::ranges::count(branches, std::pair(larger.commodity, arc)) == 0; };
    for (const std::vector<Arc>& bans :
         divergence_bans(network_.graph, path_flow::arc_of(*kept), path_flow::arc_of(*other), is_open)) {
      Branches child = branches;
      for (const Arc arc : bans) child.emplace_back(larger.commodity, arc);
      search.push(std::move(child));
    }
  }

  const Options& options_;
  Budget& budget_;
  path_flow::Network network_;
  GraphOracle oracle_;
  path_flow::Task task_;
  std::vector<bool> is_single_;
  GraphOracle::Bans too_narrow_;  ///< the arcs that cannot take a whole demand
  path_flow::Solution root_;
  std::optional<PathAnnealing> annealing_;
  std::vector<RouteFlow> last_flows_;  ///< the warm start of the next node
  std::vector<RouteFlow> best_;
};

}  // namespace

Result solve_single_paths(const Model& model, const Options& options, Budget& budget) {
  return SinglePathSearch(model, options, budget).run();
}

}  // namespace weir::multicommodity_flow
