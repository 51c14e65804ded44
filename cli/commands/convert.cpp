#include "app/catalogue/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"

namespace weir::cli {
namespace {

int run_convert(const Arguments& arguments) {
  const Options options = options_from(arguments);
  const Input input = read_input(TextFile::read(arguments.text("IN")),
                                 {.overrides = arguments.list("--set"), .log = console_log(), .keeps_document = true});
  convert(input, options, arguments.text("OUT"), console_log());
  return kExitDone;
}

}  // namespace

Command convert_command() {
  return {
      "convert",
      "Write an input in another format, or a model as an LP, a MIP or tables",
      "weir convert plan.mps plan.lp",
      {
          {.name = "IN", .help = "Any input that 'weir solve' takes", .required = true},
          {.name = "OUT", .help = "A file such as plan.mps or plan.lp.gz, or a folder for tables", .required = true},
          {"--method", "M", "For a model: the method whose formulation is written"},
          {"--seed", "N", "For a stochastic program: the seed of the sample"},
          {.name = "--option",
           .value = "NAME=VALUE",
           .help = "Set an option, such as scenarios=100 for a stochastic program",
           .repeats = true},
          kSetFlag,
      },
      run_convert};
}

}  // namespace weir::cli
