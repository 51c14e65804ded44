#include "engine/mip/cuts/cleaning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mip/settings.hpp"

namespace weir {
namespace {

constexpr double kSmallestRatio = 1e-6;    // of a coefficient to the largest; wider ranges make the LP unreliable
constexpr double kLargestLimit = 1e9;      // relative to the largest coefficient
constexpr double kRoundingMargin = 1e-10;  // relative to the limit
constexpr double kLargestWhole = 1000;
constexpr std::int32_t kLargestDenominator = 6;

bool is_fixed(std::int32_t column, const Domain& domain) {
  return domain.root_lower()[column] == domain.root_upper()[column];
}

double largest_coefficient(const Inequality& cut, const Domain& domain) {
  double largest = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    if (!is_fixed(cut.columns[k], domain)) largest = std::max(largest, std::abs(cut.coefficients[k]));
  }
  return largest;
}

void drop_small_terms(Inequality& cut, const Domain& domain) {
  const double small = kSmallestRatio * largest_coefficient(cut, domain);
  std::int32_t kept = 0;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const std::int32_t column = cut.columns[k];
    const double coefficient = cut.coefficients[k];
    if (std::abs(coefficient) > small && !is_fixed(column, domain)) {
      cut.columns[kept] = column;
      cut.coefficients[kept++] = coefficient;
    } else if (coefficient != 0) {
      cut.limit -= std::abs(coefficient) * domain.root_floor(signed_like(column, coefficient));
    }
  }
  cut.columns.resize(kept);
  cut.coefficients.resize(kept);
}

/// If the left side can exceed the limit by e at most, one step of a whole column need not be worth more than e.
bool tighten_coefficients(Inequality& cut, const Domain& domain) {
  double excess = -cut.limit;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    excess += std::abs(cut.coefficients[k]) * domain.root_ceiling(signed_like(cut.columns[k], cut.coefficients[k]));
  }
  if (excess <= kRowTolerance * largest_coefficient(cut, domain)) return false;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    const double weight = std::abs(cut.coefficients[k]);
    if (weight <= excess || !domain.is_whole(cut.columns[k])) continue;
    cut.limit -= (weight - excess) * domain.root_ceiling(signed_like(cut.columns[k], cut.coefficients[k]));
    cut.coefficients[k] = std::copysign(excess, cut.coefficients[k]);
  }
  return true;
}

/// A cut in whole numbers can have its limit rounded down, and has a whole slack that later cuts can use.
bool scale_to_whole_numbers(Inequality& cut, const Domain& domain) {
  double least = kInfinity;
  for (std::int32_t k = 0; k < cut.size(); ++k) {
    if (!domain.is_whole(cut.columns[k])) return false;
    least = std::min(least, std::abs(cut.coefficients[k]));
  }
  for (std::int32_t denominator = 1; denominator <= kLargestDenominator; ++denominator) {
    const double scale = denominator / least;
    const auto becomes_whole = [scale](double coefficient) {
      const double scaled = std::abs(coefficient * scale);
      return scaled <= kLargestWhole && std::abs(scaled - std::floor(scaled + 0.5)) <= 1e-10;
    };
    if (!std::ranges::all_of(cut.coefficients, becomes_whole)) continue;
    for (double& coefficient : cut.coefficients) coefficient = std::round(coefficient * scale);
    cut.limit = std::floor(cut.limit * scale + 1e-3);  // far above what the rounding of the coefficients can shift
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

bool clean_cut(Inequality& cut, const Domain& domain) {
  drop_small_terms(cut, domain);
  if (cut.size() == 0 || !std::isfinite(cut.limit) || !tighten_coefficients(cut, domain)) return false;
  const double largest = largest_coefficient(cut, domain);
  if (std::abs(cut.limit) > kLargestLimit * largest) return false;
  if (!scale_to_whole_numbers(cut, domain)) {
    const double scale = std::exp2(-std::ilogb(largest));
    for (double& coefficient : cut.coefficients) coefficient *= scale;
    cut.limit *= scale;
    cut.limit += kRoundingMargin * std::abs(cut.limit);
  }
  sort_by_column(cut);
  return true;
}

}  // namespace weir
