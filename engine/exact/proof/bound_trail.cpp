#include "engine/exact/proof/bound_trail.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace weir::exact {
namespace {

constexpr std::int32_t kMaxRecursion = 200;
constexpr std::int32_t kLongRow = 1000;
constexpr double kAllowanceShare = 0.25;  // that one term may take of what is left

}  // namespace

BoundTrail::BoundTrail(std::vector<std::uint8_t> integrality, ProofLog& log, Budget& budget)
    : integrality_(std::move(integrality)),
      log_(log),
      budget_(budget),
      initial_(2 * count_of(integrality_)),
      initial_values_(2 * count_of(integrality_), -kInfinity),
      latest_(2 * count_of(integrality_), -1) {}

bool BoundTrail::has_only_integers(const IntegerRow& row) const {
  return std::ranges::all_of(row.columns, [this](std::int32_t column) { return is_integer(column); });
}

void BoundTrail::set_initial(Signed variable, ProvedBound bound) {
  initial_values_[variable] = to_double(bound.value);
  initial_[variable] = std::move(bound);
}

void BoundTrail::push(const BoundLiteral& claim, std::shared_ptr<ProvedRow> reason) {
  changes_.push_back({claim, std::exchange(latest_[claim.variable], size()), std::move(reason)});
}

void BoundTrail::push(Decision decision) {
  push(decision.literal, nullptr);
  changes_.back().decision = std::move(decision);
}

void BoundTrail::truncate(std::int32_t new_size) {
  for (; size() > new_size; changes_.pop_back()) latest_[changes_.back().claim.variable] = changes_.back().previous;
  tried_size_ = std::min(tried_size_, size());
}

std::int32_t BoundTrail::find(Signed variable, std::int32_t before) const {
  std::int32_t position = latest_[variable];
  while (position >= before) position = changes_[position].previous;
  return position;
}

const ProvedBound* BoundTrail::bound_at(Signed variable, std::int32_t position) {
  if (position >= 0 && !changes_[position].is_tried) {
    // In the order of the trail, no derivation has to wait for another.
    for (; depth_ == kMaxRecursion && tried_size_ < position; ++tried_size_) {
      if (!changes_[tried_size_].is_tried) derive(tried_size_);
    }
    derive(position);
  }
  const std::optional<ProvedBound>& bound = position < 0 ? initial_[variable] : changes_[position].proved;
  return bound ? &*bound : nullptr;
}

void BoundTrail::derive(std::int32_t position) {
  Change& change = changes_[position];
  change.is_tried = true;
  ++depth_;
  if (change.reason && change.reason->size() >= kLongRow && !change.is_grouped) {
    budget_.poll();
    group_around(position);
  }
  if (const Ref ref = change.decision.prove()) {
    change.proved = {ref, change.claim.value};
  } else if (change.reason && budget_.stop_reason() == StopReason::kNone && change.reason->prove()) {
    change.proved = imply(*change.reason, change.claim, position);
  }
  if (!change.proved || change.proved->value < change.claim.value) {
    const ProvedBound* const old = bound_at(change.claim.variable, change.previous);
    if (old != nullptr && (!change.proved || old->value > change.proved->value)) change.proved = *old;
  }
  --depth_;
}

/// A long row often fixes many columns in one go. They share one sum, since each on its own would cite the whole row.
void BoundTrail::group_around(std::int32_t position) {
  const std::shared_ptr<ProvedRow>& row = changes_[position].reason;
  std::int32_t first = position;
  while (first > 0 && changes_[first - 1].reason == row && !changes_[first - 1].is_grouped) --first;
  std::map<Signed, double> wanted;
  std::map<Signed, Change*> members;
  for (std::int32_t at = first; at < size() && changes_[at].reason == row; ++at) {
    const auto [variable, value] = changes_[at].claim;
    changes_[at].is_grouped = true;
    if (is_integer(column_index(variable)) && wanted.emplace(variable, value).second) members[variable] = &changes_[at];
  }
  if (wanted.size() < 2 || !row->ref || budget_.stop_reason() != StopReason::kNone) return;
  std::vector<Citation> bounds;
  std::vector<double> values;
  const std::optional<Rational> rhs = cancel(*row, {.before = first, .used = &values}, bounds);
  const auto fixings =
      rhs ? Fixings::among(wanted, {*row, {{row->ref, &one()}}, bounds, values, -*rhs}, log_) : nullptr;
  for (std::int32_t k = 0; fixings && k < count_of(fixings->terms()); ++k) {
    const BoundLiteral& fixing = fixings->terms()[k].fixing;
    members[fixing.variable]->decision = {.literal = fixing, .fixings = fixings, .term = k};
  }
}

