#include "app/linear/linear_answer.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "app/linear/nonzeros.hpp"
#include "core/text/csv_text.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "engine/formats/solution_formats.hpp"
#include "engine/formats/written_names.hpp"

namespace weir {
namespace {

/// A summary lists the solution only if it is this short.
constexpr std::int64_t kMaxValuesShown = 20;

template <class Index>
std::string cell_of(const Array<Index, double>& values, Index index) {
  return values.empty() ? "" : real_text(values[index]);
}

template <class Index>
void write_ranges(std::string_view key, const Array<Index, Ranging::Range>& ranges, const Problem& problem,
                  JsonWriter& json) {
  json.key(key).begin_object();
  for (const Index index : ranges.indices()) {
    json.key(problem.name(index)).begin_array().value(ranges[index].lower).value(ranges[index].upper).end();
  }
  json.end();
}

/// An infinite end of the range is an empty cell.
std::string cells_of(Ranging::Range range) {
  const auto cell = [](double end) { return std::isinf(end) ? "" : real_text(end); };
  return fmt::format(",{},{}", cell(range.lower), cell(range.upper));
}

}  // namespace

void LinearAnswer::add_ranging(const Options& options, Control control) {
  if (!options.is_on("ranging") || result_.status != Status::kOptimal) return;
  control.limits.seconds -= result_.seconds;
  ranging_ = find_ranging(problem_, result_.basis, control);
  if (!ranging_ && control.log)
    control.log(LogLevel::kWarning, "a limit ended the sensitivity analysis, so there are no ranges");
}

void LinearAnswer::write_solution(JsonWriter& json) const {
  const Status status = result_.status;
  // At a limit, the barrier method and PDHG leave their best iterate, whatever the status.
  const bool has_iterate = status != Status::kInfeasible && !result_.duals.empty();
  if (result_.has_solution() || status == Status::kUnbounded || has_iterate) {
    write_nonzeros<Col>("columns", result_.values, problem_, json);
  }
  if ((status == Status::kOptimal || has_iterate) && result_.duals.size() == problem_.row_count()) {
    write_nonzeros<Row>("duals", result_.duals, problem_, json);
  }
  if (status == Status::kInfeasible && result_.farkas.size() == problem_.row_count()) {
    write_nonzeros<Row>("farkas", result_.farkas, problem_, json);
  }
  if (status == Status::kUnbounded) write_nonzeros<Col>("ray", result_.ray, problem_, json);
  write_objectives(json);
  if (!ranging_) return;
  write_ranges("cost_ranges", ranging_->costs, problem_, json);
  write_ranges("limit_ranges", ranging_->limits, problem_, json);
}

void LinearAnswer::write_objectives(JsonWriter& json) const {
  if (!result_.objective_values.empty()) {
    json.key("objectives").begin_object();
    for (std::size_t at = 0; at < result_.objective_values.size(); ++at) {
      json.member(problem_.objectives()[at].name, result_.objective_values[at]);
    }
    json.end();
  }
  if (result_.stages.empty()) return;
  json.key("stages").begin_array();
  for (const StageResult& stage : result_.stages) {
    json.begin_object()
        .member("priority", stage.priority)
        .member("objective", stage.objective)
        .member("bound", stage.bound);
    write_nonzeros<Col>("columns", stage.values, problem_, json);
    if (!stage.duals.empty()) {
      const auto first_added = stage.duals.begin() + problem_.row_count();
      write_nonzeros<Row>("duals", std::span(stage.duals.begin(), first_added), problem_, json);
      json.key("stage_duals").array(std::span(first_added, stage.duals.end()));
    }
    json.end();
  }
  json.end();
}

std::string LinearAnswer::objectives_summary() const {
  std::string text;
  for (std::size_t at = 0; at < result_.objective_values.size(); ++at) {
    const WeightedObjective& objective = problem_.objectives()[at];
    text += fmt::format("objective {} (priority {}): {:.10g}\n", on_one_line(objective.name), objective.priority,
                        result_.objective_values[at] + 0.0);
  }
  return text;
}

std::string LinearAnswer::summary() const {
  std::string text = fmt::format("size: {} rows, {} columns, {} nonzeros\n", problem_.row_count(),
                                 problem_.column_count(), problem_.arrays().matrix.entry_count());
  if (result_.status == Status::kInfeasible) {
    return fmt::format("{}'{}' finds an IIS: rows and bounds that cannot all hold.\n", text, explain_command());
  }
  if (const Statistics& counts = result_.statistics; counts["duality_gap"] > 0) {
    text += fmt::format("no basis; relative errors: {:.1e} primal, {:.1e} dual, {:.1e} in the gap\n",
                        counts["primal_residual"], counts["dual_residual"], counts["duality_gap"]);
  } else if (result_.method == "benders" && !result_.duals.empty()) {
    text += "no basis: the point of Benders decomposition need not be a vertex\n";
  }
  return objectives_summary() + text + (ranging_ ? ranging_summary() : result_.has_solution() ? values_summary() : "");
}

std::string LinearAnswer::ranging_summary() const {
  std::string text;
  const auto add_table = [&](std::string_view kind, std::string_view price, std::string_view moved, const auto& values,
                             const auto& prices, const auto& ranges) {
    text += fmt::format("\n{:<20} {:>14} {:>14} {:>14} {:>14}\n", kind, "value", price, fmt::format("{} from", moved),
                        "to");
    for (const auto index : ranges.indices()) {
      text += fmt::format("{:<20} {:>14.8g} {:>14.8g} {:>14.8g} {:>14.8g}\n", on_one_line(problem_.name(index)),
                          values[index] + 0.0, prices[index] + 0.0, ranges[index].lower, ranges[index].upper);
    }
  };
  add_table("column", "reduced cost", "cost", result_.values, result_.reduced_costs, ranging_->costs);
  add_table("row", "dual", "limit", result_.activities, result_.duals, ranging_->limits);
  return text;
}

std::string LinearAnswer::values_summary() const {
  const std::int64_t nonzeros = std::ranges::count_if(result_.values, [](double value) { return value != 0; });
  if (nonzeros > kMaxValuesShown) return fmt::format("{} columns are not 0; --output saves them.\n", nonzeros);
  std::string text;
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
      throw std::runtime_error(
          "there is no basis to write: only the optimum of an LP with one objective has one, after crossover");
    }
    return write_basis(problem_, result_.basis, file);
  }
  if (result_.status == Status::kInfeasible) return file.write("=infeas=\n");
  if (result_.status == Status::kUnknown) throw std::runtime_error("there is no solution to write");
  weir::write_solution(problem_, result_.values, file);
}

void LinearAnswer::write_table(OutputFile& file) const {
  file.write(ranging_ ? "kind,name,value,price,from,to\n" : "kind,name,value,price\n");
  for (const Col column : result_.values.indices()) {
    file.write(fmt::format("column,{},{},{}{}\n", csv_text(problem_.name(column)), cell_of(result_.values, column),
                           cell_of(result_.reduced_costs, column), ranging_ ? cells_of(ranging_->costs[column]) : ""));
  }
  for (const Row row : result_.activities.indices()) {
    file.write(fmt::format("row,{},{},{}{}\n", csv_text(problem_.name(row)), cell_of(result_.activities, row),
                           cell_of(result_.duals, row), ranging_ ? cells_of(ranging_->limits[row]) : ""));
  }
}

}  // namespace weir
