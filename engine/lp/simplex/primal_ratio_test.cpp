#include "engine/lp/simplex/primal_ratio_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace weir {
namespace {

/// Harris's test uses this share of the tolerance, and leaves the rest for rounding.
constexpr double kToleranceShare = 0.9;

}  // namespace

BlockingRow primal_ratio_test(Tableau& tableau, const WorkVector<Position>& alpha, double direction, double min_pivot) {
  const Vertex::Basics& basic = tableau.vertex.basic;
  const auto room = [&](Position at) {
    const double below = basic.value[at] - basic.lower[at];
    const double above = basic.upper[at] - basic.value[at];
    return alpha[at] * direction > 0 ? below : above;
  };

  double limit = kInfinity;
  for (const Position at : alpha.support()) {
    const double pivot = std::abs(alpha[at]);
    const double tolerance = kToleranceShare * basic.tolerance[at];
    const double relaxed = std::max(room(at) + tolerance, 0.01 * tolerance);
    if (relaxed < limit * pivot && pivot > min_pivot) limit = relaxed / pivot;
  }
  tableau.work += kWorkPerPrimalRatio * alpha.count();
  if (limit == kInfinity) return {};

  // If the distance to the bound is so large that it absorbs the tolerance, rounding must not exclude the row that set
  // the limit.
  limit *= 1 + 4 * std::numeric_limits<double>::epsilon();
  BlockingRow best;
  double best_pivot = min_pivot;
  for (const Position at : alpha.support()) {
    const double pivot = std::abs(alpha[at]);
    if (room(at) > limit * pivot || pivot <= best_pivot) continue;
    best_pivot = pivot;
    best = {at, alpha[at] * direction > 0 ? ActiveBound::kLower : ActiveBound::kUpper, room(at) / pivot};
  }
  return best;
}

}  // namespace weir
