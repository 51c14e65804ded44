#include "models/tables/cell_parser.hpp"

#include <algorithm>

#include "core/text/csv_reader.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir::tables {
namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return equal_ignoring_case(text, word); });
}

bool is_spreadsheet_error(std::string_view text) {
  return text.starts_with('#') && (text.ends_with('!') || is_one_of(text, {"#N/A", "#NAME?", "#NV"}));
}

bool means_null(CellType type, std::string_view text) {
  return (type == CellType::kLimit || type == CellType::kSparse) &&
         is_one_of(text, {"unlimited", "none", "null", "inf", "infinity", "\u221E"});
}

}  // namespace

std::string field_spelling(std::string_view text) {
  std::string name = lower_case(trimmed(text));
  std::ranges::replace_if(name, [](char letter) { return is_blank(letter) || letter == '-'; }, '_');
  return name;
}

void CellParser::add(Cell cell, std::string_view text) {
  if (is_spreadsheet_error(text)) cells_.fail(cell, in_quotes(text) + " is a spreadsheet's error");
  const CellType type = cells_.schema.fields()[cell.field].type;
  if (type == CellType::kText) {
    cell.text = cells_.intern(text);
  } else if (type == CellType::kWord || (type == CellType::kNumberOrWord && std::ranges::none_of(text, is_digit))) {
    cell.text = cells_.intern(lower_case(text));
  } else if (type == CellType::kSwitch) {
    cell.number = is_one_of(text, {"true", "yes", "on", "1"}) ? 1 : 0;
    if (cell.number == 0 && !is_one_of(text, {"false", "no", "off", "0"})) {
      cells_.fail(cell, in_quotes(text) + " is neither true nor false");
    }
  } else if (type == CellType::kArc) {
    cell.number = entry(cells_.schema.axis_named("arc"), text, cell);
  } else {
    cell.number = means_null(type, text) ? kInfinity : number(cell, text);
  }
  cells_.items.push_back(cell);
}

double CellParser::number(const Cell& cell, std::string_view text) {
  auto [with_point, with_comma] = cell_number(text);
  if (mark_ == DecimalMark::kPoint) with_comma.reset();
  if (mark_ == DecimalMark::kComma) with_point.reset();
  if (!with_point && !with_comma) cells_.fail(cell, in_quotes(text) + " is not a number");
  has_seen_point_ = has_seen_point_ || !with_comma;
  has_seen_comma_ = has_seen_comma_ || !with_point;
  const bool has_two_meanings = with_point && with_comma && with_point != with_comma;
  if (has_two_meanings) doubts_.push_back({cells_.items.size(), std::string(text)});
  return with_point ? *with_point : with_comma.value_or(0);
}

void CellParser::finish() {
  for (const auto& [position, text] : doubts_) {
    Cell& cell = cells_.items[position];
    const bool is_usual = separator_ == ',' && text.find(',') == std::string::npos;
    if (!has_seen_comma_ && (has_seen_point_ || is_usual)) continue;
    const double with_comma = cell_number(text).with_comma.value_or(0);
    if (!has_seen_comma_ || has_seen_point_) {
      cells_.fail(cell, fmt::format("{} may be {} or {}; say which with --param decimal=point or decimal=comma",
                                    in_quotes(text), cell.number, with_comma));
    }
    cell.number = with_comma;
  }
}

std::int32_t CellParser::entry(std::int32_t axis, std::string_view name, const Cell& place) {
  if (const std::int32_t known = cells_.find_entry(axis, name); known != kNone) return known;
  const auto [noun, table, setting, first_number] = cells_.schema.axes()[axis];
  Entries& entries = cells_.entries[axis];
  if (entries.is_closed && entries.has_names) {
    cells_.fail(place, fmt::format("the table {} has no {} {}", table, noun, in_quotes(name)));
  }
  if (entries.is_closed) {
    cells_.fail(place, fmt::format("there is no {} {}; they are numbered from {} to {}", noun, in_quotes(name),
                                   first_number, first_number + entries.count - 1));
  }
  if (table.empty()) cells_.fail(place, fmt::format("a {} needs the setting '{}'", noun, setting));
  add({cells_.schema.fields_in(table, "id").front(), {entries.count}, kNone, 0, place.source, place.row}, name);
  entries.has_names = true;
  entries.labels.add({});
  entries.ids.add(name);
  return entries.count++;
}

}  // namespace weir::tables
