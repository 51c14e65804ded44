#include <array>
#include <csignal>
#include <exception>
#include <new>

#include <malloc.h>

#include <weir/command_line.hpp>
#include <weir/error.hpp>
#include <weir/version.hpp>

#include "cli/ampl.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/gmp_memory.hpp"
#include "cli/path_checks.hpp"
#include "cli/solver_flags.hpp"
#include "core/text/format.hpp"
#include "core/text/spelling.hpp"
#include "core/text/words.hpp"

namespace weir::cli {
namespace {

/// Page faults are a large part of a short run. Keep freed memory for reuse, and grow the heap in large steps.
void tune_allocator() {
#ifdef __GLIBC__
  constexpr int kLargestHeapBlock = 32 << 20;  // the most that glibc allows
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kLargestHeapBlock);
  mallopt(M_TOP_PAD, 4 << 20);
#endif
}

std::string overview() {
  std::string text = "Weir solves linear, integer and network optimisation problems.\n\nUsage: weir COMMAND ...\n\n";
  for (const auto describe : kCommands) {
    const Command command = describe();
    text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  }
  return text +
         "\n'weir COMMAND --help' tells more, and 'weir --version' gives the version.\n"
         "'weir STUB.nl -AMPL' serves AMPL, JuMP and other users of .nl files.\n";
}

int run(std::span<char* const> words) {
  if (words.empty()) {
    print_stderr(overview());
    return kExitBadInput;
  }
  const std::string_view name = words.front();
  if (is_ampl_call(words)) return run_ampl(words);
  if (name == "help" && words.size() == 2) {
    std::string flag = "--help";
    return run(std::array{words[1], flag.data()});
  }
  const bool wants_version = name == "--version" || name == "-v";
  if (name == "--help" || name == "-h" || name == "help" || wants_version) {
    print(wants_version ? fmt::format("weir {}\n", version()) : overview());
    return kExitDone;
  }
  std::vector<std::string_view> known;
  for (const auto describe : kCommands) {
    const Command command = describe();
    known.push_back(command.name);
    if (command.name != name) continue;
    const std::optional<Arguments> arguments = parse_arguments(command, words.subspan(1));
    if (!arguments) return kExitDone;
    refuse_folders(*arguments);
    require_outputs_apart(*arguments);
    return command.run(*arguments);
  }
  throw InputError(fmt::format("unknown command {}; the commands are {}", in_quotes(name), listed(known)));
}

int report_failure(std::string_view cause, int exit_code) {
  for (const std::string_view part : {std::string_view("weir: "), cause, std::string_view("\n")}) print_stderr(part);
  return exit_code;
}

}  // namespace
}  // namespace weir::cli

int weir::run_command_line(int argc, char** argv, const Plugins& plugins) {
  using namespace weir::cli;
  tune_allocator();
  exit_when_gmp_lacks_memory();
  // A closed pipe and a file past its size limit become write errors, which have a message and clean up after them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    default_options() = plugins.options();
    return run(std::span(argv, argc).subspan(argc > 0 ? 1 : 0));
  } catch (const weir::InputError& error) {
    return report_failure(error.what(), kExitBadInput);
  } catch (const std::bad_alloc&) {
    return report_failure("out of memory", kExitFault);
  } catch (const std::exception& error) {
    return report_failure(error.what(), kExitFault);
  }
}
