// The only file that includes CLI11, which is slow to compile.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <weir/error.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"

namespace weir::cli {
namespace {

const CLI::Option* declare(const Parameter& parameter, CLI::App& app) {
  const std::string name(parameter.name);
  const bool is_flag = name.starts_with('-');
  const std::string help = std::string(parameter.help) + (is_flag && parameter.repeats ? " (may be repeated)" : "");
  if (is_flag && parameter.value.empty()) return app.add_flag(name, help)->disable_flag_override();
  CLI::Option* option =
      app.add_option(name, help)->type_name(std::string(parameter.value))->required(parameter.required);
  if (!parameter.repeats) return option->take_last();
  return is_flag ? option->take_all() : option->expected(1, -1)->allow_extra_args();
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, std::span<char* const> words) {
  const std::string name = "weir " + std::string(command.name);
  CLI::App app(std::string(command.summary), name);
  app.footer("Example:\n  " + std::string(command.example));
  std::vector<const CLI::Option*> options;
  for (const Parameter& parameter : command.parameters) options.push_back(declare(parameter, app));
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what() + ("; see '" + name + " --help'"));
  }
  Arguments arguments;
  for (std::size_t at = 0; at < options.size(); ++at) {
    for (const std::string& value : options[at]->results()) arguments.add(command.parameters[at].name, value);
  }
  return arguments;
}

}  // namespace weir::cli
