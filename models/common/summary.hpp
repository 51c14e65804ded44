#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <weir/graph.hpp>
#include <weir/outcome.hpp>

namespace weir {

/// A titled table in a summary. It shows the first rows, and counts the rest.
class SummaryTable {
 public:
  static constexpr std::int32_t kUsualRows = 8;

  SummaryTable(std::string title, std::vector<std::string> headers, std::int32_t max_rows = kUsualRows);

  void add(std::vector<std::string> cells);
  /// An empty line and the table, or nothing if it has no rows. Control characters in cells become '?'.
  std::string text() const;

 private:
  std::string title_;
  std::vector<std::vector<std::string>> lines_;  ///< the headers first
  std::int32_t max_rows_;
  std::int32_t hidden_rows_ = 0;
};

/// The first lines of a summary: the status, and what stopped the run if anything did.
std::string status_lines(Status status, StopReason reason);

/// A result that another program wrote may lack any of them.
bool has_statistic(const Outcome& outcome, std::string_view name);

/// Six significant digits, and no exponent for large amounts.
std::string amount_text(double amount);
/// Such as "0-3, 7": the steps, in any order and with repeats, as ranges; only the first few of those.
std::string steps_text(std::vector<std::int32_t> steps);
/// Such as "A > B > C"; the middle of a long route is left out.
std::string route_text(std::span<const std::string_view> nodes);
/// The arc's id if it has one, else its position; and its ends.
std::string arc_text(Arc arc, std::string_view id, std::string_view from, std::string_view to);
/// The same in a model whose nodes and arcs have the field `id`.
template <class Model>
std::string arc_text(const Model& model, Arc arc) {
  const auto& link = model.arcs[arc];
  return arc_text(arc, link.id, model.nodes[link.from].id, model.nodes[link.to].id);
}

/// Adds up, by name, something that happens at several steps: a route that is used, a capacity that has a price.
class Tallies {
 public:
  struct Tally {
    std::string name;
    double sum = 0;
    double greatest = 0;
    std::vector<std::int32_t> steps;
  };

  /// `key` tells things apart, and `name` is asked for once for each.
  void add(const std::vector<std::int32_t>& key, const std::function<std::string()>& name, std::int32_t step,
           double value);
  /// By descending sum.
  std::vector<Tally> ranked() const;

 private:
  std::map<std::vector<std::int32_t>, Tally> tallies_;
};

/// Each name with its steps.
std::string places_table(std::string title, const Tallies& places);
/// From tallies of amounts by departure step.
std::string routes_table(const Tallies& routes);
/// From tallies of capacity prices. In an infeasible model the prices mark what is too small, and have no unit.
std::string bottlenecks_table(const Tallies& prices, Status status);

}  // namespace weir
