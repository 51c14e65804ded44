#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/catalogue/catalogue.hpp"
#include "models/study/journal.hpp"

// Many solves, with a row of a table for each: what sweeps and benchmarks share.
namespace weir::study {

/// A study with more is refused.
inline constexpr std::int64_t kMostRuns = 1'000'000;

/// All that decides a solve, but for its file.
struct Setup {
  Options options;
  std::vector<std::string> overrides;
  Limits limits;
};

struct Run {
  std::string file;
  Setup setup;
  std::vector<std::string> labels;  ///< one for each of the study's `label_columns`
};

struct Study {
  std::string table;  ///< the path of the journal
  std::vector<std::string> label_columns;
  std::vector<Run> runs;  ///< those of one file lie together, so that it is read once
  std::string extras;     ///< whatever else decides the rows, in any words
  /// Solves an input that has its hash and document. It may add to the row, and what it throws makes the row an error.
  std::function<std::unique_ptr<Answer>(const Input&, const Run&, const Control&, Record&)> solve;
};

/// The columns of every row, after the file and the labels.
inline constexpr std::array<std::string_view, 7> kOutcomeColumns{"status", "objective",   "bound",    "seconds",
                                                                 "gap",    "stop_reason", "solved_by"};

/// Does the runs that the table lacks, and returns all rows; or nothing, if the stop token ended it first. Of the
/// control it takes that token and the log, which gets a line for each run. If all runs fail, it throws `InputError`.
std::optional<std::vector<Record>> carry_out(const Study& study, const Control& control);

/// Throws `InputError` past `kMostRuns`.
void require_run_count(double count);
/// Creates it if need be, or throws `InputError`.
void require_folder(const std::string& path);

}  // namespace weir::study
