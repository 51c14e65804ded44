#pragma once

#include <algorithm>
#include <cmath>

#include <weir/index.hpp>

#include "core/numerics/double_double.hpp"
#include "core/numerics/tolerances.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir::reduction {

/// Smaller differences count as zero. This is well below the solvers' tolerances, since errors add up in postsolve.
inline constexpr double kEpsilon = 1e-9;
/// Coefficients that agree to this relative precision count as equal.
inline constexpr double kCancellation = 1e-12;
/// A larger sum never counts as a rounding error, since integers such as cents or timestamps add up exactly.
inline constexpr double kMaxNoise = 0.25;

/// Whether the value is neither huge nor infinite. A huge one would swamp the bounds of the rows that it is moved into.
inline bool is_moderate(double value) { return std::abs(value) < kHugeValue; }
inline bool is_integral(double value) { return std::abs(value - std::rint(value)) <= kEpsilon; }
/// How far a quotient by this coefficient may be from an integer, if rounding it must not show in the row.
inline double quotient_epsilon(double coefficient) {
  constexpr double kHarmlessCoefficient = 100;
  return kEpsilon / std::max(1.0, std::abs(coefficient) / kHarmlessCoefficient);
}
/// Whether a number of a row is infinite, or an integer times the coefficient.
inline bool is_multiple(double value, double coefficient) {
  const double quotient = value / coefficient;
  const double allowed = std::min(kEpsilon, quotient_epsilon(coefficient) + kRoundoffError * std::abs(quotient));
  return std::isinf(value) || std::abs(quotient - std::rint(quotient)) <= allowed;
}
inline bool nearly_equal(double first, double second) {
  return std::abs(first - second) <= kCancellation * std::max(std::abs(first), std::abs(second));
}
/// The sum, or exactly 0 if the terms cancel.
inline double clean_sum(double first, double second, double precision = kCancellation) {
  const double sum = first + second;
  return std::abs(sum) < std::min(kMaxNoise, precision * std::abs(first)) ? 0 : sum;
}
/// The same for two decimals. Where most digits cancel, their rounding to binary would become a large share of the
/// rest.
inline double decimal_sum(double first, double second, double precision) {
  constexpr double kMostlyCancelled = 1e-4;
  const double sum = clean_sum(first, second, precision);
  if (sum == 0 || !(std::abs(sum) < kMostlyCancelled * std::abs(first))) return sum;
  const auto left = DoubleDouble::from_short_decimal(first);
  const auto right = DoubleDouble::from_short_decimal(second);
  return left && right ? sum + (left->low + right->low) : sum;
}

struct Interval {
  double lower = -kInfinity;
  double upper = kInfinity;

  double width() const { return upper - lower; }
  bool is_point() const { return lower == upper; }
  bool is_everything() const { return lower == -kInfinity && upper == kInfinity; }
  /// The end that lies in the direction of the sign.
  double end(double direction) const { return direction > 0 ? upper : lower; }
  double& end(double direction) { return direction > 0 ? upper : lower; }
  /// Whether both ends are huge or infinite, with 0 between them.
  bool is_free_or_huge() const { return lower <= -kHugeValue && upper >= kHugeValue; }
  /// The value of a nonbasic variable with these bounds: the end nearer to 0, or 0 if it is in effect free.
  double nonbasic_value() const { return is_free_or_huge() ? 0 : std::abs(lower) <= std::abs(upper) ? lower : upper; }
  double nearest(double value) const { return std::min(std::max(value, lower), upper); }

  Interval operator+(double shift) const { return {lower + shift, upper + shift}; }
  Interval operator+(const Interval& other) const { return {lower + other.lower, upper + other.upper}; }
  Interval operator*(double factor) const {
    return factor > 0 ? Interval{lower * factor, upper * factor} : Interval{upper * factor, lower * factor};
  }
  Interval operator/(double divisor) const {
    return divisor > 0 ? Interval{lower / divisor, upper / divisor} : Interval{upper / divisor, lower / divisor};
  }
  Interval operator&(const Interval& other) const {
    return {std::max(lower, other.lower), std::min(upper, other.upper)};
  }
  /// The hull of both.
  Interval operator|(const Interval& other) const {
    return {std::min(lower, other.lower), std::max(upper, other.upper)};
  }
  Interval widened(double margin) const { return {lower - margin, upper + margin}; }
  /// The range of the integers within it, after widening by the tolerance.
  Interval rounded(double tolerance) const {
    return {std::ceil(lower - tolerance) + 0.0, std::floor(upper + tolerance)};  // adding 0 turns -0 into 0
  }
  bool operator==(const Interval&) const = default;
};

inline bool has_integral_ends(Interval interval) {
  return (std::isinf(interval.lower) || is_integral(interval.lower)) &&
         (std::isinf(interval.upper) || is_integral(interval.upper));
}

