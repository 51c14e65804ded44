// Finds the cell of SimCCS's grid in which each site lies.

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "core/text/numbers.hpp"
#include "core/text/words.hpp"
#include "models/carbon_network/simccs_sites.hpp"

namespace weir::carbon_network {
namespace {

constexpr double kMaxCellsOff = 3;     // between a site's coordinates and its named cell, if the grid is right
constexpr double kBorderWidth = 0.01;  // in cells; covers the rounding of coordinates and of the grid's header

/// Split at tabs if there are any, and else at blanks.
std::vector<std::string_view> fields_of(std::string_view line) {
  const char separator = trimmed(line).find('\t') == std::string_view::npos ? ' ' : '\t';
  std::vector<std::string_view> fields;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t end = std::min(line.size(), line.find(separator));
    fields.push_back(trimmed(line.substr(0, end)));
    line = trimmed(line.substr(end));
  }
  return fields;
}

const std::set<std::int64_t>& cells_named_like(const SiteRow& row, const NamedCells& named) {
  static const std::set<std::int64_t> no_cells;
  auto found = named.find({row.is_source, row.site.name});
  if (found == named.end()) found = named.find({row.is_source, row.label});
  return found == named.end() ? no_cells : found->second;
}

/// The cell of a site's name that is nearest to its coordinates, if one is near.
std::optional<std::int64_t> named_cell_nearby(const SiteRow& row, const CellGrid& grid, const NamedCells& named) {
  std::optional<std::int64_t> nearest;
  double reach = kMaxCellsOff * grid.cell_size;
  for (const std::int64_t cell : cells_named_like(row, named)) {
    const auto [x, y] = grid.centre(cell);
    const double distance = std::max(std::abs((*row.coordinates)[0] - x), std::abs((*row.coordinates)[1] - y));
    if (distance <= reach) std::tie(nearest, reach) = std::pair(cell, distance);
  }
  return nearest;
}

/// The cell of a point, or 0 outside the grid. A point on a border goes to the side where a pipeline ends.
std::int64_t cell_of(std::array<double, 2> point, const CellGrid& grid,
                     const std::function<bool(std::int64_t)>& is_pipeline_end) {
  const double margin = kBorderWidth * grid.cell_size;
  for (const double east : {0.0, -margin, margin}) {
    for (const double north : {0.0, -margin, margin}) {
      const std::optional<std::int64_t> cell = grid.cell_at({point[0] + east, point[1] + north});
      if (cell && is_pipeline_end(*cell)) return *cell;
    }
  }
  return grid.cell_at(point).value_or(0);
}

/// `namesake` is the first site of this kind and name.
std::int64_t cell_by_name(const SiteRow& row, const SiteRow& namesake, const NamedCells& named) {
  const std::set<std::int64_t>& cells = cells_named_like(row, named);
  if (cells.size() == 1 && row.coordinates == namesake.coordinates) return *cells.begin();
  const std::string site = fmt::format("{} {}", row.is_source ? "SOURCE" : "SINK", in_quotes(row.site.name));
  throw InputError(
      row.file, line_place(row.line),
      fmt::format("{}, and {}", cells.empty() ? "DelaunayPaths.txt has no " + site : "there is more than one " + site,
                  row.coordinates
                      ? "its coordinates do not fit the grid; give --param columns, west, north and cell_size"
                      : "it has no coordinates"));
}

}  // namespace

/// Lines such as "SOURCE 16 SINK Deep Saline 270438 525352". A name may have several words.
NamedCells read_named_cells(const TextFile& file) {
  NamedCells named;
  const auto is_kind = [](std::string_view word) {
    return equal_ignoring_case(word, "SOURCE") || equal_ignoring_case(word, "SINK");
  };
  bool may_be_header = true;
  for (LineScanner scanner(file); scanner.next_line();) {
    const std::vector<std::string_view> words = fields_of(scanner.line());
    if (words.empty() || words[0].starts_with('#') || (std::exchange(may_be_header, false) && !is_kind(words[0])))
      continue;
    const auto fail = [&] { scanner.fail("expected SOURCE or SINK and a name, twice, and then their two cells"); };
    if (words.size() < 6 || !is_kind(words[0])) fail();
    const auto cells = words.end() - 2;
    const auto second = std::find_if(words.begin() + 2, cells - 1, is_kind);
    if (second == cells - 1) fail();
    for (const auto& [kind, end, cell] :
         {std::tuple(words.begin(), second, cells[0]), std::tuple(second, cells, cells[1])}) {
      const std::int64_t number = parse_integer(cell).value_or(0);
      if (number < 1) fail();
      const std::string name(kind[1].begin(), end[-1].end());
      named[{equal_ignoring_case(*kind, "SOURCE"), name}].insert(number);
    }
  }
  return named;
}

bool place_sites(std::span<SiteRow> rows, const CellGrid& grid, const NamedCells& named,
                 const std::function<bool(std::int64_t)>& is_pipeline_end) {
  std::int32_t off_grid = 0;
  for (SiteRow& row : rows) {
    if (!row.coordinates) continue;
    row.cell = cell_of(*row.coordinates, grid, is_pipeline_end);
    if (is_pipeline_end(row.cell)) continue;
    const std::optional<std::int64_t> nearby = named_cell_nearby(row, grid, named);
    row.cell = nearby.value_or(row.cell);
    if (!nearby) ++off_grid;
  }
  const bool grid_fits = 2 * off_grid <= count_of(rows);
  std::map<std::pair<bool, std::string_view>, const SiteRow*> namesakes;
  for (SiteRow& row : rows) {
    const SiteRow* namesake = namesakes.try_emplace({row.is_source, row.site.name}, &row).first->second;
    if (!grid_fits || row.cell == 0) row.cell = cell_by_name(row, *namesake, named);
  }
  return grid_fits;
}

}  // namespace weir::carbon_network
