#pragma once

#include <optional>
#include <string_view>

#include <weir/problem_files.hpp>

#include "core/text/output_file.hpp"
#include "core/text/text_file.hpp"

namespace weir {

/// In a file, a number of this size or more is infinite.
inline constexpr double kFileInfinity = 1e20;

/// Sees every finite number that a reader makes, and chooses the double that stands for it. This lets an exact solver
/// know what the file's decimals were. Readers also negate numbers, and supply 0 and 1 unasked.
class NumberKeeper {
 public:
  virtual ~NumberKeeper() = default;
  virtual double literal(std::string_view text, double nearest) = 0;
  virtual double sum(double left, double right) = 0;
};

/// The format that the first lines suggest.
std::optional<ProblemFormat> problem_format_of(const TextFile& file);

Problem read_problem(const TextFile& file, const LogSink& log, NumberKeeper* keeper = nullptr);
Problem read_mps(const TextFile& file, const LogSink& log, NumberKeeper* keeper);
Problem read_lp(const TextFile& file, const LogSink& log, NumberKeeper* keeper);

void write_mps(const Problem& problem, OutputFile& file, const LogSink& log);
void write_lp(const Problem& problem, OutputFile& file, const LogSink& log);

}  // namespace weir
