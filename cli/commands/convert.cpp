#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "models/catalogue/catalogue.hpp"

namespace weir::cli {
namespace {

int run(const Arguments& arguments) {
  Options options;
  if (arguments.has("--method")) options.set("method", arguments.text("--method"));
  const Input input = read_input(TextFile::read(arguments.text("IN")), {arguments.list("--set"), console_log()});
  convert(input, options, arguments.text("OUT"), console_log());
  return kExitDone;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Write an input in another format, or a model as an LP or MIP",
          "weir convert plan.mps plan.lp",
          {
              {.name = "IN", .help = "Any input that 'weir solve' takes", .required = true},
              {.name = "OUT", .help = "Its extension, such as .mps or .lp.gz, gives the format", .required = true},
              {"--method", "M", "Of a model, the method whose formulation is wanted"},
              {.name = "--set", .value = "PATH=VALUE", .help = "Override a field of a JSON model", .repeats = true},
          },
          run};
}

}  // namespace weir::cli
