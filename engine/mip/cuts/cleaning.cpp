#include "engine/mip/cuts/cleaning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr double kMinCoefficientRatio = 1e-6;  // of a coefficient to the largest; wider ranges make the LP unreliable
constexpr double kMaxRelativeRhs = 1e9;        // relative to the largest coefficient
constexpr double kRoundingMargin = 1e-10;      // relative to the right-hand side
constexpr double kMaxIntegerCoefficient = 1000;
constexpr std::int32_t kMaxDenominator = 6;

bool is_fixed(std::int32_t column, const Domain& domain) {
  return domain.global_lower()[column] == domain.global_upper()[column];
}

double largest_finite_bound(std::int32_t column, const Domain& domain) {
  const auto magnitude = [](double bound) { return std::isinf(bound) ? 0 : std::abs(bound); };
  const double lower = domain.global_lower()[column];
  const double upper = domain.global_upper()[column];
  return std::max(magnitude(near_lower(lower, upper)), magnitude(near_upper(lower, upper)));
}

double largest_coefficient(const Inequality& cut, const Domain& domain) {
  double largest = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    if (!is_fixed(cut.columns[k], domain)) largest = std::max(largest, std::abs(cut.coefficients[k]));
  }
  return largest;
}

/// Replaces each fixed or tiny term by its least value.
void drop_small_terms(Inequality& cut, const Domain& domain) {
  const double small = kMinCoefficientRatio * largest_coefficient(cut, domain);
  std::int32_t kept = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const std::int32_t column = cut.columns[k];
    const double coefficient = cut.coefficients[k];
    if (std::abs(coefficient) > small && !is_fixed(column, domain)) {
      cut.columns[kept] = column;
      cut.coefficients[kept++] = coefficient;
    } else if (coefficient != 0) {
      const double least = std::abs(coefficient) * domain.global_lower(signed_like(column, coefficient));
      cut.rhs += kRoundoffError * std::abs(least) - least;
    }
  }
  cut.columns.resize(kept);
  cut.coefficients.resize(kept);
}

/// If the left side can exceed the right by at most e, no coefficient of an integral column need be larger than e.
/// Returns false if it cannot exceed it.
bool tighten_coefficients(Inequality& cut, const Domain& domain) {
  double excess = -cut.rhs;
  double error = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const double most =
        std::abs(cut.coefficients[k]) * domain.global_upper(signed_like(cut.columns[k], cut.coefficients[k]));
    excess += most;
    error += kRoundoffError * std::abs(most);
  }
  if (excess <= domain.tolerances().feasibility * largest_coefficient(cut, domain)) return false;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const double weight = std::abs(cut.coefficients[k]);
    if (weight <= excess || !domain.is_integral(cut.columns[k])) continue;
    cut.rhs -= (weight - excess) * domain.global_upper(signed_like(cut.columns[k], cut.coefficients[k]));
    cut.rhs += std::exchange(error, 0);
    cut.coefficients[k] = std::copysign(excess, cut.coefficients[k]);
  }
  return true;
}

/// With integer coefficients the right-hand side can be rounded down, and the slack is integral, which later cuts use.
bool scale_to_integers(Inequality& cut, const Domain& domain) {
  double least = kInfinity;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    if (!domain.is_integral(cut.columns[k])) return false;
    least = std::min(least, std::abs(cut.coefficients[k]));
  }
  for (std::int32_t denominator = 1; denominator <= kMaxDenominator; ++denominator) {
    const double scale = denominator / least;
    const auto becomes_integer = [scale](double coefficient) {
      const double scaled = std::abs(coefficient * scale);
      return scaled <= kMaxIntegerCoefficient && std::abs(scaled - std::floor(scaled + 0.5)) <= 1e-10;
    };
    if (!std::ranges::all_of(cut.coefficients, becomes_integer)) continue;
    // Rounding a coefficient shifts the left side by its error times the column's value.
    double shift = kRoundoffError * std::abs(cut.rhs * scale);
    for (std::int32_t k = 0; k < cut.size(); ++k) {
      const double exact = cut.coefficients[k] * scale;
      cut.coefficients[k] = std::round(exact);
      shift += std::abs(cut.coefficients[k] - exact) * largest_finite_bound(cut.columns[k], domain);
    }
    cut.rhs = std::floor(cut.rhs * scale + shift + 1e-3);  // 1e-3 allows for columns without bounds
    return true;
  }
  return false;
}

void sort_by_column(Inequality& cut) {
  if (std::ranges::is_sorted(cut.columns)) return;
  std::vector<std::pair<std::int32_t, double>> terms(cut.columns.size());
  for (std::int32_t k = 0; k < cut.size(); ++k) terms[k] = {cut.columns[k], cut.coefficients[k]};
  std::ranges::sort(terms, {}, &std::pair<std::int32_t, double>::first);
  for (std::int32_t k = 0; k < cut.size(); ++k) std::tie(cut.columns[k], cut.coefficients[k]) = terms[k];
}

}  // namespace

bool clean_cut(Inequality& cut, const Domain& domain, bool tightens) {
  drop_small_terms(cut, domain);
  if (cut.size() == 0 || !std::isfinite(cut.rhs) || (tightens && !tighten_coefficients(cut, domain))) return false;
  const double largest = largest_coefficient(cut, domain);
  if (std::abs(cut.rhs) > kMaxRelativeRhs * largest) return false;
  if (!scale_to_integers(cut, domain)) {
    const double scale = std::exp2(-std::ilogb(largest));
    for (double& coefficient : cut.coefficients) coefficient *= scale;
    cut.rhs *= scale;
    cut.rhs += kRoundingMargin * std::abs(cut.rhs);
  }
  sort_by_column(cut);
  return true;
}

}  // namespace weir
