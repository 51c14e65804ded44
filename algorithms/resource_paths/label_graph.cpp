#include "algorithms/resource_paths/label_graph.hpp"

#include <algorithm>
#include <bitset>
#include <optional>

#include <weir/error.hpp>

#include "algorithms/graph/strong_components.hpp"
#include "algorithms/resource_paths/windows.hpp"
#include "core/text/format.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxFreeComponent = 2000;  // its nodes all remember each other

/// The graph of round trips, in which a new last node takes over the arcs into the depot.
Digraph with_split_depot(const Digraph& graph, Node depot) {
  std::vector<ArcEnds> ends = graph.ends().vector();
  for (ArcEnds& arc : ends) {
    if (arc.head == depot) arc.head = Node{graph.node_count()};
  }
  return {graph.node_count() + 1, std::move(ends)};
}

}  // namespace

LabelGraph::LabelGraph(const ResourcePathProblem& problem, const Array<Arc, double>& costs, bool elementary) {
  std::optional<Digraph> split;
  if (problem.source == problem.sink) split = with_split_depot(problem.graph, problem.source);
  const Digraph& graph = split ? *split : problem.graph;
  Shape shape{problem.source, split ? Node{graph.node_count() - 1} : problem.sink, graph.ends(), problem.resources};
  if (shape.resources.empty()) {
    shape.resources.push_back(
        {Array<Arc, std::int32_t>(graph.arc_count(), 0), Array<Node, ResourceWindow>(graph.node_count(), {0, 0})});
  }
  arrivals_.assign(graph.arc_count(), {});
  for (Resource& resource : shape.resources) {
    resource.windows.resize(graph.node_count(), ResourceWindow(resource.windows[problem.sink]));
    if (elementary) cap_windows(graph, resource);
    tighten_windows(graph, shape.source, shape.sink, resource);
    for (const Arc arc : graph.arcs()) {
      const std::int32_t earliest = resource.windows[graph.tail(arc)].lower + resource.uses[arc];
      if (earliest > resource.windows[graph.head(arc)].upper) arrivals_[arc] = kClosed;
    }
  }
  for (const Arc arc : graph.arcs()) {
    const auto [tail, head] = shape.ends[arc];
    const bool is_useless = tail == head || head == shape.source || tail == shape.sink || costs[arc] == kInfinity;
    arrivals_[arc] = is_useless || !is_open(arc) ? kClosed : shape.resources[0].windows[head];
    if (is_open(arc)) open_arcs_.push_back(arc);
  }
  neighbours_.resize(graph.node_count());
  shape_ = std::make_shared<const Shape>(std::move(shape));
  if (!elementary && problem.neighbourhoods) add_neighbours(*problem.neighbourhoods);
}

void LabelGraph::add_neighbours(const Array<Node, std::vector<Node>>& neighbourhoods) {
  for (const Node node : neighbourhoods.indices()) {
    for (const Node neighbour : neighbourhoods[node]) add_neighbour(node, neighbour);
  }
}

void LabelGraph::set_arrivals(Array<Arc, ResourceWindow> arrivals) {
  arrivals_ = std::move(arrivals);
  std::erase_if(open_arcs_, [&](Arc arc) { return !is_open(arc); });
}

void LabelGraph::close(std::span<const Arc> arcs) {
  for (const Arc arc : arcs) arrivals_[arc] = kClosed;
  std::erase_if(open_arcs_, [&](Arc arc) { return !is_open(arc); });
}

bool LabelGraph::remembers(Node node, Node other) const { return std::ranges::binary_search(neighbours_[node], other); }

void LabelGraph::add_neighbour(Node node, Node neighbour) {
  if (node == neighbour || remembers(node, neighbour)) return;
  neighbours_[node].insert(std::ranges::lower_bound(neighbours_[node], neighbour), neighbour);
}

void LabelGraph::forbid_free_cycles() {
  std::vector<ArcEnds> free_arcs;
  for (const Arc arc : open_arcs_) {
    if (resource(0).uses[arc] == 0) free_arcs.push_back(shape_->ends[arc]);
  }
  if (free_arcs.empty()) return;
  const Array<Node, std::int32_t> component = strong_components(Digraph(node_count(), std::move(free_arcs)));
  std::vector<std::vector<Node>> members(node_count());
  for (const Node node : nodes()) members[component[node]].push_back(node);
  for (const Node node : nodes()) {
    if (count_of(members[component[node]]) > kMaxFreeComponent) {
      throw InputError("resources[0]",
                       fmt::format("over {} nodes share cycles that use none of it", kMaxFreeComponent));
    }
    for (const Node other : members[component[node]]) add_neighbour(node, other);
  }
}

void LabelGraph::for_each_cycle(std::span<const Arc> path, const auto& visit) const {
  std::bitset<1024> maybe_seen;
  for (std::size_t last = 0; last < path.size(); ++last) {
    const Node node = head(path[last]);
    const std::size_t slot = static_cast<std::size_t>(node) % maybe_seen.size();
    for (std::size_t first = maybe_seen[slot] ? last : 0; first > 0; --first) {
      if (head(path[first - 1]) != node) continue;
      visit(node, path.subspan(first, last - first));
      break;
    }
    maybe_seen[slot] = true;
  }
}

bool LabelGraph::forbid_cycles(std::span<const Arc> path, std::int32_t most) {
  bool grew = false;
  for_each_cycle(path, [&](Node node, std::span<const Arc> between) {
    const auto forgets = [&](Arc arc) { return !remembers(head(arc), node); };
    const auto is_full = [&](Arc arc) { return forgets(arc) && count_of(neighbours_[head(arc)]) >= most; };
    if (std::ranges::none_of(between, forgets) || std::ranges::any_of(between, is_full)) return;
    for (const Arc arc : between) add_neighbour(head(arc), node);
    grew = true;
  });
  return grew;
}

void LabelGraph::enforce(std::int32_t resource) {
  if (std::ranges::find(enforced_, resource) == enforced_.end()) enforced_.push_back(resource);
}

std::int32_t LabelGraph::violated_resource(std::span<const Arc> path) const {
  for (std::int32_t number = 0; number < resource_count(); ++number) {
    const auto& [uses, windows] = resource(number);
    std::int32_t amount = windows[source()].lower;
    for (const Arc arc : path) {
      const ResourceWindow window = number == 0 ? arrivals_[arc] : windows[head(arc)];
      amount = std::max(amount + uses[arc], window.lower);
      if (amount > window.upper) return number;
    }
  }
  return -1;
}

bool LabelGraph::is_elementary(std::span<const Arc> path) const {
  bool has_cycle = false;
  for_each_cycle(path, [&](Node, std::span<const Arc>) { has_cycle = true; });
  return !has_cycle;
}

bool LabelGraph::allows(std::span<const Arc> path) const {
  if (violated_resource(path) >= 0) return false;
  bool allowed = true;
  for_each_cycle(path, [&](Node node, std::span<const Arc> between) {
    allowed = allowed && !std::ranges::all_of(between, [&](Arc arc) { return remembers(head(arc), node); });
  });
  return allowed;
}

std::int64_t LabelGraph::bytes() const {
  return 8 * std::int64_t{arc_count()} + 4 * std::ssize(open_arcs_) + 100 * std::int64_t{node_count()};
}

}  // namespace weir
