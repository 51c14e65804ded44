#include "engine/mip/symmetry/lexicographic.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/scoped_timer.hpp"
#include "engine/mip/run.hpp"

namespace weir {
namespace {

// A node tests each element in a few steps, so this many cost a small part of its LP.
constexpr std::int32_t kMostElements = 1000;
constexpr std::int32_t kMostImages = 1'000'000;
constexpr std::int64_t kClosureWork = 10'000'000;
// The search for generators may use this much work, and a share of what the run has used.
constexpr std::int64_t kSearchWork = 3'000'000;
constexpr std::int64_t kRunWorkPerSearchWork = 4;

/// `second` after `first`.
Permutation product(const Permutation& first, const Permutation& second) {
  Permutation images(first.size());
  std::ranges::transform(first, images.begin(), [&](std::int32_t point) { return second[point]; });
  return images;
}

/// `element` with its points renamed.
Permutation conjugate(const Permutation& element, const Permutation& renaming) {
  Permutation images(element.size());
  for (std::size_t point = 0; point < element.size(); ++point) images[renaming[point]] = renaming[element[point]];
  return images;
}

bool overlap(const Permutation& first, const Permutation& second) {
  for (std::int32_t point = 0; point < count_of(first); ++point) {
    if (first[point] != point && second[point] != point) return true;
  }
  return false;
}

/// The generators, then their conjugates, which move as few points, and then products. The test of a product of two
/// elements that do not overlap follows from theirs.
std::vector<Permutation> elements_of(const std::vector<Permutation>& generators, Budget& budget) {
  const std::int32_t points = count_of(generators.front());
  const std::int32_t most = std::max(count_of(generators), std::min(kMostElements, kMostImages / points));
  const std::int64_t work_limit = budget.work() + kClosureWork;
  std::set<Permutation> known(generators.begin(), generators.end());
  std::vector<Permutation> elements(known.begin(), known.end());
  for (const auto combine : {conjugate, product}) {
    for (std::size_t next = 0; next < elements.size(); ++next) {
      for (const Permutation& generator : generators) {
        if (count_of(elements) >= most || budget.work() > work_limit) return elements;
        budget.charge(2 * points);
        if (!overlap(elements[next], generator)) continue;
        Permutation element = combine(elements[next], generator);
        if (!std::ranges::is_sorted(element) && known.insert(element).second) elements.push_back(std::move(element));
      }
    }
  }
  return elements;
}

}  // namespace

LexicographicReduction::LexicographicReduction(const WorkingProblem& problem, std::span<const Permutation> generators,
                                               Budget& budget)
    : places_(problem.column_count(), -1) {
  std::vector<std::int32_t> moved;
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    const auto moves = [&](const Permutation& generator) { return generator[column] != column; };
    if (!problem.is_integer(Col{column}) || std::ranges::none_of(generators, moves)) continue;
    places_[column] = count_of(moved);
    moved.push_back(column);
  }
  if (moved.empty()) return;

  std::vector<Permutation> restricted(generators.size());
  for (std::size_t k = 0; k < generators.size(); ++k) {
    for (const std::int32_t column : moved) restricted[k].push_back(places_[generators[k][column]]);
  }
  const std::vector<Permutation> elements = elements_of(restricted, budget);
  symmetry_count_ = count_of(elements);
  for (std::size_t place = 0; place < moved.size(); ++place) {
    for (const Permutation& element : elements) images_.push_back(moved[element[place]]);
  }
}

std::span<const Floor> LexicographicReduction::floors(std::span<const std::int32_t> branched, const Domain& domain,
                                                      Budget& budget) {
  const std::span<const double> lower = domain.lower();
  const std::span<const double> upper = domain.upper();
  floors_.clear();
  tied_.resize(symmetry_count_);
  std::iota(tied_.begin(), tied_.end(), 0);
  for (const std::int32_t column : branched) {
    if (tied_.empty()) break;
    if (places_[column] < 0) continue;
    budget.charge(count_of(tied_));
    const std::int32_t* const images = images_.data() + std::int64_t{places_[column]} * symmetry_count_;
    std::size_t still_tied = 0;
    for (const std::int32_t symmetry : tied_) {
      const std::int32_t image = images[symmetry];
      // All earlier columns equal their images, so this one is at least its own.
      if (upper[image] > upper[column]) floors_.push_back({minus(image), -upper[column]});
      if (lower[column] < lower[image]) floors_.push_back({plus(column), lower[image]});
      if (image == column || upper[column] <= lower[image]) tied_[still_tied++] = symmetry;
    }
    tied_.resize(still_tied);
  }
  const auto key = [](const Floor& floor) { return std::pair(floor.variable, -floor.value); };
  std::ranges::sort(floors_, {}, key);
  floors_.erase(std::ranges::unique(floors_, {}, &Floor::variable).begin(), floors_.end());
  return floors_;
}

LexicographicReduction find_symmetry(MipRun& run, std::int64_t work_so_far) {
  if (!run.settings.symmetry || run.task.nesting > 0 || run.task.extensions.branching_rule) return {};
  const ScopedTimer timer(run.budget, "symmetry");
  const WorkingProblem& problem = run.reformulation.problem();
  std::vector<std::int32_t> kinds;
  for (const Col column : problem.columns()) {
    const bool locked = run.task.access_of(problem.original[column]) == ColumnAccess::kLocked;
    kinds.push_back(locked ? 2 + to_int(column) : run.reformulation.whole()[to_int(column)]);
  }
  const std::int64_t work = kSearchWork + work_so_far / kRunWorkPerSearchWork;
  LexicographicReduction reduction(problem, find_automorphisms(problem, kinds, work, run.budget), run.budget);
  if (reduction.symmetry_count() > 0) run.statistics.set("symmetries", reduction.symmetry_count());
  return reduction;
}

}  // namespace weir
