// The commands that solve or draw many times: sweep, bench and simulate.

#include <algorithm>

#include <weir/error.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "models/catalogue/result.hpp"
#include "models/study/bench.hpp"
#include "models/study/sweep.hpp"

namespace weir::cli {
namespace {

constexpr Parameter kFiles{
    .name = "FILE", .help = "Any inputs that 'weir solve' takes", .required = true, .repeats = true};
constexpr Parameter kSet{
    .name = "--set", .value = "PATH=VALUE", .help = "Override a field of a JSON model", .repeats = true};
constexpr Parameter kLaw{"--law", "L", "normal, uniform or samples; auto, the default, takes what each quantity gives"};

study::Setup setup_from(const Arguments& arguments) {
  return {options_from(arguments), arguments.list("--set"), control_from(arguments).limits};
}

Control study_control(const Arguments& arguments) {
  Control control = control_from(arguments);
  control.stop = stop_on_interrupt();
  return control;
}

int report_interrupt() {
  print_aside("weir: interrupted; the same command resumes\n");
  return kExitFault;
}

study::SimulationRequest simulation_from(const Arguments& arguments, std::string_view draws_flag) {
  study::SimulationRequest request;
  request.draws = arguments.integer(draws_flag, 1, study::kMostDraws).value_or(request.draws);
  request.seed = arguments.integer("--seed", 0, kUnlimited).value_or(0);
  if (arguments.has("--law")) request.law = study::law_named(arguments.text("--law"));
  return request;
}

int run_sweep(const Arguments& arguments) {
  study::SweepRequest request{arguments.list("FILE"), arguments.list("--vary"), setup_from(arguments),
                              arguments.text("--output"), arguments.text("--results")};
  if (arguments.has("--simulate")) request.simulation = simulation_from(arguments, "--simulate");
  if (arguments.has("--law") && !request.simulation) throw InputError("--law", "needs --simulate");
  request.channel = other_ranks();
  const auto rows = study::sweep(request, study_control(arguments));
  if (!rows) return report_interrupt();
  const auto failed = std::ranges::count_if(*rows, [](const auto& row) { return row.text("status") == "error"; });
  if (failed > 0)
    print_aside(fmt::format("warning: {} of {} runs failed; see the column 'error'\n", failed, rows->size()));
  return kExitDone;
}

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
    const Command syntax{.name = "bench", .parameters = with_solver_flags({kSet})};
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
  constexpr double kLeastShift = 1e-9;
  constexpr double kGreatestShift = 1e18;
  study::BenchRequest request{.files = arguments.list("FILE"), .folder = arguments.text("--output")};
  for (const std::string& text : arguments.list("--config")) {
    request.configurations.push_back(configuration_from(text, arguments));
  }
  if (request.configurations.empty()) request.configurations.push_back({"default", setup_from(arguments)});
  request.seeds = static_cast<std::int32_t>(arguments.integer("--seeds", 1, study::kMostRuns).value_or(1));
  request.seconds_shift = arguments.real("--shift", kLeastShift, kGreatestShift).value_or(request.seconds_shift);
  request.work_shift = arguments.real("--work-shift", kLeastShift, kGreatestShift).value_or(request.work_shift);
  const std::optional<study::BenchReport> report = study::bench(request, study_control(arguments));
  if (!report) return report_interrupt();
  print(report->text);
  return report->has_faults ? kExitFault : kExitDone;
}

int run_simulate(const Arguments& arguments) {
  const study::SimulationRequest request = simulation_from(arguments, "--draws");
  const JsonDocument result(TextFile::read(arguments.text("RESULT")));
  const Claim plan = read_claim(result.root());
  const ReadRequest reading{.overrides = arguments.list("--set"), .log = console_log(), .keeps_document = true};
  const bool has_data = arguments.has("--data");
  Input input =
      read_input_of(result.root(), TextFile::read(arguments.text("FILE")), has_data ? ReadRequest() : reading);
  if (has_data) {
    const std::string_view kind = input.kind;
    input = read_input(TextFile::read(arguments.text("--data")), reading);
    if (input.kind != kind) throw InputError(input.file, "model", fmt::format("must be {}, as in FILE", kind));
  }
  const study::Simulation simulation = study::simulate(input, plan, request);
  JsonWriter json;
  if (arguments.has("--json")) write_simulation(simulation, json);
  print(arguments.has("--json") ? json.text() : summary(simulation));
  return kExitDone;
}

}  // namespace

Command sweep_command() {
  return {"sweep", "Solve inputs for each combination of values, into a table",
          "weir sweep plan.json --vary uncertainty.epsilon=0.05,0.1,0.2 --output table.csv",
          with_solver_flags({
              kFiles,
              {.name = "--vary",
               .value = "PATH=V1,V2,...",
               .help = "A field as for --set, method, or option.NAME",
               .repeats = true},
              {.name = "--output",
               .value = "TABLE",
               .help = "The CSV file; its finished rows are not solved again",
               .required = true},
              {"--results", "FOLDER", "Keep each result there"},
              {"--simulate", "N", "Try each plan on so many draws, and add its failure rates"},
              kLaw,
              kSet,
          }),
          run_sweep};
}

Command bench_command() {
  return {"bench", "Race configurations of Weir over files and seeds",
          R"(weir bench *.mps --config default= --config "devex=--option lp.pricing=devex" --seeds 3 --output race)",
          with_solver_flags({
              kFiles,
              {.name = "--config",
               .value = "NAME=FLAGS",
               .help = "Flags of 'weir solve'; the first is the baseline",
               .repeats = true},
              {"--seeds", "N", "Solve each file with so many seeds; the default is 1"},
              {.name = "--output",
               .value = "FOLDER",
               .help = "For the report; its finished runs are not done again",
               .required = true},
              {"--shift", "S", "Shift of the geometric mean of seconds; the default is 0.01"},
              {"--work-shift", "N", "Shift of the geometric mean of work; the default is 1e6"},
              kSet,
          }),
          run_bench};
}

Command simulate_command() {
  return {"simulate",
          "Try a plan on newly drawn data: its cost, and how often it fails",
          "weir simulate plan.json result.json --draws 100000 --law normal",
          {
              {.name = "FILE", .help = "A dynamic-multicommodity or reliable-transport model", .required = true},
              {.name = "RESULT", .help = "Its result as JSON", .required = true},
              {"--draws", "N", "The number of outcomes; the default is 10000"},
              kLaw,
              {"--seed", "N", "Seed of the draws"},
              {"--data", "MODEL", "Draw from this model instead, such as one with later observations"},
              kSet,
              {"--json", "", "Print the figures as JSON"},
          },
          run_simulate};
}

}  // namespace weir::cli
