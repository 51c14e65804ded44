#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "models/common/kind.hpp"

// The JSON object that `weir solve` writes and `weir check` reads, for every kind of input.

namespace weir {

/// What a result records of the input that was solved.
struct InputRecord {
  std::string_view kind;
  std::span<const std::string> overrides;
  std::string_view hash;  ///< left out if empty
};

void write_result(const InputRecord& input, const Options& options, const Answer& answer, JsonWriter& json);
/// Writes the member "stop_reason", which is null if there is none.
void write_stop_reason(StopReason reason, JsonWriter& json);

/// The parts of a result object that a check needs. The claim refers to the document.
Claim read_claim(JsonValue result);
/// Adds the result's stop reason, method, seconds and statistics.
void read_run(JsonValue result, Outcome& outcome);
/// A member of the result's "run" object. Refuses a result of a later format.
std::optional<JsonValue> find_in_run(JsonValue result, std::string_view key);

/// Throws `InputError` if a document that should be a model is a result or a trace.
void refuse_output_as_model(JsonValue root);

}  // namespace weir
