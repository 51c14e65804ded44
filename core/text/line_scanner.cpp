#include "core/text/line_scanner.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/numbers.hpp"

namespace weir {

LineScanner::LineScanner(const TextFile& file)
    : file_(&file),
      line_start_(file.text().data()),
      line_end_(line_start_),
      at_(line_start_),
      next_start_(line_start_),
      file_end_(line_start_ + file.text().size()) {}

bool LineScanner::next_line() {
  if (next_start_ >= file_end_) return false;
  at_ = line_start_ = next_start_;
  const void* const feed = std::memchr(at_, '\n', file_end_ - at_);
  line_end_ = feed == nullptr ? file_end_ : static_cast<const char*>(feed);
  next_start_ = line_end_ + 1;
  if (line_end_ != line_start_ && line_end_[-1] == '\r') --line_end_;
  ++line_number_;
  return true;
}

std::string_view LineScanner::field(std::string_view what) {
  const std::string_view text = next_field();
  if (text.empty()) fail(fmt::format("{} is missing", what));
  return text;
}

double LineScanner::real(std::string_view what) {
  const std::string_view text = field(what);
  const std::optional<double> value = parse_real(text);
  if (!value) fail(fmt::format("{} must be a finite number, not {}", what, in_quotes(text)));
  return *value;
}

std::int64_t LineScanner::integer(std::string_view what) {
  const std::string_view text = field(what);
  const std::optional<std::int64_t> value = parse_integer(text);
  if (!value) fail(fmt::format("{} must be a whole number that fits 64 bits, not {}", what, in_quotes(text)));
  return *value;
}

void LineScanner::expect_line_end() {
  const std::string_view extra = next_field();
  if (!extra.empty()) fail(fmt::format("unexpected {} at the end of the line", in_quotes(extra)));
}

void LineScanner::fail(std::string cause) const {
  throw InputError(file_->name(), line_place(line_number_), std::move(cause));
}

void LineScanner::warn(const LogSink& log, std::string_view cause) const {
  if (log) log(LogLevel::kWarning, fmt::format("{}: {}: {}", file_->name(), line_place(line_number_), cause));
}

std::string line_place(std::int64_t line_number) {
  return fmt::format("line {}", std::max<std::int64_t>(line_number, 1));
}

}  // namespace weir
