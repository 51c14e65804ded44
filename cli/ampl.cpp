#include "cli/ampl.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <utility>

#include <weir/error.hpp>

#include "app/linear/nl_kind.hpp"
#include "bindings/c/warm_problem.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "core/budget.hpp"
#include "core/text/file_bytes.hpp"
#include "core/text/format.hpp"
#include "core/text/output_file.hpp"
#include "core/text/text_file.hpp"
#include "core/text/words.hpp"
#include "engine/formats/ampl/nl_file.hpp"

namespace weir::cli {
namespace {

/// The keywords that are not among `weir options`, each with the flag that it stands for. The short ones are those that
/// AMPL's solvers have in common.
constexpr auto kAmplKeywords = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"time_limit", "--time-limit"},
    {"timelim", "--time-limit"},
    {"timelimit", "--time-limit"},
    {"work_limit", "--work-limit"},
    {"iteration_limit", "--iteration-limit"},
    {"iterlim", "--iteration-limit"},
    {"node_limit", "--node-limit"},
    {"nodelim", "--node-limit"},
    {"solution_limit", "--solution-limit"},
    {"memory_limit", "--memory-limit"},
    {"mipgap", "--gap"},
    {"outlev", "outlev"},
    {"objno", "objno"},
    {"multiobj", "multiobj"},
    {"wantsol", "wantsol"},  // -AMPL implies it
});

using Settings = std::vector<std::pair<std::string, std::string>>;

/// Takes a word from the front of the text. A quoted one may hold blanks.
std::string_view take_word(std::string_view& text) {
  text = trimmed(text);
  const bool is_quoted = text.starts_with('"') || text.starts_with('\'');
  const std::size_t end = is_quoted ? text.find(text.front(), 1) : text.find_first_of("= \t\r\n");
  const std::string_view word = text.substr(0, end).substr(is_quoted ? 1 : 0);
  text = trimmed(text.substr(std::min(text.size(), word.size() + (is_quoted ? 2 : 0))));
  return word;
}

/// Pairs NAME=VALUE or NAME VALUE.
void add_settings(std::string_view text, Settings& settings) {
  while (!trimmed(text).empty()) {
    const std::string name = lower_case(take_word(text));
    if (text.starts_with('=')) text.remove_prefix(1);
    if (trimmed(text).empty()) throw InputError(fmt::format("the option {} has no value", in_quotes(name)));
    settings.emplace_back(name, take_word(text));
  }
}

/// The words of the command line come after the environment variable, and the last setting of a name counts.
Arguments ampl_arguments(std::span<char* const> words) {
  Settings settings;
  const char* variable = std::getenv("weir_options");  // NOLINT(concurrency-mt-unsafe): there is one thread yet
  add_settings(variable == nullptr ? "" : variable, settings);
  for (const std::string_view word : words) {
    const std::size_t sign = word.find('=');
    if (sign == std::string_view::npos) throw InputError(in_quotes(word) + " is not of the form NAME=VALUE");
    settings.emplace_back(lower_case(word.substr(0, sign)), word.substr(sign + 1));
  }
  Arguments arguments;
  for (const auto& [name, value] : settings) {
    const auto* keyword = std::ranges::find_if(kAmplKeywords, [&name = name](auto one) { return one.first == name; });
    if (keyword == kAmplKeywords.end()) {
      arguments.add("--option", fmt::format("{}={}", name, value));
    } else {
      arguments.add(keyword->second, value);
    }
  }
  return arguments;
}

}  // namespace

bool is_ampl_call(std::span<char* const> words) { return words.size() > 1 && std::string_view(words[1]) == "-AMPL"; }

int run_ampl(std::span<char* const> words) {
  std::string stub = words.front();
  if (stub.ends_with(".nl")) stub.erase(stub.rfind('.'));
  const Arguments arguments = ampl_arguments(words.subspan(2));
  const Options options = options_from(arguments);
  Control control = control_from(arguments);
  control.log_level = static_cast<LogLevel>(arguments.integer("outlev", 0, 2).value_or(0));
  const auto objective = static_cast<std::int32_t>(
      arguments.integer("objno", 0, std::numeric_limits<std::int32_t>::max()).value_or(1) - 1);
  const bool takes_all = arguments.integer("multiobj", 0, 1) == 1;

  const Budget clock(control);
  const std::vector<std::string> names = read_nl_names(stub + ".nl", "row");
  ampl::NlModel model = ampl::read_nl(stub + ".nl", read_bytes(stub + ".nl"), {objective, names, takes_all});
  require_writable(stub + ".sol");
  c::WarmProblem warm(std::move(model.problem));
  if (!model.guess.indices.empty()) warm.add_start(model.guess.indices, model.guess.values);
  control.limits.seconds = std::max(0.0, control.limits.seconds - clock.seconds());
  control.stop = stop_on_interrupt();
  warm.solve(options, control, {});
  const LpResult answer = warm.answer().value_or(LpResult());
  write_file(stub + ".sol", ampl::sol_text(model.echo, objective, answer));
  // AMPL shows the message of the file itself.
  if (control.log_level != LogLevel::kWarning) print(ampl::solve_message(answer) + '\n');
  return kExitDone;
}

}  // namespace weir::cli
