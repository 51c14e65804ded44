// Both certificates here are Lagrangian bounds. For any y, each feasible x and its activities r = Ax have
//     c'x = (c - A'y)'x + y'r,
// so c'x is at least the minimum of the right side over the bounds of x and r. With the duals for y, that must equal
// the objective. With c = 0 and a Farkas proof for y, it must exceed 0, which no feasible x allows.
//
// A convex quadratic objective lies above its tangent at the given point v, which is (c + Qv)'x - v'Qv / 2. So the same
// bound holds with that gradient for c. It meets the objective exactly if v and y satisfy the KKT conditions.

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/certify/sums.hpp"

namespace weir::certify {
namespace {

/// In a Farkas proof, a coefficient of this relative size may multiply an infinite bound.
constexpr double kFarkasTolerance = 1e-7;
/// A proof's margin must exceed the rounding of the file's own numbers.
constexpr double kMinRelativeMargin = 1e-15;

/// A reduced cost or dual value of this relative size is a rounding error if it multiplies a bound beyond
/// `kLargeBound`.
constexpr double kRounding = 1e-9;

bool is_magnified_rounding(double coefficient, double size, double side) {
  return std::abs(coefficient) <= kRounding * size && coefficient * side < 0 && std::abs(side) >= kLargeBound;
}

struct LagrangianBound {
  /// A coefficient that multiplies an infinite bound. It is left out, which is right only if it is a rounding error.
  struct UnboundedTerm {
    Col column;
    Sum coefficient;
  };

  Sum minimum;
  std::vector<UnboundedTerm> unbounded_terms;
  /// The terms of `minimum` that are a rounding error times a large bound. Without the bound they would be left out
  /// too.
  Sum magnified_rounding;
};

/// The bound for the costs cost_weight * (c + Qv) and y = factor * multipliers. A multiplier of an infinite row bound
/// is taken as 0.
LagrangianBound lagrangian_bound(const ProblemArrays& arrays, double cost_weight, double factor,
                                 std::span<const double> multipliers, std::span<const Sum> hessian_products = {}) {
  LagrangianBound bound;
  const double min_size = std::abs(cost_weight);  // a Farkas proof has no scale but that of its terms
  std::vector<double> y(multipliers.size());
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) {
    const double multiplier = factor * multipliers[row];
    const double side = multiplier > 0 ? arrays.row_lower[row] : arrays.row_upper[row];
    if (std::isinf(side)) continue;
    y[row] = multiplier;
    bound.minimum.add(multiplier, side);
    if (is_magnified_rounding(multiplier, min_size, side)) bound.magnified_rounding.add(multiplier, side);
  }
  const SparseMatrix& matrix = arrays.matrix;
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    Sum coefficient = hessian_products.empty() ? Sum() : hessian_products[column];
    coefficient.total *= cost_weight;
    coefficient.add(cost_weight, arrays.cost[column]);
    for (std::int32_t at = matrix.starts[column]; at < matrix.starts[column + 1]; ++at) {
      coefficient.add(-y[matrix.indices[at]], matrix.values[at]);
    }
    const double side = coefficient.total > 0 ? arrays.column_lower[column] : arrays.column_upper[column];
    if (std::isfinite(side)) {
      bound.minimum.add(coefficient.value(), side);
      if (is_magnified_rounding(coefficient.value(), std::max(coefficient.largest, min_size), side))
        bound.magnified_rounding.add(coefficient.value(), side);
    } else if (coefficient.total != 0) {
      bound.unbounded_terms.push_back({Col{column}, coefficient});
    }
  }
  return bound;
}

/// The greatest magnitude of the finite bound that is nearer to 0. The other may only stand for "none".
double distance_from_zero(std::span<const double> lower, std::span<const double> upper) {
  double distance = 0;
  for (std::size_t k = 0; k < lower.size(); ++k) {
    const double nearer = std::min(std::abs(lower[k]), std::abs(upper[k]));
    if (nearer < kInfinity) distance = std::max(distance, nearer);
  }
  return distance;
}

}  // namespace

std::string dual_fault(const Problem& problem, std::span<const double> values, std::span<const double> duals,
                       double objective, double tolerance) {
  const ProblemArrays& arrays = problem.arrays();
  if (std::string fault = shape_fault(duals, arrays.row_count(), "the dual solution"); !fault.empty()) return fault;
  const double sign = arrays.sense == Sense::kMaximize ? -1 : 1;
  const LagrangianBound bound = lagrangian_bound(arrays, sign, sign, duals, hessian_sums(arrays, values));
  for (const auto& [column, reduced_cost] : bound.unbounded_terms) {
    if (reduced_cost.is_within(0, 0, tolerance)) continue;
    return fmt::format("column {} has the reduced cost {}, whose sign its bounds do not allow",
                       in_quotes(problem.name(column)), sign * reduced_cost.value());
  }
  const double proved =
      arrays.offset + static_cast<double>(sign * bound.minimum.total - products_at(arrays, values).total);
  if (std::abs(objective - proved) <= tolerance * std::max(1.0, std::abs(objective))) return {};
  if (agrees(objective, proved, arrays.offset) || agrees(objective, proved - sign * bound.magnified_rounding.value()))
    return {};
  if (products_at(arrays, values).largest == 0 && is_decimal_bound(arrays, values, duals, objective)) return {};
  return fmt::format("the duals prove a bound of {}, not {}", proved, objective);
}

std::string farkas_fault(const Problem& problem, std::span<const double> farkas, double assumed_bound) {
  const ProblemArrays& arrays = problem.arrays();
  if (!std::ranges::equal(arrays.column_lower, arrays.column_upper, std::less_equal())) return {};
  if (std::string fault = shape_fault(farkas, arrays.row_count(), "the Farkas proof"); !fault.empty()) return fault;
  const LagrangianBound bound = lagrangian_bound(arrays, 0, 1, farkas);
  const double margin = static_cast<double>(bound.minimum.total - bound.magnified_rounding.total);
  if (!(margin > kMinRelativeMargin * bound.minimum.largest)) {
    return fmt::format("the Farkas multipliers prove nothing: their margin is {}", margin);
  }
  constexpr double kBoundPerDistance = 1e3;
  const double distance = std::max(distance_from_zero(arrays.column_lower, arrays.column_upper),
                                   distance_from_zero(arrays.row_lower, arrays.row_upper));
  assumed_bound = std::max(assumed_bound, kBoundPerDistance * distance);
  for (const auto& [column, coefficient] : bound.unbounded_terms) {
    const double size = std::abs(coefficient.value());
    const bool is_rounding = size <= kFarkasTolerance * coefficient.largest && size * distance <= margin;
    if (is_rounding || size * assumed_bound <= margin) continue;
    return fmt::format("the Farkas multipliers give column {} the coefficient {}, and it has no bound on that side",
                       in_quotes(problem.name(column)), -coefficient.value());
  }
  return {};
}

}  // namespace weir::certify
