#include "engine/mip/symmetry/lexicographic.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace weir {
namespace {

constexpr std::size_t kMaxOrbitGenerators = 64;

}  // namespace

std::span<const BoundLiteral> LexicographicReduction::implied_bounds(const SymmetryGroup& group,
                                                                     std::span<const std::int32_t> branched,
                                                                     const Domain& domain, Budget& budget) {
  bounds_.clear();
  stamps_.resize(domain.column_count());
  tied_.resize(group.element_count());
  std::iota(tied_.begin(), tied_.end(), 0);
  for (const std::int32_t& column : branched) {
    if (tied_.empty()) break;
    if (group.images(column).empty()) continue;
    if (&column == &branched.back()) {
      ++stamp_;
      for (const std::int32_t image : orbit_of(column, group, budget)) require_at_least(column, image, domain);
    }
    budget.charge(count_of(tied_));
    // All earlier columns equal their images, so this column must be at least its image.
    std::erase_if(tied_, [&, images = group.images(column)](std::int32_t symmetry) {
      require_at_least(column, images[symmetry], domain);
      return images[symmetry] != column && domain.upper()[column] > domain.lower()[images[symmetry]];
    });
  }
  if (!tied_.empty()) share_bounds_in_orbits(group, domain, budget);
  // Only the tightest bound of each variable stays.
  const auto key = [](const BoundLiteral& bound) { return std::pair(bound.variable, -bound.value); };
  std::ranges::sort(bounds_, {}, key);
  bounds_.erase(std::ranges::unique(bounds_, {}, &BoundLiteral::variable).begin(), bounds_.end());
  return bounds_;
}

void LexicographicReduction::require(const BoundLiteral& bound, const Domain& domain) {
  if (!domain.is_true(bound)) bounds_.push_back(bound);
}

void LexicographicReduction::require_at_least(std::int32_t column, std::int32_t other, const Domain& domain) {
  require({minus(other), domain.lower(minus(column))}, domain);
  require({plus(column), domain.lower(plus(other))}, domain);
}

std::span<const std::int32_t> LexicographicReduction::orbit_of(std::int32_t column, const SymmetryGroup& group,
                                                               Budget& budget) {
  const auto generators = std::span(tied_).first(std::min(tied_.size(), kMaxOrbitGenerators));
  orbit_.assign(1, column);
  stamps_[column] = stamp_;
  for (std::size_t next = 0; next < orbit_.size(); ++next) {
    const std::span<const std::int32_t> images = group.images(orbit_[next]);
    for (const std::int32_t symmetry : generators) {
      if (std::exchange(stamps_[images[symmetry]], stamp_) != stamp_) orbit_.push_back(images[symmetry]);
    }
  }
  budget.charge(std::ssize(orbit_) * std::ssize(generators));
  return orbit_;
}

void LexicographicReduction::share_bounds_in_orbits(const SymmetryGroup& group, const Domain& domain, Budget& budget) {
  ++stamp_;
  for (std::int32_t position = 0; position < domain.trail_size(); ++position) {
    const std::int32_t changed = column_index(domain.change(position).variable);
    if (stamps_[changed] == stamp_ || group.images(changed).empty()) continue;
    const std::span<const std::int32_t> orbit = orbit_of(changed, group, budget);
    for (const auto side : {plus, minus}) {
      double tightest = -kInfinity;
      for (const std::int32_t column : orbit) tightest = std::max(tightest, domain.lower(side(column)));
      for (const std::int32_t column : orbit) require({side(column), tightest}, domain);
    }
  }
}

}  // namespace weir
