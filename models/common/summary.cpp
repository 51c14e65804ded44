#include "models/common/summary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxRanges = 4;
constexpr std::size_t kNodesAtEachEnd = 5;

/// In characters of UTF-8.
std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

SummaryTable::SummaryTable(std::string title, std::vector<std::string> headers, std::int32_t max_rows)
    : title_(std::move(title)), lines_{std::move(headers)}, max_rows_(max_rows) {}

void SummaryTable::add(std::vector<std::string> cells) {
  if (count_of(lines_) > max_rows_) {
    ++hidden_rows_;
    return;
  }
  for (std::string& cell : cells)
    std::ranges::replace_if(cell, [](char letter) { return letter != ' ' && is_blank(letter); }, '?');
  lines_.push_back(std::move(cells));
}

std::string SummaryTable::text() const {
  if (lines_.size() == 1) return {};
  std::vector<std::size_t> widths(lines_.front().size(), 0);
  for (const std::vector<std::string>& line : lines_) {
    for (std::size_t column = 0; column < line.size(); ++column)
      widths[column] = std::max(widths[column], width_of(line[column]));
  }
  std::string text = "\n" + title_ + ":\n";
  for (const std::vector<std::string>& line : lines_) {
    for (std::size_t column = 0; column < line.size(); ++column) {
      text += "  " + line[column];
      if (column + 1 < line.size()) text.append(widths[column] - width_of(line[column]), ' ');
    }
    text += '\n';
  }
  return hidden_rows_ == 0 ? text : text + fmt::format("  and {} more\n", hidden_rows_);
}

std::string status_lines(Status status, StopReason reason) {
  const std::string stop = reason == StopReason::kNone ? "" : fmt::format("stopped by: {}\n", to_string(reason));
  return fmt::format("status: {}\n{}", to_string(status), stop);
}

bool has_statistic(const Outcome& outcome, std::string_view name) {
  return std::ranges::count(outcome.statistics.entries(), name, &Statistics::Entry::name) > 0;
}

std::string amount_text(double amount) {
  return std::abs(amount) < 1e5 ? fmt::format("{:.6g}", amount + 0.0) : fmt::format("{:.0f}", amount);
}

std::string steps_text(std::vector<std::int32_t> steps) {
  std::ranges::sort(steps);
  std::string text;
  std::int32_t ranges = 0;
  for (std::size_t first = 0, last = 0; first < steps.size(); first = ++last) {
    if (++ranges > kMaxRanges) return text + fmt::format(" ... {}", steps.back());
    while (last + 1 < steps.size() && steps[last + 1] <= steps[last] + 1) ++last;
    text += fmt::format("{}{}", text.empty() ? "" : ", ", steps[first]);
    if (steps[last] > steps[first]) text += fmt::format("-{}", steps[last]);
  }
  return text;
}

std::string route_text(std::span<const std::string_view> nodes) {
  if (nodes.size() > 2 * kNodesAtEachEnd + 1) {
    return route_text(nodes.first(kNodesAtEachEnd)) + " > ... > " + route_text(nodes.last(kNodesAtEachEnd));
  }
  std::string text;
  for (const std::string_view node : nodes) text += fmt::format("{}{}", text.empty() ? "" : " > ", node);
  return text;
}

std::string arc_text(Arc arc, std::string_view id, std::string_view from, std::string_view to) {
  return fmt::format("{} ({} > {})", id.empty() ? fmt::format("arc {}", to_int(arc)) : std::string(id), from, to);
}

void Tallies::add(const std::vector<std::int32_t>& key, const std::function<std::string()>& name, std::int32_t step,
                  double value) {
  Tally& tally = tallies_[key];
  if (tally.steps.empty()) tally.name = name();
  tally.sum += value;
  tally.greatest = std::max(tally.greatest, value);
  tally.steps.push_back(step);
}

std::vector<Tallies::Tally> Tallies::ranked() const {
  std::vector<Tally> ranking;
  for (const auto& entry : tallies_) ranking.push_back(entry.second);
  std::ranges::stable_sort(ranking, std::greater(), &Tally::sum);
  return ranking;
}

std::string places_table(std::string title, const Tallies& places) {
  SummaryTable table(std::move(title), {"where", "at steps"});
  for (const Tallies::Tally& place : places.ranked()) table.add({place.name, steps_text(place.steps)});
  return table.text();
}

std::string routes_table(const Tallies& routes) {
  SummaryTable table("main routes", {"amount", "leaves at", "route"});
  for (const Tallies::Tally& route : routes.ranked())
    table.add({amount_text(route.sum), steps_text(route.steps), route.name});
  return table.text();
}

std::string bottlenecks_table(const Tallies& prices, Status status) {
  if (status == Status::kInfeasible) return places_table("these capacities are too small together", prices);
  SummaryTable table("bottlenecks (a shadow price is what room for one more unit would save)",
                     {"where", "highest price", "sum of prices", "at steps"});
  for (const Tallies::Tally& place : prices.ranked()) {
    table.add({place.name, amount_text(place.greatest), amount_text(place.sum), steps_text(place.steps)});
  }
  return table.text();
}

}  // namespace weir
