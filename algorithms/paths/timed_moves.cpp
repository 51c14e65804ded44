#include "algorithms/paths/timed_moves.hpp"

#include <algorithm>

#include <weir/error.hpp>

#include "algorithms/graph/require.hpp"
#include "core/text/format.hpp"

namespace weir {

std::vector<TimedArc> trace_moves(const TimeExpansion& network, const Array<Node, std::int32_t>& moves, TimedNode end,
                                  bool forward) {
  const std::int32_t arc_count = network.graph().arc_count();
  std::vector<TimedArc> arcs;
  for (std::int32_t move = 0; (move = moves[network.number(end)]) != kNoMove;) {
    if (move == kWaitMove) {
      end.step += forward ? -1 : 1;
    } else {
      arcs.push_back({Arc{move % arc_count}, move / arc_count});
      end = forward ? network.tail(arcs.back()) : network.head(arcs.back());
    }
  }
  if (forward) std::reverse(arcs.begin(), arcs.end());
  return arcs;
}

void check_timed_query(const TimeExpansion& network, Node node, StepWindow window, const TimedCosts& costs) {
  const Digraph& graph = network.graph();
  require_node(graph, node);
  if (window.first < 0 || window.first > window.last || window.last > network.horizon()) {
    throw InputError("window", fmt::format("the steps {} to {} are not a part of 0 to {}", window.first, window.last,
                                           network.horizon()));
  }
  const auto fits = [&](const auto* table, std::int32_t count) {
    return table == nullptr || table->covers(count, window.last);
  };
  if (!fits(&costs.arc, graph.arc_count()) || !fits(costs.arc_price, graph.arc_count())) {
    throw InputError("costs", "need a value for each arc and step");
  }
  if (!fits(&costs.wait, graph.node_count()) || !fits(costs.wait_price, graph.node_count())) {
    throw InputError("costs", "need a value for each node and step");
  }
}

void refuse_cost(const char* kind, std::int32_t index, std::int32_t step) {
  throw InputError(fmt::format("{} {}, step {}", kind, index, step), "the cost must be a number that is not negative");
}

}  // namespace weir
