#pragma once

namespace weir {

/// A point (x, y) on the graph of a piecewise-linear function.
struct Breakpoint {
  double x = 0;
  double y = 0;

  bool operator==(const Breakpoint&) const = default;
};

/// The slope of the line through two points with different x.
constexpr double slope_between(const Breakpoint& from, const Breakpoint& to) {
  return (to.y - from.y) / (to.x - from.x);
}

}  // namespace weir
