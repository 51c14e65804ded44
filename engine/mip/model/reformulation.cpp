#include "engine/mip/model/reformulation.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"
#include "engine/mip/model/working_problem.hpp"
#include "engine/presolve/undo_stack.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

void count_locks(WorkingProblem& problem) {
  problem.down_locks.assign(problem.column_count(), 0);
  problem.up_locks.assign(problem.column_count(), 0);
  for (std::int32_t index = 0; index < problem.row_count(); ++index) {
    const RowView row = row_of(problem, index);
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
      const Col column{row.columns[k]};
      if (row.upper < kInfinity) ++(row.coefficients[k] > 0 ? problem.up_locks : problem.down_locks)[column];
      if (row.lower > -kInfinity) ++(row.coefficients[k] > 0 ? problem.down_locks : problem.up_locks)[column];
    }
  }
}

Tightening tightening_of(const ProblemArrays& problem) {
  Tightening tightening{.bounds = {problem.column_lower, problem.column_upper}};
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    if (problem.row_lower[row] == -kInfinity && problem.row_upper[row] == kInfinity)
      tightening.free_rows.push_back(row);
  }
  return tightening;
}

/// Locks the columns that have a huge bound, or lie in a row that has one. Otherwise postsolve could move them to huge
/// values, where the other terms of their rows are lost in roundoff.
void lock_huge_columns(const ProblemArrays& problem, std::vector<ColumnAccess>& access) {
  const SparseMatrix& matrix = problem.matrix;
  const bool has_huge_rows = has_huge(problem.row_lower) || has_huge(problem.row_upper);
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    bool is_exposed = is_huge(problem.column_lower[column]) || is_huge(problem.column_upper[column]);
    for (std::int32_t at = matrix.starts[column]; has_huge_rows && at < matrix.starts[column + 1]; ++at) {
      const std::int32_t row = matrix.indices[at];
      is_exposed = is_exposed || is_huge(problem.row_lower[row]) || is_huge(problem.row_upper[row]);
    }
    if (!is_exposed) continue;
    access.resize(problem.cost.size(), ColumnAccess::kFree);
    access[column] = ColumnAccess::kLocked;
  }
}

/// For a search with a proof. Even without any rule, presolve would remove fixed columns and empty rows.
Presolved unreduced(const ProblemArrays& problem) {
  Presolved stage;
  stage.reduced = problem;
  stage.undo = std::make_shared<const reduction::UndoStack>();
  const auto sense = static_cast<double>(std::exchange(stage.reduced.sense, Sense::kMinimize));
  stage.reduced.offset *= sense;
  for (double& cost : stage.reduced.cost) cost *= sense;
  for (const Col column : IndexRange<Col>(problem.column_count())) stage.original_column.push_back(column);
  for (const Row row : IndexRange<Row>(problem.row_count())) stage.original_row.push_back(row);
  stage.reduced_column = stage.original_column;
  stage.reduced_row = stage.original_row;
  stage.cliques = CliqueTable(problem.column_count());
  stage.implications = Implications(2 * problem.column_count());
  return stage;
}

}  // namespace

ProblemArrays tightened(ProblemArrays problem, const Tightening& tightening) {
  problem.column_lower = tightening.bounds.lower;
  problem.column_upper = tightening.bounds.upper;
  for (const std::int32_t row : tightening.free_rows) {
    problem.row_lower[row] = -kInfinity;
    problem.row_upper[row] = kInfinity;
  }
  return problem;
}

bool translate(const Presolved& stage, Inequality& row) {
  std::vector<Col> columns = as_columns(row.columns);
  double constant = 0;
  if (!stage.reduce_row(columns, row.coefficients, constant)) return false;
  row.columns.clear();
  for (const Col column : columns) row.columns.push_back(to_int(column));
  row.rhs -= constant;
  return true;
}

bool Reformulation::translate(Inequality& row) const {
  return std::ranges::all_of(stages_, [&](const auto& stage) { return weir::translate(*stage, row); });
}

bool Reformulation::presolve(const ProblemArrays& problem, std::span<const double> known_optimum, Budget& budget) {
  std::vector<ColumnAccess> access(task_.access.begin(), task_.access.end());
  if (!stages_.empty() && !access.empty()) {
    access.clear();
    for (const Col original : problem_.original) access.push_back(task_.access[to_int(original)]);
  }
  lock_huge_columns(problem, access);
  if (!stages_.empty()) tightenings_.push_back(tightening_of(problem));
  PresolveSettings settings = as_version_1_0_ ? task_.settings.presolve.as_version_1_0() : task_.settings.presolve;
  settings.access = access;
  settings.known_optimum = known_optimum;
  stages_.push_back(std::make_shared<const Presolved>(
      task_.proof != nullptr ? unreduced(problem) : weir::presolve(problem, settings, budget)));
  if (last_stage().status == PresolveStatus::kInfeasible) return false;
  begin_stage(budget);
  make_working_problem();
  return true;
}

void Reformulation::copy_from(const Reformulation& other) {
  as_version_1_0_ = other.as_version_1_0_;
  stages_ = other.stages_;
  tightenings_ = other.tightenings_;
  problem_ = other.problem_;
  integrality_ = other.integrality_;
  some_point_ = other.some_point_;
}

void Reformulation::make_working_problem() {
  const Presolved& stage = last_stage();
  Array<Col, Col> original = stage.original_column;
  if (stages_.size() > 1) {
    for (Col& column : original) column = problem_.original[column];
  }
  problem_ = {.arrays = stage.reduced, .original = std::move(original)};
  ProblemArrays& arrays = problem_.arrays;
  arrays.types.resize(arrays.cost.size(), VariableType::kContinuous);
  problem_.rows = transposed(arrays.matrix, arrays.row_count());
  problem_.working.assign(task_.problem.column_count(), kNo<Col>);
  for (const Col column : problem_.columns()) problem_.working[problem_.original[column]] = column;
  count_locks(problem_);

  integrality_ = stage.implied_integer;
  integrality_.resize(arrays.cost.size());
  for (const Col column : problem_.columns()) {
    if (problem_.is_integer(column)) integrality_[to_int(column)] = 1;
  }
  if (task_.access.empty()) return;
  std::vector<double> point(arrays.cost.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    point[j] = std::min(std::max(0.0, arrays.column_lower[j]), arrays.column_upper[j]);
  }
  some_point_ = restore(point);
}

std::vector<double> Reformulation::restore(std::span<const double> values) const {
  std::vector<double> point = stages_.back()->restore(values);
  for (auto stage = stages_.rbegin() + 1; stage != stages_.rend(); ++stage) point = (*stage)->restore(point);
  return point;
}

std::vector<double> Reformulation::reduce(std::span<const double> values) const {
  std::vector<double> point = stages_.front()->reduce(values);
  for (auto stage = stages_.begin() + 1; stage != stages_.end(); ++stage) point = (*stage)->reduce(point);
  return point;
}

Inequality Reformulation::reduce(const Inequality& row) const {
  Inequality reduced{.rhs = row.rhs};
  for (std::int32_t k = 0; k < row.size(); ++k) {
    const Col original{row.columns[k]};
    if (problem_.working[original] == kNo<Col>) {
      reduced.rhs -= row.coefficients[k] * fixed_value(original);
    } else if (row.coefficients[k] != 0) {
      reduced.push(to_int(problem_.working[original]), row.coefficients[k]);
    }
  }
  return reduced;
}

}  // namespace weir
