#include "app/study/bench.hpp"

#include <weir/error.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/study_flags.hpp"
#include "core/text/words.hpp"

namespace weir::cli {
namespace {

/// Splits at blanks. Quotes keep a word together; double ones stay, as they may be those of JSON.
std::vector<std::string> words_of(std::string_view flags) {
  std::vector<std::string> words(1);
  char quote = 0;
  for (const char letter : flags) {
    const bool is_mark = quote == 0 ? letter == '\'' || letter == '"' : letter == quote;
    if (is_mark) quote = quote == 0 ? letter : '\0';
    if (quote == 0 && is_blank(letter)) {
      words.emplace_back();
    } else if (!is_mark || letter == '"') {
      words.back() += letter;
    }
  }
  std::erase(words, "");
  return words;
}

/// The command's own flags, and then those of NAME=FLAGS.
study::Configuration configuration_from(const std::string& text, Arguments arguments) {
  const auto [name, flags] = split_assignment(text, "--config");
  try {
    if (name.empty() || name.starts_with('-')) throw InputError("must have the form NAME=FLAGS");
    std::vector<std::string> words = words_of(flags);
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    const Command syntax{.name = "bench", .parameters = with_solver_flags({kSetFlag})};
    const Arguments own = parse_arguments(syntax, pointers).value_or(Arguments());
    for (const Parameter& parameter : syntax.parameters) {
      for (const std::string& value : own.list(parameter.name)) arguments.add(parameter.name, value);
    }
    return {std::string(name), setup_from(arguments)};
  } catch (const InputError& error) {
    throw InputError("--config " + in_quotes(name), error.what());
  }
}

int run_bench(const Arguments& arguments) {
  constexpr double kMinShift = 1e-9;
  constexpr double kMaxShift = 1e18;
  study::BenchRequest request{.files = arguments.list("FILE"), .folder = arguments.text("--output")};
  for (const std::string& text : arguments.list("--config")) {
    request.configurations.push_back(configuration_from(text, arguments));
  }
  if (request.configurations.empty()) request.configurations.push_back({"default", setup_from(arguments)});
  request.seeds = static_cast<std::int32_t>(arguments.integer("--seeds", 1, study::kMaxRuns).value_or(1));
  request.seconds_shift = arguments.real("--time-shift", kMinShift, kMaxShift).value_or(request.seconds_shift);
  request.work_shift = arguments.real("--work-shift", kMinShift, kMaxShift).value_or(request.work_shift);
  const std::optional<study::BenchReport> report = study::bench(request, study_control(arguments));
  if (!report) return report_interrupt();
  print(report->text);
  return report->has_faults ? kExitFault : kExitDone;
}

}  // namespace

Command bench_command() {
  return {"bench", "Benchmark configurations of Weir over files and seeds",
          R"(weir bench *.mps --config default= --config "devex=--option lp.pricing=devex" --seeds 3 --output results)",
          with_solver_flags({
              kFilesOperand,
              {.name = "--config",
               .value = "NAME=FLAGS",
               .help = "A name and flags of 'weir solve'; the first configuration is the baseline",
               .repeats = true},
              {"--seeds", "N", "Solve each file with N seeds; the default is 1"},
              {.name = "--output",
               .value = "FOLDER",
               .help = "The folder for the report; runs that it already holds are skipped",
               .required = true},
              {"--time-shift", "S", "Shift of the geometric mean of seconds; the default is 0.01"},
              {"--work-shift", "N", "Shift of the geometric mean of work; the default is 1e6"},
              kSetFlag,
          }),
          run_bench};
}

}  // namespace weir::cli
