#include "app/catalogue/catalogue.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <weir/error.hpp>
#include <weir/plugins.hpp>
#include <weir/problem_files.hpp>

#include "algorithms/formats/dimacs_scanner.hpp"
#include "algorithms/formats/tntp.hpp"
#include "app/linear/linear_kind.hpp"
#include "app/linear/nl_kind.hpp"
#include "app/registry/kinds.hpp"
#include "app/tables/tables.hpp"
#include "core/options/expert.hpp"
#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "core/text/spelling.hpp"
#include "engine/extend/chosen_plugins.hpp"
#include "engine/formats/smps/smps.hpp"
#include "engine/problem/leading_objective.hpp"
#include "models/common/files/json_values.hpp"
#include "models/common/files/result_object.hpp"

namespace weir {
namespace {

template <class Ability>
std::vector<std::string_view> names_of_kinds(const Ability& is_able) {
  std::vector<std::string_view> names;
  for (const Kind& kind : kinds()) {
    if (is_able(kind)) names.push_back(kind.name);
  }
  return names;
}

/// The kind of that name, which must be among `able`.
const Kind& kind_named(std::string_view name, std::span<const std::string_view> able, const std::string& file,
                       const std::string& place) {
  if (std::ranges::find(able, name) != able.end()) return *std::ranges::find(kinds(), name, &Kind::name);
  throw InputError(file, place, fmt::format("{} is not one of {}", in_quotes(name), listed(able)));
}

std::string hash_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

Input read_json_model(const TextFile& file, const ReadRequest& request) {
  JsonDocument document(file);
  refuse_output_as_model(document.root());
  for (const std::string& assignment : request.overrides) document.apply_override(assignment);
  const JsonValue root = document.root();
  require_format(root, kModelFormat);
  const auto models = names_of_kinds([](const Kind& kind) { return kind.read_json != nullptr; });
  const Kind& kind = kind_named(root.at("model").string(), models, file.name(), "model");
  Input input{file.name(), kind.name, request.overrides, request.needs_hash ? hash_text(root.hash()) : "",
              kind.read_json(root, request.log)};
  if (request.log) warn_of_mistyped_nodes(root, request.log);
  if (request.keeps_document) input.document = std::move(document);
  return input;
}

void refuse_table(const TextFile& file) {
  const std::string extension = format_extension(file.name());
  if (extension != "csv" && extension != "tsv") return;
  const std::string folder = std::filesystem::path(file.name()).parent_path();
  throw InputError(
      file.name(), "",
      fmt::format("is a table; 'weir import csv {} --output model.json' makes a model of a folder's tables",
                  folder.empty() ? "." : folder));
}

[[noreturn]] void refuse_unknown_format(const TextFile& file) {
  if (dimacs_problem_word(file) == "sp") {
    throw InputError(file.name(), "", "is a network for shortest paths, which 'weir paths' reads");
  }
  if (looks_like_tntp(file) && file.text().find("<END OF METADATA>") != std::string_view::npos) {
    throw InputError(file.name(), "", "is a TNTP file, which 'weir paths' and 'weir import tntp' read");
  }
  refuse_table(file);
  LineScanner lines(file);
  while (lines.next_line()) {
    if (lines.rest().empty()) continue;
    lines.fail(
        fmt::format("{} does not begin an MPS, CPLEX LP, DIMACS min or max, or JSON file", in_quotes(lines.rest())));
  }
  lines.fail("the file is empty");
}

Input read_any(const TextFile& file, const ReadRequest& request) {
  const std::string_view text = trimmed(file.text());
  if (text.starts_with('{') || text.starts_with('[')) return read_json_model(file, request);
  for (const Kind& kind : kinds()) {
    if (kind.detect == nullptr || !kind.detect(file)) continue;
    if (!request.overrides.empty()) throw InputError("--set", "only a JSON model has fields to set");
    Input input{.file = file.name(), .kind = kind.name, .instance = kind.read(file, request.log)};
    if (request.needs_hash) input.hash = hash_text(input.instance->hash());
    return input;
  }
  refuse_unknown_format(file);
}

template <class Action>
auto naming_file(const std::string& file, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (!error.file().empty()) throw;
    throw InputError(file, error.place(), error.cause());
  }
}

/// Checked before formulating, which may take long.
void require_problem_extension(const std::string& path) {
  const std::string extension = format_extension(path);
  if (extension == "mps" || extension == "lp") return;
  throw InputError(path, "", "must end in .mps or .lp, or be a network's own format, or a folder for a model's tables");
}

bool names_folder(const std::string& path) {
  std::error_code error;
  return path != "-" && (format_extension(path).empty() || std::filesystem::is_directory(path, error));
}

void warn_of_options_without_effect(const Input& input, const Options& options, const LogSink& log) {
  if (input.kind != "stochastic" && options.integer("scenarios") > 0) {
    log(LogLevel::kWarning, "the option scenarios has no effect, since only an SMPS file is sampled");
  }
  if (input.kind != linear_kind().name && input.kind != nl_kind().name && !options.text("benders.blocks").empty()) {
    log(LogLevel::kWarning, "the option benders.blocks has no effect, since it is for an MPS, LP or .nl file");
  }
}

}  // namespace

