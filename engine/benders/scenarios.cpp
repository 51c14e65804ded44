#include "engine/benders/scenarios.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/linalg/sparse/growth.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/problem/objective.hpp"
#include "engine/problem/rules.hpp"

namespace weir::benders {
namespace {

using Kind = Change::Kind;

bool has_row(const Change& change) {
  return change.kind == Kind::kRowLower || change.kind == Kind::kRowUpper || change.kind == Kind::kCoefficient;
}

bool has_column(const Change& change) { return change.kind != Kind::kRowLower && change.kind != Kind::kRowUpper; }

struct NewEntry {
  std::int32_t line;
  std::int32_t index;
  double value;
};

/// The matrix with these entries in place of its own. Of several for one place, the last counts.
SparseMatrix with_entries(const SparseMatrix& matrix, std::vector<NewEntry> entries) {
  std::ranges::reverse(entries);
  for (std::int32_t line = 0; line < matrix.line_count(); ++line) {
    for (const auto [index, value] : line_of(matrix, line)) entries.push_back({line, index, value});
  }
  const auto place = [](const NewEntry& entry) { return std::pair(entry.line, entry.index); };
  std::ranges::stable_sort(entries, {}, place);
  entries.erase(std::ranges::unique(entries, {}, place).begin(), entries.end());
  SparseMatrix changed;
  auto next = entries.begin();
  for (std::int32_t line = 0; line < matrix.line_count(); ++line) {
    for (; next != entries.end() && next->line == line; ++next) {
      if (next->value != 0) append_entry(changed, next->index, next->value);
    }
    changed.starts.push_back(changed.entry_count());
  }
  return changed;
}

}  // namespace

Stages::Stages(const TwoStageProblem& problem) : problem_(problem) {
  require_plain_objective(problem.core, "a two-stage problem");
  if (problem.core.has_disjunctions()) {
    throw InputError("a two-stage problem cannot have SOS, semi-continuous or indicator constraints");
  }
  place_columns();
  double total = 0;
  for (const Scenario& scenario : problem.scenarios) {
    try {
      require_valid(scenario);
    } catch (const InputError& error) {
      throw InputError(fmt::format("scenarios[{}]", &scenario - problem.scenarios.data()), error.what());
    }
    total += scenario.probability;
  }
  if (constexpr double kSlack = 1e-6; std::abs(total - 1) > kSlack) {
    throw InputError("scenarios", fmt::format("their probabilities add up to {}, not to 1", total));
  }
  place_rows();
  const auto avoid = [&](auto index) {
    while (problem.core.name(index).find(separator_) != std::string::npos) separator_ += '@';
  };
  std::ranges::for_each(columns_[0], avoid);
  std::ranges::for_each(rows_[0], avoid);
}

void Stages::place_columns() {
  column_places_.resize(problem_.core.column_count());
  for (const Col column : problem_.first_stage) {
    require_in_range(column, problem_.core.column_count());
    column_places_[to_int(column)].is_first_stage = true;
  }
  for (const Col column : IndexRange<Col>(problem_.core.column_count())) {
    ColumnPlace& place = column_places_[to_int(column)];
    std::vector<Col>& stage = columns_[place.is_first_stage ? 0 : 1];
    place.position = count_of(stage);
    stage.push_back(column);
  }
}

void Stages::place_rows() {
  const SparseMatrix& matrix = problem_.core.arrays().matrix;
  std::vector<bool> is_second(problem_.core.row_count());
  for (const Col column : columns_[1]) {
    for (const std::int32_t row : line_of(matrix, to_int(column)).indices()) is_second[row] = true;
  }
  for (const Scenario& scenario : problem_.scenarios) {
    for (const Change& change : scenario.changes) {
      if (has_row(change)) is_second[to_int(change.row)] = true;
    }
  }
  for (const Row row : IndexRange<Row>(problem_.core.row_count())) {
    row_places_.push_back(count_of(rows_[1]));
    rows_[is_second[to_int(row)] ? 1 : 0].push_back(row);
  }
}

void Stages::require_valid(const Scenario& scenario) const {
  if (!(scenario.probability >= 0 && scenario.probability <= 1)) {
    throw InputError(fmt::format("the probability {} is not between 0 and 1", scenario.probability));
  }
  for (const Change& change : scenario.changes) {
    const auto& [kind, row, column, value] = change;
    if (has_row(change)) require_in_range(row, problem_.core.row_count());
    if (has_column(change)) require_in_range(column, problem_.core.column_count());
    switch (kind) {
      case Kind::kRowLower: require_valid_bounds(row, value, kInfinity); break;
      case Kind::kRowUpper: require_valid_bounds(row, -kInfinity, value); break;
      case Kind::kColumnLower: require_valid_bounds(column, value, kInfinity); break;
      case Kind::kColumnUpper: require_valid_bounds(column, -kInfinity, value); break;
      case Kind::kCost: require_valid_cost(column, value); break;
      case Kind::kCoefficient: require_valid_coefficient(row, column, value); break;
    }
    if (!has_row(change) && column_places_[to_int(column)].is_first_stage) {
      throw InputError(fmt::format("the cost and the bounds of the first-stage column {} cannot be random",
                                   in_quotes(problem_.core.name(column))));
    }
  }
}

Decomposition Stages::decompose() const {
  const ProblemArrays& core = problem_.core.arrays();
  const SparseMatrix by_rows = transposed(core.matrix, core.row_count());
  Stage second = extract(core, by_rows, column_places_, columns_[1], rows_[1], /*is_first_stage=*/false);
  Decomposition parts{
      .first_stage = extract(core, by_rows, column_places_, columns_[0], rows_[0], /*is_first_stage=*/true).own,
      .recourses = {std::move(second.own)},
      .technologies = {std::move(second.technology)}};
  for (const Scenario& scenario : problem_.scenarios) parts.append(block_of(scenario, parts));
  return parts;
}

/// A scenario that changes a matrix gets a copy of it, which is added to `parts`.
Block Stages::block_of(const Scenario& scenario, Decomposition& parts) const {
  Block block{.weight = scenario.probability};
  block.changes.reserve(scenario.changes.size());
  std::vector<NewEntry> recourse;
  std::vector<NewEntry> technology;
  for (const Change& change : scenario.changes) {
    const std::int32_t row = has_row(change) ? row_places_[to_int(change.row)] : -1;
    const ColumnPlace place = has_column(change) ? column_places_[to_int(change.column)] : ColumnPlace{.position = -1};
    if (change.kind != Kind::kCoefficient) {
      block.changes.push_back({change.kind, Row{row}, Col{place.position}, change.value});
    } else if (place.is_first_stage) {
      technology.push_back({row, place.position, change.value});
    } else {
      recourse.push_back({place.position, row, change.value});
    }
  }
  if (!technology.empty()) {
    block.technology = count_of(parts.technologies);
    parts.technologies.push_back(with_entries(parts.technologies.front(), std::move(technology)));
  }
  if (!recourse.empty()) {
    block.recourse = count_of(parts.recourses);
    parts.recourses.push_back(parts.recourses.front());
    parts.recourses.back().matrix = with_entries(parts.recourses.front().matrix, std::move(recourse));
  }
  return block;
}

template <class Index>
std::string Stages::name_among(const std::vector<Index> (&stages)[2], Index index) const {
  const std::int32_t later = to_int(index) - count_of(stages[0]);
  if (later < 0) return problem_.core.name(stages[0][to_int(index)]);
  const std::int32_t size = count_of(stages[1]);
  return problem_.core.name(stages[1][later % size]) + separator_ + std::to_string(later / size + 1);
}

std::string Stages::name(Col column) const { return name_among(columns_, column); }
std::string Stages::name(Row row) const { return name_among(rows_, row); }

}  // namespace weir::benders
