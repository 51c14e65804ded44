#include "engine/mip/branching/children.hpp"

#include <cmath>

#include <weir/error.hpp>

namespace weir {

void require_valid(const BoundChange& change, const WorkingProblem& problem) {
  if (!problem.columns().contains(change.column)) throw InputError("a bound change", "its column is not a working one");
  if (!std::isfinite(change.value)) throw InputError("a bound change", "its value is not finite");
}

Branching split_at(Col column, double value, Direction first) {
  Branching children(2);
  children[first == Direction::kDown ? 0 : 1].changes = {{column, Side::kUpper, std::floor(value)}};
  children[first == Direction::kDown ? 1 : 0].changes = {{column, Side::kLower, std::floor(value) + 1}};
  return children;
}

}  // namespace weir
