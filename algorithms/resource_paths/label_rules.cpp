#include "algorithms/resource_paths/label_rules.hpp"

#include <algorithm>

#include <weir/error.hpp>

#include "core/text/format.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxLevels = 128;
constexpr std::int32_t kMinLevels = 16;
constexpr std::int32_t kMaxBuckets = 4'000'000;
constexpr std::int64_t kMaxNeighbourBits = 2'500'000'000;

}  // namespace

LabelRules::LabelRules(const LabelTask& given_task, const LabelEffort& given_effort, bool remembers_all)
    : task(given_task), effort(given_effort), resources(task.graph.enforced().begin(), task.graph.enforced().end()) {
  compared_resources = count_of(resources);
  for (std::int32_t resource = 0; resource < task.graph.resource_count() && !effort.is_exact(); ++resource) {
    if (std::ranges::find(resources, resource) == resources.end()) resources.push_back(resource);
  }
  shape.keys = kResourceKeys + count_of(resources);
  assign_bits(remembers_all || effort.elementary);
  shape.words = shape.memory_words + task.penalties.words();
  choose_levels();
}

void LabelRules::assign_bits(bool remembers_all) {
  const LabelGraph& graph = task.graph;
  bit.assign(graph.node_count(), remembers_all ? 0 : -1);
  for (const Node node : graph.nodes()) {
    for (const Node neighbour : graph.neighbours(node)) bit[neighbour] = 0;
  }
  std::int32_t bits = 0;
  for (std::int32_t& number : bit) number = number < 0 ? -1 : bits++;
  shape.memory_words = words_for(bits);
  if (std::int64_t{bits} * graph.node_count() > kMaxNeighbourBits) {
    throw InputError("graph",
                     fmt::format("paths would have to remember {} of its {} nodes; the product may be at most {}", bits,
                                 graph.node_count(), kMaxNeighbourBits));
  }
  neighbours_.assign(offset(Node{graph.node_count()}), effort.elementary ? ~BitWord{0} : 0);
  signature_masks_.assign(neighbours_.size(), 0);
  for (const Node node : graph.nodes()) {
    BitWord taken = 0;
    for (const Node neighbour : graph.neighbours(node)) {
      set_bit(&neighbours_[offset(node)], bit[neighbour]);
      if (!has_bit(&taken, bit[neighbour] % 32)) set_bit(&signature_masks_[offset(node)], bit[neighbour]);
      set_bit(&taken, bit[neighbour] % 32);
    }
  }
}

// A level is best no wider than the least use of an arc: then no label is extended within its own level.
void LabelRules::choose_levels() {
  const LabelGraph& graph = task.graph;
  const Resource& main = graph.resource(0);
  origin = main.windows[graph.source()].lower;
  const std::int32_t range = std::max(0, main.windows[graph.sink()].upper - origin);
  std::int32_t least_use = range / kMinLevels;
  for (const Arc arc : graph.open_arcs()) {
    if (graph.tail(arc) != graph.source() && graph.head(arc) != graph.sink())
      least_use = std::min(least_use, main.uses[arc]);
  }
  const std::int32_t most = std::clamp(kMaxBuckets / graph.node_count(), 2, kMaxLevels);
  while ((range >> shift) >= most || (least_use >> shift) > 1) ++shift;
  levels = (range >> shift) + 1;
}

}  // namespace weir
