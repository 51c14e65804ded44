#include "engine/mip/parallel/snapshot.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace weir {
namespace {

/// Far deeper than any search goes, and safe to count on from.
constexpr std::int32_t kDeepestNode = 1 << 30;

bool is_finite(double number) { return std::isfinite(number); }
bool is_count(std::int64_t number) { return number >= 0 && number <= kUnlimited / 2; }

bool is_well_formed(const ColumnBounds& bounds) {
  const auto are_bounds = [](double lower, double upper) { return lower < kInfinity && upper > -kInfinity; };
  return std::ranges::equal(bounds.lower, bounds.upper, are_bounds);
}

bool is_well_formed(const Inequality& cut, std::int32_t column_count) {
  std::vector<std::int32_t> columns = cut.columns;
  std::ranges::sort(columns);
  if (!columns.empty() && (columns.front() < 0 || columns.back() >= column_count)) return false;
  return columns.size() == cut.coefficients.size() && std::ranges::adjacent_find(columns) == columns.end() &&
         std::ranges::all_of(cut.coefficients, is_finite) && is_finite(cut.limit);
}

bool is_well_formed(const RootLegacy& root, std::int32_t column_count) {
  const auto is_cut = [&](const Inequality& cut) { return is_well_formed(cut, column_count); };
  const auto is_status = [](BasisStatus status) { return status <= BasisStatus::kZero; };
  const auto is_mean = [](const Pseudocosts::Mean& mean) { return mean.count >= 0 && is_finite(mean.value); };
  return root.bounds.fits(column_count) && is_well_formed(root.bounds) && std::ranges::all_of(root.cuts, is_cut) &&
         root.basis.columns.size() == column_count && std::ranges::all_of(root.basis.columns, is_status) &&
         std::ranges::all_of(root.basis.rows, is_status) &&
         std::ssize(root.means) == Pseudocosts::mean_count(column_count) && std::ranges::all_of(root.means, is_mean) &&
         is_count(root.work) && is_count(root.nodes);
}

bool is_well_formed(const Forest& forest, std::int32_t column_count) {
  const auto is_floor = [&](const Floor& floor) {
    return IndexRange<Signed>(2 * column_count).contains(floor.variable) && is_finite(floor.value);
  };
  for (std::int32_t at = 0; at < count_of(forest.ancestors); ++at) {
    const Forest::Ancestor& ancestor = forest.ancestors[at];
    if (ancestor.parent >= at || !std::ranges::all_of(ancestor.floors, is_floor)) return false;
  }
  return std::ranges::all_of(forest.leaves, [&](const Forest::Leaf& leaf) {
    const NodeRank& rank = leaf.rank;
    return leaf.parent < count_of(forest.ancestors) && (leaf.branch.variable == kNo<Signed> || is_floor(leaf.branch)) &&
           is_finite(leaf.distance) && !std::isnan(leaf.parent_objective) && !std::isnan(rank.bound) &&
           !std::isnan(rank.estimate) && rank.depth >= 0 && rank.depth <= kDeepestNode;
  });
}

std::vector<Search<TreeNode>::Node> nodes_of(const Forest& forest, SearchFrame& search) {
  std::vector<std::shared_ptr<Fork>> forks;
  const auto fork_at = [&](std::int32_t number) { return number < 0 ? nullptr : forks[number]; };
  for (const Forest::Ancestor& ancestor : forest.ancestors) {
    forks.push_back(std::make_shared<Fork>(fork_at(ancestor.parent), ancestor.floors, search));
  }
  std::vector<Search<TreeNode>::Node> nodes;
  for (const Forest::Leaf& leaf : forest.leaves) {
    nodes.push_back({leaf.rank,
                     {.fork = fork_at(leaf.parent),
                      .branch = leaf.branch,
                      .distance = leaf.distance,
                      .parent_objective = leaf.parent_objective}});
  }
  return nodes;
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
  for (Search<TreeNode>::Node& node : nodes_of(forest, search)) search.take(std::move(node));
}

Parcel parcel_of(std::span<const Search<TreeNode>::Node> nodes) {
  Parcel parcel{.forest = forest_of(nodes)};
  std::unordered_map<const Cut*, std::int32_t> numbers;
  for (const Search<TreeNode>::Node& node : nodes) {
    Parcel::WarmStart& start = parcel.starts.emplace_back();
    if (!node.data.basis) continue;
    start.statuses = node.data.basis->statuses;
    for (const std::shared_ptr<Cut>& cut : node.data.basis->bound_cuts) {
      if (cut->retired) continue;
      const auto [entry, is_new] = numbers.try_emplace(cut.get(), count_of(parcel.cuts));
      if (is_new) parcel.cuts.push_back(*cut);
      start.cuts.push_back(entry->second);
    }
  }
  return parcel;
}

void plant(const Parcel& parcel, DividedSearch<TreeNode>& search) {
  std::vector<std::shared_ptr<Cut>> cuts;
  for (const Inequality& cut : parcel.cuts) cuts.push_back(std::make_shared<Cut>(Cut{cut}));
  std::vector<Search<TreeNode>::Node> nodes = nodes_of(parcel.forest, search);
  for (std::int32_t at = 0; at < parcel.size(); ++at) {
    const Parcel::WarmStart& start = parcel.starts[at];
    PackedBasis basis{.statuses = start.statuses, .is_foreign = true};
    for (const std::int32_t number : start.cuts) basis.bound_cuts.push_back(cuts[number]);
    if (!basis.statuses.empty()) nodes[at].data.basis = std::make_shared<const PackedBasis>(std::move(basis));
    search.take(std::move(nodes[at]));
  }
}

void Lessons::append(const Lessons& more) {
  samples.insert(samples.end(), more.samples.begin(), more.samples.end());
  root_floors.insert(root_floors.end(), more.root_floors.begin(), more.root_floors.end());
}

Snapshot snapshot_of(const MipResult& result, Sense sense) {
  Snapshot snapshot{.nodes = static_cast<std::int64_t>(result.statistics["nodes"])};
  for (const MipSolution& solution : result.pool) snapshot.solutions.push_back(solution.values.vector());
  if (result.bound) snapshot.bound = static_cast<double>(sense) * *result.bound;
  if (result.status == Status::kInfeasible) snapshot.bound = kInfinity;
  return snapshot;
}

bool is_well_formed(const Snapshot::Tree& tree, std::int32_t column_count) {
  return is_well_formed(tree.root, column_count) && !std::isnan(tree.closed_bound) &&
         std::ranges::all_of(tree.open, [&](const Forest& forest) { return is_well_formed(forest, column_count); });
}

bool is_well_formed(const Snapshot& snapshot) {
  if (std::isnan(snapshot.bound) || !is_count(snapshot.nodes)) return false;
  if (!snapshot.tree) return true;
  return std::ranges::all_of(snapshot.tree->restarts,
                             [](const Tightening& restart) { return is_well_formed(restart.bounds); }) &&
         is_well_formed(*snapshot.tree, count_of(snapshot.tree->root.bounds.lower));
}

}  // namespace weir
