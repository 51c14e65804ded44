#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/exact/proof/proof_log.hpp"
#include "engine/mip/model/proof_listener.hpp"

namespace weir::exact {

/// Doubles hold integers of this size exactly, and their sums too.
inline constexpr double kMaxSummableInteger = 0x1p52;

/// coefficients'x >= rhs. The coefficients are integers and not 0, so that a sum of rows needs no gcd.
struct IntegerRow {
  std::int32_t size() const { return count_of(columns); }
  void push(std::int32_t column, Integer coefficient) {
    columns.push_back(column);
    coefficients.push_back(std::move(coefficient));
  }
  /// The variable whose lower bound cancels a term.
  Signed cancelling(std::int32_t k) const { return sgn(coefficients[k]) > 0 ? minus(columns[k]) : plus(columns[k]); }

  std::vector<std::int32_t> columns;
  std::vector<Integer> coefficients;
  Rational rhs;
  Ref ref;  ///< if it is proved
};

/// The exact counterpart of one side of a row of the search.
struct ProvedRow : RowProof, IntegerRow {
  /// Runs a derivation that was put off. Returns whether the row is proved.
  bool prove() {
    if (derivation) std::exchange(derivation, nullptr)(*this);
    return static_cast<bool>(ref);
  }
  void set_scale(double factor);

  double scale = 1;    ///< the row is about this multiple of the search's
  double largest = 1;  ///< of its coefficients
  std::function<void(ProvedRow&)> derivation;
};

/// The same left side with the other sign, and this right side.
IntegerRow negated(const IntegerRow& row, Rational rhs);

Statement absurdity();
Statement statement_of(Signed variable, const Rational& lower);
/// With `is_negated` it is written as an L constraint.
Statement statement_of(const IntegerRow& row, bool is_negated = false);

Integer ceiling(const Rational& value);
/// As `nearest_double`, but an integer takes a quicker way, which rounds a long one toward 0.
inline double to_double(const Rational& value) { return value.get_den() == 1 ? value.get_d() : nearest_double(value); }
/// The value if it is short, and otherwise a double just below it.
Rational shortened(const Rational& value);

/// A sum of rows. Its *head* is a row that is not cited, and whose right side is left out: the negative of what the
/// sum is to prove, or the cutoff.
struct Combination {
  /// The pointers last as long as this.
  std::vector<Citation> citations() const;

  IntegerRow sum;
  Integer head_multiplier;
  std::vector<Ref> refs;
  std::vector<Integer> multipliers;
};

/// A multiplier for a row as the search has it.
struct WeightedRow {
  std::shared_ptr<const ProvedRow> row;
  double weight;
};

struct ExactMultiple {
  const IntegerRow* row;
  Integer multiplier;
};

/// Forms sums of distinct rows with multipliers that are not negative.
class RowAdder {
 public:
  explicit RowAdder(std::int32_t column_count) : sums_(column_count), is_listed_(column_count) {}

  Combination add(const IntegerRow& head, Integer head_multiplier, std::vector<ExactMultiple> rows);
  /// Any multipliers give a valid sum, so these are rounded to integers, about as finely as doubles deserve. The head,
  /// if there is one, has the weight 1.
  Combination add(const ProvedRow* head, std::span<const WeightedRow> rows);

  /// The products so far.
  std::int64_t product_count() const { return products_; }

 private:
  void accumulate(const IntegerRow& row, const Integer& multiplier);

  std::vector<Integer> sums_;
  std::vector<std::uint8_t> is_listed_;
  std::vector<std::int32_t> support_;
  std::int64_t products_ = 0;
};

}  // namespace weir::exact
