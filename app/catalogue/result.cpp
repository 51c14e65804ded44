#include "app/catalogue/result.hpp"

#include <algorithm>

#include <weir/error.hpp>

#include "app/tables/tables.hpp"
#include "core/text/format.hpp"
#include "core/text/spelling.hpp"
#include "models/common/summary.hpp"

namespace weir {
namespace {

bool asks_for_json(std::string_view extension) { return extension.empty() || extension == "json"; }

/// The schema by which the plan becomes a table, if the input is a JSON model.
const tables::Schema* plan_schema(const Input& input) {
  return input.document ? tables::schema_of(input.kind) : nullptr;
}

}  // namespace

void write_result(const Input& input, const Options& options, const Answer& answer, JsonWriter& json) {
  write_result(InputRecord{input.kind, input.overrides, input.hash}, options, answer, json);
}

JsonDocument solution_of(const Answer& answer) {
  JsonWriter json;
  json.begin_object();
  answer.write_solution(json);
  return JsonDocument(TextFile("solution", json.end().text()));
}

void require_result_path(const Input& input, const std::string& path) {
  std::vector<std::string_view> formats = input.instance->solution_formats();
  formats.insert(formats.begin(), "json");
  if (plan_schema(input) != nullptr) formats.emplace_back("csv");
  const std::string extension = format_extension(path);
  if (!asks_for_json(extension) && std::ranges::find(formats, extension) == formats.end()) {
    throw InputError(path, "", "the extension must be one of " + listed(formats));
  }
  require_writable(path);
}

void save_result(const Input& input, const Options& options, const Answer& answer, const std::string& path) {
  OutputFile file(path);
  if (const std::string extension = format_extension(path); asks_for_json(extension)) {
    JsonWriter json(file);
    write_result(input, options, answer, json);
  } else if (extension == "csv" && plan_schema(input) != nullptr) {
    const std::optional<JsonDocument> completed = input.instance->completed_model();
    tables::write_plan(*plan_schema(input), (completed ? *completed : *input.document).root(),
                       solution_of(answer).root(), file);
  } else {
    answer.write_as(extension, file);
  }
  file.commit();
}

std::string summary(const Answer& answer) {
  const Outcome& outcome = answer.outcome();
  std::string text = status_lines(outcome.status, outcome.stop_reason);
  // Adding zero turns -0 into 0.
  if (outcome.objective) text += fmt::format("objective: {:.10g}\n", *outcome.objective + 0.0);
  if (constexpr double kClosed = 1e-10; outcome.bound && outcome.gap().value_or(1) > kClosed) {
    text += fmt::format("bound: {:.10g}\n", *outcome.bound + 0.0);
    if (outcome.gap()) text += fmt::format("gap: {:.3g}%\n", 100 * *outcome.gap());
  }
  return text + fmt::format("method: {}\nseconds: {:.4f}\n", outcome.method, outcome.seconds) + answer.summary();
}

Input read_input_of(JsonValue result, const TextFile& model, ReadRequest request) {
  std::vector<std::string> own;
  if (const auto overrides = find_in_run(result, "overrides")) {
    for (const JsonValue assignment : overrides->elements()) own.emplace_back(assignment.string());
  }
  if (const auto hash = find_in_run(result, "model_hash")) {
    Input input = read_input(model, {own, request.log, true, request.keeps_document});
    if (input.hash != hash->string()) reduce_to_one_objective(input, request.log);
    if (input.hash != hash->string())
      hash->fail(fmt::format("the result belongs to another model than {}", model.name()));
    if (request.overrides.empty() || request.overrides == own) return input;
  }
  request.overrides.insert(request.overrides.begin(), own.begin(), own.end());
  return read_input(model, request);
}

}  // namespace weir
