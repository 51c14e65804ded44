#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "models/catalogue/result.hpp"

namespace weir::cli {
namespace {

int run(const Arguments& arguments) {
  const JsonDocument result(TextFile::read(arguments.text("RESULT")));
  Claim claim = read_claim(result.root());
  if (arguments.has("--relax")) claim.options.set("relax", "on");
  const Input input =
      read_input_of(result.root(), TextFile::read(arguments.text("FILE")), {arguments.list("--set"), console_log()});
  const Verdict verdict = input.instance->check(claim);
  print(verdict.passed() ? "passed: " + verdict.proved + "\n" : "fault: " + verdict.fault + "\n");
  return verdict.passed() ? kExitDone : kExitFault;
}

}  // namespace

Command check_command() {
  return {"check",
          "Verify a result against its input, with code that no solver shares",
          "weir check plan.mps result.json",
          {
              {.name = "FILE", .help = "The input that was solved", .required = true},
              {.name = "RESULT", .help = "The result, as JSON", .required = true},
              {.name = "--set",
               .value = "PATH=VALUE",
               .help = "Override a field, after the result's own overrides",
               .repeats = true},
              {"--relax", "", "Ignore integrality, even if the result does not say that its run did"},
          },
          run};
}

}  // namespace weir::cli
