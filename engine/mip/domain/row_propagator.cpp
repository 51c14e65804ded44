#include "engine/mip/domain/row_propagator.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr double kRowSumError = 1e-13;    // relative to the magnitudes of a row's terms
constexpr double kUnboundedShrink = 0.3;  // of its own size, for a bound without an opposite one
constexpr double kNarrowRange = 1000;     // an integral variable with at most this range takes every change
constexpr double kMinChange = 1e-3;       // for a continuous variable, unless the change fixes it
// An integral term gets no bound from a slack that falls short of its range only by the tolerance.
constexpr double kIntegralFit = 1 - 2e-6;
constexpr std::int64_t kWorkPerAddedTerm = 6;
constexpr std::int64_t kWorkPerChange = 10;  // its undoing included
constexpr std::int64_t kWorkPerRowVisit = 5;

float rounded_up_to_float(double value) {
  return value < 1e30 ? static_cast<float>(value * (1 + 1e-6)) : std::numeric_limits<float>::infinity();
}

}  // namespace

RowPropagator::RowPropagator(std::span<const double> cost, double min_shrink, Domain& domain, Budget& budget)
    : min_shrink_(min_shrink), domain_(domain), budget_(budget), watches_(2 * domain.column_count()) {
  std::vector<std::int32_t> columns(cost.size());
  std::iota(columns.begin(), columns.end(), 0);
  add_side({columns, cost}, 1, kInfinity, RowOrigin::kDerived, {});
}

void RowPropagator::add(const RowView& row, RowOrigin origin, RowTag tag) {
  update_slacks();
  if (row.upper < kInfinity) add_side(row, 1, row.upper, origin, tag);
  tag.is_lower = true;
  if (row.lower > -kInfinity) add_side(row, -1, -row.lower, origin, std::move(tag));
}

void RowPropagator::add_side(const RowView& row, double sign, double rhs, RowOrigin origin, RowTag tag) {
  const auto start = static_cast<std::int64_t>(terms_.size());
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    const double coefficient = sign * row.coefficients[k];
    if (coefficient != 0) terms_.push_back({signed_like(row.columns[k], coefficient), 0, std::abs(coefficient)});
  }
  tags_.push_back(std::move(tag));
  finish_row(start, rhs, origin, budget_.work());
}

/// Makes a row of the terms from `start` on. Fixed terms move to the right-hand side, but not in the objective, whose
/// right-hand side is set anew for each cutoff.
void RowPropagator::finish_row(std::int64_t start, double rhs, RowOrigin origin, std::int64_t last_use) {
  const std::int32_t row = count_of(rows_);
  auto end = terms_.begin() + start;
  for (auto term = end; term != terms_.end(); ++term) {
    const double lower = domain_.global_lower(term->variable);
    const double range = domain_.global_upper(term->variable) - lower;
    if (range == 0 && row != kObjectiveRow) {
      rhs -= term->weight * lower;
      continue;
    }
    const double share = domain_.is_integral(term->variable) ? kIntegralFit : 1 - min_shrink_;
    *end++ = {term->variable, rounded_up_to_float(share * term->weight * range), term->weight};
  }
  terms_.erase(end, terms_.end());
  const auto comes_first = [](const Term& a, const Term& b) {
    return a.threshold != b.threshold ? a.threshold > b.threshold : a.variable < b.variable;
  };
  if (!std::is_sorted(terms_.begin() + start, terms_.end(), comes_first)) {
    std::sort(terms_.begin() + start, terms_.end(), comes_first);
  }

  rows_.push_back({start, static_cast<std::int32_t>(std::ssize(terms_) - start), origin, rhs, last_use});
  states_.push_back({.threshold = terms(row).empty() ? 0 : terms(row).front().threshold});
  queued_.push_back(0);
  for (const Term& term : terms(row)) watches_.push(term.variable, {row, term.weight});
  budget_.charge(kWorkPerAddedTerm * rows_.back().length);
  recompute_slack(row);
  enqueue(row);
  learned_count_ += origin == RowOrigin::kLearned ? 1 : 0;
}

bool RowPropagator::limit_objective(double rhs) {
  if (rhs >= rows_[kObjectiveRow].rhs) return false;
  update_slacks();
  const double old_rhs = std::exchange(rows_[kObjectiveRow].rhs, rhs);
  states_[kObjectiveRow].slack += rhs - old_rhs;
  if (old_rhs == kInfinity) recompute_slack(kObjectiveRow);
  enqueue(kObjectiveRow);
  return true;
}

void RowPropagator::enqueue(std::int32_t row) {
  if (!may_propagate(states_[row]) || queued_[row] != 0) return;
  queued_[row] = 1;
  queue_.push_back(row);
}

