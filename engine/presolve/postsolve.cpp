#include <utility>

#include "core/random.hpp"
#include "engine/presolve/presolve.hpp"
#include "engine/presolve/undo_stack.hpp"

namespace weir {
namespace {

/// Puts the items of the reduced rows or columns in their original places.
template <class RowOrCol, class Items, class T>
void scatter(const Items& items, const Array<RowOrCol, RowOrCol>& original, Array<RowOrCol, T>& all) {
  auto item = items.begin();
  for (const RowOrCol index : original) all[index] = *item++;
}

/// The values, duals and reduced costs in their original places, with the statuses of a slack basis.
LpResult scattered(const Presolved& presolved, const LpResult& reduced_solution) {
  LpResult solution;
  solution.values.assign(presolved.reduced_column.size(), 0);
  solution.reduced_costs.assign(presolved.reduced_column.size(), 0);
  solution.duals.assign(presolved.reduced_row.size(), 0);
  solution.basis.columns.assign(presolved.reduced_column.size(), BasisStatus::kAtLower);
  solution.basis.rows.assign(presolved.reduced_row.size(), BasisStatus::kBasic);
  scatter(reduced_solution.values, presolved.original_column, solution.values);
  scatter(reduced_solution.reduced_costs, presolved.original_column, solution.reduced_costs);
  scatter(reduced_solution.duals, presolved.original_row, solution.duals);
  return solution;
}

}  // namespace

void Presolved::restore(std::span<const double> reduced_values, std::vector<double>& values) const {
  reduction::Point point(std::move(values));
  point.assign(reduced_column.size(), 0);
  scatter(reduced_values, original_column, point);
  const auto steps = undo->steps();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) (*step)->restore_values(point);
  values = std::move(point.vector());
}

std::vector<double> Presolved::restore(std::span<const double> reduced_values) const {
  std::vector<double> values;
  restore(reduced_values, values);
  return values;
}

LpResult Presolved::restore(const LpResult& reduced_solution) const {
  LpResult solution = scattered(*this, reduced_solution);
  scatter(reduced_solution.basis.columns, original_column, solution.basis.columns);
  scatter(reduced_solution.basis.rows, original_row, solution.basis.rows);
  const auto steps = undo->steps();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) (*step)->restore_basis(solution);
  return solution;
}

LpResult Presolved::restore_point(const LpResult& reduced_solution, std::span<const double> slopes) const {
  LpResult solution = scattered(*this, reduced_solution);
  for (const Col column : IndexRange<Col>(count_of(slopes))) {
    if (reduced_column[column] == kNo<Col>) solution.reduced_costs[column] = slopes[to_int(column)];
  }
  const auto steps = undo->steps();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) (*step)->restore_point(solution);
  solution.basis = {};
  return solution;
}

std::vector<double> Presolved::reduce(std::span<const double> values) const {
  reduction::Point point(std::vector(values.begin(), values.end()));
  for (const reduction::UndoStep* step : undo->steps()) step->reduce_point(point);
  std::vector<double> image;
  for (const Col column : original_column) image.push_back(point[column]);
  return image;
}

/// `reduce` is affine, so a column that keeps its value at a random point keeps it everywhere.
Array<Col, Col> Presolved::unchanged_columns() const {
  Random random(0);
  std::vector<double> point(reduced_column.size());
  for (double& value : point) value = random.uniform(1, 2);
  const std::vector<double> image = reduce(point);
  Array<Col, Col> unchanged = reduced_column;
  for (const Col column : original_column.indices()) {
    const Col original = original_column[column];
    if (image[to_int(column)] != point[to_int(original)]) unchanged[original] = kNo<Col>;
  }
  return unchanged;
}

bool Presolved::reduce_row(std::vector<Col>& columns, std::vector<double>& coefficients, double& constant) const {
  reduction::LinearForm form{Array<Col, double>(reduced_column.size())};
  for (std::size_t k = 0; k < columns.size(); ++k) form.coefficients[columns[k]] += coefficients[k];
  for (const reduction::UndoStep* step : undo->steps()) {
    if (!step->reduce_form(form)) return false;
  }
  columns.clear();
  coefficients.clear();
  for (const Col column : original_column) {
    if (form.coefficients[column] == 0) continue;
    columns.push_back(reduced_column[column]);
    coefficients.push_back(form.coefficients[column]);
  }
  constant = form.constant;
  return true;
}

}  // namespace weir
