#include <algorithm>
#include <cmath>

#include <weir/error.hpp>
#include <weir/flow_decomposition.hpp>

#include "algorithms/graph/require.hpp"
#include "core/text/format.hpp"

namespace weir {
namespace {

/// Walks along arcs that have flow left. A walk that meets itself gives a cycle, and one from a surplus to a shortage
/// gives a path. Each piece empties an arc, a surplus or a shortage.
template <FlowNumber T>
class Decomposer {
 public:
  Decomposer(const Digraph& graph, const Array<Arc, T>& flows, T negligible)
      : graph_(graph),
        left_(flows),
        negligible_(negligible),
        surplus_(graph.node_count()),
        emptied_(graph.node_count()),
        place_(graph.node_count(), kOffWalk) {
    for (const Arc arc : graph.arcs()) {
      if (!std::isfinite(flows[arc]) || flows[arc] < -negligible) {
        throw InputError(fmt::format("arc {}", to_int(arc)), "the flow is negative or not finite");
      }
      if (flows[arc] <= negligible || graph.tail(arc) == graph.head(arc)) continue;
      surplus_[graph.tail(arc)] += flows[arc];
      surplus_[graph.head(arc)] -= flows[arc];
    }
  }

  FlowDecomposition<T> run() && {
    for (const Node node : graph_.nodes()) walk_from(node, true);
    for (const Node node : graph_.nodes()) walk_from(node, false);
    return std::move(pieces_);
  }

 private:
  __extension__ using Sum = std::conditional_t<std::same_as<T, double>, double, __int128>;
  static constexpr std::int32_t kOffWalk = -1;

  void walk_from(Node start, bool seeks_paths) {
    place_[start] = 0;
    while (!seeks_paths || surplus_[start] > negligible_) {
      const Node at = walk_.empty() ? start : graph_.head(walk_.back());
      if (seeks_paths && surplus_[at] < -negligible_) {
        take_path(start, at);
      } else if (const Arc arc = next_arc(at); arc != kNo<Arc>) {
        advance(arc);
      } else if (walk_.empty()) {
        break;
      } else {
        left_[walk_.back()] = 0;  // Only rounding errors and dropped amounts lead to a dead end.
        cut_walk(count_of(walk_) - 1);
      }
    }
    cut_walk(0);
    place_[start] = kOffWalk;
  }

  Arc next_arc(Node node) {
    const std::span<const Arc> arcs = graph_.out_arcs(node);
    std::int32_t& emptied = emptied_[node];
    while (emptied < count_of(arcs) && left_[arcs[emptied]] <= negligible_) ++emptied;
    return emptied < count_of(arcs) ? arcs[emptied] : kNo<Arc>;
  }

  void advance(Arc arc) {
    const std::int32_t first = place_[graph_.head(arc)];
    if (first == kOffWalk) {
      walk_.push_back(arc);
      place_[graph_.head(arc)] = count_of(walk_);
      return;
    }
    std::vector<Arc> cycle(walk_.begin() + first, walk_.end());
    cycle.push_back(arc);
    pieces_.cycles.push_back(take(std::move(cycle), left_[arc]));
    cut_walk(first);
  }

  void take_path(Node start, Node end) {
    pieces_.paths.push_back(take(walk_, std::min(surplus_[start], -surplus_[end])));
    surplus_[start] -= pieces_.paths.back().amount;
    surplus_[end] += pieces_.paths.back().amount;
    cut_walk(0);
  }

  FlowPiece<T> take(std::vector<Arc> arcs, Sum most) {
    for (const Arc arc : arcs) most = std::min<Sum>(most, left_[arc]);
    const auto amount = static_cast<T>(most);
    for (const Arc arc : arcs) left_[arc] -= amount;
    return {amount, std::move(arcs)};
  }

  void cut_walk(std::int32_t size) {
    for (; count_of(walk_) > size; walk_.pop_back()) place_[graph_.head(walk_.back())] = kOffWalk;
  }

  const Digraph& graph_;
  Array<Arc, T> left_;
  T negligible_;
  Array<Node, Sum> surplus_;           ///< outflow - inflow of what is left
  Array<Node, std::int32_t> emptied_;  ///< how many of the node's first arcs have no flow left
  Array<Node, std::int32_t> place_;    ///< how many arcs of the walk come before the node
  std::vector<Arc> walk_;
  FlowDecomposition<T> pieces_;
};

}  // namespace

template <class T>
FlowDecomposition<T> decompose_flow(const Digraph& graph, const Array<Arc, T>& flows,
                                    std::type_identity_t<T> negligible) {
  require_one_per_arc(graph, "flows", flows.size());
  if (!(negligible >= 0)) throw InputError("negligible", "must not be negative");
  return Decomposer<T>(graph, flows, negligible).run();
}

template FlowDecomposition<double> decompose_flow(const Digraph&, const Array<Arc, double>&, double);
template FlowDecomposition<std::int64_t> decompose_flow(const Digraph&, const Array<Arc, std::int64_t>&, std::int64_t);

}  // namespace weir
