#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <weir/control.hpp>
#include <weir/problem.hpp>

namespace weir {

// Files may be compressed with gzip or bzip2, and the path "-" is standard input or output. A bad file throws
// `InputError` with its line; a doubtful one is read by a stated rule, with a warning to `log`. A writer never damages
// an existing file, and throws `std::system_error` if a write fails. docs/formats.md has the rules.

/// MPS, or the LP format of CPLEX.
enum class ProblemFormat : std::uint8_t { kMps, kLp };

/// Reads MPS, fixed or free, or CPLEX LP. The content decides which, not the name.
Problem read_problem(const std::string& path, const LogSink& log = {});
/// The same from text in memory.
Problem parse_problem(std::string_view text, const LogSink& log = {});

/// Writes a file that reads back as the same problem, bit for bit, except that an MPS range may be off by one unit in
/// the last place. Names that the format cannot hold are changed, with a warning.
void write_problem(const Problem& problem, const std::string& path, ProblemFormat format, const LogSink& log = {});
/// The extension, .mps or .lp, gives the format.
void write_problem(const Problem& problem, const std::string& path, const LogSink& log = {});

}  // namespace weir
