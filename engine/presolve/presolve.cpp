#include "engine/presolve/presolve.hpp"

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "engine/presolve/model.hpp"
#include "engine/presolve/row_cliques.hpp"
#include "engine/presolve/schedule.hpp"
#include "engine/problem/footprint.hpp"

namespace weir {
namespace {

/// The search does not know a row's error. So the row is relaxed by it, if that could show in it or in a column.
reduction::Interval safe_bounds(const reduction::Model& model, Row row) {
  const double error = model[row].activity.noted_error();
  double unit = 1;
  if (error > 0) {
    for (const auto& entry : model.entries(row)) unit = std::min(unit, std::abs(entry.value));
  }
  return model[row].bounds.widened(error > model.tolerances().primal * unit ? error : 0);
}

using reduction::Model;

template <class RowOrCol>
void renumber(const Model& model, IndexRange<RowOrCol> indices, Array<RowOrCol, RowOrCol>& original,
              Array<RowOrCol, RowOrCol>& reduced) {
  reduced.assign(indices.size(), kNo<RowOrCol>);
  for (const RowOrCol index : indices) {
    if (model[index].alive) reduced[index] = original.push_back(index);
  }
}

void copy_columns(const Model& model, bool has_types, Presolved& result) {
  ProblemArrays& reduced = result.reduced;
  reduced.offset = model.offset();
  for (auto* numbers : {&reduced.cost, &reduced.column_lower, &reduced.column_upper})
    numbers->reserve(model.live_columns());
  for (const Col column : result.original_column) {
    const reduction::ColumnState& state = model[column];
    reduced.cost.push_back(state.cost);
    reduced.column_lower.push_back(state.bounds.lower);
    reduced.column_upper.push_back(state.bounds.upper);
    reduced.matrix.starts.push_back(reduced.matrix.starts.back() + model.size(column));
    if (has_types) reduced.types.push_back(state.integer ? VariableType::kInteger : VariableType::kContinuous);
    if (!model.is_lp()) result.implied_integer.push_back(state.integral && !state.integer ? 1 : 0);
  }
}

/// Copying row by row leaves the entries of each column sorted. A row whose error the LP could notice is relaxed by it.
void copy_rows(const Model& model, Presolved& result) {
  SparseMatrix& matrix = result.reduced.matrix;
  matrix.indices.resize(model.entry_count());
  matrix.values.resize(model.entry_count());
  std::vector<std::int32_t> next = matrix.starts;
  for (const Row row : result.original_row.indices()) {
    throw_if_halted(model.budget());
    const Row original = result.original_row[row];
    const reduction::Interval bounds = safe_bounds(model, original);
    result.reduced.row_lower.push_back(bounds.lower);
    result.reduced.row_upper.push_back(bounds.upper);
    for (const auto& entry : model.scan(original)) {
      const std::int32_t place = next[to_int(result.reduced_column[entry.index])]++;
      matrix.indices[place] = to_int(row);
      matrix.values[place] = entry.value;
    }
  }
}

void copy_cliques(const Model& model, Presolved& result) {
  const CliqueTable table = reduction::row_cliques(model);
  result.cliques = CliqueTable(model.live_columns());
  std::vector<Literal> members;
  for (const Clique clique : IndexRange<Clique>(table.clique_count())) {
    members.clear();
    for (const Literal member : table.literals(clique)) {
      members.push_back(literal(result.reduced_column[column_of(member)], value_of(member)));
    }
    result.cliques.add(members);
    if (table.is_from_row(clique)) result.cliques.close_rows();
  }
}

void copy_implications(const Model& model, Presolved& result) {
  result.implications = Implications(2 * model.live_columns());
  for (const Literal cause : IndexRange<Literal>(2 * model.live_columns())) {
    const Col binary = result.original_column[column_of(cause)];
    if (!model[binary].is_binary() || model[binary].redefined) continue;
    for (const auto& [column, is_upper, value] : model.implications()[literal(binary, value_of(cause))]) {
      const reduction::ColumnState& state = model[column];
      if (!state.alive || state.redefined || state.is_binary()) continue;
      if (is_upper ? value >= state.bounds.upper : value <= state.bounds.lower) continue;
      result.implications.push(cause, {result.reduced_column[column], is_upper, state.bounds.nearest(value)});
    }
  }
}

}  // namespace

Presolved presolve(const ProblemArrays& problem, const PresolveSettings& settings, Budget& budget) {
  const ScopedTimer timer(budget, "presolve");
  begin_stage(budget, kPresolveFootprint.of(problem));
  Model model(problem, settings, budget);
  Presolved result;
  result.statistics = reduction::apply_rules(model);
  result.lost_optimum = model.optimum().loss();
  if (model.is_infeasible()) {
    if (model.optimum().is_followed()) result.lost_optimum = "presolve: a row or bound is declared infeasible";
    result.status = PresolveStatus::kInfeasible;
    for (const Row row : model.rows()) {
      if (!model[row].alive || row == model.infeasible_row()) result.suspect_rows.push_back(row);
    }
    return result;
  }
  begin_stage(budget);
  renumber(model, model.columns(), result.original_column, result.reduced_column);
  renumber(model, model.rows(), result.original_row, result.reduced_row);
  copy_columns(model, !problem.types.empty(), result);
  copy_rows(model, result);
  if (!model.is_lp()) {
    copy_cliques(model, result);
    copy_implications(model, result);
  }
  if (model.optimum().is_followed()) {
    for (const Col column : result.original_column) result.known_optimum.push_back(model.optimum().point()[column]);
  }
  result.undo = model.undo();
  return result;
}

}  // namespace weir
