#include <algorithm>
#include <limits>
#include <utility>

#include <weir/error.hpp>
#include <weir/time_expansion.hpp>

#include "core/text/format.hpp"

namespace weir {
namespace {

void check_size(const Digraph& graph, std::int32_t horizon) {
  if (horizon < 0) throw InputError("horizon", fmt::format("{} is negative", horizon));
  // Sweeps keep one step beyond the horizon, and a step plus a transit time must fit as well.
  const std::int64_t per_step = std::max({graph.node_count(), graph.arc_count(), 2});
  if (per_step * (std::int64_t{horizon} + 2) > std::numeric_limits<std::int32_t>::max()) {
    throw InputError("horizon", fmt::format("{} steps of {} nodes and {} arcs give more than 2^31 - 1 copies", horizon,
                                            graph.node_count(), graph.arc_count()));
  }
}

}  // namespace

TimeExpansion::TimeExpansion(const Digraph& graph, std::int32_t horizon, StepTable<Arc, std::int32_t> transit)
    : graph_(&graph), horizon_(horizon), transit_(std::move(transit)), first_instant_{0} {
  check_size(graph, horizon);
  if (!transit_.covers(graph.arc_count(), horizon)) throw InputError("transit", "needs a value for each arc and step");
  const std::int32_t last_stored = transit_.is_steady() ? 0 : horizon;
  for (std::int32_t step = 0; step <= last_stored; ++step) {
    for (const Arc arc : graph.arcs()) {
      std::int32_t& time = transit_(arc, step);
      if (time < 0) throw InputError(fmt::format("arc {}, step {}", to_int(arc), step), "the transit time is negative");
      if (time == 0) instant_arcs_.push_back(arc);
      time = std::min(time, horizon + 1);
    }
    first_instant_.push_back(count_of(instant_arcs_));
  }
}

std::span<const Arc> TimeExpansion::instant_arcs(std::int32_t step) const {
  const std::int32_t stored = transit_.is_steady() ? 0 : step;
  return {instant_arcs_.data() + first_instant_[stored], instant_arcs_.data() + first_instant_[stored + 1]};
}

}  // namespace weir
