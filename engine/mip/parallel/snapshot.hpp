#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/mip/branching/pseudocosts.hpp"
#include "engine/mip/inequality.hpp"
#include "engine/mip/reformulation.hpp"
#include "engine/mip/tree/tree_node.hpp"

namespace weir {

// A search as plain data, for another thread, another rank or a later run. The `transfer` functions at the end give the
// layout of checkpoint files: a change to them needs a new version there.

/// Open nodes as their bound changes, with the ancestors that they share listed once.
struct Forest {
  struct Ancestor {
    std::int32_t parent = -1;  ///< an earlier one, if it has one
    std::vector<Floor> floors;
  };
  struct Leaf {
    std::int32_t parent = -1;
    Floor branch{kNo<Signed>, 0};
    double distance = 0;
    double parent_objective = 0;
    NodeRank rank;
  };

  std::vector<Ancestor> ancestors;
  std::vector<Leaf> leaves;

  double bound() const;
};

Forest forest_of(std::span<const Search<TreeNode>::Node> nodes);
/// Opens the nodes in a search.
void plant(const Forest& forest, DividedSearch<TreeNode>& search);

/// Nodes for another worker, with the bases of their parents and the cuts that those need.
struct Parcel {
  struct WarmStart {
    std::vector<std::uint8_t> statuses;  ///< as in a `PackedBasis`; none if the node has none
    std::vector<std::int32_t> cuts;
  };

  Forest forest;
  std::vector<WarmStart> starts;  ///< one for each leaf
  std::vector<Inequality> cuts;

  std::int32_t size() const { return count_of(starts); }
};

Parcel parcel_of(std::span<const Search<TreeNode>::Node> nodes);
void plant(const Parcel& parcel, DividedSearch<TreeNode>& search);

/// What a worker has learned lately that holds in the whole tree.
struct Lessons {
  std::vector<Pseudocosts::Sample> samples;
  std::vector<Floor> root_floors;

  bool empty() const { return samples.empty() && root_floors.empty(); }
  void append(const Lessons& more);
};

/// What a worker has learned that holds in the whole tree, and lets another start without solving the root.
struct RootLegacy {
  ColumnBounds bounds;
  std::vector<Inequality> cuts;
  Basis basis;  ///< with a row for each cut
  std::vector<Pseudocosts::Mean> means;
  double first_bound = -kInfinity;
  std::int64_t work = 0;   ///< up to the end of the root
  std::int64_t nodes = 0;  ///< that the worker has seen
};

/// What the pruning of a tree rests on.
struct Premises {
  double incumbent = kInfinity;
  double gap = 0;
  double absolute_gap = 0;
  bool has_branching_rule = false;  ///< a user's, whose children rule out the use of symmetry
};

struct Snapshot {
  /// In the columns of one working problem, which presolving again must reproduce.
  struct Tree {
    Premises premises;
    std::vector<Tightening> restarts;
    std::uint64_t working_hash = 0;
    RootLegacy root;
    std::vector<Forest> open;
    double closed_bound = kInfinity;  ///< of what was dropped within the gap, or given up
  };

  std::vector<std::vector<double>> solutions;  ///< in original columns
  double bound = -kInfinity;                   ///< on the minimised objective
  std::int64_t nodes = 0;
  std::optional<Tree> tree;  ///< absent until the root is done
};

/// All but the tree, from a run that has ended.
Snapshot snapshot_of(const MipResult& result, Sense sense);

/// Whether all its indices and lengths suit a working problem with so many columns.
bool is_well_formed(const Snapshot::Tree& tree, std::int32_t column_count);
/// Whether it is at one with itself, and its numbers are such as a search can have.
bool is_well_formed(const Snapshot& snapshot);

void transfer(auto& bytes, Floor& floor) { bytes(floor.variable, floor.value); }
void transfer(auto& bytes, Inequality& row) { bytes(row.columns, row.coefficients, row.limit); }
void transfer(auto& bytes, ColumnBounds& bounds) { bytes(bounds.lower, bounds.upper); }
void transfer(auto& bytes, Tightening& tightening) { bytes(tightening.bounds, tightening.free_rows); }
void transfer(auto& bytes, Premises& premises) {
  bytes(premises.incumbent, premises.gap, premises.absolute_gap, premises.has_branching_rule);
}
void transfer(auto& bytes, Pseudocosts::Mean& mean) { bytes(mean.value, mean.count); }
void transfer(auto& bytes, Forest::Ancestor& ancestor) { bytes(ancestor.parent, ancestor.floors); }
void transfer(auto& bytes, Forest::Leaf& leaf) {
  bytes(leaf.parent, leaf.branch, leaf.distance, leaf.parent_objective, leaf.rank.bound, leaf.rank.estimate,
        leaf.rank.depth);
}
void transfer(auto& bytes, Forest& forest) { bytes(forest.ancestors, forest.leaves); }
void transfer(auto& bytes, RootLegacy& root) {
  bytes(root.bounds, root.cuts, root.basis.columns, root.basis.rows, root.means, root.first_bound, root.work,
        root.nodes);
}
void transfer(auto& bytes, Snapshot::Tree& tree) {
  bytes(tree.premises, tree.restarts, tree.working_hash, tree.root, tree.open, tree.closed_bound);
}
void transfer(auto& bytes, Snapshot& snapshot) {
  bytes(snapshot.solutions, snapshot.bound, snapshot.nodes, snapshot.tree);
}

}  // namespace weir
