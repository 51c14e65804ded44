#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include <weir/graph.hpp>

namespace weir {

// Rounding makes a flow whole by pushing it round cycles of fractional arcs. Each flow goes to the whole number just
// below or above it, so whole bounds keep holding. So does each node's outflow - inflow, so whole supplies are kept.
// A value within `tolerance` of a whole number counts as that number. The time is O(nodes * fractional arcs) at worst.
// All three functions throw `InputError` for an array of the wrong size, a flow beyond 2^53 in size, or a tolerance
// that hides half a unit in all.

/// The default `tolerance`, which covers the errors in the answer of an LP.
inline constexpr double kWholeFlowTolerance = 1e-6;

/// The result costs no more than `flows`, but for what the tolerance hides.
Array<Arc, std::int64_t> round_flow_by_cost(const Digraph& graph, const Array<Arc, double>& flows,
                                            const Array<Arc, double>& costs, double tolerance = kWholeFlowTolerance);

/// The expected value of each rounded flow is the given flow (Gandhi, Khuller, Parthasarathy and Srinivasan, 2006).
Array<Arc, std::int64_t> round_flow_at_random(const Digraph& graph, const Array<Arc, double>& flows, std::uint64_t seed,
                                              double tolerance = kWholeFlowTolerance);

/// An arc of a cycle. A push of x round the cycle adds `sign * x` to its flow.
struct CycleArc {
  Arc arc{};
  std::int32_t sign = 1;
};

/// Two pushes, each of which makes an arc or a supply whole: by `forward` > 0, or by `backward` < 0.
struct RoundingChoice {
  std::span<const CycleArc> cycle;  ///< or a path between two nodes with fractional supplies
  double forward = 0;
  double backward = 0;
};

/// `goes_forward` makes each choice, which lasts for the call: true takes the forward push.
Array<Arc, std::int64_t> round_flow(const Digraph& graph, const Array<Arc, double>& flows,
                                    const std::function<bool(const RoundingChoice&)>& goes_forward,
                                    double tolerance = kWholeFlowTolerance);

}  // namespace weir
