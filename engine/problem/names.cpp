#include "engine/problem/names.hpp"

#include <utility>

#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "core/text/words.hpp"
#include "engine/problem/parts.hpp"
#include "engine/problem/rules.hpp"

namespace weir {
namespace {

constexpr char kColumnLetter = 'x';
constexpr char kRowLetter = 'r';

std::string name_in(const NameTable& names, std::int32_t number, char letter) {
  if (number < names.size() && !names[number].empty()) return std::string(names[number]);
  std::string name = letter + std::to_string(number);
  while (names.find(name) != NameTable::kAbsent) name += '_';
  return name;
}

std::optional<std::int32_t> number_in(const NameTable& names, std::string_view name, char letter, std::int32_t count) {
  if (const std::int32_t given = names.find(name); given != NameTable::kAbsent) return given;
  if (!name.starts_with(letter)) return std::nullopt;
  const std::int64_t digits = parse_integer(name.substr(1, name.find_last_not_of('_'))).value_or(-1);
  if (digits < 0 || digits >= count) return std::nullopt;
  const auto number = static_cast<std::int32_t>(digits);
  return name_in(names, number, letter) == name ? std::optional(number) : std::nullopt;
}

NameTable table_of(std::span<const std::string> names, std::int32_t count, std::string_view what) {
  if (!names.empty() && count_of(names) != count) {
    throw InputError(fmt::format("{} names for {} {}", names.size(), count, what));
  }
  NameTable table;
  for (std::int32_t number = 0; number < count_of(names); ++number) give_name(table, number, names[number]);
  return table;
}

}  // namespace

void give_name(NameTable& names, std::int32_t number, std::string_view name) {
  if (name.empty()) return;
  if (name.find('\0') != std::string_view::npos) throw InputError("a name may not hold a NUL");
  while (names.size() < number) names.add({});
  if (!names.add(name)) throw InputError(fmt::format("the name {} is used twice", in_quotes(name)));
}

std::string Problem::name(Col column) const {
  require_in_range(column, column_count());
  return name_in(parts_->column_names, to_int(column), kColumnLetter);
}

std::string Problem::name(Row row) const {
  require_in_range(row, row_count());
  return name_in(parts_->row_names, to_int(row), kRowLetter);
}

std::optional<Variable> Problem::find_variable(std::string_view name) const {
  const std::optional<std::int32_t> number = number_in(parts_->column_names, name, kColumnLetter, column_count());
  return number ? std::optional(Variable{Col{*number}}) : std::nullopt;
}

std::optional<Row> Problem::find_row(std::string_view name) const {
  const std::optional<std::int32_t> number = number_in(parts_->row_names, name, kRowLetter, row_count());
  return number ? std::optional(Row{*number}) : std::nullopt;
}

void Problem::set_names(std::span<const std::string> columns, std::span<const std::string> rows) {
  NameTable column_names = table_of(columns, column_count(), "columns");
  parts_->row_names = table_of(rows, row_count(), "rows");
  parts_->column_names = std::move(column_names);
}

const std::string& Problem::title() const { return parts_->title; }

void Problem::set_title(std::string title) { parts_->title = std::move(title); }

}  // namespace weir
