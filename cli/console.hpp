#pragma once

#include <stop_token>
#include <string_view>

#include <weir/control.hpp>

namespace weir::cli {

/// Writes to standard output. A failure, such as a full disk or a closed pipe, throws `std::system_error`.
void print(std::string_view text);
/// Writes to standard error.
void print_stderr(std::string_view text);
/// Sends warnings and progress to standard error.
LogSink console_log();

/// From now on the first Ctrl-C or SIGTERM requests a stop through this token, and a later one ends the program.
std::stop_token stop_on_interrupt();

}  // namespace weir::cli
