#include "engine/benders/decomposition.hpp"

#include <algorithm>
#include <limits>

#include <weir/error.hpp>

#include "engine/linalg/sparse/growth.hpp"
#include "engine/linalg/sparse/vectors.hpp"

namespace weir::benders {
namespace {

constexpr std::int64_t kMaxIndex = std::numeric_limits<std::int32_t>::max();

template <class T>
void append_all(std::vector<T>& items, const std::vector<T>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

void append_lines(SparseMatrix& matrix, const SparseMatrix& more, std::int32_t index_shift) {
  const std::int32_t first = matrix.entry_count();
  for (const std::int32_t end : std::span(more.starts).subspan(1)) matrix.starts.push_back(first + end);
  for (const std::int32_t index : more.indices) matrix.indices.push_back(index + index_shift);
  append_all(matrix.values, more.values);
}

}  // namespace

void Decomposition::append(Block block) {
  block.first_column = column_count();
  block.first_row = row_count();
  const ProblemArrays& recourse = recourses[block.recourse];
  if (block.first_column > kMaxIndex - recourse.column_count() || block.first_row > kMaxIndex - recourse.row_count()) {
    throw InputError("the scenarios together have more than 2^31 columns or rows");
  }
  blocks.push_back(std::move(block));
}

std::int32_t Decomposition::column_count() const {
  if (blocks.empty()) return first_stage.column_count();
  return blocks.back().first_column + recourses[blocks.back().recourse].column_count();
}

std::int32_t Decomposition::row_count() const {
  if (blocks.empty()) return first_stage.row_count();
  return blocks.back().first_row + recourses[blocks.back().recourse].row_count();
}

std::int64_t Decomposition::entry_count() const {
  std::int64_t count = first_stage.matrix.entry_count();
  for (const Block& block : blocks) {
    count += recourses[block.recourse].matrix.entry_count() + technologies[block.technology].entry_count();
  }
  return count;
}

bool Decomposition::has_integers() const { return benders::has_integers(first_stage) || has_integer_recourse(); }

bool Decomposition::has_integer_recourse() const { return std::ranges::any_of(recourses, benders::has_integers); }

std::vector<Col> Decomposition::linking_columns() const {
  std::vector<bool> is_linking(first_stage.column_count());
  for (const SparseMatrix& technology : technologies) {
    for (const std::int32_t column : technology.indices) is_linking[column] = true;
  }
  std::vector<Col> columns;
  for (const Col column : IndexRange<Col>(first_stage.column_count())) {
    if (is_linking[to_int(column)]) columns.push_back(column);
  }
  return columns;
}

bool Decomposition::has_exact_cuts() const {
  return !has_integer_recourse() ||
         std::ranges::all_of(linking_columns(), [&](Col column) { return is_binary(first_stage, column); });
}

void Decomposition::relax() {
  std::ranges::fill(first_stage.types, VariableType::kContinuous);
  for (ProblemArrays& recourse : recourses) std::ranges::fill(recourse.types, VariableType::kContinuous);
}

bool has_integers(const ProblemArrays& arrays) {
  return std::ranges::find(arrays.types, VariableType::kInteger) != arrays.types.end();
}

bool is_binary(const ProblemArrays& arrays, Col column) {
  const std::int32_t j = to_int(column);
  return arrays.is_integer(j) && arrays.column_lower[j] >= 0 && arrays.column_upper[j] <= 1;
}

void make_changes(std::span<const Change> changes, ProblemArrays& arrays) {
  for (const auto& [kind, row, column, value] : changes) {
    switch (kind) {
      case Change::Kind::kRowLower: arrays.row_lower[to_int(row)] = value; break;
      case Change::Kind::kRowUpper: arrays.row_upper[to_int(row)] = value; break;
      case Change::Kind::kColumnLower: arrays.column_lower[to_int(column)] = value; break;
      case Change::Kind::kColumnUpper: arrays.column_upper[to_int(column)] = value; break;
      case Change::Kind::kCost: arrays.cost[to_int(column)] = value; break;
      case Change::Kind::kCoefficient: break;
    }
  }
}

ProblemArrays assemble(const Decomposition& parts, std::span<const Block> blocks, double scale) {
  if (blocks.size() == parts.blocks.size() && parts.entry_count() > kMaxIndex) {
    throw InputError("the extensive form has more than 2^31 nonzeros");
  }
  ProblemArrays whole = parts.first_stage;
  SparseMatrix linking_rows = transposed(whole.matrix, whole.row_count());
  SparseMatrix block_columns;
  ProblemArrays own;
  for (const Block& block : blocks) {
    own = parts.recourses[block.recourse];
    make_changes(block.changes, own);
    append_lines(linking_rows, parts.technologies[block.technology], 0);
    append_lines(block_columns, own.matrix, whole.row_count());
    for (const double cost : own.cost) whole.cost.push_back(scale * block.weight * cost);
    append_all(whole.column_lower, own.column_lower);
    append_all(whole.column_upper, own.column_upper);
    append_all(whole.types, own.types);
    append_all(whole.row_lower, own.row_lower);
    append_all(whole.row_upper, own.row_upper);
  }
  whole.matrix = transposed(linking_rows, parts.first_stage.column_count());
  append_lines(whole.matrix, block_columns, 0);
  return whole;
}

Stage extract(const ProblemArrays& whole, const SparseMatrix& by_rows, std::span<const ColumnPlace> places,
              std::span<const Col> columns, std::span<const Row> rows, bool is_first_stage) {
  Stage stage{.own = {.sense = whole.sense, .offset = is_first_stage ? whole.offset : 0}};
  ProblemArrays& own = stage.own;
  for (const Col column : columns) {
    const std::int32_t j = to_int(column);
    own.cost.push_back(whole.cost[j]);
    own.column_lower.push_back(whole.column_lower[j]);
    own.column_upper.push_back(whole.column_upper[j]);
    own.types.push_back(whole.is_integer(j) ? VariableType::kInteger : VariableType::kContinuous);
  }
  SparseMatrix own_rows;
  for (const Row row : rows) {
    const std::int32_t i = to_int(row);
    own.row_lower.push_back(whole.row_lower[i]);
    own.row_upper.push_back(whole.row_upper[i]);
    for (const auto [column, entry] : line_of(by_rows, i)) {
      const ColumnPlace place = places[column];
      append_entry(place.is_first_stage == is_first_stage ? own_rows : stage.technology, place.position, entry);
    }
    for (SparseMatrix* part : {&own_rows, &stage.technology}) part->starts.push_back(part->entry_count());
  }
  own.matrix = transposed(own_rows, own.column_count());
  return stage;
}

}  // namespace weir::benders
