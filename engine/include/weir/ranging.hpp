#pragma once

#include <optional>

#include <weir/control.hpp>
#include <weir/lp_result.hpp>
#include <weir/problem.hpp>

namespace weir {

/// How far each cost and each row limit can move, one at a time, while a basis stays optimal.
struct Ranging {
  /// Values of the cost or limit itself, not distances from the present one.
  struct Range {
    double lower = -kInfinity;
    double upper = kInfinity;
  };

  /// Within its range, the solution stays the same.
  Array<Col, Range> costs;
  /// Within its range, the duals stay the same. The limit is the one at which the row stands; of a basic row, the
  /// nearer one; of an equation, both together.
  Array<Row, Range> limits;
};

/// The ranges of an optimal basis of the problem's relaxation, at the cost of two solves with it for each row. Nothing,
/// if a limit ends the work. A basis that is not optimal is first pivoted until it is.
std::optional<Ranging> find_ranging(const Problem& problem, const Basis& basis, const Control& control = {});

}  // namespace weir
