#include "algorithms/resource_paths/path_cover.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

// These four are the paper's, but for longer strings, which suit long routes.
constexpr double kMeanRemoved = 12;
constexpr double kMaxString = 15;
constexpr double kSplitChance = 0.5;
constexpr double kBlinkChance = 0.01;
constexpr double kCooling = 0.03;  // the last temperature, as a share of the first
constexpr std::size_t kNearest = 100;

}  // namespace

double PathCover::Solution::cost() const {
  double total = 0;
  for (const Route& route : routes) total += route.cost;
  return total;
}

PathCover::PathCover(const LabelGraph& graph, const Array<Arc, double>& costs, std::int32_t max_paths)
    : graph_(graph),
      size_(graph.node_count()),
      resources_(graph.resource_count()),
      max_paths_(max_paths),
      arcs_(size_ * size_, kNo<Arc>),
      costs_(size_ * size_, kInfinity),
      reverse_costs_(costs_),
      uses_(size_ * size_ * resources_),
      nearest_(graph.node_count()) {
  for (const Arc arc : graph.open_arcs()) {
    const std::size_t pair = at(graph.tail(arc), graph.head(arc));
    if (costs[arc] >= costs_[pair]) continue;
    arcs_[pair] = arc;
    costs_[pair] = reverse_costs_[at(graph.head(arc), graph.tail(arc))] = costs[arc];
    for (std::int32_t k = 0; k < graph.resource_count(); ++k)
      uses_[pair * resources_ + k] = graph.resource(k).uses[arc];
  }
  const std::size_t empty_route = at(graph.source(), graph.sink());
  costs_[empty_route] = 0;
  std::fill_n(&uses_[empty_route * resources_], resources_, 0);
  for (const Node node : graph.nodes()) {
    for (std::int32_t k = 0; k < graph.resource_count(); ++k) windows_.push_back(graph.resource(k).windows[node]);
    if (node != graph.source() && node != graph.sink()) inner_.push_back(node);
  }
  for (const Node node : inner_) {
    std::vector<Node> others = inner_;
    const auto end = others.begin() + static_cast<std::ptrdiff_t>(std::min(kNearest, others.size()));
    std::ranges::partial_sort(others, end, {}, [&](Node other) {
      return std::pair(other == node ? -kInfinity : std::min(costs_[at(node, other)], reverse_costs_[at(node, other)]),
                       other);
    });
    nearest_[node].assign(others.begin(), end);
  }
}

bool PathCover::update(Route& route) {
  const std::vector<Node>& nodes = route.nodes;
  const std::size_t last = nodes.size() - 1;
  work_ += static_cast<std::int64_t>(3 * last * resources_);
  route.arc_costs.resize(last);
  route.amounts.resize(nodes.size() * resources_);
  route.cost = 0;
  for (std::size_t k = 0; k < last; ++k) route.cost += route.arc_costs[k] = costs_[at(nodes[k], nodes[k + 1])];
  if (route.cost == kInfinity) return false;
  for (std::size_t resource = 0; resource < resources_; ++resource) {
    const auto window = [&](std::size_t k) {
      return windows_[static_cast<std::size_t>(nodes[k]) * resources_ + resource];
    };
    const auto use = [&](std::size_t k) { return uses_[at(nodes[k], nodes[k + 1]) * resources_ + resource]; };
    std::int32_t amount = route.amounts[resource].lower = window(0).lower;
    for (std::size_t k = 1; k <= last; ++k) {
      amount = route.amounts[k * resources_ + resource].lower = std::max(amount + use(k - 1), window(k).lower);
      if (amount > window(k).upper) return false;
    }
    amount = route.amounts[last * resources_ + resource].upper = window(last).upper;
    for (std::size_t k = last - 1; k > 0; --k)
      amount = route.amounts[k * resources_ + resource].upper = std::min(amount - use(k), window(k).upper);
  }
  return true;
}

