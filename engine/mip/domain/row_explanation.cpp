// How `RowPropagator` explains its deductions and conflicts.

#include <algorithm>
#include <cmath>

#include "engine/mip/domain/row_propagator.hpp"

namespace weir {

/// With the variable at the least value that the change ruled out, the other terms violate the row.
void RowPropagator::explain(std::int32_t position, ConflictSet& conflict) {
  const Domain::Change& change = domain_.change(position);
  const Signed bounded = opposite(change.variable);
  const std::span<const Term> all = terms(change.reason.index);
  const double weight = std::ranges::find(all, bounded, &Term::variable)->weight;
  const double excluded = domain_.negation({change.variable, change.bound}).value;
  explain_violation(all, rows_[change.reason.index].rhs - weight * excluded, position, bounded, conflict);
}

bool RowPropagator::explain_conflict(ConflictSet& conflict) {
  return explain_violation(terms(violated_), rows_[violated_].rhs, domain_.trail_size(), kNo<Signed>, conflict);
}

bool RowPropagator::explain_conflict(const Inequality& row, ConflictSet& conflict) {
  proof_terms_.clear();
  for (std::int32_t k = 0; k < row.size(); ++k) {
    proof_terms_.push_back({signed_like(row.columns[k], row.coefficients[k]), 0, std::abs(row.coefficients[k])});
  }
  return explain_violation(proof_terms_, row.rhs, domain_.trail_size(), kNo<Signed>, conflict);
}

/// Inserts changes before a position under which the terms, without the skipped one, exceed the right-hand side. The
/// changes that add least are left out, as long as the violation remains. Returns false if a full row is not violated.
bool RowPropagator::explain_violation(std::span<const Term> terms, double rhs, std::int32_t before, Signed skipped,
                                      ConflictSet& conflict) {
  constexpr std::int64_t kWorkPerCandidate = 8;
  double sum = 0;
  double magnitude = 0;
  candidates_.clear();
  for (const Term& term : terms) {
    if (term.variable == skipped) continue;
    const std::int32_t position = domain_.last_change(term.variable, before);
    const double global = domain_.global_lower(term.variable);
    const double lower = position < 0 ? global : domain_.change(position).bound;
    sum += term.weight * lower;
    magnitude += std::abs(term.weight * lower);
    if (position >= 0 && !conflict.contains(position))
      candidates_.push_back({position, term.weight * (lower - global)});
  }
  budget_.charge(2 * std::ssize(terms) + kWorkPerCandidate * std::ssize(candidates_));
  double surplus = sum - rhs - trusted_violation(magnitude);
  if (skipped == kNo<Signed> && !(surplus > 0)) return false;

  const auto needed = std::ranges::partition(candidates_, [&](const Candidate& c) { return c.rise < surplus; });
  std::sort(candidates_.begin(), needed.begin(), [](const Candidate& a, const Candidate& b) {
    return a.rise != b.rise ? a.rise < b.rise : a.position > b.position;
  });
  for (const Candidate& candidate : candidates_) {
    if (candidate.rise < surplus) {
      surplus -= candidate.rise;
    } else {
      conflict.insert(candidate.position);
    }
  }
  return true;
}

}  // namespace weir
