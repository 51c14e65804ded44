#include "models/linear/linear_answer.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/text/csv_text.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "engine/formats/solution_formats.hpp"
#include "engine/formats/written_names.hpp"

namespace weir {
namespace {

/// A summary lists the solution only if it is this short.
constexpr std::int64_t kMostValuesShown = 20;

template <class Index>
void write_nonzeros(std::string_view key, const Array<Index, double>& values, const Problem& problem,
                    JsonWriter& json) {
  json.key(key).begin_object();
  for (const Index index : values.indices()) {
    if (values[index] != 0) json.member(problem.name(index), values[index]);
  }
  json.end();
}

template <class Index>
std::string cell_of(const Array<Index, double>& values, Index index) {
  return values.empty() ? "" : real_text(values[index]);
}

}  // namespace

void LinearAnswer::write_solution(JsonWriter& json) const {
  const Status status = result_.status;
  if (result_.has_solution() || status == Status::kUnbounded) write_nonzeros("columns", result_.values, problem_, json);
  if (status == Status::kOptimal && result_.duals.size() == problem_.row_count()) {
    write_nonzeros("duals", result_.duals, problem_, json);
  }
  if (status == Status::kInfeasible && result_.farkas.size() == problem_.row_count()) {
    write_nonzeros("farkas", result_.farkas, problem_, json);
  }
  if (status == Status::kUnbounded) write_nonzeros("ray", result_.ray, problem_, json);
}

std::string LinearAnswer::summary() const {
  std::string text = fmt::format("size: {} rows, {} columns, {} nonzeros\n", problem_.row_count(),
                                 problem_.column_count(), problem_.arrays().matrix.entry_count());
  if (result_.status == Status::kInfeasible) return text + "'weir explain' finds the rows and bounds that conflict.\n";
  if (!result_.has_solution()) return text;
  const std::int64_t nonzeros = std::ranges::count_if(result_.values, [](double value) { return value != 0; });
  if (nonzeros > kMostValuesShown) return text + fmt::format("{} columns are not 0; --output saves them.\n", nonzeros);
  for (const Col column : result_.values.indices()) {
    if (result_.values[column] == 0) continue;
    text += fmt::format("  {} = {:.10g}\n", on_one_line(problem_.name(column)), result_.values[column]);
  }
  return text;
}

void LinearAnswer::write_as(std::string_view format, OutputFile& file) const {
  if (format == "csv") return write_table(file);
  if (format == "bas") {
    if (result_.basis.columns.size() != problem_.column_count() || result_.status != Status::kOptimal) {
      throw std::runtime_error("there is no basis to write: only the optimum of an LP has one");
    }
    return write_basis(problem_, result_.basis, file);
  }
  if (result_.status == Status::kInfeasible) return file.write("=infeas=\n");
  if (result_.status == Status::kUnknown) throw std::runtime_error("there is no solution to write");
  weir::write_solution(problem_, result_.values, file);
}

void LinearAnswer::write_table(OutputFile& file) const {
  file.write("kind,name,value,price\n");
  for (const Col column : result_.values.indices()) {
    file.write(fmt::format("column,{},{},{}\n", csv_text(problem_.name(column)), cell_of(result_.values, column),
                           cell_of(result_.reduced_costs, column)));
  }
  for (const Row row : result_.activities.indices()) {
    file.write(fmt::format("row,{},{},{}\n", csv_text(problem_.name(row)), cell_of(result_.activities, row),
                           cell_of(result_.duals, row)));
  }
}

}  // namespace weir