/// A sum from which terms can be removed again without drift. It counts infinite terms instead of adding them.
class ActivitySum {
 public:
  void add(double term) { change(term, 1); }
  void remove(double term) { change(-term, -1); }
  int infinite_terms() const { return infinite_terms_; }
  /// The sum, or `infinity` if a term is infinite.
  double value(double infinity) const { return infinite_terms_ > 0 ? infinity : sum_.value(); }
  /// The same with one of its terms left out.
  double without(double term, double infinity) const {
    if (is_infinite(term)) return infinite_terms_ > 1 ? infinity : sum_.value();
    return infinite_terms_ > 0 ? infinity : (sum_.high - term) + sum_.low;
  }
  /// Bounds the roundoff that the finite terms had when they came, without that of one term.
  double roundoff(double skipped = 0) const {
    return kRoundoffError * std::max(0.0, magnitude_ - (is_infinite(skipped) ? 0 : std::abs(skipped)));
  }
  static bool is_infinite(double term) { return std::abs(term) >= 1e15; }  // beyond this, a double has no fraction

 private:
  void change(double term, int count) {
    if (term == 0) return;
    if (is_infinite(term)) {
      infinite_terms_ += count;
      return;
    }
    sum_.add(term);
    magnitude_ += count * std::abs(term);
  }

  DoubleDouble sum_;
  double magnitude_ = 0;
  int infinite_terms_ = 0;
};

/// The range of a sum whose terms each have a range, such as a row's activity over the bounds of its columns.
class Activity {
 public:
  void add(Interval term) {
    min_.add(term.lower);
    max_.add(term.upper);
  }
  void remove(Interval term) {
    min_.remove(term.lower);
    max_.remove(term.upper);
  }
  void replace(Interval before, Interval after) {
    if (before.lower != after.lower) {
      min_.remove(before.lower);
      min_.add(after.lower);
    }
    if (before.upper != after.upper) {
      max_.remove(before.upper);
      max_.add(after.upper);
    }
  }

  const ActivitySum& end(double direction) const { return direction > 0 ? max_ : min_; }
  Interval range() const { return {min_.value(-kInfinity), max_.value(kInfinity)}; }
  Interval without(Interval term) const {
    return {min_.without(term.lower, -kInfinity), max_.without(term.upper, kInfinity)};
  }
  /// The bounds on x that follow from the row bounds, if one of the terms is `coefficient` x with x in `bounds`.
  Interval implied(Interval row_bounds, double coefficient, Interval bounds) const {
    const Interval rest = without(bounds * coefficient);
    return Interval{row_bounds.lower - rest.upper, row_bounds.upper - rest.lower} / coefficient;
  }

  /// Notes an error in a row bound, or in a term, beyond the roundoff of its own size.
  void add_error(double error) { error_ += error; }
  double noted_error() const { return error_; }
  /// Bounds the error of the slack at the row bound in this direction, perhaps with one term left out.
  double error(double direction, Interval skipped = {0, 0}) const {
    return error_ + end(-direction).roundoff(skipped.end(-direction));
  }

 private:
  ActivitySum min_;
  ActivitySum max_;
  double error_ = 0;
};

/// The bounds, with each one that is implied replaced by infinity. With a positive margin, a bound counts as implied
/// only if no feasible point comes that near to it.
inline Interval without_implied(Interval bounds, Interval implied, double margin = -kEpsilon) {
  return {implied.lower >= bounds.lower + margin ? -kInfinity : bounds.lower,
          implied.upper <= bounds.upper - margin ? kInfinity : bounds.upper};
}

/// The bounds, tightened to `implied` where that gains enough. The result crosses only if nothing is feasible. A
/// continuous bound must gain a fair share of its range, or two rows could tighten each other in tiny steps for ever.
inline Interval worthwhile_bounds(Interval bounds, Interval implied, bool integral, const Tolerances& tolerances) {
  constexpr double kMinShare = 0.05;
  constexpr double kMinGain = 1e-3;
  if (integral) implied = implied.rounded(tolerances.integrality);
  const double share = bounds.width() < kInfinity ? kMinShare * bounds.width() : 0;
  const double gain = integral ? 0 : std::max(share, kMinGain);
  Interval result = bounds;
  if (implied.lower > bounds.lower + gain && is_moderate(implied.lower)) result.lower = implied.lower;
  if (implied.upper < bounds.upper - gain && is_moderate(implied.upper)) result.upper = implied.upper;
  // The caller has found the row feasible within its tolerance.
  const double roundoff = kCancellation * std::max(1.0, std::abs(result.nonbasic_value()));
  if (!integral && result.width() < std::min(kEpsilon, roundoff) && result != bounds) {
    result.lower = result.upper = bounds.nearest(result.lower == bounds.lower ? result.lower : result.upper);
  }
  return result;
}

/// Bounds that a rule has derived, and how far they may be from the true ones.
struct DerivedBounds {
  Interval bounds;
  double error = 0;
};

/// The error of a row is divided by the coefficient, and may so become large. Then, and before any rounding, the bounds
/// are relaxed by it. A small error is passed on instead, so that clean numbers stay clean.
inline DerivedBounds with_error(Interval bounds, Interval errors, bool integral) {
  const double error =
      std::max(std::isinf(bounds.lower) ? 0 : errors.lower, std::isinf(bounds.upper) ? 0 : errors.upper);
  if (!integral && error <= kEpsilon) return {bounds, error};
  return {{bounds.lower - errors.lower, bounds.upper + errors.upper}};
}

}  // namespace weir::reduction
