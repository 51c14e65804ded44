#include "engine/mip/propagation/conflict_analysis.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr std::int32_t kOvershoot = 3;  // the set may outgrow the longest clause by this factor on the way

}  // namespace

ConflictAnalysis::ConflictAnalysis(const Domain& domain, const RowStore& rows, const ClauseStore& clauses,
                                   Budget& budget)
    : domain_(domain), rows_(rows), clauses_(clauses), budget_(budget) {}

bool ConflictAnalysis::analyse_row(std::span<const RowStore::Term> terms, double limit, std::int32_t longest) {
  reset();
  return explain_violation(terms, limit, domain_.trail_size(), kNo<Signed>) && resolve(longest);
}

bool ConflictAnalysis::analyse_clause(std::int32_t clause, std::int32_t longest) {
  reset();
  for (const Floor& member : clauses_.members(clause)) include(domain_.step_that_reached(member));
  return resolve(longest);
}

void ConflictAnalysis::reset() {
  for (const std::int32_t position : heap_) included_[position] = 0;
  if (count_of(included_) < domain_.trail_size()) included_.resize(domain_.trail_size());
  heap_.clear();
  clause_.clear();
}

void ConflictAnalysis::include(std::int32_t position) {
  if (position < 0 || included_[position] != 0) return;
  included_[position] = 1;
  heap_.push_back(position);
  std::ranges::push_heap(heap_);
}

/// Includes steps before a position under which the terms, without the skipped one, exceed the limit. What they exceed
/// it by pays for leaving out the steps that add least. Returns false if a whole row is not violated.
bool ConflictAnalysis::explain_violation(std::span<const RowStore::Term> terms, double limit, std::int32_t before,
                                         Signed skipped) {
  double sum = 0;
  double size = 0;
  candidates_.clear();
  for (const RowStore::Term& term : terms) {
    if (term.variable == skipped) continue;
    const std::int32_t position = domain_.last_step(term.variable, before);
    const double root = domain_.root_floor(term.variable);
    const double floor = position < 0 ? root : domain_.step(position).floor;
    sum += term.weight * floor;
    size += std::abs(term.weight * floor);
    if (position >= 0 && included_[position] == 0) candidates_.push_back({position, term.weight * (floor - root)});
  }
  budget_.charge(2 * std::ssize(terms) + 8 * std::ssize(candidates_));
  double surplus = sum - limit - trusted_violation(size);
  if (skipped == kNo<Signed> && !(surplus > 0)) return false;

  const auto needed = std::ranges::partition(candidates_, [&](const Candidate& c) { return c.rise < surplus; });
  std::sort(candidates_.begin(), needed.begin(), [](const Candidate& a, const Candidate& b) {
    return a.rise != b.rise ? a.rise < b.rise : a.position > b.position;
  });
  for (const Candidate& candidate : candidates_) {
    if (candidate.rise < surplus) {
      surplus -= candidate.rise;
    } else {
      include(candidate.position);
    }
  }
  return true;
}

void ConflictAnalysis::explain_step(std::int32_t position) {
  const Domain::Step& step = domain_.step(position);
  const Signed bounded = opposite(step.variable);
  if (step.reason.kind == Reason::Kind::kClause) {
    for (const Floor& member : clauses_.members(step.reason.index)) {
      if (member.variable != bounded) include(domain_.step_that_reached(member));
    }
    return;
  }
  const std::span<const RowStore::Term> terms = rows_.terms(step.reason.index);
  const double weight = std::ranges::find(terms, bounded, &RowStore::Term::variable)->weight;
  const double excluded = (domain_.is_whole(bounded) ? 1 : 0) - step.floor;  // the least value that the step rules out
  explain_violation(terms, rows_.limit(step.reason.index) - weight * excluded, position, bounded);
}

bool ConflictAnalysis::resolve(std::int32_t longest) {
  std::int32_t last_choice = heap_.empty() ? 0 : heap_.front();
  while (last_choice > 0 && domain_.step(last_choice).reason.kind != Reason::Kind::kChoice) --last_choice;

  while (!heap_.empty()) {
    if (count_of(clause_) >= longest || count_of(heap_) > kOvershoot * longest) return false;
    std::ranges::pop_heap(heap_);
    const std::int32_t position = heap_.back();
    heap_.pop_back();
    included_[position] = 0;

    const Domain::Step& step = domain_.step(position);
    if (std::ranges::find(clause_, step.variable, &Floor::variable) != clause_.end())
      continue;  // a later one implies it
    const bool has_company = !heap_.empty() && heap_.front() >= last_choice;
    if (step.reason.kind != Reason::Kind::kChoice && (has_company || !domain_.is_whole(step.variable))) {
      explain_step(position);
    } else {
      clause_.push_back({step.variable, step.floor});
    }
  }
  return true;
}

}  // namespace weir
