#include "cli/console.hpp"

#include <csignal>
#include <cstdio>
#include <ctime>
#include <string>

#include "core/text/output_file.hpp"

namespace weir::cli {
namespace {

std::stop_source interrupt;
volatile std::time_t interrupted_at = 0;

/// The solvers only poll the token, so that a request is one lock-free atomic change.
void on_interrupt(int number) {
  // A terminal and a supervisor may both pass on one signal; only a later signal ends the program.
  if (interrupt.request_stop()) interrupted_at = std::time(nullptr);
  if (std::time(nullptr) <= interrupted_at + 1) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void print(std::string_view text) { write_file("-", text); }

void print_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

LogSink console_log() {
  return [](LogLevel level, std::string_view line) {
    print_stderr((level == LogLevel::kWarning ? "warning: " : "") + std::string(line) + '\n');
  };
}

std::stop_token stop_on_interrupt() {
  struct sigaction action = {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM}) sigaddset(&action.sa_mask, number);
  for (const int number : {SIGINT, SIGTERM}) ::sigaction(number, &action, nullptr);
  return interrupt.get_token();
}

}  // namespace weir::cli
