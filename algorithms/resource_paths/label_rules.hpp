#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "algorithms/resource_paths/label_set.hpp"

namespace weir {

/// One run of labelling. It seeks the paths that cost less than `threshold`, with their penalties.
struct LabelTask {
  const LabelGraph& graph;
  const Array<Arc, double>& costs;
  const VisitPenalties& penalties;
  double threshold = kInfinity;
  /// Optional: lower bounds on the cost from the source to each node, and from each node to the sink.
  std::span<const double> cost_from_source{};
  std::span<const double> cost_to_sink{};
  /// A run that needs more labels in one direction gives up.
  std::int32_t max_labels = std::numeric_limits<std::int32_t>::max();
  std::int32_t threads = 1;
  /// Set this if only elementary paths matter. A run may then forbid more cycles than the graph does.
  bool may_forbid_cycles = false;
};

/// Beyond this, a bit for each node makes labels too long for a heuristic.
inline constexpr std::int32_t kMaxElementaryNodes = 4096;

/// How thoroughly a run looks. The default is exact for ng-paths, under the resources that the graph enforces.
struct LabelEffort {
  std::int32_t labels_per_bucket = 0;  ///< keeps only this many of the cheapest; 0 for all
  std::int32_t arcs_per_node = 0;      ///< extends over only this many of the most promising; 0 for all
  bool elementary = false;             ///< labels remember every node

  bool is_exact() const { return labels_per_bucket == 0 && arcs_per_node == 0 && !elementary; }
};

/// What the two directions of a run share: the layout of a label, and the cutting of the main resource into *levels* of
/// equal width. The labels of one node and level make a *bucket*.
class LabelRules {
 public:
  /// Each node gets a bit of memory if `remembers_all`, and otherwise only if it is another's neighbour.
  LabelRules(const LabelTask& task, const LabelEffort& effort, bool remembers_all);

  /// The bits that a label keeps when it enters the node.
  const BitWord* neighbours(Node node) const { return neighbours_.data() + offset(node); }
  /// Folds the bits of some neighbours into 32, each into one of its own.
  std::int32_t signature(Node node, const BitWord* memory) const {
    const BitWord* chosen = signature_masks_.data() + offset(node);
    BitWord bits = 0;
    for (std::int32_t word = 0; word < shape.memory_words; ++word) bits |= memory[word] & chosen[word];
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(bits | bits >> 32));
  }

  const LabelTask& task;
  LabelEffort effort;
  std::vector<std::int32_t> resources;  ///< those that labels carry; the enforced ones come first
  std::int32_t compared_resources = 0;  ///< the first so many count in dominance
  LabelShape shape;
  Array<Node, std::int32_t> bit;  ///< -1 for none
  std::int32_t origin = 0;        ///< the amount q lies in the level (q - origin) >> shift
  std::int32_t shift = 0;
  std::int32_t levels = 1;

 private:
  std::size_t offset(Node node) const { return static_cast<std::size_t>(node) * shape.memory_words; }
  void assign_bits(bool remembers_all);
  void choose_levels();

  std::vector<BitWord> neighbours_;
  std::vector<BitWord> signature_masks_;
};

}  // namespace weir
