// Reads SimCCS's tables of sources and sinks.

#include "models/carbon_network/simccs_sites.hpp"

#include <algorithm>
#include <array>

#include <weir/error.hpp>

#include "core/text/csv_reader.hpp"
#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "core/text/numbers.hpp"
#include "core/text/text_file.hpp"
#include "core/text/words.hpp"
#include "models/common/validation.hpp"

namespace weir::carbon_network {
namespace {

constexpr std::int32_t kNoColumn = -1;

/// The columns of a table of sites, from 0.
struct SiteLayout {
  std::int32_t header_rows;
  std::int32_t name;
  std::int32_t capacity;
  std::int32_t total_unit_cost;
  std::int32_t capital_cost;  ///< the yearly fixed cost follows it
  std::int32_t unit_cost;
  std::int32_t well_capacity;  ///< a well's capital cost and yearly cost follow it
  std::int32_t longitude;      ///< the latitude follows it
};

constexpr SiteLayout kSourcesCsv{3, 1, 2, 3, 4, 6, kNoColumn, 7};
constexpr SiteLayout kSinksCsv{3, 1, 2, 3, 4, 9, 6, 10};
constexpr SiteLayout kSourcesTxt{1, 8, 4, kNoColumn, 1, 3, kNoColumn, 6};
constexpr SiteLayout kSinksTxt{1, 1, 2, kNoColumn, 3, 8, 5, 10};

class SiteTable {
 public:
  SiteTable(const TextFile& file, bool are_sources)
      : is_txt_(format_extension(file.name()) == "txt"),
        are_sources_(are_sources),
        layout_(are_sources ? (is_txt_ ? kSourcesTxt : kSourcesCsv) : (is_txt_ ? kSinksTxt : kSinksCsv)),
        rows_(file, separator_of(file.text())) {
    decimal_mark_ = find_decimal_mark();
  }

  /// Moves to the next site, past the header and any notes.
  bool next(const LogSink& log) {
    while (next_row()) {
      if (parse_real(text(0)) || (is_txt_ && is_number(layout_.capacity))) return true;
      if (is_txt_ && rows_.separator() != ' ') require_order();
      if (rows_.row_number() <= layout_.header_rows) continue;
      for (std::int32_t column = 1; column <= layout_.longitude + 1; ++column) {
        if (is_number(column)) return true;
      }
      if (log && !(text(0).empty() && text(1).empty())) {
        log(LogLevel::kWarning,
            fmt::format("{}: {}: a row without numbers is skipped", rows_.file_name(), line_place(rows_.row_number())));
      }
    }
    return false;
  }

  SiteRow site(Financing financing) const {
    if (!number(layout_.capacity)) refuse(layout_.capacity, "the capacity is missing");
    Site site{.capacity = amount(layout_.capacity) / (are_sources_ ? 1 : financing.years),
              .unit_cost = amount(layout_.total_unit_cost, -kMaxModelNumber),
              .name = std::string(text(is_txt_ && text(layout_.name).empty() ? 0 : layout_.name))};
    if (site.unit_cost == 0) {  // an all-in cost replaces all others
      site.fixed_cost = financing.crf * amount(layout_.capital_cost) + amount(layout_.capital_cost + 1);
      site.unit_cost = amount(layout_.unit_cost, -kMaxModelNumber);
      if (!are_sources_) site.well = well(financing.crf);
    }
    SiteRow row{.site = std::move(site),
                .is_source = are_sources_,
                .label = std::string(is_txt_ ? text(0) : ""),
                .file = rows_.file_name(),
                .line = rows_.row_number()};
    const std::optional<double> longitude = number(layout_.longitude);
    const std::optional<double> latitude = number(layout_.longitude + 1);
    if (longitude && latitude) row.coordinates = {*longitude, *latitude};
    return row;
  }

 private:
  char separator_of(std::string_view text) const {
    if (!is_txt_)
      return std::ranges::max({',', ';', '\t'}, {}, [&](char mark) { return std::ranges::count(text, mark); });
    const std::size_t mark = text.substr(0, text.find('\n')).find_first_of(",;");
    return text.find('\t') != std::string_view::npos ? '\t' : mark != std::string_view::npos ? text[mark] : ' ';
  }

