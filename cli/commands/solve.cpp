#include <algorithm>
#include <stdexcept>

#include <weir/error.hpp>
#include <weir/profile.hpp>
#include <weir/trace.hpp>

#include "app/catalogue/result.hpp"
#include "app/exact/certified_instance.hpp"
#include "app/exact/exact_instance.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/solver_flags.hpp"
#include "cli/watchdog.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "core/text/numbers.hpp"

namespace weir::cli {
namespace {

void set_up_search(const Arguments& arguments, const Options& options, Input& input) {
  constexpr double kCheckpointInterval = 60;
  const SearchSetup setup{
      .checkpoint_path = arguments.text("--checkpoint"),
      .checkpoint_interval = arguments.real("--checkpoint-interval", 0, kInfinity).value_or(kCheckpointInterval),
      .resume_path = arguments.text("--resume"),
      .channel = other_ranks()};
  if (arguments.has("--checkpoint-interval") && !arguments.has("--checkpoint"))
    throw InputError("--checkpoint-interval", "needs --checkpoint");
  input.instance->set_up_search(setup);
  if (input.instance->is_solved_as_mip(options)) return;
  for (const char* flag : {"--checkpoint", "--resume"}) {
    if (arguments.has(flag))
      throw InputError(input.file, flag, "needs a MIP in an MPS or CPLEX LP file, without --relax");
  }
  if (other_ranks() == nullptr || options.text("method") == "benders") return;
  console_log()(LogLevel::kWarning, "only the search of a MIP and Benders decomposition are spread over ranks");
}

bool writes_basis(const Arguments& arguments) {
  const auto is_basis = [](const std::string& path) { return format_extension(path) == "bas"; };
  return std::ranges::any_of(arguments.list("--output"), is_basis);
}

/// These work on the basis or the search tree of one solve, and a solve in stages has several.
bool needs_one_objective(const Arguments& arguments, const Options& options, const Input& input) {
  if (input.instance->is_solved_as_mip(options))
    return arguments.has("--checkpoint") || arguments.has("--resume") || other_ranks() != nullptr;
  return options.is_on("ranging") || arguments.has("--exact") || writes_basis(arguments);
}

void refuse_flags_beside_certificate(const Arguments& arguments, const Options& options) {
  for (const char* flag : {"--exact", "--relax", "--checkpoint", "--resume"}) {
    if (arguments.has(flag)) throw InputError("--certificate", fmt::format("cannot be combined with {}", flag));
  }
  if (options.is_on("ranging")) throw InputError("--certificate", "cannot be combined with --ranging");
}

Input read(const Arguments& arguments, const Options& options, const Budget& clock) {
  const ScopedTimer timer(clock, "read");
  const bool is_recorded = arguments.has("--json") || arguments.has("--output");
  const TextFile file = TextFile::read(arguments.text("FILE"));
  Input input = read_input(file, {arguments.list("--set"), console_log(), is_recorded, arguments.has("--output")});
  if (arguments.has("--certificate")) {
    refuse_flags_beside_certificate(arguments, options);
    make_certified(input, file, arguments.text("--certificate"));
  } else if (needs_one_objective(arguments, options, input)) {
    reduce_to_one_objective(input, console_log());
  }
  if (arguments.has("--ranging")) require_linear(input, "--ranging");
  if (arguments.has("--exact")) make_exact(input, file);
  if (arguments.has("--start")) input.instance->load_start(TextFile::read(arguments.text("--start")), console_log());
  for (const std::string& path : arguments.list("--output")) {
    require_result_path(input, path);
    if (format_extension(path) != "bas" || !input.instance->is_solved_as_mip(options)) continue;
    throw InputError(path, "", "only an LP has a basis; write a .sol file, or add --relax");
  }
  set_up_search(arguments, options, input);
  return input;
}

/// Returns whether all was written. One output that fails, such as the basis of an infeasible LP, does not stop the
/// others.
bool write_outputs(const Arguments& arguments, const Input& input, const Options& options, const Answer& answer,
                   const Budget& clock) {
  const ScopedTimer timer(clock, "write");
  std::vector<std::string> paths = arguments.list("--output");
  const bool prints_json = std::erase(paths, "-") > 0 || arguments.has("--json");
  if (!prints_json) print(summary(answer));
  bool is_complete = true;
  for (const std::string& path : paths) {
    try {
      save_result(input, options, answer, path);
    } catch (const std::runtime_error& error) {
      print_stderr(fmt::format("weir: {}\n", error.what()));
      is_complete = false;
    }
  }
  if (prints_json) save_result(input, options, answer, "-");
  return is_complete;
}

/// The answer of a run whose time ran out before the file was read.
class Unread final : public Answer {
 public:
  explicit Unread(double seconds) : outcome_{.stop_reason = StopReason::kTime, .method = "none", .seconds = seconds} {}

  const Outcome& outcome() const override { return outcome_; }
  void write_solution(JsonWriter& /*json*/) const override {}
  std::string summary() const override { return "The file was still being read.\n"; }
  void write_as(std::string_view format, OutputFile& /*file*/) const override {
    throw std::runtime_error(fmt::format("no .{} file is written, since the input was still being read", format));
  }

