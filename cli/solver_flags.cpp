#include "cli/solver_flags.hpp"

#include <string>

#include <sched.h>

#include "cli/console.hpp"
#include "models/common/parameters.hpp"

namespace weir::cli {
namespace {

constexpr std::int64_t kMegabyte = 1 << 20;

int usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

std::vector<Parameter> with_solver_flags(std::vector<Parameter> own) {
  own.insert(own.end(),
             {
                 {"--method", "M", "The method, such as dual-simplex, barrier or benders; by default Weir chooses"},
                 {"--gap", "G", "Relative gap at which a search counts as optimal"},
                 {"--relax", "", "Drop integrality"},
                 {"--seed", "N", "Seed of every random choice"},
                 {"--threads", "N", "The maximum number of threads; by default, all cores"},
                 {.name = "--option",
                  .value = "NAME=VALUE",
                  .help = "Set an option; 'weir options' lists them",
                  .repeats = true},
                 {"--time-limit", "S", "Stop after S seconds"},
                 {"--work-limit", "N", "Stop after N work units, at the same point on every machine"},
                 {"--iteration-limit", "N", "Stop after N iterations"},
                 {"--node-limit", "N", "Stop after N nodes"},
                 {"--solution-limit", "N", "Stop after N improving solutions"},
                 {"--memory-limit", "MB", "Stop before the solver's main data take more megabytes than this"},
                 {"--quiet", "", "Print no progress"},
                 {"--verbose", "", "Print the details of each phase"},
             });
  return own;
}

Options& default_options() {
  static Options options;
  return options;
}

Channel*& other_ranks() {
  static Channel* channel = nullptr;
  return channel;
}

Options options_from(const Arguments& arguments) {
  Options options = default_options();
  options.set("threads", other_ranks() == nullptr ? usable_cores() : 1);
  for (const std::string_view flag : {"--method", "--gap", "--seed", "--threads"}) {
    if (arguments.has(flag)) options.set(flag.substr(2), arguments.text(flag));
  }
  if (arguments.has("--relax")) options.set("relax", "on");
  for (const std::string& assignment : arguments.list("--option")) {
    const auto [name, value] = split_assignment(assignment, "--option");
    options.set(name, value);
  }
  return options;
}

Control control_from(const Arguments& arguments) {
  const auto count = [&](std::string_view flag) { return arguments.integer(flag, 0, kUnlimited).value_or(kUnlimited); };
  const std::int64_t megabytes = count("--memory-limit");
  Control control{.limits = {.seconds = arguments.real("--time-limit", 0, kInfinity).value_or(kInfinity),
                             .work = count("--work-limit"),
                             .iterations = count("--iteration-limit"),
                             .nodes = count("--node-limit"),
                             .solutions = count("--solution-limit"),
                             .memory = megabytes < kUnlimited / kMegabyte ? megabytes * kMegabyte : kUnlimited},
                  .log = console_log()};
  if (arguments.has("--verbose")) control.log_level = LogLevel::kDetail;
  if (arguments.has("--quiet")) control.log_level = LogLevel::kWarning;
  return control;
}

}  // namespace weir::cli
