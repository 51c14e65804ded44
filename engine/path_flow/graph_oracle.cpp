#include "engine/path_flow/graph_oracle.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/parallel/jobs.hpp"

namespace weir::path_flow {
namespace {

constexpr std::int64_t kWorkBetweenPolls = 60'000'000;  // about a tenth of a second
constexpr std::int64_t kTreeWorkPerArc = 10;
constexpr std::int64_t kMaxKeptNodes = 50'000'000;
/// A tree costs as much as a search for one pair in a small graph, and as this many in a large one.
constexpr std::int32_t kMaxPairsPerTree = 8;
constexpr std::int32_t kNodesPerPair = 2000;

std::int32_t count_ends(const Network& network, Node ArcEnds::* end) {
  std::vector<bool> seen(network.graph.node_count());
  for (const ArcEnds& pair : network.pairs) seen[to_int(pair.*end)] = true;
  return static_cast<std::int32_t>(std::count(seen.begin(), seen.end(), true));
}

}  // namespace

Route route_along(const Network& network, std::span<const Arc> arcs) {
  Route route{.capacities = std::vector<Capacity>(arcs.size())};
  std::ranges::transform(arcs, route.capacities.begin(), capacity_of);
  for (const Arc arc : arcs) route.cost += network.costs[arc];
  return route;
}

GraphOracle::GraphOracle(const Network& network, std::int32_t threads)
    : network_(network),
      lengths_(network.graph.arc_count(), 0.0),
      outwards_(network.graph, true),
      inwards_(network.graph, false),
      from_sources_(count_ends(network, &ArcEnds::tail) <= count_ends(network, &ArcEnds::head)),
      workspaces_(threads) {
  for (const double capacity : network.capacities) limits_.push_back({capacity});
  Array<Node, std::int32_t> group_of(network.graph.node_count(), -1);
  for (const Commodity commodity : network.pairs.indices()) {
    std::int32_t& group = group_of[root_of(commodity)];
    if (group < 0) {
      group = count_of(groups_);
      groups_.push_back({root_of(commodity)});
    }
    groups_[group].members.push_back(commodity);
  }
  keeps_orders_ = std::ssize(groups_) * network.graph.node_count() <= kMaxKeptNodes;
}

Node GraphOracle::root_of(Commodity commodity) const {
  return from_sources_ ? network_.pairs[commodity].tail : network_.pairs[commodity].head;
}

void GraphOracle::set_lengths(const PathQuery& query) {
  for (const Arc arc : network_.graph.arcs()) {
    const double cost = network_.capacities[arc] == 0 ? kInfinity : query.counts_costs ? network_.costs[arc] : 0;
    const double length = cost + query.prices[capacity_of(arc)];
    if (std::exchange(lengths_[arc], length) == length) continue;
    outwards_.set_length(arc, length);
    inwards_.set_length(arc, length);
  }
}

GraphOracle::Workspace& GraphOracle::workspace(std::int32_t number) {
  if (!workspaces_[number])
    workspaces_[number] =
        std::make_unique<Workspace>(TreeSearch(network_.graph.node_count()), PairSearch(network_.graph));
  return *workspaces_[number];
}

void GraphOracle::search_pair(Commodity commodity, PathReply& reply, Workspace& workspace) const {
  const auto search = [&](auto length_of) {
    reply.length = workspace.pair.run(outwards_, inwards_, network_.pairs[commodity], reply.length, length_of);
  };
  if (const auto ban = bans_.find(commodity); ban != bans_.end()) {
    search([&](const Stars::Link& link) { return ban->second.forbids(network_, link.arc) ? kInfinity : link.length; });
  } else {
    search([](const Stars::Link& link) { return link.length; });
  }
  if (reply.length < reply.wanted) reply.routes.push_back(route_along(network_, workspace.pair.path()));
}

void GraphOracle::read_tree(Commodity commodity, PathReply& reply, Workspace& workspace) const {
  const Node ArcEnds::* near = from_sources_ ? &ArcEnds::tail : &ArcEnds::head;
  const Node end = from_sources_ ? network_.pairs[commodity].head : network_.pairs[commodity].tail;
  reply.length = std::min(reply.length, workspace.tree.distance(end));
  if (reply.length >= reply.wanted) return;
  std::vector<Arc>& arcs = workspace.arcs;
  arcs.clear();
  for (Arc arc = workspace.tree.parent(end); arc != kNo<Arc>;
       arc = workspace.tree.parent(network_.graph.ends()[arc].*near))
    arcs.push_back(arc);
  if (from_sources_) std::ranges::reverse(arcs);
  reply.routes.push_back(route_along(network_, arcs));
}

std::int64_t GraphOracle::serve(Group& group, Array<Commodity, PathReply>& replies, Workspace& workspace) const {
  const auto shares_tree = [&](Commodity commodity) {
    return replies[commodity].length > 0 && !bans_.contains(commodity);
  };
  const std::int32_t few = std::min(kMaxPairsPerTree, network_.graph.node_count() / kNodesPerPair);
  const bool by_tree = std::ranges::count_if(group.members, shares_tree) > few;
  if (by_tree) workspace.tree.run(from_sources_ ? outwards_ : inwards_, group.root, group.order);
  if (!keeps_orders_) group.order = std::vector<Node>();
  std::int64_t work = std::ssize(group.members);
  for (const Commodity commodity : group.members) {
    PathReply& reply = replies[commodity];
    if (reply.length == 0) continue;
    if (by_tree && shares_tree(commodity)) {
      read_tree(commodity, reply, workspace);
    } else {
      search_pair(commodity, reply, workspace);
    }
    for (const Route& route : reply.routes) work += 5 * std::ssize(route.capacities);
  }
  return work + workspace.tree.take_work() + workspace.pair.take_work();
}

bool GraphOracle::price(const PathQuery& query, Array<Commodity, PathReply>& replies, Budget& budget) {
  set_lengths(query);
  budget.charge(2 * network_.graph.arc_count());

  const std::int64_t tree_work = kTreeWorkPerArc * (network_.graph.arc_count() + 1);
  const std::int64_t lanes = std::ssize(workspaces_);
  const std::int64_t batch = std::min(kWorkBetweenPolls / tree_work + kMaxPairsPerTree, std::ssize(groups_));
  const auto threads = static_cast<std::int32_t>(
      std::clamp<std::int64_t>(std::min(batch, batch * tree_work / kWorkWorthAThread), 1, lanes));
  for (std::int64_t first = 0; first < std::ssize(groups_); first += batch) {
    if (budget.spent()) return false;
    std::vector<std::int64_t> work(threads, 0);
    run_jobs(threads, threads, [&](std::int32_t number) {
      for (std::int64_t at = first + number; at < std::min(first + batch, std::ssize(groups_)); at += threads)
        work[number] += serve(groups_[at], replies, workspace(number));
    });
    budget.charge(std::reduce(work.begin(), work.end()));
  }
  return true;
}

}  // namespace weir::path_flow
