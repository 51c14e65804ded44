#include "engine/mip/propagation/row_store.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/mip/settings.hpp"

namespace weir {
namespace {

constexpr double kSumError = 1e-13;     // of a row's sum, relative to the sizes of its terms
constexpr double kLargestBound = 1e9;   // a larger one is of no use, and spoils the sums that it enters
constexpr double kLeastShrink = 0.3;    // of a wide range; smaller steps could go on for ever
constexpr double kNarrowRange = 1000;   // a whole variable with no more values takes every step
constexpr double kSmallestStep = 1e-3;  // for a continuous variable, unless the step fixes it
constexpr double kFixedRange = 1e-9;

bool is_worth_a_step(double floor, double old_ceiling, double ceiling, bool whole) {
  if (ceiling >= old_ceiling || std::abs(ceiling) > kLargestBound) return false;
  if (old_ceiling == kInfinity || ceiling == floor) return true;
  const double range = floor > -kInfinity ? old_ceiling - floor : std::max(1.0, std::abs(old_ceiling));
  if (whole && floor > -kInfinity && range <= kNarrowRange) return true;
  return old_ceiling - ceiling >= std::max(kSmallestStep, kLeastShrink * range);
}

float rounded_up_to_float(double value) {
  return value < 1e30 ? static_cast<float>(value * (1 + 1e-6)) : std::numeric_limits<float>::infinity();
}

}  // namespace

double trusted_violation(double size) { return kRowTolerance + 10 * kSumError * size; }

RowStore::RowStore(Domain& domain, Budget& budget)
    : domain_(domain), budget_(budget), watches_(2 * domain.column_count()) {}

std::int32_t RowStore::add(const RowView& row, double sign, double limit, Origin origin) {
  const auto start = static_cast<std::int64_t>(terms_.size());
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    const double coefficient = sign * row.coefficients[k];
    if (coefficient != 0) terms_.push_back({signed_like(row.columns[k], coefficient), 0, std::abs(coefficient)});
  }
  return finish_row(start, limit, origin, budget_.work());
}

/// Makes a row of the terms from `start` on.
std::int32_t RowStore::finish_row(std::int64_t start, double limit, Origin origin, std::int64_t last_use) {
  const std::int32_t row = count_of(rows_);
  auto end = terms_.begin() + start;
  for (auto term = end; term != terms_.end(); ++term) {
    const double floor = domain_.root_floor(term->variable);
    const double range = domain_.root_ceiling(term->variable) - floor;
    if (range == 0 && row > 0) {
      limit -= term->weight * floor;
      continue;
    }
    // A whole term that just fits gives no bound, and a continuous one must shrink by a good part.
    const double share = domain_.is_whole(term->variable) ? 1 - 2e-6 : 1 - kLeastShrink;
    *end++ = {term->variable, rounded_up_to_float(share * term->weight * range), term->weight};
  }
  terms_.erase(end, terms_.end());
  const auto reaches_further = [](const Term& a, const Term& b) {
    return a.reach != b.reach ? a.reach > b.reach : a.variable < b.variable;
  };
  if (!std::is_sorted(terms_.begin() + start, terms_.end(), reaches_further)) {
    std::sort(terms_.begin() + start, terms_.end(), reaches_further);
  }

  rows_.push_back({start, static_cast<std::int32_t>(std::ssize(terms_) - start), origin, limit, last_use});
  activities_.push_back({.reach = terms(row).empty() ? 0 : terms(row).front().reach});
  queued_.push_back(0);
  for (const Term& term : terms(row)) watches_.push(term.variable, {row, term.weight});
  budget_.charge(6 * rows_.back().length);
  sum_afresh(row);
  enqueue(row);
  learned_count_ += origin == Origin::kLearned ? 1 : 0;
  return row;
}

void RowStore::lower_limit(std::int32_t row, double limit) {
  activities_[row].slack += limit - rows_[row].limit;
  const bool was_infinite = rows_[row].limit == kInfinity;
  rows_[row].limit = limit;
  if (was_infinite) sum_afresh(row);
}

void RowStore::enqueue(std::int32_t row) {
  if (!is_tight(activities_[row]) || queued_[row] != 0) return;
  queued_[row] = 1;
  queue_.push_back(row);
}

std::int32_t RowStore::dequeue() {
  if (queue_head_ == queue_.size()) {
    clear_queue();
    return -1;
  }
  const std::int32_t row = queue_[queue_head_++];
  queued_[row] = 0;
  return row;
}

void RowStore::clear_queue() {
  for (; queue_head_ < queue_.size(); ++queue_head_) queued_[queue_[queue_head_]] = 0;
  queue_.clear();
  queue_head_ = 0;
}

void RowStore::see(const Domain::Step& step) {
  const std::int32_t gained_floor = step.old_floor == -kInfinity ? 1 : 0;
  const double rise = gained_floor != 0 ? step.floor : step.floor - step.old_floor;
  const std::span<const Watch> watches = std::as_const(watches_)[step.variable];
  for (const Watch& watch : watches) {
    Activity& activity = activities_[watch.row];
    activity.slack -= watch.weight * rise;
    activity.floorless -= gained_floor;
    enqueue(watch.row);
  }
  budget_.charge(2 * std::ssize(watches) + 10);  // `unsee` included
}

