#include "app/linear/nl_kind.hpp"

#include <filesystem>
#include <utility>

#include <weir/error.hpp>

#include "app/linear/linear_kind.hpp"
#include "core/text/format.hpp"
#include "core/text/line_scanner.hpp"
#include "engine/formats/ampl/nl_file.hpp"

namespace weir {
namespace {

/// Takes the first `count` lines, since STUB.row goes on with the objectives. The rest of the `total` stay unnamed.
std::vector<std::string> leading_names(std::vector<std::string> lines, std::int32_t count, std::int32_t total,
                                       std::string_view what) {
  if (lines.empty()) return lines;
  if (count_of(lines) < count) throw InputError(fmt::format("{} {} have only {} names", count, what, lines.size()));
  lines.resize(count);
  lines.resize(total);
  return lines;
}

/// Files of names that do not fit may be left from an earlier model, and do not keep this one from being solved.
std::unique_ptr<Instance> read_named_nl(const TextFile& file, const LogSink& log) {
  const std::vector<std::string> rows = read_nl_names(file.name(), "row");
  std::vector<std::string> columns = read_nl_names(file.name(), "col");
  ampl::NlModel model = ampl::read_nl(file.name(), std::string(file.text()), {.names = rows});
  Problem& problem = model.problem;
  try {
    problem.set_names(leading_names(std::move(columns), model.echo.column_count, problem.column_count(), "variables"),
                      leading_names(rows, model.echo.row_count, problem.row_count(), "constraints"));
  } catch (const InputError& error) {
    const std::string warning = fmt::format("{}: its .row and .col files are ignored: {}", file.name(), error.cause());
    if (log) log(LogLevel::kWarning, warning);
  }
  return linear_instance(std::move(problem));
}

}  // namespace

Kind nl_kind() {
  return {.name = "nl",
          .detect = [](const TextFile& file) { return ampl::is_text_nl(file.text()); },
          .read = read_named_nl};
}

std::string nl_names_path(const std::string& nl_path, std::string_view extension) {
  if (format_extension(nl_path) != "nl") return {};
  const std::string path = fmt::format("{}.{}", nl_path.substr(0, lower_case(nl_path).rfind(".nl")), extension);
  std::error_code missing;
  return std::filesystem::is_regular_file(path, missing) ? path : "";
}

std::vector<std::string> read_nl_names(const std::string& nl_path, std::string_view extension) {
  const std::string path = nl_names_path(nl_path, extension);
  if (path.empty()) return {};
  const TextFile file = TextFile::read(path);
  std::vector<std::string> names;
  for (LineScanner lines(file); lines.next_line();) names.emplace_back(lines.rest());
  return names;
}

}  // namespace weir
