#include "app/report/report.hpp"

#include <memory>
#include <optional>
#include <utility>

#include <weir/error.hpp>

#include "app/catalogue/result.hpp"
#include "app/report/page.hpp"
#include "app/report/run_figures.hpp"
#include "app/report/sweep_figures.hpp"
#include "core/text/format.hpp"

namespace weir::report {
namespace {

std::string base_name(const std::string& path) { return path.substr(path.find_last_of('/') + 1); }

std::string cell_of(std::optional<JsonValue> value, int digits = 10) {
  if (!value || value->is_null()) return "";
  return value->is_number() ? fmt::format("{:.{}g}", value->number() + 0.0, digits) : std::string(value->string());
}

/// What sets a run apart: its overrides and options.
std::string settings_of(JsonValue result) {
  const std::optional<JsonValue> run = result.find("run");
  std::string text;
  if (const auto overrides = run ? run->find("overrides") : std::nullopt) {
    for (const JsonValue assignment : overrides->elements()) text += cell_of(assignment) + " ";
  }
  if (const auto options = run ? run->find("options") : std::nullopt) {
    for (const JsonValue option : options->members()) text += fmt::format("{}={} ", option.key(), cell_of(option));
  }
  return text;
}

Table statistics_of(JsonValue result) {
  Table table{{"Statistics"}, {"name", "value"}};
  const std::optional<JsonValue> statistics = result.find("statistics");
  if (!statistics) return table;
  for (const JsonValue entry : statistics->members()) table.rows.push_back({std::string(entry.key()), cell_of(entry)});
  return table;
}

/// The data that exist only if the report itself ran the solve.
struct OwnRun {
  RunRecord record;
  std::string summary;
};

/// Some lines of a summary come from the statistics, which a claim does not have.
std::string stored_summary(const Input& input, Claim claim, JsonValue result) {
  if (const std::optional<JsonValue> statistics = result.find("statistics")) {
    for (const JsonValue entry : statistics->members()) {
      if (entry.is_number()) claim.outcome.statistics.set(entry.key(), entry.number());
    }
  }
  return input.instance->summary(claim);
}

/// The tabs of the results, and the overview that compares them.
class Results {
 public:
  explicit Results(Page& page) : page_(page) {}

  void add(const std::string& name, const Input& input, JsonValue result, const OwnRun* run) {
    const Claim claim = read_claim(result);
    const Verdict verdict = input.instance->check(claim);
    if (verdict_.passed() && !verdict.passed()) verdict_.fault = name + ": " + verdict.fault;
    table_.rows.push_back({name, settings_of(result), cell_of(result.at("status")), cell_of(result.find("objective")),
                           cell_of(result.find("bound")), cell_of(result.find("method")),
                           cell_of(result.find("seconds"), 3),
                           verdict.passed() ? verdict.proved : "FAULT: " + verdict.fault});
    if (input.document) page_.introduce(input.document->root());
    Figures& figures = page_.tab(name);
    if (verdict.passed()) {
      const Listing summary{{"Summary"}, run != nullptr ? run->summary : stored_summary(input, claim, result)};
      // Without a solution the pictures show only the input, and the summary says why.
      if (!claim.outcome.has_solution()) figures.add(summary);
      input.instance->draw(claim, figures);
      if (claim.outcome.has_solution()) figures.add(summary);
    }
    if (verdict.passed() && claim.outcome.objective) objectives_.bars.push_back({name, {*claim.outcome.objective}});
    if (run != nullptr && (input.kind == "linear" || input.kind == "nl")) figures.add(run->record.convergence());
    if (run != nullptr) figures.add(run->record.profile());
    figures.add(statistics_of(result));
  }

  Verdict finish() {
    Figures& figures = page_.overview();
    figures.add(std::move(table_));
    if (objectives_.bars.size() > 1) figures.add(std::move(objectives_));
    return verdict_;
  }

 private:
  Page& page_;
  Table table_{{"Results"}, {"result", "settings", "status", "objective", "bound", "method", "seconds", "weir check"}};
  BarChart objectives_{{"Objectives"}, "objective", {"objective"}};
  Verdict verdict_;
};

Verdict solve_and_draw(const Request& request, const TextFile& file, Page& page) {
  const Input input = read_input(file, {request.overrides, request.control.log, true, true});
  OwnRun run;
  const std::unique_ptr<Answer> answer = solve(input, request.options, run.record.watching(request.control));
  run.summary = answer->summary();
  JsonWriter json;
  write_result(input, request.options, *answer, json);
  Results results(page);
  results.add(std::string(input.kind), input, JsonDocument(TextFile("the result", json.text())).root(), &run);
  return results.finish();
}

Verdict draw_results(const Request& request, const TextFile& file, Page& page) {
  Results results(page);
  for (const std::string& path : request.results) {
    const JsonDocument result(TextFile::read(path));
    const Input input = read_input_of(result.root(), file, {request.overrides, request.control.log, false, true});
    results.add(path, input, result.root(), nullptr);
  }
  return results.finish();
}

}  // namespace

Verdict write_report(const Request& request, const std::string& path) {
  require_writable(path);
  const TextFile file = TextFile::read(request.file);
  const bool is_record = is_trace(file) || is_sweep(file);
  if (is_record && !(request.results.empty() && request.overrides.empty())) {
    throw InputError(file.name(), "", "a sweep or a trace takes no results and no --set");
  }
  Page page(base_name(file.name()));
  Verdict verdict;
  if (!is_record) {
    verdict = request.results.empty() ? solve_and_draw(request, file, page) : draw_results(request, file, page);
  } else if (is_trace(file)) {
    draw_trace(JsonDocument(file).root(), page.overview());
  } else {
    draw_sweep(file, page);
  }
  page.save(path);
  return verdict;
}

}  // namespace weir::report
