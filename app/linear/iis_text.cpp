#include "app/linear/iis_text.hpp"

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "engine/formats/written_names.hpp"
#include "models/common/files/result_object.hpp"
#include "models/common/summary.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxTermsShown = 8;
constexpr std::size_t kMaxMembersShown = 60;

/// A set or an indicator need not have a name.
std::string name_or_number(const std::string& name, std::string_view kind, std::int32_t position) {
  return name.empty() ? fmt::format("{}{}", kind, position) : name;
}

std::string text_of(const Problem& problem, const Constraint& constraint) {
  const std::vector<Expression::Term>& terms = constraint.expression.terms;
  std::string sum = terms.empty() ? "0" : "";
  for (std::int32_t at = 0; at < std::min(count_of(terms), kMaxTermsShown); ++at) {
    const auto [column, coefficient] = terms[at];
    sum += at > 0 ? (coefficient < 0 ? " - " : " + ") : (coefficient < 0 ? "-" : "");
    if (std::abs(coefficient) != 1) sum += real_text(std::abs(coefficient)) + " ";
    sum += problem.name(column);
  }
  if (count_of(terms) > kMaxTermsShown) sum += fmt::format(" ... ({} terms)", terms.size());
  if (constraint.lower == constraint.upper) return sum + " = " + real_text(constraint.lower);
  if (constraint.upper == kInfinity) return sum + " >= " + real_text(constraint.lower);
  const std::string from = constraint.lower == -kInfinity ? "" : real_text(constraint.lower) + " <= ";
  return from + sum + " <= " + real_text(constraint.upper);
}

void describe_linear(const Problem& problem, const Conflict& iis, std::vector<std::string>& lines) {
  const ProblemArrays& arrays = problem.arrays();
  const SparseMatrix by_rows = transposed(arrays.matrix, arrays.row_count());
  for (const Row row : iis.rows) {
    Constraint constraint{.lower = arrays.row_lower[to_int(row)], .upper = arrays.row_upper[to_int(row)]};
    for (std::int32_t at = by_rows.starts[to_int(row)]; at < by_rows.starts[to_int(row) + 1]; ++at) {
      constraint.expression.terms.push_back({Col{by_rows.indices[at]}, by_rows.values[at]});
    }
    lines.push_back(fmt::format("{}: {}", problem.name(row), text_of(problem, constraint)));
  }
  for (const Col column : iis.lower) {
    lines.push_back(fmt::format("{} >= {}", problem.name(column), real_text(arrays.column_lower[to_int(column)])));
  }
  for (const Col column : iis.upper) {
    lines.push_back(fmt::format("{} <= {}", problem.name(column), real_text(arrays.column_upper[to_int(column)])));
  }
}

void describe_disjunctions(const Problem& problem, const Conflict& iis, std::vector<std::string>& lines) {
  for (const auto [column, lower, upper] : problem.semi_continuous()) {
    if (!std::ranges::binary_search(iis.semi_continuous, column)) continue;
    lines.push_back(fmt::format("{} is 0 or in [{}, {}]", problem.name(column), real_text(lower), real_text(upper)));
  }
  for (const std::int32_t at : iis.sos) {
    const SpecialOrderedSet& set = problem.sos()[at];
    lines.push_back(
        fmt::format("{}: SOS{} of {} columns", name_or_number(set.name, "sos", at), set.kind, set.members.size()));
  }
  for (const std::int32_t at : iis.indicators) {
    const auto& [binary, value, constraint, name] = problem.indicators()[at];
    lines.push_back(fmt::format("{}: {} = {:d} -> {}", name_or_number(name, "indicator", at), problem.name(binary),
                                value, text_of(problem, constraint)));
  }
}

}  // namespace

void write_iis(const Problem& problem, const Conflict& iis, JsonWriter& json) {
  const auto write_names = [&](std::string_view key, const auto& lines) {
    json.key(key).begin_array();
    for (const auto line : lines) json.value(problem.name(line));
    json.end();
  };
  const auto write_items = [&](std::string_view key, std::string_view kind, const auto& positions, const auto& items) {
    json.key(key).begin_array();
    for (const std::int32_t at : positions) json.value(name_or_number(items[at].name, kind, at));
    json.end();
  };
  json.begin_object().member("format", 1).member("status", to_string(iis.status));
  json.member("irreducible", iis.is_irreducible);
  write_stop_reason(iis.stop_reason, json);
  write_names("rows", iis.rows);
  write_names("lower", iis.lower);
  write_names("upper", iis.upper);
  if (problem.has_disjunctions()) {
    write_names("semi_continuous", iis.semi_continuous);
    write_items("sos", "sos", iis.sos, problem.sos());
    write_items("indicators", "indicator", iis.indicators, problem.indicators());
  }
  json.end();
}

std::string iis_summary(const Problem& problem, const Conflict& iis) {
  std::string text = status_lines(iis.status, iis.stop_reason);
  if (iis.status == Status::kFeasible) return text + "The problem is feasible, so it has no IIS.\n";
  if (iis.status != Status::kInfeasible) return text;

  std::vector<std::string> lines;
  describe_linear(problem, iis, lines);
  describe_disjunctions(problem, iis, lines);
  text +=
      fmt::format("No point{} meets {}{}:\n",
                  subproblem(problem, iis).has_integers() ? " with integral values in the integer columns" : "",
                  lines.size() == 1 ? "this constraint" : fmt::format("these {} constraints together", lines.size()),
                  iis.is_irreducible ? "" : ", of which some may be redundant");
  for (std::size_t at = 0; at < std::min(lines.size(), kMaxMembersShown); ++at) {
    text += "  " + on_one_line(lines[at]) + "\n";
  }
  if (lines.size() > kMaxMembersShown) {
    text += fmt::format("  and {} more; --json and --output give all.\n", lines.size() - kMaxMembersShown);
  }
  return text;
}

}  // namespace weir
