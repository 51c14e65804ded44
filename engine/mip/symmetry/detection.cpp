// Individualisation and refinement (McKay, 1981). Columns are coloured by all that an automorphism must preserve.
// Individualising one column of a colour, and refining again, leads down a chain of stabilisers. On the way back up,
// each other column of that colour takes its place, and the two colourings are matched.
//
// Colours are hashes. A collision can cost a symmetry, but cannot make a false one.

#include "engine/mip/symmetry/detection.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <boost/pending/disjoint_sets.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/global/symmetry_group.hpp"
#include "engine/mip/model/working_problem.hpp"
#include "engine/mip/symmetry/automorphism_check.hpp"
#include "engine/mip/symmetry/colour_refinement.hpp"
#include "engine/mip/symmetry/hashing.hpp"

namespace weir {
namespace {

/// Bounds the colourings that are held at once, on the chain and in a match.
constexpr std::int64_t kMaxStoredColours = 4'000'000;
constexpr std::int32_t kMaxChainLength = 500;
constexpr std::int64_t kWorkPerSortedColumn = 15;

/// Finds permutations of the columns that map the problem onto itself and move some integer column. Columns of
/// different `kinds` are never exchanged. Each permutation is verified exactly. Unless the search has used up `work`,
/// they usually generate the whole group.
class AutomorphismSearch {
 public:
  AutomorphismSearch(const WorkingProblem& problem, std::span<const std::int32_t> kinds, std::int64_t work,
                     Budget& budget)
      : problem_(problem),
        budget_(budget),
        descent_limit_(budget.work() + work / 3),
        refinement_(problem, budget.work() + work, budget),
        check_(problem, kinds, budget),
        orbits_(problem.column_count()),
        longest_chain_(std::min<std::int64_t>(kMaxChainLength, kMaxStoredColours / (problem.column_count() + 1) + 2)) {}

  std::vector<Permutation> run() {
    Colouring colours;
    for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
      const auto [cost, lower, upper, integer, kind] = check_.traits(column);
      const std::uint64_t type = 2 * static_cast<std::uint64_t>(kind) + (integer ? 1 : 0);
      colours.push_back(
          hash_pair(hash_pair(hash_number(cost), hash_number(lower)), hash_pair(hash_number(upper), type)));
    }
    descend(refinement_.refined(std::move(colours)), 0);
    return std::move(found_);
  }

 private:
  /// A column that shares its colour, or -1. Those come first whose colour in `other` differs, and then integer ones.
  std::int32_t column_to_individualise(const Colouring& colours, const Colouring& other) {
    std::vector<std::pair<std::uint64_t, std::int32_t>> sorted;
    for (std::int32_t column = 0; column < count_of(colours); ++column) sorted.emplace_back(colours[column], column);
    std::ranges::sort(sorted);
    budget_.charge(kWorkPerSortedColumn * std::ssize(sorted));
    const auto rank = [&](std::int32_t j) {
      return std::tuple(colours[j] == other[j], !problem_.is_integer(Col{j}), j);
    };
    std::int32_t best = -1;
    for (std::size_t k = 1; k < sorted.size(); ++k) {
      if (sorted[k - 1].first != sorted[k].first) continue;
      for (const std::int32_t column : {sorted[k - 1].second, sorted[k].second}) {
        if (best < 0 || rank(column) < rank(best)) best = column;
      }
    }
    return best;
  }

  /// Adds generators of the automorphisms that keep these colours.
  void descend(const Colouring& colours, std::int32_t depth) {
    const std::int32_t column = column_to_individualise(colours, colours);
    if (column < 0 || !problem_.is_integer(Col{column}) || refinement_.is_spent()) return;
    const Colouring finer = refinement_.individualised(colours, column);
    if (depth < longest_chain_ && budget_.work() < descent_limit_) descend(finer, depth + 1);
    std::vector<std::int32_t> unreachable;
    for (std::int32_t other = column + 1; other < count_of(colours) && !refinement_.is_spent(); ++other) {
      if (colours[other] != colours[column]) continue;
      const auto shares_orbit = [&](std::int32_t known) { return orbits_.find_set(known) == orbits_.find_set(other); };
      if (shares_orbit(column) || std::ranges::any_of(unreachable, shares_orbit)) continue;
      if (!match(finer, refinement_.individualised(colours, other), 0)) unreachable.push_back(other);
    }
  }