void RowPropagator::clear_queue() {
  for (; queue_head_ < queue_.size(); ++queue_head_) queued_[queue_[queue_head_]] = 0;
  queue_.clear();
  queue_head_ = 0;
}

void RowPropagator::update_slacks() {
  while (seen_ < domain_.trail_size()) {
    const Domain::Change& change = domain_.change(seen_++);
    const std::int32_t was_unbounded = change.old_bound == -kInfinity ? 1 : 0;
    const double rise = was_unbounded != 0 ? change.bound : change.bound - change.old_bound;
    const std::span<const Watch> watches = std::as_const(watches_)[change.variable];
    for (const Watch& watch : watches) {
      RowState& state = states_[watch.row];
      state.slack -= watch.weight * rise;
      state.unbounded -= was_unbounded;
      enqueue(watch.row);
    }
    budget_.charge(2 * std::ssize(watches) + kWorkPerChange);
  }
}

void RowPropagator::backtrack(std::int32_t trail_size) {
  while (seen_ > trail_size) {
    const Domain::Change& change = domain_.change(--seen_);
    const std::int32_t was_unbounded = change.old_bound == -kInfinity ? 1 : 0;
    const double rise = was_unbounded != 0 ? change.bound : change.bound - change.old_bound;
    for (const Watch& watch : watches_[change.variable]) {
      states_[watch.row].slack += watch.weight * rise;
      states_[watch.row].unbounded += was_unbounded;
    }
  }
  clear_queue();
}

void RowPropagator::commit() {
  update_slacks();
  seen_ = 0;
}

double RowPropagator::recompute_slack(std::int32_t row) {
  double sum = 0;
  double magnitude = 0;
  std::int32_t unbounded = 0;
  for (const Term& term : terms(row)) {
    const double least = term.weight * domain_.lower(term.variable);
    if (least == -kInfinity) {
      ++unbounded;
    } else {
      sum += least;
      magnitude += std::abs(least);
    }
  }
  states_[row].slack = rows_[row].rhs - sum;
  states_[row].unbounded = unbounded;
  budget_.charge(rows_[row].length);
  return magnitude;
}

/// Whether the row's slack is a sum of integers, and so has no roundoff. Only then can it fix a continuous column.
bool RowPropagator::is_exact(std::int32_t row) const {
  const auto is_integer = [](double value) { return value == std::rint(value) && std::abs(value) < kHugeValue; };
  return std::ranges::all_of(terms(row), [&](const Term& term) {
    const double lower = domain_.lower(term.variable);
    return lower == 0 || (is_integer(lower) && is_integer(term.weight * lower));
  });
}

double RowPropagator::trusted_violation(double magnitude) const {
  return domain_.tolerances().feasibility + 10 * kRowSumError * magnitude;
}

bool RowPropagator::propagate() {
  update_slacks();
  while (queue_head_ < queue_.size()) {
    const std::int32_t row = queue_[queue_head_++];
    queued_[row] = 0;
    if (budget_.spent()) return true;
    if (!propagate_row(row)) {
      violated_ = row;
      return false;
    }
    if (seen_ < domain_.trail_size()) return true;
  }
  clear_queue();
  return true;
}

bool RowPropagator::is_worthwhile(double lower, double old_upper, double upper, bool integral) const {
  // A huge bound is of no use, and spoils the sums that it enters.
  if (upper >= old_upper || std::abs(upper) > kHugeValue) return false;
  if (old_upper == kInfinity || upper == lower) return true;
  if (lower == -kInfinity) return old_upper - upper >= kUnboundedShrink * std::max(1.0, std::abs(old_upper));
  if (integral && old_upper - lower <= kNarrowRange) return true;
  return old_upper - upper >= std::max(kMinChange, min_shrink_ * (old_upper - lower));
}

double RowPropagator::implied_upper(const Term& term, double room, double integral_room) const {
  const double lower = domain_.lower(term.variable);
  const double old_upper = domain_.upper(term.variable);
  if (term.weight * (old_upper - lower) <= room) return kInfinity;
  const bool integral = domain_.is_integral(term.variable);
  const double rise = integral ? std::floor(integral_room / term.weight) : room / term.weight;
  return is_worthwhile(lower, old_upper, lower + rise, integral) ? lower + rise : kInfinity;
}