bool PathCover::fits(const Route& route, std::size_t position, Node node) const {
  const std::int32_t* uses_in = &uses_[at(route.nodes[position], node) * resources_];
  const std::int32_t* uses_out = &uses_[at(node, route.nodes[position + 1]) * resources_];
  const ResourceWindow* before = &route.amounts[position * resources_];
  const ResourceWindow* window = &windows_[static_cast<std::size_t>(node) * resources_];
  for (std::size_t k = 0; k < resources_; ++k) {
    const std::int32_t amount = std::max(before[k].lower + uses_in[k], window[k].lower);
    if (amount > window[k].upper || amount + uses_out[k] > before[resources_ + k].upper) return false;
  }
  return true;
}

PathCover::Route& PathCover::change(std::int32_t route) {
  if (std::ranges::find(changed_, route) == changed_.end()) changed_.push_back(route);
  return trial_.routes[route];
}

void PathCover::load(const Paths& start) {
  current_ = {};
  route_of_.assign(graph_.node_count(), -1);
  for (const std::vector<Arc>& path : start) {
    Route route{{graph_.source()}};
    for (const Arc arc : path) {
      const Node node = graph_.head(arc);
      if (route_of_[node] < 0 && std::ranges::count(route.nodes, node) == 0) route.nodes.push_back(node);
    }
    if (count_of(current_.routes) == max_paths_ || !update(route)) continue;
    for (const Node node : std::span(route.nodes).subspan(1, route.nodes.size() - 2))
      route_of_[node] = count_of(current_.routes);
    current_.routes.push_back(std::move(route));
  }
  for (const Node node : inner_) {
    if (route_of_[node] < 0) current_.absent.push_back(node);
  }
  trial_ = current_;
  changed_.clear();
}

bool PathCover::ruin(Random& random) {
  const auto used = std::ranges::count_if(trial_.routes, [](const Route& route) { return route.nodes.size() > 2; });
  const double longest =
      std::min(kMaxString, static_cast<double>(inner_.size()) / std::max(1.0, static_cast<double>(used)));
  const auto strings = static_cast<std::size_t>(random.uniform(1, 4 * kMeanRemoved / (1 + longest)));
  for (const Node node : nearest_[inner_[random.below(count_of(inner_))]]) {
    if (changed_.size() == strings) break;
    if (route_of_[node] < 0 || std::ranges::count(changed_, route_of_[node]) > 0) continue;
    Route& route = change(route_of_[node]);
    const std::int32_t size = count_of(route.nodes) - 2;
    const std::int32_t length =
        std::min(size, static_cast<std::int32_t>(random.uniform(1, std::min<double>(size, longest) + 1)));
    // A split string spares some nodes in its middle.
    const std::int32_t spared =
        length > 1 && length < size && random.chance(kSplitChance) ? random.between(1, size - length) : 0;
    const auto position = static_cast<std::int32_t>(std::ranges::find(route.nodes, node) - route.nodes.begin());
    const std::int32_t span = length + spared;
    const auto first =
        route.nodes.begin() + random.between(std::max(1, position - span + 1), std::min(position, size - span + 1));
    const auto gap = first + (spared > 0 ? random.between(1, length - 1) : 0);
    std::rotate(first, gap, gap + spared);
    trial_.absent.insert(trial_.absent.end(), first + spared, first + span);
    route.nodes.erase(first + spared, first + span);
    if (!update(route)) return false;
  }
  return true;
}

