#include "app/catalogue/catalogue.hpp"
#include "cli/commands.hpp"

namespace weir::cli {
namespace {

int run_generate(const Arguments& arguments) {
  GenerateRequest request{.family = arguments.text("--family"), .parameters = Parameters(arguments.list("--param"))};
  if (const auto seed = arguments.integer("--seed", 0, kUnlimited)) request.seed = *seed;
  generate(arguments.text("KIND"), std::move(request), arguments.text("--output"));
  return kExitDone;
}

}  // namespace

Command generate_command() {
  return {
      "generate",
      "Write a random instance of a model or a network flow",
      "weir generate min-cost-flow --family grid --seed 2 --output grid.min",
      {
          {.name = "KIND", .help = "min-cost-flow, max-flow, or a model such as multicommodity-flow", .required = true},
          {"--family", "F", "The family of instances; each kind has its own"},
          {"--seed", "N", "One seed gives one file, on every machine; the default is 1"},
          {.name = "--param", .value = "NAME=VALUE", .help = "Set a parameter of the family", .repeats = true},
          {.name = "--output", .value = "FILE", .help = "The file to write; - is standard output", .required = true},
      },
      run_generate};
}

}  // namespace weir::cli
