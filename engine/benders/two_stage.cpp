#include <algorithm>
#include <string>
#include <vector>

#include <weir/error.hpp>
#include <weir/two_stage.hpp>

#include "core/text/format.hpp"
#include "engine/benders/scenarios.hpp"
#include "engine/problem/rules.hpp"

namespace weir {

Scenario& Scenario::set_bounds(Row row, double lower, double upper) {
  require_valid_bounds(row, lower, upper);
  changes.push_back({.kind = Change::Kind::kRowLower, .row = row, .value = lower});
  changes.push_back({.kind = Change::Kind::kRowUpper, .row = row, .value = upper});
  return *this;
}

Scenario& Scenario::set_bounds(Col column, double lower, double upper) {
  changes.push_back({.kind = Change::Kind::kColumnLower, .column = column, .value = lower});
  changes.push_back({.kind = Change::Kind::kColumnUpper, .column = column, .value = upper});
  return *this;
}

Scenario& Scenario::set_cost(Col column, double cost) {
  changes.push_back({.kind = Change::Kind::kCost, .column = column, .value = cost});
  return *this;
}

Scenario& Scenario::set_coefficient(Row row, Col column, double coefficient) {
  changes.push_back({Change::Kind::kCoefficient, row, column, coefficient});
  return *this;
}

Scenario& TwoStageProblem::add_scenario(double probability) {
  return scenarios.emplace_back(Scenario{.probability = probability});
}

Problem TwoStageProblem::extensive_form() const {
  const benders::Stages stages(*this);
  const benders::Decomposition parts = stages.decompose();
  Problem whole(benders::assemble(parts, parts.blocks));
  std::vector<std::string> columns;
  std::vector<std::string> rows;
  for (const Col column : IndexRange<Col>(whole.column_count())) columns.push_back(stages.name(column));
  for (const Row row : IndexRange<Row>(whole.row_count())) rows.push_back(stages.name(row));
  whole.set_names(columns, rows);
  whole.set_title(core.title());
  return whole;
}

Array<Col, double> TwoStageProblem::values_in(std::int32_t scenario, std::span<const double> values) const {
  std::vector<bool> is_first(core.column_count());
  for (const Col column : first_stage) {
    require_in_range(column, core.column_count());
    is_first[to_int(column)] = true;
  }
  const std::int64_t first_count = std::ranges::count(is_first, true);
  const std::int64_t second_count = core.column_count() - first_count;
  if (scenario < 0 || scenario >= count_of(scenarios)) {
    throw InputError(fmt::format("scenario {}", scenario), fmt::format("there are {} scenarios", scenarios.size()));
  }
  if (std::ssize(values) != first_count + second_count * count_of(scenarios)) {
    throw InputError("values", "there must be one for each column of the extensive form");
  }
  Array<Col, double> own;
  std::int64_t next_first = 0;
  std::int64_t next_second = first_count + second_count * scenario;
  for (const bool first : is_first) own.push_back(values[first ? next_first++ : next_second++]);
  return own;
}

}  // namespace weir