bool PathCover::insert(Node node, Random& random) {
  const double* costs_in = &reverse_costs_[at(node, Node{0})];
  const double* costs_out = &costs_[at(node, Node{0})];
  double least = kInfinity;
  std::int32_t best_route = -1;
  std::size_t best_position = 0;
  bool has_empty_route = false;
  for (std::int32_t number = 0; number < count_of(trial_.routes); ++number) {
    const Route& route = trial_.routes[number];
    if (route.nodes.size() == 2 && std::exchange(has_empty_route, true)) continue;
    work_ += 3 * std::ssize(route.arc_costs);
    for (std::size_t k = 0; k < route.arc_costs.size(); ++k) {
      const double rise = costs_in[to_int(route.nodes[k])] + costs_out[to_int(route.nodes[k + 1])] - route.arc_costs[k];
      if (rise >= least || !fits(route, k, node) || random.chance(kBlinkChance)) continue;
      least = rise;
      best_route = number;
      best_position = k;
    }
  }
  if (Route empty; !has_empty_route && count_of(trial_.routes) < max_paths_) {
    empty.nodes = {graph_.source(), graph_.sink()};
    if (!update(empty)) return false;
    trial_.routes.push_back(empty);
    current_.routes.push_back(empty);
    return insert(node, random);
  }
  if (best_route < 0) return false;
  Route& route = change(best_route);
  route.nodes.insert(route.nodes.begin() + static_cast<std::ptrdiff_t>(best_position) + 1, node);
  return update(route);
}

// In random order, or the nodes first that are far from the source, near to it, or have narrow, early or late windows.
void PathCover::recreate(Random& random) {
  removed_.swap(trial_.absent);
  trial_.absent.clear();
  random.shuffle(removed_);
  const std::int32_t order = random.below(8);
  const auto key = [&](Node node) {
    const ResourceWindow window = windows_[static_cast<std::size_t>(node) * resources_];
    const double distance = costs_[at(graph_.source(), node)];
    const std::array<double, 5> keys{-distance, distance, 1.0 * window.upper - window.lower, 1.0 * window.lower,
                                     -1.0 * window.upper};
    return std::pair(keys[order], node);
  };
  if (order < 5) std::ranges::sort(removed_, {}, key);
  for (const Node node : removed_) {
    if (!insert(node, random)) trial_.absent.push_back(node);
  }
}

void PathCover::commit(Solution& to, const Solution& from) {
  for (const std::int32_t route : changed_) to.routes[route] = from.routes[route];
  to.absent = from.absent;
  for (const std::int32_t route : changed_) {
    for (const Node node : to.routes[route].nodes) route_of_[node] = route;
  }
  for (const Node node : to.absent) route_of_[node] = -1;
  changed_.clear();
}

std::optional<PathCover::Paths> PathCover::search(const Paths& start, std::int64_t moves, double temperature_factor,
                                                  Random& random, Budget& budget) {
  load(start);
  recreate(random);
  commit(current_, trial_);
  std::optional<Solution> best;
  double total = 0;
  for (const Route& route : current_.routes) {
    for (const double cost : route.arc_costs) total += std::abs(cost);
  }
  // The temperature falls as 1 / (1 + rate * move), and the noise is triangular, so that no library function is needed
  // whose rounding could differ between machines.
  const double first_temperature = temperature_factor * total / static_cast<double>(size_);
  const double rate = (1 / std::sqrt(kCooling) - 1) / static_cast<double>(moves + 1);
  for (std::int64_t move = 0; move <= moves && !budget.spent(); ++move) {
    if (current_.absent.empty() && (!best || current_.cost() < best->cost())) best = current_;
    const bool is_feasible = ruin(random);
    if (is_feasible) recreate(random);
    const double cooled = 1 + rate * static_cast<double>(move);
    const double allowed = 3 * first_temperature / (cooled * cooled) * (1 - std::sqrt(random.uniform()));
    const bool accepts = is_feasible && std::pair(trial_.absent.size(), trial_.cost()) <
                                            std::pair(current_.absent.size(), current_.cost() + allowed);
    accepts ? commit(current_, trial_) : commit(trial_, current_);
    budget.charge(std::exchange(work_, 0) + 100);
  }
  if (!best) return std::nullopt;
  Paths paths;
  for (const Route& route : best->routes) {
    if (route.nodes.size() == 2) continue;
    std::vector<Arc>& path = paths.emplace_back();
    for (std::size_t k = 1; k < route.nodes.size(); ++k) path.push_back(arcs_[at(route.nodes[k - 1], route.nodes[k])]);
  }
  return paths;
}

}  // namespace weir
