#include "engine/mip/domain/known_optimum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/text/format.hpp"
#include "engine/problem/objective.hpp"

namespace weir {
namespace {

constexpr double kOptimumTolerance = 1e-5;  // relative; the point itself is feasible only within tolerances

}  // namespace

KnownOptimum::KnownOptimum(std::span<const double> values, const ProblemArrays& problem, const SearchFrame& search)
    : values_(values.begin(), values.end()),
      objective_(values.empty() ? kInfinity : objective_value(problem, values)),
      search_(search) {}

bool KnownOptimum::satisfies(const BoundLiteral& literal) const {
  const double value = sign_of(literal.variable) * values_[column_index(literal.variable)];
  return value >= literal.value - std::min(0.1, kOptimumTolerance * std::max(1.0, std::abs(value)));
}

bool KnownOptimum::lies_in(const Domain& domain) const {
  if (!is_wanted()) return false;
  for (const Signed variable : IndexRange<Signed>(2 * domain.column_count())) {
    if (!satisfies({variable, domain.lower(variable)})) return false;
  }
  return true;
}

void KnownOptimum::check_row(const RowView& row, std::string_view source) const {
  if (!is_wanted()) return;
  double largest = 1;
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    largest = std::max(largest, std::abs(row.coefficients[k] * values_[row.columns[k]]));
  }
  const double sum = activity(row, values_);
  const double violation = std::max(row.lower - sum, sum - row.upper);
  if (violation > kOptimumTolerance * largest)
    report_loss(fmt::format("a row from {}, violated by {:g}", source, violation));
}

void KnownOptimum::check_clause(std::span<const BoundLiteral> conflict, const Domain& domain) const {
  if (!is_wanted()) return;
  if (std::ranges::none_of(conflict,
                           [&](const BoundLiteral& literal) { return satisfies(domain.negation(literal)); })) {
    report_loss(fmt::format("a conflict of {} bounds", conflict.size()));
  }
}

void KnownOptimum::report_loss(std::string_view cause) const {
  if (!is_wanted()) return;
  throw std::logic_error(fmt::format("the known optimum is lost at node {} by {}", search_.node_count(), cause));
}

}  // namespace weir
