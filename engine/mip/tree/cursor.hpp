#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/mip/propagation/reduced_costs.hpp"
#include "engine/mip/tree/node_state.hpp"

namespace weir {

/// Moves a worker's domain about the tree, undoing and redoing only what lies below the common ancestor. It also keeps
/// the floors that the node in hand adds, for its descendants.
class Cursor {
 public:
  explicit Cursor(NodeState& state) : state_(state), root_costs_(state.problem().column_count()) {}

  /// Takes the bounds of a fork, or of the root if it is null. Returns false if they hold no wanted point.
  bool move_to(const std::shared_ptr<Fork>& fork);
  /// Adds floors to the node in hand and propagates them. At the root they become the bounds of the whole tree.
  bool tighten(std::span<const Floor> floors);
  /// Applies reduced-cost fixing for the LP just solved.
  bool tighten_by_reduced_costs();
  /// The column of the first floor of each node down to the one in hand: the one branched on, if there is just one.
  std::span<const std::int32_t> branched_columns();
  /// Ends the node in hand, and returns the fork from which its children hang.
  std::shared_ptr<Fork> fork();

 private:
  struct Link {
    std::shared_ptr<Fork> fork;
    std::int32_t trail_size;  ///< after its floors were propagated
  };

  bool settle_root();
  bool apply(std::span<const Floor> floors);

  NodeState& state_;
  RootReducedCosts root_costs_;
  double root_cutoff_ = kInfinity;  ///< with which the root's reduced costs were last applied
  std::vector<Link> path_;          ///< by depth
  std::vector<Floor> own_floors_;
  std::vector<Floor> found_;
  std::vector<std::int32_t> branched_;
  std::vector<const std::shared_ptr<Fork>*> descent_;
};

}  // namespace weir
