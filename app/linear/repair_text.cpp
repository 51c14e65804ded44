#include "app/linear/repair_text.hpp"

#include <algorithm>
#include <optional>

#include <weir/error.hpp>

#include "app/linear/nonzeros.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "core/text/words.hpp"
#include "engine/formats/written_names.hpp"
#include "engine/problem/objective.hpp"
#include "models/common/files/result_object.hpp"
#include "models/common/summary.hpp"

namespace weir {
namespace {

constexpr std::size_t kMaxChangesShown = 60;

/// Only * is special, since names often hold brackets and question marks.
bool matches_pattern(std::string_view name, std::string_view pattern) {
  const std::size_t first_star = pattern.find('*');
  if (first_star == std::string_view::npos) return name == pattern;
  if (!name.starts_with(pattern.substr(0, first_star))) return false;
  name.remove_prefix(first_star);
  pattern.remove_prefix(first_star + 1);
  for (std::size_t star = pattern.find('*'); star != std::string_view::npos; star = pattern.find('*')) {
    const std::size_t found = name.find(pattern.substr(0, star));
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
  }
  return name.ends_with(pattern);
}

void weigh_matches(const Problem& problem, std::string_view pattern, double weight, const char* flag,
                   RepairRequest& request) {
  bool has_match = false;
  const auto weigh = [&](auto& weights, std::string_view own_prefix, std::string_view other_prefix) {
    if (pattern.starts_with(other_prefix)) return;
    const std::string_view rest = pattern.substr(pattern.starts_with(own_prefix) ? own_prefix.size() : 0);
    for (const auto index : weights.indices()) {
      if (!matches_pattern(problem.name(index), rest)) continue;
      weights[index] = weight;
      has_match = true;
    }
  };
  weigh(request.row_weights, "row:", "column:");
  weigh(request.column_weights, "column:", "row:");
  if (!has_match) throw InputError(flag, fmt::format("{} matches no row and no column", in_quotes(pattern)));
}

std::string_view kind_of_owner(const MovedBound& change) {
  return std::holds_alternative<Row>(change.owner) ? "row" : "column";
}

std::string name_of_owner(const Problem& problem, const MovedBound& change) {
  return std::visit([&](auto owner) { return problem.name(owner); }, change.owner);
}

void write_state(const Outcome& outcome, JsonWriter& json) {
  json.member("status", to_string(outcome.status));
  write_stop_reason(outcome.stop_reason, json);
  json.member("objective", outcome.objective).member("bound", outcome.bound);
}

std::string changes_summary(const Problem& problem, RepairMeasure measure, const RepairResult& repair) {
  const std::size_t count = repair.changes.size();
  if (count == 0) return "The problem is feasible, so it needs no repair.\n";
  std::string text = fmt::format("{}: {:.10g}\n", measure == RepairMeasure::kSum ? "weighted change" : "weighted count",
                                 *repair.objective);
  if (repair.status != Status::kOptimal && repair.bound) text += fmt::format("bound: {:.10g}\n", *repair.bound);
  text += count == 1 ? "This change makes the problem feasible:\n"
                     : fmt::format("These {} changes make the problem feasible:\n", count);
  for (const MovedBound& change : std::span(repair.changes).first(std::min(count, kMaxChangesShown))) {
    text += fmt::format("  {} {}: {} bound from {:.10g} to {:.10g}\n", kind_of_owner(change),
                        on_one_line(name_of_owner(problem, change)), change.is_upper ? "upper" : "lower",
                        change.from + 0.0, change.to + 0.0);
  }
  if (count > kMaxChangesShown)
    text += fmt::format("  and {} more; --json and --output give all.\n", count - kMaxChangesShown);
  return text;
}

}  // namespace

void set_repair_weights(const Problem& problem, std::span<const std::string> weights, std::span<const std::string> hard,
                        RepairRequest& request) {
  request.row_weights.assign(problem.row_count(), 1);
  request.column_weights.assign(problem.column_count(), 1);
  for (const std::string_view assignment : weights) {
    const std::size_t equals = assignment.rfind('=');
    const double weight = equals == std::string_view::npos ? 0 : parse_real(assignment.substr(equals + 1)).value_or(0);
    if (!(weight > 0))
      throw InputError("--weight", fmt::format("{} is not a name, '=' and a positive number", in_quotes(assignment)));
    weigh_matches(problem, assignment.substr(0, equals), weight, "--weight", request);
  }
  for (const std::string& pattern : hard) weigh_matches(problem, pattern, kInfinity, "--hard", request);
}

void write_repair(const Problem& problem, RepairMeasure measure, const RepairResult& repair, JsonWriter& json) {
  json.begin_object().member("format", 1).member("measure", measure == RepairMeasure::kSum ? "sum" : "count");
  write_state(repair, json);
  json.key("changes").begin_array();
  for (const MovedBound& change : repair.changes) {
    json.begin_object().member(kind_of_owner(change), name_of_owner(problem, change));
    json.member("side", change.is_upper ? "upper" : "lower").member("from", change.from).member("to", change.to).end();
  }
  json.end();
  if (repair.has_solution()) {
    write_state(repair.optimum, json.key("repaired").begin_object());
    write_nonzeros<Col>("columns", repair.values, problem, json);
    if (!problem.objectives().empty()) {
      json.key("objectives").begin_object();
      for (const WeightedObjective& objective : problem.objectives())
        json.member(objective.name, value_at(objective.expression, repair.values));
      json.end();
    }
    json.end();
  }
  json.end();
}

std::string repair_summary(const Problem& problem, RepairMeasure measure, const RepairResult& repair) {
  const StopReason reason = repair.stop_reason == StopReason::kNone ? repair.optimum.stop_reason : repair.stop_reason;
  std::string text = status_lines(repair.status, reason);
  if (repair.status == Status::kInfeasible)
    return text + "No repair exists: the hard constraints conflict with each other.\n";
  if (!repair.has_solution()) return text;
  text += changes_summary(problem, measure, repair);
  text += fmt::format("repaired status: {}\n", to_string(repair.optimum.status));
  if (repair.optimum.objective) text += fmt::format("repaired objective: {:.10g}\n", *repair.optimum.objective + 0.0);
  return text;
}

}  // namespace weir
