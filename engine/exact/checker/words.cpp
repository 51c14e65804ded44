#include "engine/exact/checker/words.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <weir/error.hpp>

#include "core/text/line_scanner.hpp"
#include "core/text/words.hpp"

namespace weir::vipr {
namespace {

constexpr std::size_t kPieceBytes = 1 << 16;

/// Returns false unless the text is one or more digits.
bool read_digits(std::string_view digits, mpz_class& number) {
  constexpr std::size_t kWordDigits = 19;
  constexpr std::size_t kShortDigits = 200;
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return false;
  if (digits.size() > kShortDigits) return number.set_str(std::string(digits), 10) == 0;
  for (bool is_first = true; !digits.empty(); is_first = false) {
    const std::size_t size = (digits.size() - 1) % kWordDigits + 1;
    unsigned long piece = 0;
    for (const char digit : digits.substr(0, size)) piece = 10 * piece + (digit - '0');
    digits.remove_prefix(size);
    if (is_first) {
      number = piece;
    } else {
      number *= 10'000'000'000'000'000'000UL;
      number += piece;
    }
  }
  return true;
}

}  // namespace

Words::Words(std::string name, Source source) : name_(std::move(name)), source_(std::move(source)) {
  refill();
  if (buffer_.starts_with("\xEF\xBB\xBF")) at_ = 3;
  while (!at_end() && buffer_[at_] == '%') {
    while ((at_ < buffer_.size() || refill()) && buffer_[at_] != '\n' && buffer_[at_] != '\r') ++at_;
  }
}

void Words::fail(const std::string& cause) const { throw InputError(name_, line_place(line_), cause); }

bool Words::refill() {
  buffer_.erase(0, std::exchange(at_, 0));
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + kPieceBytes);
  buffer_.resize(kept + source_(std::span(buffer_).subspan(kept)));
  return buffer_.size() > kept;
}

bool Words::at_end() {
  for (; at_ < buffer_.size() || refill(); ++at_) {
    if (!is_blank(buffer_[at_])) return false;
    line_ += buffer_[at_] == '\n' ? 1 : 0;
  }
  return true;
}

std::string_view Words::next() {
  if (at_end()) fail("the certificate is cut short");
  std::size_t size = 0;
  do {
    while (at_ + size < buffer_.size() && !is_blank(buffer_[at_ + size])) ++size;
    if (size > kMaxWordBytes) fail("a word is longer than the limit of " + std::to_string(kMaxWordBytes) + " bytes");
  } while (at_ + size == buffer_.size() && refill());
  return std::string_view(buffer_).substr(std::exchange(at_, at_ + size), size);
}

void Words::expect(std::string_view keyword) {
  const std::string_view word = next();
  if (word != keyword) fail("expected " + in_quotes(keyword) + ", but found " + in_quotes(word));
}

std::int64_t Words::integer_in(std::string_view word, std::int64_t least, std::int64_t most) const {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error == std::errc() && end == word.data() + word.size() && number >= least && number <= most) return number;
  fail("expected an integer from " + std::to_string(least) + " to " + std::to_string(most) + ", but found " +
       in_quotes(word));
}

void Words::value_in(std::string_view word, mpq_class& value) const {
  const std::string_view body = word.substr(word.starts_with('-') || word.starts_with('+') ? 1 : 0);
  const std::size_t mark = std::ranges::find_if_not(body, is_digit) - body.begin();
  const std::string_view tail = body.substr(std::min(mark + 1, body.size()));
  bool is_valid = false;
  if (mark == body.size()) {
    is_valid = read_digits(body, value.get_num());
    value.get_den() = 1;
  } else if (body[mark] == '/') {
    is_valid = read_digits(body.substr(0, mark), value.get_num()) && read_digits(tail, value.get_den());
  } else if (body[mark] == '.') {
    is_valid = read_digits(std::string(body.substr(0, mark)).append(tail), value.get_num());
    mpz_ui_pow_ui(value.get_den_mpz_t(), 10, tail.size());
  }
  if (!is_valid || value.get_den() == 0) fail("expected a rational number, but found " + in_quotes(word));
  if (mark < body.size()) value.canonicalize();
  if (word.starts_with('-')) value = -value;
}

}  // namespace weir::vipr
