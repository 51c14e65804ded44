#include "models/common/files/result_object.hpp"

#include <algorithm>

#include <weir/error.hpp>
#include <weir/version.hpp>

#include "core/text/format.hpp"
#include "core/text/numbers.hpp"
#include "core/text/words.hpp"
#include "models/common/files/json_values.hpp"

namespace weir {
namespace {

constexpr int kResultFormat = 1;

void write_run(const InputRecord& input, const Options& options, JsonWriter& json) {
  json.key("run").begin_object().member("version", version()).member("kind", input.kind);
  if (!input.hash.empty()) json.member("model_hash", input.hash);
  json.key("options").begin_object();
  for (const auto& [name, value] : options.settings()) json.member(name, value);
  json.end().key("overrides").array(input.overrides).end();
}

void write_objective_and_bound(const Answer& answer, JsonWriter& json) {
  const Outcome& outcome = answer.outcome();
  const std::optional<std::string> digits = outcome.objective ? answer.objective_digits() : std::nullopt;
  for (const auto& [name, value] : {std::pair{"objective", outcome.objective}, std::pair{"bound", outcome.bound}}) {
    if (digits && value == outcome.objective) {
      json.key(name).literal(*digits);
    } else {
      json.member(name, value);
    }
  }
}

Status status_in(JsonValue word) {
  for (const Status status :
       {Status::kOptimal, Status::kFeasible, Status::kInfeasible, Status::kUnbounded, Status::kUnknown}) {
    if (word.string() == to_string(status)) return status;
  }
  word.fail(fmt::format("{} is not a status", in_quotes(word.string())));
}

/// Skips expert parameters, and the options and choices that this program lacks, such as those of plug-ins. No check
/// depends on them.
Options options_in(JsonValue settings) {
  Options options;
  for (const JsonValue setting : settings.members()) {
    const auto known = std::ranges::find(option_table(), setting.key(), &OptionInfo::name);
    if (known == option_table().end()) continue;
    try {
      options.set(setting.key(), setting.is_number() ? real_text(setting.number()) : std::string(setting.string()));
    } catch (const InputError& error) {
      if (known->type != OptionType::kChoice || !setting.is_string()) setting.fail(error.cause());
    }
  }
  return options;
}

StopReason stop_reason_in(JsonValue word) {
  for (int code = 0; code <= static_cast<int>(StopReason::kNumerics); ++code) {
    if (const auto reason = static_cast<StopReason>(code); word.string() == to_string(reason)) return reason;
  }
  word.fail(fmt::format("{} is not a reason to stop", in_quotes(word.string())));
}

void refuse_model_as_result(JsonValue root) {
  if (!root.is_object() || !root.find("model") || root.find("status")) return;
  root.fail("is a model, not a result; the model comes first, and 'weir solve MODEL --output RESULT' writes a result");
}

}  // namespace

void write_result(const InputRecord& input, const Options& options, const Answer& answer, JsonWriter& json) {
  const Outcome& outcome = answer.outcome();
  json.begin_object().member("format", kResultFormat).member("status", to_string(outcome.status));
  write_objective_and_bound(answer, json);
  json.member("gap", outcome.gap()).member("method", outcome.method).member("seconds", outcome.seconds);
  write_stop_reason(outcome.stop_reason, json);
  json.key("statistics").begin_object();
  for (const auto& [name, value] : outcome.statistics.entries()) json.member(name, value);
  json.end();
  write_run(input, options, json);
  json.key("solution").begin_object();
  answer.write_solution(json);
  json.end().end();
}

void write_stop_reason(StopReason reason, JsonWriter& json) {
  json.member("stop_reason", reason == StopReason::kNone ? std::nullopt : std::optional(to_string(reason)));
}

Claim read_claim(JsonValue result) {
  refuse_model_as_result(result);
  require_format(result, kResultFormat);
  Outcome outcome;
  outcome.status = status_in(result.at("status"));
  if (const auto objective = result.find("objective")) outcome.objective = objective->number();
  if (const auto bound = result.find("bound")) outcome.bound = bound->number();
  const JsonValue solution = result.at("solution");
  if (!solution.is_object()) solution.fail("must be an object");
  const std::optional<JsonValue> settings = find_in_run(result, "options");
  return {std::move(outcome), settings ? options_in(*settings) : Options(), solution};
}

void read_run(JsonValue result, Outcome& outcome) {
  if (const auto reason = result.find("stop_reason")) outcome.stop_reason = stop_reason_in(*reason);
  if (const auto method = result.find("method")) outcome.method = method->string();
  outcome.seconds = read_number(result, "seconds").value_or(0);
  if (const auto statistics = result.find("statistics")) {
    for (const JsonValue counter : statistics->members()) {
      if (!counter.is_null()) outcome.statistics.set(counter.key(), counter.number());
    }
  }
}

std::optional<JsonValue> find_in_run(JsonValue result, std::string_view key) {
  require_format(result, kResultFormat);
  const std::optional<JsonValue> run = result.find("run");
  return run ? run->find(key) : std::nullopt;
}

void refuse_output_as_model(JsonValue root) {
  if (!root.is_object() || root.find("model")) return;
  if (root.find("status") && root.find("solution")) {
    root.fail(
        "is a result, not a model; pass the file that was solved, as in 'weir solve MODEL', "
        "'weir report MODEL RESULT' or 'weir check MODEL RESULT'");
  }
  if (root.find("traceEvents")) root.fail("is a trace, not a model; 'weir report' draws it");
}

}  // namespace weir
