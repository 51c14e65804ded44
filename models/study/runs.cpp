#include "models/study/runs.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <new>

#include <weir/error.hpp>
#include <weir/version.hpp>

#include "core/budget.hpp"
#include "core/hasher.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir::study {
namespace {

/// Keeps the last file and the last input.
class Shelf {
 public:
  const TextFile& file(const std::string& path) {
    if (!file_ || path != path_) {
      input_.reset();
      file_.reset();
      file_ = TextFile::read(path);
      path_ = path;
    }
    return *file_;
  }

  /// A file's warnings are given once.
  const Input& input(const Run& run, const LogSink& log) {
    const TextFile& text = file(run.file);
    if (!input_ || input_->overrides != run.setup.overrides) {
      const bool is_first = !input_;
      input_.reset();
      input_ = read_input(text, {run.setup.overrides, is_first ? log : LogSink(), true, true});
    }
    return *input_;
  }

 private:
  std::string path_;
  std::optional<TextFile> file_;
  std::optional<Input> input_;
};

std::vector<std::string> keys_of(const Study& study, Shelf& shelf) {
  std::vector<std::string> keys;
  Hasher of_file;
  for (const Run& run : study.runs) {
    if (keys.empty() || run.file != study.runs[keys.size() - 1].file) {
      of_file = Hasher().add(version()).add(study.extras).add(run.file).add(shelf.file(run.file).text());
    }
    Hasher hasher = of_file;
    hasher.add_all(study.label_columns).add_all(run.labels).add_all(run.setup.overrides);
    for (const auto& [name, value] : run.setup.options.settings()) hasher.add(name).add(value);
    const auto [seconds, work, iterations, nodes, solutions, memory] = run.setup.limits;
    hasher.add(seconds).add(work).add(iterations).add(nodes).add(solutions).add(memory);
    keys.push_back(fmt::format("k{:016x}", hasher.value()));  // the letter keeps it a text in a spreadsheet
  }
  return keys;
}

void put_outcome(const Outcome& outcome, const std::vector<std::string>& leading, Record& row) {
  row.set("status", to_string(outcome.status));
  row.set("objective", outcome.objective);
  row.set("bound", outcome.bound);
  row.set("seconds", outcome.seconds);
  row.set("gap", outcome.gap());
  if (outcome.stop_reason != StopReason::kNone) row.set("stop_reason", to_string(outcome.stop_reason));
  row.set("solved_by", outcome.method);
  for (const auto& [name, value] : outcome.statistics.entries()) {
    row.set(std::ranges::count(leading, name) > 0 ? "statistics." + name : name, value);
  }
}

Record row_of(const Study& study, std::size_t number, const std::vector<std::string>& leading, Shelf& shelf,
              const Control& control) {
  const Run& run = study.runs[number];
  Record row;
  row.set("file", run.file);
  for (std::size_t at = 0; at < run.labels.size(); ++at) row.set(study.label_columns[at], run.labels[at]);
  const LogLevel level = control.log_level == LogLevel::kDetail ? LogLevel::kDetail : LogLevel::kWarning;
  try {
    const Control own{.limits = run.setup.limits, .stop = control.stop, .log = control.log, .log_level = level};
    put_outcome(study.solve(shelf.input(run, control.log), run, own, row)->outcome(), leading, row);
  } catch (const std::exception& error) {
    std::string cause = dynamic_cast<const std::bad_alloc*>(&error) == nullptr ? error.what() : "out of memory";
    std::ranges::replace_if(cause, is_blank, ' ');
    row.set("status", "error");
    row.set(kErrorColumn, cause);
  }
  return row;
}

std::string duration_text(double seconds) {
  constexpr double kMinute = 60;
  if (seconds < 2 * kMinute) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 2 * kMinute * kMinute) return fmt::format("{:.0f} min", seconds / kMinute);
  return fmt::format("{:.1f} h", seconds / kMinute / kMinute);
}

std::string progress_line(const Study& study, const Record& row) {
  std::string line(row.text("file"));
  for (const std::string& column : study.label_columns) line += fmt::format(" {}={}", column, row.text(column));
  line += fmt::format(": {}", row.text("status"));
  if (const std::optional<double> objective = row.number("objective")) line += fmt::format(" {:.10g}", *objective);
  if (const std::optional<double> seconds = row.number("seconds")) return line + fmt::format(" in {:.3f} s", *seconds);
  return line + fmt::format(": {}", row.text(kErrorColumn));
}

}  // namespace

std::optional<std::vector<Record>> carry_out(const Study& study, const Control& control) {
  std::vector<std::string> leading{"file"};
  leading.insert(leading.end(), study.label_columns.begin(), study.label_columns.end());
  leading.insert(leading.end(), kOutcomeColumns.begin(), kOutcomeColumns.end());
  Shelf shelf;
  Journal journal(study.table, leading, keys_of(study, shelf), control.log);

  const Budget clock(control);
  const std::int64_t total = std::ssize(study.runs);
  const std::int64_t to_do = std::ranges::count_if(journal.rows(), [](const auto& row) { return !row; });
  if (to_do < total)
    clock.log(LogLevel::kProgress, fmt::format("resuming: {} of {} runs are done", total - to_do, total));
  std::int64_t done = 0;
  for (std::size_t number = 0; number < study.runs.size() && !control.stop.stop_requested(); ++number) {
    if (journal.rows()[number]) continue;
    const Record row = row_of(study, number, leading, shelf, control);
    if (control.stop.stop_requested()) break;
    journal.add(number, row);
    ++done;
    const double left = clock.seconds() * static_cast<double>(to_do - done) / static_cast<double>(done);
    clock.log(LogLevel::kProgress, fmt::format("[{}/{}, {} left] {}", total - to_do + done, total, duration_text(left),
                                               progress_line(study, row)));
  }
  journal.save();
  if (done < to_do) return std::nullopt;

  std::vector<Record> rows;
  for (const std::optional<Record>& row : journal.rows()) rows.push_back(row.value_or(Record()));
  if (std::ranges::any_of(rows, [](const Record& row) { return row.text(kErrorColumn).empty(); })) return rows;
  throw InputError(fmt::format("every run failed, the first with: {}", rows.front().text(kErrorColumn)));
}

void require_run_count(double count) {
  if (count > kMostRuns) throw InputError(fmt::format("{:.0f} runs are more than the limit of {}", count, kMostRuns));
}

void require_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError(path, "", "cannot be a folder: " + error.message());
}

}  // namespace weir::study