  bool next_row() {
    if (!rows_.next_row()) return false;
    cells_ = rows_.cells();
    if (rows_.separator() == ' ') std::erase(cells_, "");
    return true;
  }

  /// The decimal mark of the numbers that have only one reading, or 0 if there are none or they disagree.
  char find_decimal_mark() const {
    bool has_point = false;
    bool has_comma = false;
    for (SiteTable ahead = *this; ahead.next_row();) {
      for (std::int32_t column = 1; column <= layout_.longitude + 1; ++column) {
        const auto [with_point, with_comma] = cell_number(ahead.text(column));
        has_point = has_point || (with_point && !with_comma);
        has_comma = has_comma || (with_comma && !with_point);
      }
    }
    return has_point == has_comma ? '\0' : has_point ? '.' : ',';
  }

  /// Columns are read by their position, so the headings of the .txt forms must be in theirs.
  void require_order() const {
    const auto headings =
        std::to_array<std::pair<std::string_view, std::int32_t>>({{"capMax", layout_.capacity},
                                                                  {"fieldCap", layout_.capacity},
                                                                  {"costFix", layout_.capital_cost},
                                                                  {"fixO&M", layout_.capital_cost + 1},
                                                                  {"varO&M", layout_.unit_cost},
                                                                  {"LON", layout_.longitude},
                                                                  {"LAT", layout_.longitude + 1}});
    for (std::int32_t column = 0; column < count_of(cells_); ++column) {
      for (const auto& [heading, position] : headings) {
        if (position == column || !equal_ignoring_case(text(column).substr(0, text(column).find(' ')), heading))
          continue;
        refuse(column, fmt::format("{} must be column {}", heading, static_cast<char>('A' + position)));
      }
    }
  }

  std::optional<Well> well(double crf) const {
    const std::int32_t first = layout_.well_capacity;
    const Well well{amount(first), crf * amount(first + 1) + amount(first + 2)};
    if (well.capacity == 0 && well.cost > 0) refuse(first, "wells that have a cost need an injection rate");
    return well.capacity > 0 ? std::optional(well) : std::nullopt;
  }

  std::string_view text(std::int32_t column) const {
    return column == kNoColumn || column >= count_of(cells_) ? std::string_view() : cells_[column];
  }
  bool is_number(std::int32_t column) const {
    const auto [with_point, with_comma] = cell_number(text(column));
    return with_point || with_comma;
  }
  std::optional<double> number(std::int32_t column) const {
    if (text(column).empty()) return std::nullopt;
    const auto [with_point, with_comma] = cell_number(text(column));
    if (!with_point && !with_comma) refuse(column, in_quotes(text(column)) + " is not a number");
    if (!with_point || !with_comma || with_point == with_comma) return with_point ? with_point : with_comma;
    if (decimal_mark_ != '\0') return decimal_mark_ == '.' ? with_point : with_comma;
    if (rows_.separator() == ';') return with_comma;
    if (rows_.separator() != ',' && text(column).find(',') != std::string_view::npos) {
      refuse(column, fmt::format("{} may be {} or {}; write it with a decimal point", in_quotes(text(column)),
                                 *with_comma, *with_point));
    }
    return with_point;
  }
  /// An empty cell is 0.
  double amount(std::int32_t column, double lowest = 0) const {
    const double found = number(column).value_or(0);
    if (found < lowest || found > kMaxModelNumber) {
      refuse(column, fmt::format("must lie between {:g} and {:g}", lowest, kMaxModelNumber));
    }
    return found;
  }
  [[noreturn]] void refuse(std::int32_t column, std::string cause) const {
    throw InputError(rows_.file_name(),
                     fmt::format("{}, column {}", line_place(rows_.row_number()), static_cast<char>('A' + column)),
                     std::move(cause));
  }

  bool is_txt_;
  bool are_sources_;
  SiteLayout layout_;
  CsvReader rows_;
  std::vector<std::string> cells_;
  char decimal_mark_ = '\0';
};

}  // namespace

std::vector<SiteRow> read_site_rows(const TextFile& file, bool are_sources, Financing financing, const LogSink& log) {
  std::vector<SiteRow> rows;
  for (SiteTable table(file, are_sources); table.next(log);) rows.push_back(table.site(financing));
  if (rows.empty()) throw InputError(file.name(), "", "lists no site");
  return rows;
}

}  // namespace weir::carbon_network