Input read_input(const TextFile& file, const ReadRequest& request) {
  return naming_file(file.name(), [&] { return read_any(file, request); });
}

std::vector<std::string> companion_files(const std::string& path) {
  std::vector<std::string> paths = smps::other_parts(path);
  for (const char* extension : {"row", "col"}) paths.push_back(nl_names_path(path, extension));
  std::erase(paths, "");
  return paths;
}

void reduce_to_one_objective(Input& input, const LogSink& log) {
  if (input.kind != linear_kind().name) return;
  Problem problem = input.instance->formulate({});
  if (!keep_leading_objective(problem, input.file, log)) return;
  input.instance = linear_instance(std::move(problem));
  if (!input.hash.empty()) input.hash = hash_text(input.instance->hash());
}

void warn_of_retired_options(const Options& options, const Control& control) {
  if (!control.log) return;
  for (const std::string& warning : retirement_warnings(options.settings())) control.log(LogLevel::kWarning, warning);
}

std::unique_ptr<Answer> solve(const Input& input, const Options& options, const Control& control) {
  warn_of_retired_options(options, control);
  if (control.log) warn_of_options_without_effect(input, options, control.log);
  const Options own = with_own_counters(options);
  std::unique_ptr<Answer> answer = naming_file(input.file, [&] { return input.instance->solve(own, control); });
  // The cast is safe: the answer was created non-const, and nobody else has it yet.
  Statistics& statistics = const_cast<Outcome&>(answer->outcome()).statistics;
  const Statistics counters = plugin_counters(own);
  for (const auto& [name, count] : counters.entries()) statistics.add(name, count);
  return answer;
}

void convert(const Input& input, const Options& options, const std::string& path, const LogSink& log) {
  if (names_folder(path)) {
    const tables::Schema* schema = tables::schema_of(input.kind);
    if (schema == nullptr || !input.document) {
      throw InputError(path, "",
                       "only a JSON model becomes a folder of tables; a file needs an extension such as .mps");
    }
    return tables::export_tables(*schema, input.document->root(), path);
  }
  if (input.instance->write(path)) return;
  require_problem_extension(path);
  require_writable(path);
  naming_file(input.file, [&] { write_problem(input.instance->formulate(options), path, log); });
}

void generate(std::string_view kind, GenerateRequest request, const std::string& path) {
  const auto able = names_of_kinds([](const Kind& known) { return known.generate != nullptr; });
  const Kind& chosen = kind_named(kind, able, "", "KIND");
  OutputFile file(path);
  chosen.generate(request, file);
  file.commit();
}

std::vector<std::string_view> import_formats() {
  std::set<std::string_view> formats{"csv"};
  for (const Kind& kind : kinds()) formats.insert(kind.import_formats.begin(), kind.import_formats.end());
  return {formats.begin(), formats.end()};
}

void import_model(std::string_view kind, ImportRequest request, const std::string& path) {
  if (request.format == "csv") {
    require_writable(path);
    const auto validate = [&](const TextFile& file) { read_input(file, {.log = request.log}); };
    return write_file(path, tables::import_tables(kind, request, validate));
  }
  const auto able = names_of_kinds([&](const Kind& known) {
    return std::ranges::find(known.import_formats, request.format) != known.import_formats.end();
  });
  if (able.empty()) throw InputError("FORMAT", fmt::format("no model is imported from {}", in_quotes(request.format)));
  if (kind.empty() && able.size() > 1) throw InputError("--model", "is needed, as one of " + listed(able));
  const Kind& chosen = kind_named(kind.empty() ? able.front() : kind, able, "", "--model");
  OutputFile file(path);
  chosen.import(request, file);
  file.commit();
}

}  // namespace weir
