#include "app/report/report.hpp"

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"

namespace weir::cli {
namespace {

int run_report(const Arguments& arguments) {
  report::Request request{arguments.text("FILE"), arguments.list("RESULT"), arguments.list("--set"),
                          options_from(arguments), control_from(arguments)};
  if (request.results.empty()) request.control.stop = stop_on_interrupt();
  const Verdict verdict = report::write_report(request, arguments.text("--output"));
  if (!verdict.passed()) print_stderr("fault: " + verdict.fault + "\n");
  return verdict.passed() ? kExitDone : kExitFault;
}

}  // namespace

Command report_command() {
  return {"report", "Draw results, a sweep or a trace as one web page that works offline",
          "weir report relief.json --output relief.html",
          with_solver_flags({
              {.name = "FILE", .help = "An input as for solve, a sweep's table or a trace", .required = true},
              {.name = "RESULT", .help = "Results of FILE to compare; without any, FILE is solved", .repeats = true},
              {.name = "--output", .value = "PAGE", .help = "The HTML file to write", .required = true},
              kSetFlag,
          }),
          run_report};
}

}  // namespace weir::cli
