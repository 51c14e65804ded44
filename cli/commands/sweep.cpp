#include "app/study/sweep.hpp"

#include <algorithm>

#include <weir/error.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/study_flags.hpp"
#include "core/text/format.hpp"

namespace weir::cli {
namespace {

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
    print_stderr(fmt::format("warning: {} of {} runs failed; see the column 'error'\n", failed, rows->size()));
  return kExitDone;
}

}  // namespace

Command sweep_command() {
  return {"sweep", "Solve inputs for each combination of values, into a table",
          "weir sweep plan.json --vary uncertainty.epsilon=0.05,0.1,0.2 --output table.csv",
          with_solver_flags({
              kFilesOperand,
              {.name = "--vary",
               .value = "PATH=V1,V2,...",
               .help = "The values of a model's field, or of method, option.NAME or expert.NAME",
               .repeats = true},
              {.name = "--output",
               .value = "TABLE",
               .help = "The CSV file to write; runs that it already holds are skipped",
               .required = true},
              {"--results", "FOLDER", "Save each result in this folder"},
              {"--simulate", "N", "Simulate each plan on N draws, and add its failure rates"},
              kLawFlag,
              kSetFlag,
          }),
          run_sweep};
}

}  // namespace weir::cli
