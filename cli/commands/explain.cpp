#include "app/exact/explain.hpp"

#include <weir/error.hpp>
#include <weir/problem_files.hpp>

#include "app/catalogue/catalogue.hpp"
#include "app/linear/iis_text.hpp"
#include "app/linear/problem_facts.hpp"
#include "app/linear/repair_text.hpp"
#include "app/tables/schema.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "models/common/summary.hpp"

namespace weir::cli {
namespace {

void require_problem_path(const std::string& path) {
  const std::string extension = format_extension(path);
  if (extension != "mps" && extension != "lp") throw InputError(path, "", "the extension must be .mps or .lp");
  require_writable(path);
}

void require_fitting_flags(const Arguments& arguments) {
  if (arguments.has("--repair") && arguments.has("--exact"))
    throw InputError("--exact", "cannot be used with --repair");
  for (const char* flag : {"--fewest", "--hard", "--weight"}) {
    if (arguments.has(flag) && !arguments.has("--repair")) throw InputError(flag, "needs --repair");
  }
}

int exit_code_of_explanation(const Outcome& outcome) {
  return outcome.status == Status::kUnknown && outcome.stop_reason == StopReason::kNumerics ? kExitFault : kExitDone;
}

int run_repair(const Arguments& arguments, const Problem& problem, const Options& options, const Control& control) {
  RepairRequest request{.measure = arguments.has("--fewest") ? RepairMeasure::kCount : RepairMeasure::kSum};
  set_repair_weights(problem, arguments.list("--weight"), arguments.list("--hard"), request);
  const RepairResult repair = find_repair(problem, request, options, control);
  if (arguments.has("--json")) {
    JsonWriter json;
    write_repair(problem, request.measure, repair, json);
    print(json.text());
  } else {
    print(repair_summary(problem, request.measure, repair));
  }
  if (arguments.has("--output") && repair.has_solution()) {
    write_problem(repaired(problem, repair), arguments.text("--output"), console_log());
  }
  return exit_code_of_explanation(repair);
}

/// Whether the answer is given in a model's own terms. The other flags ask about its formulation.
bool explains_model(const Arguments& arguments, const Options& options, const Input& input) {
  const bool wants_iis = arguments.has("--json") || arguments.has("--output") || arguments.has("--exact");
  return tables::schema_of(input.kind) != nullptr && !wants_iis && !arguments.has("--repair") &&
         !options.is_on("relax");
}

/// The summary of an infeasible model says what stands in the way.
int explain_model(const Input& input, const Options& options, Control control) {
  control.limits.solutions = 1;
  const std::unique_ptr<Answer> answer = solve(input, options, control);
  const Outcome& outcome = answer->outcome();
  if (outcome.has_solution() || outcome.status == Status::kUnbounded) {
    print("status: feasible\nThe model is feasible, so it has no IIS.\n");
    return kExitDone;
  }
  print(status_lines(outcome.status, outcome.stop_reason) + answer->summary());
  return exit_code_of_explanation(outcome);
}

int run_explain(const Arguments& arguments) {
  require_fitting_flags(arguments);
  const Options options = options_from(arguments);
  Control control = control_from(arguments);
  if (arguments.has("--output")) require_problem_path(arguments.text("--output"));
  const TextFile file = TextFile::read(arguments.text("FILE"));
  const Input input = read_input(file, {arguments.list("--set"), console_log()});
  control.stop = stop_on_interrupt();
  if (explains_model(arguments, options, input)) return explain_model(input, options, control);
  warn_of_retired_options(options, control);
  Problem problem = input.instance->formulate(options);
  if (options.is_on("relax")) problem = relaxation_of(problem);
  if (arguments.has("--repair")) return run_repair(arguments, problem, options, control);
  const Conflict iis = explain(input, file, problem, arguments.has("--exact"), options, control);
  if (arguments.has("--json")) {
    JsonWriter json;
    write_iis(problem, iis, json);
    print(json.text());
  } else {
    print(iis_summary(problem, iis));
  }
  if (arguments.has("--output") && iis.status == Status::kInfeasible) {
    write_problem(subproblem(problem, iis), arguments.text("--output"), console_log());
  }
  return exit_code_of_explanation(iis);
}

}  // namespace

Command explain_command() {
  return {"explain", "Find why a problem has no solution (an IIS), or the least change that gives it one",
          "weir explain plan.lp --output iis.lp",
          with_solver_flags({
              {.name = "FILE", .help = "An LP, a MIP, a network flow or a model", .required = true},
              {"--json", "", "Print the names of the IIS's constraints, or the repair, as JSON"},
              {"--exact", "", "Decide an LP in rational arithmetic even if it is feasible within the tolerances"},
              {"--output", "PROBLEM", "Write the IIS as a problem of its own, or the repaired problem, as .mps or .lp"},
              {"--repair", "", "Find the least weighted change of bounds that makes it feasible, and then optimise"},
              {"--fewest", "", "With --repair: change as few bounds as possible, by any amount"},
              {.name = "--hard",
               .value = "NAME",
               .help = "With --repair: never relax NAME, row:NAME or column:NAME; * matches any text",
               .repeats = true},
              {.name = "--weight",
               .value = "NAME=W",
               .help = "With --repair: the penalty for relaxing these rows or columns; 1 by default",
               .repeats = true},
              kSetFlag,
          }),
          run_explain};
}

}  // namespace weir::cli
