#pragma once

#include <cstdint>

#include <weir/dynamic_paths.hpp>

namespace weir {

// The move that joins a copy of a node to its path, in 32 bits: the number of a timed arc, or one of these.
inline constexpr std::int32_t kNoMove = -1;
inline constexpr std::int32_t kWaitMove = -2;

inline std::int32_t arc_move(const Digraph& graph, TimedArc copy) {
  return copy.step * graph.arc_count() + to_int(copy.arc);
}

/// The arcs of the path that `moves` record between `end` and a root, in the order of travel.
/// The moves lead back to a source if `forward`, and else on to a sink.
std::vector<TimedArc> trace_moves(const TimeExpansion& network, const Array<Node, std::int32_t>& moves, TimedNode end,
                                  bool forward);

/// Throws `InputError` unless the node, the window and the tables fit the network.
void check_timed_query(const TimeExpansion& network, Node node, StepWindow window, const TimedCosts& costs);

[[noreturn]] void refuse_cost(const char* kind, std::int32_t index, std::int32_t step);

/// Cost plus price. A search might not end on a negative sum, so that throws `InputError`.
inline double priced_cost(const TimedCosts& costs, TimedArc copy) {
  const double price = costs.arc_price != nullptr ? (*costs.arc_price)(copy.arc, copy.step) : 0;
  const double sum = costs.arc(copy.arc, copy.step) + price;
  if (!(sum >= 0)) refuse_cost("arc", to_int(copy.arc), copy.step);
  return sum;
}

inline double priced_cost(const TimedCosts& costs, TimedNode copy) {
  const double price = costs.wait_price != nullptr ? (*costs.wait_price)(copy.node, copy.step) : 0;
  const double sum = costs.wait(copy.node, copy.step) + price;
  if (!(sum >= 0)) refuse_cost("node", to_int(copy.node), copy.step);
  return sum;
}

}  // namespace weir
