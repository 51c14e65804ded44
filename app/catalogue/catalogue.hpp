#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/common/kind.hpp"

namespace weir {

struct ReadRequest {
  std::vector<std::string> overrides;  ///< PATH=VALUE, for a JSON model
  LogSink log;
  bool needs_hash = false;  ///< hashing costs a pass over the data, which a plain solve skips
  bool keeps_document = false;
};

/// An input of any kind, with what a result records of it.
struct Input {
  std::string file;
  std::string_view kind;
  std::vector<std::string> overrides;
  std::string hash;  ///< 16 hexadecimal digits, if they were asked for
  std::unique_ptr<Instance> instance;
  std::optional<JsonDocument> document;  ///< of a JSON model, with the overrides, if it was asked for
};

/// Finds the kind of a file from its content, and reads it.
Input read_input(const TextFile& file, const ReadRequest& request);
/// The existing files that `read_input` reads together with this one: the other parts of an SMPS model, or the names
/// of a .nl file.
std::vector<std::string> companion_files(const std::string& path);

/// For a run or a result that knows only one objective: applies `keep_leading_objective` to an LP or MIP, and renews
/// its hash. Any other input stays as it is.
void reduce_to_one_objective(Input& input, const LogSink& log);

/// Logs a warning for each retired expert parameter that is set. `solve` does this too.
void warn_of_retired_options(const Options& options, const Control& control);

/// Solves the input. An `InputError` that names no file, such as a model too large to expand, gets the input's file.
std::unique_ptr<Answer> solve(const Input& input, const Options& options, const Control& control);

/// Writes the input in the format that the path's extension asks for. As MPS or LP, it is the formulation of the
/// option `method`. An input that has kept its document may also become a folder of tables.
void convert(const Input& input, const Options& options, const std::string& path, const LogSink& log);

/// Writes a new instance of the named kind.
void generate(std::string_view kind, GenerateRequest request, const std::string& path);

/// "csv", which every model has, and the formats that only some have.
std::vector<std::string_view> import_formats();
/// Writes a JSON model from other files. The kind may be empty if only one reads the request's format, or if
/// the sources name it.
void import_model(std::string_view kind, ImportRequest request, const std::string& path);

}  // namespace weir