/// Judged by the drifting slack, which saves most recomputations.
bool RowPropagator::has_worthwhile_bound(std::int32_t row) {
  const double slack = states_[row].slack;
  const double tolerance = domain_.tolerances().feasibility;
  if (states_[row].unbounded > 0 || slack < -tolerance) return true;
  const double room = std::max(slack, 0.0);
  const std::span<const Term> all = terms(row);
  auto term = all.begin();
  while (term != all.end() && term->threshold > slack && implied_upper(*term, room, room + tolerance) == kInfinity) {
    ++term;
  }
  budget_.charge(term - all.begin() + kWorkPerRowVisit);
  return term != all.end() && term->threshold > slack;
}

bool RowPropagator::propagate_row(std::int32_t row) {
  if (rows_[row].rhs == kInfinity || !may_propagate(states_[row]) || !has_worthwhile_bound(row)) return true;
  const double magnitude = recompute_slack(row);
  const double tolerance = trusted_violation(magnitude);
  const RowState state = states_[row];
  const double roundoff = state.slack == 0 && is_exact(row) ? 0 : kRowSumError * magnitude;
  const double margin = rows_[row].origin == RowOrigin::kModel ? roundoff : tolerance;
  if (state.unbounded > 0) {
    bound_unbounded_term(row, margin);
    return true;
  }
  if (state.slack < -tolerance) {
    rows_[row].last_use = budget_.work();
    return false;
  }
  const double slack = std::max(state.slack, 0.0);
  for (const Term& term : terms(row)) {
    if (term.threshold <= slack) break;
    const double upper = implied_upper(term, slack + margin, slack + tolerance);
    if (upper < kInfinity) tighten_upper(term.variable, upper, row);
  }
  return true;
}

void RowPropagator::bound_unbounded_term(std::int32_t row, double margin) {
  const Term& term =
      *std::ranges::find_if(terms(row), [&](const Term& t) { return domain_.lower(t.variable) == -kInfinity; });
  const bool integral = domain_.is_integral(term.variable);
  const double slack = states_[row].slack + margin;
  const double upper =
      integral ? std::floor((slack + domain_.tolerances().feasibility) / term.weight) : slack / term.weight;
  if (is_worthwhile(-kInfinity, domain_.upper(term.variable), upper, integral))
    tighten_upper(term.variable, upper, row);
}

void RowPropagator::tighten_upper(Signed variable, double upper, std::int32_t row) {
  domain_.tighten(opposite(variable), -upper, {this, row});
  if (domain_.is_integral(variable)) rows_[row].last_use = budget_.work();
}

void RowPropagator::reduce(std::int32_t learned_kept) {
  assert(domain_.trail_size() == 0);
  std::vector<std::int64_t> uses;
  for (const StoredRow& row : rows_) {
    if (row.origin == RowOrigin::kLearned) uses.push_back(row.last_use);
  }
  std::ranges::sort(uses, std::greater<>());
  const std::int64_t last_dropped_use = learned_kept < count_of(uses) ? uses[learned_kept] : -1;

  clear_queue();
  const std::vector<Term> old_terms = std::exchange(terms_, {});
  const std::vector<StoredRow> old_rows = std::exchange(rows_, {});
  std::vector<RowTag> old_tags = std::exchange(tags_, {});
  violated_ = -1;
  terms_.reserve(old_terms.size());
  states_.clear();
  queued_.clear();
  learned_count_ = 0;
  for (const Signed variable : IndexRange<Signed>(watches_.list_count())) watches_.clear(variable);
  for (const StoredRow& row : old_rows) {
    if (row.origin == RowOrigin::kLearned && row.last_use <= last_dropped_use) continue;
    const auto start = static_cast<std::int64_t>(terms_.size());
    terms_.insert(terms_.end(), old_terms.begin() + row.start, old_terms.begin() + row.start + row.length);
    tags_.push_back(std::move(old_tags[&row - old_rows.data()]));
    finish_row(start, row.rhs, row.origin, row.last_use);
  }
}

std::int64_t RowPropagator::memory() const {
  return static_cast<std::int64_t>(terms_.capacity() * (sizeof(Term) + 2 * sizeof(Watch)));
}

void RowPropagator::check_invariants() const {
  assert(seen_ <= domain_.trail_size());
  assert(std::ranges::count(queued_, 1) == std::ssize(queue_) - static_cast<std::ptrdiff_t>(queue_head_));
  assert(std::ranges::count(rows_, RowOrigin::kLearned, &StoredRow::origin) == learned_count_);
  if (seen_ < domain_.trail_size()) return;
  for (std::int32_t row = 0; row < count_of(rows_); ++row) {
    [[maybe_unused]] const auto is_unbounded = [&](const Term& term) {
      return domain_.lower(term.variable) == -kInfinity;
    };
    assert(std::ranges::count_if(terms(row), is_unbounded) == states_[row].unbounded);
  }
}

}  // namespace weir