void RowStore::unsee(const Domain::Step& step) {
  const std::int32_t lost_floor = step.old_floor == -kInfinity ? 1 : 0;
  const double fall = lost_floor != 0 ? step.floor : step.floor - step.old_floor;
  for (const Watch& watch : watches_[step.variable]) {
    activities_[watch.row].slack += watch.weight * fall;
    activities_[watch.row].floorless += lost_floor;
  }
}

double RowStore::sum_afresh(std::int32_t row) {
  double sum = 0;
  double size = 0;
  std::int32_t floorless = 0;
  for (const Term& term : terms(row)) {
    const double least = term.weight * domain_.floor(term.variable);
    if (least == -kInfinity) {
      ++floorless;
    } else {
      sum += least;
      size += std::abs(least);
    }
  }
  activities_[row].slack = rows_[row].limit - sum;
  activities_[row].floorless = floorless;
  budget_.charge(rows_[row].length);
  return size;
}

double RowStore::new_ceiling(const Term& term, double room, double whole_room) const {
  const double floor = domain_.floor(term.variable);
  const double old_ceiling = domain_.ceiling(term.variable);
  if (term.weight * (old_ceiling - floor) <= room) return kInfinity;
  const bool whole = domain_.is_whole(term.variable);
  double rise = whole ? std::floor(whole_room / term.weight) : room / term.weight;
  if (rise <= kFixedRange) rise = 0;
  return is_worth_a_step(floor, old_ceiling, floor + rise, whole) ? floor + rise : kInfinity;
}

bool RowStore::promises_bound(std::int32_t row) {
  const double slack = activities_[row].slack;
  if (activities_[row].floorless > 0 || slack < -kRowTolerance) return true;
  const double room = std::max(slack, 0.0);
  const std::span<const Term> all = terms(row);
  auto term = all.begin();
  while (term != all.end() && term->reach > slack && new_ceiling(*term, room, room + kRowTolerance) == kInfinity)
    ++term;
  budget_.charge(term - all.begin() + 5);
  return term != all.end() && term->reach > slack;
}

bool RowStore::propagate(std::int32_t row) {
  if (rows_[row].limit == kInfinity || !is_tight(activities_[row]) || !promises_bound(row)) return true;
  const double size = sum_afresh(row);
  const double tolerance = trusted_violation(size);
  const double margin = rows_[row].origin == Origin::kModel ? kSumError * size : tolerance;
  const Activity activity = activities_[row];
  if (activity.floorless > 0) {
    bound_floorless_term(row, margin);
    return true;
  }
  if (activity.slack < -tolerance) {
    rows_[row].last_use = budget_.work();
    return false;
  }
  const double slack = std::max(activity.slack, 0.0);
  for (const Term& term : terms(row)) {
    if (term.reach <= slack) break;
    const double ceiling = new_ceiling(term, slack + margin, slack + tolerance);
    if (ceiling < kInfinity) lower_ceiling(term.variable, ceiling, row);
  }
  return true;
}

void RowStore::bound_floorless_term(std::int32_t row, double margin) {
  const Term& term =
      *std::ranges::find_if(terms(row), [&](const Term& t) { return domain_.floor(t.variable) == -kInfinity; });
  const bool whole = domain_.is_whole(term.variable);
  const double slack = activities_[row].slack + margin;
  const double ceiling = whole ? std::floor((slack + kRowTolerance) / term.weight) : slack / term.weight;
  if (is_worth_a_step(-kInfinity, domain_.ceiling(term.variable), ceiling, whole)) {
    lower_ceiling(term.variable, ceiling, row);
  }
}

void RowStore::lower_ceiling(Signed variable, double ceiling, std::int32_t row) {
  domain_.raise(opposite(variable), -ceiling, {Reason::Kind::kRow, row});
  if (domain_.is_whole(variable)) rows_[row].last_use = budget_.work();
}

void RowStore::rebuild(std::int32_t learned_kept) {
  std::vector<std::int64_t> uses;
  for (const Extent& row : rows_) {
    if (row.origin == Origin::kLearned) uses.push_back(row.last_use);
  }
  std::ranges::sort(uses, std::greater<>());
  const std::int64_t forgotten_use = learned_kept < count_of(uses) ? uses[learned_kept] : -1;

  clear_queue();
  const std::vector<Term> old_terms = std::exchange(terms_, {});
  const std::vector<Extent> old_rows = std::exchange(rows_, {});
  terms_.reserve(old_terms.size());
  activities_.clear();
  queued_.clear();
  learned_count_ = 0;
  for (const Signed variable : IndexRange<Signed>(watches_.list_count())) watches_.clear(variable);
  for (const Extent& row : old_rows) {
    if (row.origin == Origin::kLearned && row.last_use <= forgotten_use) continue;
    const auto start = static_cast<std::int64_t>(terms_.size());
    terms_.insert(terms_.end(), old_terms.begin() + row.start, old_terms.begin() + row.start + row.length);
    finish_row(start, row.limit, row.origin, row.last_use);
  }
}

std::int64_t RowStore::memory() const {
  return static_cast<std::int64_t>(terms_.capacity() * (sizeof(Term) + 2 * sizeof(Watch)));
}

}  // namespace weir
