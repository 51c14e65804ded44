#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <weir/problem.hpp>

namespace weir::certify {

/// The relative tolerance of objectives, rays, dual values and the solutions of LPs.
inline constexpr double kTolerance = 1e-6;
/// A bound so far away magnifies the rounding error of its multiplier.
inline constexpr double kLargeBound = 1e6;

/// A sum in extended precision, with the size of its largest term, which scales its tolerance.
struct Sum {
  long double total = 0;
  double largest = 0;

  void add(long double left, double right) {
    total += left * right;
    largest = std::max(largest, std::abs(static_cast<double>(left) * right));
  }
  double value() const { return static_cast<double>(total); }
  /// Whether it lies between the bounds. The tolerance is relative to its largest term, or to `min_scale` if that is
  /// more.
  bool is_within(double lower, double upper, double tolerance, double min_scale = 1) const {
    const double room = tolerance * std::max(min_scale, largest);
    return std::isfinite(room) && lower - total <= room && total - upper <= room;
  }
};

/// Ax, by row.
std::vector<Sum> row_sums(const ProblemArrays& arrays, std::span<const double> columns);
Sum sum_of(const Expression& expression, std::span<const double> columns);
/// c'x, without the offset and the products.
Sum objective_at(const ProblemArrays& arrays, std::span<const double> columns);
/// x'Qx / 2.
Sum products_at(const ProblemArrays& arrays, std::span<const double> columns);
/// Qx, by column; empty if the objective is linear.
std::vector<Sum> hessian_sums(const ProblemArrays& arrays, std::span<const double> columns);
/// Where the objective's constant cancels large terms, their roundoff shows in the sum and is allowed for.
bool agrees(double claimed, double found, double constant = 0);
/// The objective at the point, offset included.
double worth_of(const ProblemArrays& arrays, std::span<const double> columns);
/// Whether that agrees with the claim. A continuous value stands for any number that rounds to it.
bool is_worth(const ProblemArrays& arrays, std::span<const double> columns, double claimed);
/// Whether an LP's duals prove this objective if its numbers are taken as the decimals that they were written as.
bool is_decimal_bound(const ProblemArrays& arrays, std::span<const double> values, std::span<const double> duals,
                      double objective);
double largest_size(std::span<const double> values);

// Each of these returns the first fault, or an empty text.

std::string shape_fault(std::span<const double> values, std::int32_t count, std::string_view what);
/// Bounds, rows and the objective.
std::string linear_fault(const Problem& problem, std::span<const double> values, std::optional<double> objective,
                         double tolerance);
std::string ray_fault(const Problem& problem, std::span<const double> ray, double tolerance = kTolerance);
/// `values` matters only for a quadratic objective, which must be convex.
std::string dual_fault(const Problem& problem, std::span<const double> values, std::span<const double> duals,
                       double objective, double tolerance = kTolerance);
/// A column without a bound, whose coefficient is more than a rounding error, is taken to stay within `assumed_bound`,
/// or within a thousand times the distance of any row or column from 0.
std::string farkas_fault(const Problem& problem, std::span<const double> farkas, double assumed_bound = 1e7);

}  // namespace weir::certify
