#include <weir/error.hpp>

#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "core/text/numbers.hpp"
#include "engine/formats/solution_formats.hpp"
#include "engine/formats/written_names.hpp"

namespace weir {

StatedSolution read_solution(const Problem& problem, const TextFile& file) {
  const WrittenNames names(problem, as_one_field, {});
  StatedSolution solution{Array<Col, double>(problem.column_count())};
  std::vector<bool> is_stated(problem.column_count());
  bool states_anything = false;
  LineScanner lines(file);
  while (lines.next_line()) {
    const std::string_view name = lines.next_field();
    if (name.empty() || name.front() == '#') continue;
    // SCIP writes two lines of its own at the top, and a remark in brackets after each value.
    if (name == "solution" && lines.rest().starts_with("status:")) continue;
    if (name == "=infeas=") lines.fail("the file says that there is no solution");
    if (name == "=obj=" || (name == "objective" && lines.rest().starts_with("value:"))) {
      if (name == "objective") lines.next_field();
      solution.objective = lines.real("the objective");
    } else {
      const std::int32_t column = names.columns.find(name);
      if (column == NameTable::kAbsent) lines.fail(fmt::format("the column {} is not in the problem", in_quotes(name)));
      if (is_stated[column]) lines.fail(fmt::format("the column {} has a second value", in_quotes(name)));
      is_stated[column] = true;
      solution.values[Col{column}] = lines.real("the value");
    }
    if (!lines.rest().starts_with('(')) lines.expect_line_end();
    states_anything = true;
  }
  if (!states_anything) lines.fail("the file holds no solution");
  return solution;
}

void write_solution(const Problem& problem, std::span<const double> values, OutputFile& file) {
  const ProblemArrays& arrays = problem.arrays();
  if (count_of(values) != arrays.column_count()) throw InputError("the solution does not fit the problem");
  const WrittenNames names(problem, as_one_field, {});
  double objective = arrays.offset;
  for (std::int32_t column = 0; column < arrays.column_count(); ++column)
    objective += arrays.cost[column] * values[column];
  file.write(fmt::format("=obj= {}\n", real_text(objective)));
  for (std::int32_t column = 0; column < arrays.column_count(); ++column) {
    if (values[column] != 0) file.write(fmt::format("{} {}\n", names.columns[column], real_text(values[column])));
  }
}

Array<Col, double> read_solution(const Problem& problem, const std::string& path) {
  return read_solution(problem, TextFile::read(path)).values;
}

void write_solution(const Problem& problem, std::span<const double> values, const std::string& path) {
  OutputFile file(path);
  write_solution(problem, values, file);
  file.commit();
}

}  // namespace weir
