#include "engine/exact/rational.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "core/text/numbers.hpp"
#include "core/text/words.hpp"

namespace weir::exact {
namespace {

std::int64_t bits_in(const Integer& value) { return static_cast<std::int64_t>(mpz_sizeinbase(value.get_mpz_t(), 2)); }

bool is_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

}  // namespace

std::optional<Rational> decimal_value(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  const std::string_view mantissa = text.substr(0, mark);
  std::string digits;
  std::ranges::copy_if(mantissa, std::back_inserter(digits), is_digit);
  Rational value(Integer(digits, 10));
  if (value == 0) return value;

  std::optional<std::int64_t> exponent = mark < text.size() ? parse_integer(text.substr(mark + 1)) : 0;
  if (!exponent || *exponent > kMaxDecimalExponent || *exponent < -kMaxDecimalExponent) return std::nullopt;
  if (const std::size_t point = mantissa.find('.'); point != std::string_view::npos) {
    *exponent -= static_cast<std::int64_t>(mantissa.size() - point - 1);
  }
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(*exponent));
  (*exponent < 0 ? value.get_den() : value.get_num()) *= power;
  value.canonicalize();
  if (text.starts_with('-')) value = -value;
  return value;
}

Rational shortest_decimal(double value) {
  std::array<char, 32> buffer{};
  char* const first = buffer.data();
  const auto written = std::to_chars(first, first + buffer.size(), value, std::chars_format::scientific);
  return decimal_value({first, written.ptr}).value();
}

std::optional<Rational> parse_fraction(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::string_view numerator = text.substr(0, slash);
  const std::string_view denominator = slash == std::string_view::npos ? "1" : text.substr(slash + 1);
  if (!is_digits(numerator.substr(numerator.starts_with('-') ? 1 : 0)) || !is_digits(denominator)) return std::nullopt;
  Rational value(Integer(std::string(numerator), 10), Integer(std::string(denominator), 10));
  if (value.get_den() == 0) return std::nullopt;
  return value;
}

double nearest_double(const Rational& value) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  if (binary_order(value, 1) > std::numeric_limits<double>::max_exponent - 4 && abs(value) >= kLargest) {
    return sgn(value) * kLargest;
  }
  const double inner = value.get_d();  // GMP rounds toward zero
  const double outer = std::nextafter(inner, sgn(value) * kLargest);
  const Rational middle = (Rational(inner) + Rational(outer)) / 2;
  return cmp(value, middle) * sgn(value) > 0 ? outer : inner;
}

double approximate(const Rational& scaled, const Integer& denominator, std::int64_t shift) {
  constexpr std::int64_t kPastAnyDouble = 4000;
  const auto leading = [&shift](const Integer& value, int sign) {
    long exponent = 0;
    const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
    shift += sign * exponent;
    return mantissa;
  };
  double mantissa = leading(scaled.get_num(), 1);
  mantissa /= leading(scaled.get_den(), -1);
  mantissa /= leading(denominator, -1);
  return std::ldexp(mantissa, static_cast<int>(std::clamp(shift, -kPastAnyDouble, kPastAnyDouble)));
}

std::int64_t binary_order(const Rational& scaled, const Integer& denominator) {
  return bits_in(scaled.get_num()) - bits_in(scaled.get_den()) - bits_in(denominator) + 1;
}

}  // namespace weir::exact