std::optional<ProvedBound> BoundTrail::imply(const IntegerRow& row, const BoundLiteral& claim, std::int32_t before) {
  const std::int32_t column = column_index(claim.variable);
  const auto k = static_cast<std::int32_t>(std::ranges::find(row.columns, column) - row.columns.begin());
  if (k == row.size() || row.cancelling(k) == claim.variable) return std::nullopt;
  const Rational factor(one(), abs(row.coefficients[k]));
  const bool rounds = is_integer(column);
  const double allowance = rounds ? (estimate(row, before, column) - (claim.value - 1) / factor.get_d()) / 2 : 0;
  std::vector<Citation> citations{{row.ref, &one()}};
  const std::optional<Rational> rhs = cancel(row, {before, {&column, 1}, allowance}, citations);
  if (!rhs) return std::nullopt;
  Rational value = *rhs * factor;
  value = rounds ? Rational(ceiling(value)) : shortened(value);
  return ProvedBound{log_.derive(statement_of(claim.variable, value), citations, factor, rounds), value};
}

double BoundTrail::estimate(const IntegerRow& sum, std::int32_t before, std::int32_t skipped) const {
  double rhs = sum.rhs.get_d();
  for (std::int32_t k = 0; k < sum.size(); ++k) {
    const double bound = claimed(sum.cancelling(k), before);
    if (bound != 0 && sum.columns[k] != skipped) rhs += std::abs(sum.coefficients[k].get_d()) * bound;
  }
  return rhs;
}

std::optional<Rational> BoundTrail::cancel(const IntegerRow& sum, const Cancelling& how,
                                           std::vector<Citation>& citations) {
  double allowance = std::isfinite(how.allowance) ? how.allowance : 0;
  Rational rhs = sum.rhs;
  Integer whole;
  for (std::int32_t k = 0; k < sum.size(); ++k) {
    if (std::ranges::binary_search(how.kept, sum.columns[k])) continue;
    const Signed variable = sum.cancelling(k);
    const Integer& coefficient = sum.coefficients[k];
    std::int32_t position = find(variable, how.before);
    if (position >= 0 && allowance > 0) {
      const double loss = std::abs(coefficient.get_d()) * (claim_at(variable, position) - initial_values_[variable]);
      if (loss <= kAllowanceShare * allowance) position = -1;
      if (position < 0) allowance -= loss;
    }
    const ProvedBound* const bound = bound_at(variable, position);
    if (bound == nullptr) return std::nullopt;
    citations.push_back({bound->ref, &coefficient});
    if (how.used != nullptr) how.used->push_back(bound->value.get_d());
    if (bound->value.get_den() != 1) {
      rhs += bound->value * abs(coefficient);
    } else {
      (sgn(coefficient) > 0 ? mpz_addmul : mpz_submul)(whole.get_mpz_t(), bound->value.get_num_mpz_t(),
                                                       coefficient.get_mpz_t());
    }
  }
  return rhs += whole;
}

Ref BoundTrail::refute(const IntegerRow& sum, std::vector<Citation> citations) {
  const std::size_t count = citations.size();
  // The allowance rests on claims and on doubles, so a failure with it decides nothing.
  for (const double allowance : {estimate(sum, size()) / 2, 0.0}) {
    citations.resize(count);
    const std::optional<Rational> rhs = cancel(sum, {.before = size(), .allowance = allowance}, citations);
    if (rhs && *rhs > 0) return log_.derive(absurdity(), citations, 1);
    if (!(allowance > 0)) break;
  }
  return {};
}

}  // namespace weir::exact
