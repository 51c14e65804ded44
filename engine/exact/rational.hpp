#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <gmpxx.h>

namespace weir::exact {

using Integer = mpz_class;
using Rational = mpq_class;

/// The vector scaled / denominator. The long denominator that the entries of a basic solution share stands apart, so
/// that those left in `scaled` are short and no sum needs the gcd of two long numbers.
struct Fractions {
  std::vector<Rational> scaled;
  Integer denominator = 1;  ///< positive

  Rational operator[](std::int32_t at) const { return scaled[at] / denominator; }
};

/// A decimal past this power of ten, up or down, is refused: its digits would cost far more than its text.
inline constexpr std::int64_t kMaxDecimalExponent = 5000;

/// The value of a text that `parse_real` accepts. Nothing if its exponent is past the limit.
std::optional<Rational> decimal_value(std::string_view text);
/// The shortest decimal that reads back as this finite double.
Rational shortest_decimal(double value);
/// "p" or "p/q" in decimal digits, with an optional minus and q > 0. It is not brought to lowest terms.
std::optional<Rational> parse_fraction(std::string_view text);

/// The nearest finite double; of two, the one nearer to zero.
double nearest_double(const Rational& value);
/// About 2^shift * scaled / denominator, in constant time. It may be infinite.
double approximate(const Rational& scaled, const Integer& denominator, std::int64_t shift);
/// log2 |scaled / denominator|, to within 2. `scaled` is not zero.
std::int64_t binary_order(const Rational& scaled, const Integer& denominator);

/// Machine words in a number, the unit in which work on it is charged.
inline std::int64_t words_in(const Integer& value) {
  return 1 + static_cast<std::int64_t>(mpz_size(value.get_mpz_t()));
}

}  // namespace weir::exact