 private:
  Outcome outcome_;
};

/// Reading may outlast the time limit by a moment, so that a small file always gets a complete result. Rank 0 of
/// several must not end alone, so it always reads to the end.
Input read_in_time(const Arguments& arguments, const Options& options, const Budget& clock) {
  constexpr double kGraceSeconds = 0.7;
  const double seconds = other_ranks() == nullptr ? clock.control().limits.seconds + kGraceSeconds : kInfinity;
  const Watchdog watchdog(seconds, [&] {
    const Control unprofiled;
    return write_outputs(arguments, {}, options, Unread(clock.seconds()), Budget(unprofiled)) ? kExitDone : kExitFault;
  });
  return read(arguments, options, clock);
}

std::string counters_table(const Statistics& statistics) {
  std::string table = "\n";
  for (const auto& [name, value] : statistics.entries()) table += fmt::format("{:<40}{:>23}\n", name, real_text(value));
  return table;
}

/// Any of the three flags asks for a profile.
std::optional<Profile::View> profile_view(const Arguments& arguments) {
  constexpr double kUsualPercent = 0.5;
  const std::optional<double> percent = arguments.real("--profile-threshold", 0, 100);
  if (!percent && !arguments.has("--profile") && !arguments.has("--profile-flat")) return std::nullopt;
  return Profile::View{.is_flat = arguments.has("--profile-flat"), .min_share = percent.value_or(kUsualPercent) / 100};
}

std::unique_ptr<Answer> timed_solve(const Input& input, const Options& options, const Control& control, Budget& clock) {
  const ScopedTimer timer(clock, "solve");
  std::unique_ptr<Answer> answer = with_exact_fallback(solve(input, options, control), options, control);
  clock.charge(static_cast<std::int64_t>(answer->outcome().statistics["work"]));
  return answer;
}

int run_solve(const Arguments& arguments) {
  Options options = options_from(arguments);
  if (arguments.has("--ranging")) options.set("ranging", "on");
  if (writes_basis(arguments)) options.set("benders", "off");
  Control control = control_from(arguments);
  Profile profile;
  Trace trace;
  if (arguments.has("--trace")) {
    require_writable(arguments.text("--trace"));
    control.observer = &trace;
  }
  const std::optional<Profile::View> view = profile_view(arguments);
  if (view || arguments.has("--trace")) control.profile = &profile;
  Budget clock(control);
  const Input input = read_in_time(arguments, options, clock);

  // The user's time limit includes the reading.
  control.limits.seconds = std::max(0.0, control.limits.seconds - clock.seconds());
  control.stop = stop_on_interrupt();
  const std::unique_ptr<Answer> answer = timed_solve(input, options, control, clock);
  trace.count(answer->outcome().bound, answer->outcome().objective);
  const bool is_written = write_outputs(arguments, input, options, *answer, clock);
  if (view) print_stderr(profile.report(clock.seconds(), *view) + counters_table(answer->outcome().statistics));
  if (arguments.has("--trace")) trace.write(arguments.text("--trace"));
  const bool has_failed = answer->outcome().stop_reason == StopReason::kNumerics && !answer->outcome().has_solution();
  const bool lacks_checkpoint = answer->outcome().statistics["checkpoint_failed"] > 0;
  return has_failed || !is_written || lacks_checkpoint ? kExitFault : kExitDone;
}

}  // namespace

Command solve_command() {
  return {
      "solve", "Solve an LP, a MIP, a network flow or a model",
      "weir solve plan.mps.gz --time-limit 60 --output result.json",
      with_solver_flags({
          {.name = "FILE",
           .help = "MPS, CPLEX LP, AMPL .nl, SMPS, DIMACS or JSON, also as .gz or .bz2; - is standard input",
           .required = true},
          {"--json", "", "Print the result as JSON, in place of the summary"},
          {.name = "--output",
           .value = "RESULT",
           .help = "Write the result as .json or, if the input allows, .csv, .sol, .bas or .geojson",
           .repeats = true},
          kSetFlag,
          {"--start", "FILE", "Start from a basis (.bas), a full or partial solution (.sol), or routes to replan"},
          {"--checkpoint", "FILE", "Save the search of a MIP to this file, at intervals and when it stops"},
          {"--checkpoint-interval", "S", "Seconds between checkpoints; 60 by default"},
          {"--resume", "FILE", "Resume from a checkpoint"},
          {"--exact", "", "Prove the answer to an LP in rational arithmetic, from the file's own decimals"},
          {"--certificate", "PROOF", "Write a proof of the answer to a MIP to this file, in the VIPR 1.1 format"},
          {"--ranging", "",
           "Sensitivity analysis of an LP: shadow prices, and the ranges of costs and right-hand sides"},
          {"--profile", "", "Print time and work by phase, and the counters, on standard error"},
          {"--profile-flat", "", "The same as a flat list, with the slowest phase first"},
          {"--profile-threshold", "PERCENT", "Leave out the phases with a smaller share of the time; 0.5 by default"},
          {"--trace", "FILE", "Write the phases, the bound and the incumbent over time, for Perfetto"},
      }),
      run_solve};
}

}  // namespace weir::cli
