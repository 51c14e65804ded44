#include "models/dynamic_multicommodity/router.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "models/frame/timed_network.hpp"

namespace weir::dynamic_multicommodity {

Router::Router(const Expansion& expansion)
    : expansion_(expansion),
      tariff_(expansion),
      paths_(expansion.network()),
      forwards_(count_roots(true) <= count_roots(false)),
      order_(sorted_by_root(forwards_)) {}

TimedNode Router::root(Commodity commodity, bool forwards) const {
  const Shipment& shipment = expansion_.model().commodities[commodity];
  const StepWindow window = expansion_.window(commodity);
  return forwards ? TimedNode{shipment.source, window.first} : TimedNode{shipment.sink, window.last};
}

// Among those with one root, the longest window comes first: its sweep serves the others.
std::vector<Commodity> Router::sorted_by_root(bool forwards) const {
  std::vector<Commodity> order;
  for (const Commodity commodity : expansion_.commodities()) {
    if (expansion_.demand(commodity).value > 0) order.push_back(commodity);
  }
  std::ranges::stable_sort(order, {}, [&](Commodity commodity) {
    const StepWindow window = expansion_.window(commodity);
    return std::pair(expansion_.network().number(root(commodity, forwards)), window.first - window.last);
  });
  return order;
}

std::int32_t Router::count_roots(bool forwards) const {
  std::vector<Commodity> order = sorted_by_root(forwards);
  const auto repeats = std::ranges::unique(order, {}, [&](Commodity commodity) { return root(commodity, forwards); });
  return count_of(order) - count_of(repeats);
}

std::int64_t Router::sweep_work() const {
  const auto own = std::ranges::count_if(order_, [&](Commodity commodity) { return !tariff_.is_common(commodity); });
  return std::max<std::int64_t>(count_roots(forwards_), own) * timed_copies(expansion_.model());
}

void Router::sweep(Commodity commodity) {
  const Node start = root(commodity, forwards_).node;
  if (forwards_) {
    paths_.sweep_from(start, expansion_.window(commodity), tariff_.of(commodity));
  } else {
    paths_.sweep_to(start, expansion_.window(commodity), tariff_.of(commodity));
  }
}

void Router::for_each_commodity(const std::function<void(Commodity)>& visit,
                                const std::function<bool(std::int64_t)>& spend) {
  for (const bool common : {true, false}) {
    std::optional<TimedNode> swept;
    for (const Commodity commodity : order_) {
      if (tariff_.is_common(commodity) != common) continue;
      const std::int64_t work_before = paths_.work();
      if (!common || swept != root(commodity, forwards_)) sweep(commodity);
      swept = root(commodity, forwards_);
      if (!spend(paths_.work() - work_before + tariff_.take_work() + expansion_.model().horizon)) return;
      visit(commodity);
    }
  }
}

void Router::for_each_commodity(const std::function<void(Commodity)>& visit, Budget& budget) {
  for_each_commodity(visit, [&](std::int64_t work) {
    budget.charge(work);
    return !budget.spent();
  });
}

// A path that waits at its far end, or has been there before, is a cheaper path with a useless tail.
bool Router::touches_once(const TimedPath& path, TimedNode far_end) const {
  const TimeExpansion& network = expansion_.network();
  const auto far_side = [&](TimedArc copy) { return forwards_ ? network.head(copy) : network.tail(copy); };
  return far_side(forwards_ ? path.arcs.back() : path.arcs.front()) == far_end &&
         std::ranges::count_if(path.arcs, [&](TimedArc copy) { return far_side(copy).node == far_end.node; }) == 1;
}

std::vector<TimedPath> Router::cheapest_paths(Commodity commodity, std::int32_t count, double cutoff) const {
  const Node far_end = root(commodity, !forwards_).node;
  const StepWindow window = expansion_.window(commodity);
  const std::optional<TimedNode> best = paths_.best(far_end, window);
  if (!best) return {};
  std::vector<TimedPath> found{paths_.path(*best)};
  std::vector<TimedNode> others;
  for (std::int32_t step = window.first; step <= window.last && count > 1; ++step) {
    if (step != best->step && paths_.cost({far_end, step}) < cutoff) others.push_back({far_end, step});
  }
  std::ranges::stable_sort(others, {}, [&](TimedNode end) { return paths_.cost(end); });
  for (const TimedNode end : others) {
    if (count_of(found) == count) break;
    if (TimedPath path = paths_.path(end); touches_once(path, end)) found.push_back(std::move(path));
  }
  return found;
}

}  // namespace weir::dynamic_multicommodity
