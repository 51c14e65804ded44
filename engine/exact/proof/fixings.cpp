#include "engine/exact/proof/fixings.hpp"

#include <cmath>

namespace weir::exact {

std::shared_ptr<Fixings> Fixings::among(const std::map<Signed, double>& wanted, Source source, ProofLog& log) {
  const IntegerRow& sum = source.sum;
  std::vector<Term> terms;
  for (std::int32_t k = 0; k < sum.size(); ++k) {
    const auto fixing = wanted.find(opposite(sum.cancelling(k)));
    const double lower = source.values[k];
    const bool is_candidate =
        fixing != wanted.end() && std::abs(lower) + std::abs(fixing->second) < kMaxSummableInteger;
    if (is_candidate && abs(sum.coefficients[k]) * Integer(1 - fixing->second - lower) > source.room) {
      terms.push_back({{fixing->first, fixing->second}, abs(sum.coefficients[k]), lower, source.bounds[k].ref});
    } else {
      source.rows.push_back(source.bounds[k]);
    }
  }
  return terms.empty() ? nullptr : std::make_shared<Fixings>(std::move(terms), source.room, source.rows, log);
}

Fixings::Fixings(std::vector<Term> terms, Rational room, std::span<const Citation> citations, ProofLog& log)
    : terms_(std::move(terms)), room_(std::move(room)), log_(log) {
  const Range all{0, count_of(terms_)};
  rows_[all] = log_.derive(statement(all), citations, 1);
}

Statement Fixings::statement(Range range) const {
  IntegerRow row;
  Integer least;
  for (std::int32_t k = range.first; k < range.second; ++k) {
    const Term& term = terms_[k];
    row.push(column_index(term.fixing.variable), sign_of(term.fixing.variable) > 0 ? term.weight : -term.weight);
    if (term.lower != 0) least += term.weight * Integer(term.lower);
  }
  row.rhs = -room_ - least;
  return statement_of(row);
}

std::vector<Citation> Fixings::narrowing(Range range, Range part) const {
  std::vector<Citation> citations{{rows_.at(range), &one()}};
  for (std::int32_t k = range.first; k < range.second; ++k) {
    if (k < part.first || k >= part.second) citations.push_back({terms_[k].lower_ref, &terms_[k].weight});
  }
  return citations;
}

Ref Fixings::prove(std::int32_t term) {
  constexpr std::int32_t kShortRow = 8;
  Term& wanted = terms_[term];
  if (wanted.ref) return wanted.ref;
  Range range{0, count_of(terms_)};
  while (range.second - range.first > kShortRow) {
    const std::int32_t middle = (range.first + range.second) / 2;
    const Range half = term < middle ? Range(range.first, middle) : Range(middle, range.second);
    if (!rows_.contains(half)) rows_[half] = log_.derive(statement(half), narrowing(range, half), 1);
    range = half;
  }
  wanted.ref = log_.derive(statement_of(wanted.fixing.variable, wanted.fixing.value),
                           narrowing(range, {term, term + 1}), Rational(one(), wanted.weight), true);
  return wanted.ref;
}

}  // namespace weir::exact