  /// Looks for an automorphism that takes each column to one whose colour in `to` is its own in `from`.
  bool match(const Colouring& from, const Colouring& to, std::int32_t depth) {
    // The two must have each colour equally often.
    if (std::reduce(from.begin(), from.end()) != std::reduce(to.begin(), to.end())) return false;
    if (Permutation images = guess(from, to); check_.accepts(images)) {
      for (std::int32_t column = 0; column < count_of(images); ++column) orbits_.union_set(column, images[column]);
      found_.push_back(std::move(images));
      return true;
    }
    const std::int32_t column = column_to_individualise(from, to);
    if (column < 0 || depth >= longest_chain_) return false;
    const Colouring finer = refinement_.individualised(from, column);
    for (std::int32_t other = 0; other < count_of(to) && !refinement_.is_spent(); ++other) {
      if (to[other] == from[column] && match(finer, refinement_.individualised(to, other), depth + 1)) return true;
    }
    return false;
  }

  /// Leaves in place the columns that keep their colour, and pairs the others of each colour in the order of their
  /// indices. Models list their copies of a part alike, so this is usually right long before all colours differ.
  Permutation guess(const Colouring& from, const Colouring& to) {
    Permutation images(from.size());
    std::iota(images.begin(), images.end(), 0);
    std::vector<std::pair<std::uint64_t, std::int32_t>> sources;
    std::vector<std::pair<std::uint64_t, std::int32_t>> targets;
    for (const std::int32_t column : images) {
      if (from[column] == to[column]) continue;
      sources.emplace_back(from[column], column);
      targets.emplace_back(to[column], column);
    }
    std::ranges::sort(sources);
    std::ranges::sort(targets);
    budget_.charge(count_of(images) + 2 * kWorkPerSortedColumn * std::ssize(sources));
    for (std::size_t k = 0; k < sources.size(); ++k) images[sources[k].second] = targets[k].second;
    return images;
  }

  const WorkingProblem& problem_;
  Budget& budget_;
  std::int64_t descent_limit_;  ///< most of the work is kept for the way back up
  ColourRefinement refinement_;
  AutomorphismCheck check_;
  boost::disjoint_sets_with_storage<> orbits_;
  std::int64_t longest_chain_;
  std::vector<Permutation> found_;
};

}  // namespace

SymmetryGroup detect_symmetry(NodeContext& node) {
  constexpr std::int64_t kRunWorkPerDetectionWork = 4;
  const MipTask& task = node.task();
  if (!task.settings.symmetry || task.nesting > 0 || task.extensions.branching_rule) return {};
  const ScopedTimer timer(node.budget(), "symmetry");
  const WorkingProblem& problem = node.problem();
  std::vector<std::int32_t> kinds;  // 0 for continuous, 1 for integral, and one of its own for each locked column
  for (const Col column : problem.columns()) {
    const bool locked = task.access_of(problem.original[column]) == ColumnAccess::kLocked;
    kinds.push_back(locked ? 2 + to_int(column) : node.reformulation().integrality()[to_int(column)]);
  }
  const TreeParameters& parameters = task.settings.tree;
  const std::int64_t work = parameters.symmetry_work + node.work_with_root() / kRunWorkPerDetectionWork;
  return {problem, AutomorphismSearch(problem, kinds, work, node.budget()).run(), parameters.symmetry_elements,
          node.budget()};
}

}  // namespace weir
