#include "algorithms/flow/simplex/first_basis.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/paths/node_queue.hpp"
#include "core/scoped_timer.hpp"

namespace weir::flow {
namespace {

/// The arcs that a path may use, grouped by head.
template <class Int>
struct InArcs {
  struct Entry {
    std::int32_t arc;
    std::int32_t tail;
    Int length;
  };
  std::vector<std::int32_t> first;
  std::vector<Entry> entries;

  explicit InArcs(const StandardForm<Int>& form) : first(form.node_count() + 2) {
    const auto usable = [&](std::int32_t arc) {
      return form.supplies[form.arcs[arc].tail] == 0 && form.capacities[arc] > 0;
    };
    for (std::int32_t arc = 0; arc < form.arc_count(); ++arc) first[form.arcs[arc].head + 2] += usable(arc);
    std::partial_sum(first.begin(), first.end(), first.begin());
    entries.resize(first.back());
    for (std::int32_t arc = 0; arc < form.arc_count(); ++arc) {
      const auto& [tail, head, cost] = form.arcs[arc];
      if (usable(arc)) entries[first[head + 1]++] = {arc, tail, std::max<Int>(cost, 0)};
    }
  }
};

}  // namespace

template <class Int>
FlowBasis<Int> first_basis(const StandardForm<Int>& form, Budget& budget) {
  const ScopedTimer timer(budget, "first basis");
  FlowBasis<Int> basis{.parent_arcs = std::vector<std::int32_t>(form.node_count(), kNone)};
  if (std::ranges::find(form.supplies, 0) == form.supplies.end()) return basis;

  const InArcs<Int> in_arcs(form);
  std::vector<Int> distances(form.node_count(), kLargest<Int>);
  NodeQueue<Int> queue;
  for (std::int32_t node = 0; node < form.node_count(); ++node) {
    if (form.supplies[node] < 0) queue.push(distances[node] = 0, Node{node});
  }
  while (!queue.empty() && !budget.spent()) {
    const auto [distance, nearest] = queue.pop();
    const std::int32_t node = to_int(nearest);
    if (distance > distances[node]) continue;
    budget.charge(in_arcs.first[node + 1] - in_arcs.first[node]);
    for (std::int32_t i = in_arcs.first[node]; i < in_arcs.first[node + 1]; ++i) {
      const auto& [arc, tail, length] = in_arcs.entries[i];
      if (distance + length >= distances[tail]) continue;
      basis.parent_arcs[tail] = arc;
      queue.push(distances[tail] = distance + length, Node{tail});
    }
  }
  return basis;
}

template FlowBasis<std::int32_t> first_basis(const StandardForm<std::int32_t>&, Budget&);
template FlowBasis<std::int64_t> first_basis(const StandardForm<std::int64_t>&, Budget&);
template FlowBasis<Int128> first_basis(const StandardForm<Int128>&, Budget&);

}  // namespace weir::flow
