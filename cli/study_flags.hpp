#pragma once

#include "app/study/runs.hpp"
#include "app/study/simulate.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"

// What the commands sweep, bench and simulate share.
namespace weir::cli {

inline constexpr Parameter kFilesOperand{
    .name = "FILE", .help = "Any inputs that 'weir solve' takes", .required = true, .repeats = true};
inline constexpr Parameter kLawFlag{
    "--law", "L", "The distribution: normal, uniform or samples; by default it follows from the data"};

inline study::Setup setup_from(const Arguments& arguments) {
  return {options_from(arguments), arguments.list("--set"), control_from(arguments).limits};
}

inline Control study_control(const Arguments& arguments) {
  Control control = control_from(arguments);
  control.stop = stop_on_interrupt();
  return control;
}

inline int report_interrupt() {
  print_stderr("weir: interrupted; the same command resumes\n");
  return kExitFault;
}

inline study::SimulationRequest simulation_from(const Arguments& arguments, std::string_view draws_flag) {
  study::SimulationRequest request;
  request.draws = arguments.integer(draws_flag, 1, study::kMaxDraws).value_or(request.draws);
  request.seed = arguments.integer("--seed", 0, kUnlimited).value_or(0);
  if (arguments.has("--law")) request.law = study::law_named(arguments.text("--law"));
  return request;
}

}  // namespace weir::cli
