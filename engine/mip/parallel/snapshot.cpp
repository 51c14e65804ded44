#include "engine/mip/parallel/snapshot.hpp"

#include <algorithm>
#include <unordered_map>

namespace weir {
namespace {

bool is_well_formed(const Forest& forest, std::int32_t column_count) {
  const auto is_floor = [&](const Floor& floor) {
    return IndexRange<Signed>(2 * column_count).contains(floor.variable);
  };
  for (std::int32_t at = 0; at < count_of(forest.ancestors); ++at) {
    const Forest::Ancestor& ancestor = forest.ancestors[at];
    if (ancestor.parent >= at || !std::ranges::all_of(ancestor.floors, is_floor)) return false;
  }
  return std::ranges::all_of(forest.leaves, [&](const Forest::Leaf& leaf) {
    return leaf.parent < count_of(forest.ancestors) && (leaf.branch.variable == kNo<Signed> || is_floor(leaf.branch));
  });
}

}  // namespace

double Forest::bound() const {
  double least = kInfinity;
  for (const Leaf& leaf : leaves) least = std::min(least, leaf.rank.bound);
  return least;
}

Forest forest_of(std::span<const Search<TreeNode>::Node> nodes) {
  Forest forest;
  std::unordered_map<const Fork*, std::int32_t> numbers{{nullptr, -1}};
  std::vector<const Fork*> unlisted;
  for (const Search<TreeNode>::Node& node : nodes) {
    const TreeNode& data = node.data;
    for (const Fork* fork = data.fork.get(); !numbers.contains(fork); fork = fork->parent().get())
      unlisted.push_back(fork);
    for (; !unlisted.empty(); unlisted.pop_back()) {
      const Fork* fork = unlisted.back();
      numbers[fork] = count_of(forest.ancestors);
      forest.ancestors.push_back({numbers[fork->parent().get()], {fork->floors().begin(), fork->floors().end()}});
    }
    forest.leaves.push_back({numbers[data.fork.get()], data.branch, data.distance, data.parent_objective, node});
  }
  return forest;
}

void plant(const Forest& forest, DividedSearch<TreeNode>& search) {
  std::vector<std::shared_ptr<Fork>> forks;
  const auto fork_at = [&](std::int32_t number) { return number < 0 ? nullptr : forks[number]; };
  for (const Forest::Ancestor& ancestor : forest.ancestors) {
    forks.push_back(std::make_shared<Fork>(fork_at(ancestor.parent), ancestor.floors, search));
  }
  for (const Forest::Leaf& leaf : forest.leaves) {
    search.take({leaf.rank,
                 {.fork = fork_at(leaf.parent),
                  .branch = leaf.branch,
                  .distance = leaf.distance,
                  .parent_objective = leaf.parent_objective}});
  }
}

Snapshot snapshot_of(const MipResult& result, Sense sense) {
  Snapshot snapshot{.nodes = static_cast<std::int64_t>(result.statistics["nodes"])};
  for (const MipSolution& solution : result.pool) snapshot.solutions.push_back(solution.values.vector());
  if (result.bound) snapshot.bound = static_cast<double>(sense) * *result.bound;
  if (result.status == Status::kInfeasible) snapshot.bound = kInfinity;
  return snapshot;
}

bool is_well_formed(const Snapshot::Tree& tree, std::int32_t column_count) {
  const RootLegacy& root = tree.root;
  const auto is_cut = [&](const Inequality& cut) {
    const auto is_column = [&](std::int32_t column) { return column >= 0 && column < column_count; };
    return cut.columns.size() == cut.coefficients.size() && std::ranges::all_of(cut.columns, is_column);
  };
  return root.bounds.fits(column_count) && root.basis.columns.size() == column_count &&
         count_of(root.gains) == 2 * column_count + 1 && std::ranges::all_of(root.cuts, is_cut) &&
         std::ranges::all_of(tree.open, [&](const Forest& forest) { return is_well_formed(forest, column_count); });
}

}  // namespace weir
