#include "engine/mip/global/symmetry_group.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace weir {
namespace {

constexpr std::int32_t kMaxImages = 1'000'000;
constexpr std::int64_t kClosureWork = 10'000'000;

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

/// The generators, then their conjugates, which move as few points, and then products. A product of two
/// elements that move different points is left out, as it excludes nothing that they do not.
std::vector<Permutation> elements_of(const std::vector<Permutation>& generators, std::int32_t max_elements,
                                     Budget& budget) {
  const std::int32_t points = count_of(generators.front());
  const std::int32_t most = std::max(count_of(generators), std::min(max_elements, kMaxImages / points));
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
        const bool is_identity = std::ranges::is_sorted(element);
        if (!is_identity && known.insert(element).second) elements.push_back(std::move(element));
      }
    }
  }
  return elements;
}

}  // namespace

SymmetryGroup::SymmetryGroup(const WorkingProblem& problem, std::span<const Permutation> generators,
                             std::int32_t max_elements, Budget& budget)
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
  const std::vector<Permutation> elements = elements_of(restricted, max_elements, budget);
  element_count_ = count_of(elements);
  for (std::size_t place = 0; place < moved.size(); ++place) {
    for (const Permutation& element : elements) images_.push_back(moved[element[place]]);
  }
}

}  // namespace weir
