#include "app/study/runs.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>
#include <type_traits>
#include <utility>
#include <variant>

#include <weir/error.hpp>
#include <weir/plugins.hpp>
#include <weir/version.hpp>

#include "app/study/worker.hpp"
#include "core/budget.hpp"
#include "core/hasher.hpp"
#include "core/parallel/jobs.hpp"
#include "core/text/file_bytes.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/extend/chosen_plugins.hpp"

namespace weir::study {
namespace {

/// Caches the last file, and any that cannot be read twice, such as a pipe.
class FileCache {
 public:
  std::shared_ptr<const TextFile> file(const std::string& path) {
    if (const auto kept = kept_.find(path); kept != kept_.end()) return kept->second;
    std::erase_if(kept_, [](const auto& entry) { return std::filesystem::is_regular_file(entry.first); });
    return kept_[path] = std::make_shared<const TextFile>(TextFile::read(path));
  }

 private:
  std::map<std::string, std::shared_ptr<const TextFile>> kept_;
};

template <class... Kinds>
bool selects_any(const Options& options, std::type_identity<std::variant<Plugins::Maker<Kinds>...>> /*makers*/) {
  return (!chosen_plugins<Kinds>(options).empty() || ...);
}

/// Hashes the executable, since a plug-in can change while Weir's version does not.
std::uint64_t program_fingerprint() {
  static const std::uint64_t fingerprint = [] {
    std::ostringstream bytes;
    bytes << std::ifstream("/proc/self/exe", std::ios::binary).rdbuf();
    return Hasher().add(bytes.view()).value();
  }();
  return fingerprint;
}

std::vector<std::string> keys_of(const Study& study, FileCache& files) {
  std::vector<std::string> keys;
  Hasher of_file;
  for (const Run& run : study.runs) {
    if (keys.empty() || run.file != study.runs[keys.size() - 1].file) {
      of_file =
          Hasher().add(version()).add(study.recipe).add(study.results).add(run.file).add(files.file(run.file)->text());
      for (const std::string& path : companion_files(run.file)) of_file.add(read_bytes(path));
    }
    Hasher hasher = of_file;
    hasher.add_all(study.label_columns).add_all(run.labels).add_all(run.setup.overrides);
    for (const auto& [name, value] : run.setup.options.settings()) hasher.add(name).add(value);
    if (selects_any(run.setup.options, std::type_identity<Plugins::AnyMaker>())) hasher.add(program_fingerprint());
    const auto [seconds, work, iterations, nodes, solutions, memory] = run.setup.limits;
    hasher.add(seconds).add(work).add(iterations).add(nodes).add(solutions).add(memory);
    keys.push_back(fmt::format("k{:016x}", hasher.value()));  // the letter keeps it a text in a spreadsheet
  }
  return keys;
}

std::vector<std::string> leading_columns(const Study& study) {
  std::vector<std::string> leading{"file"};
  leading.insert(leading.end(), study.label_columns.begin(), study.label_columns.end());
  leading.insert(leading.end(), kOutcomeColumns.begin(), kOutcomeColumns.end());
  return leading;
}

/// The file's name and the values, as far as they are safe in a name, and a fingerprint that tells such names apart.
std::string result_name(const Run& run) {
  constexpr std::size_t kLongestStem = 100;
  const std::string file = std::filesystem::path(run.file).filename();
  std::string stem = file.substr(0, file.find('.'));
  for (const std::string& label : run.labels) stem += '_' + label;
  const auto is_unsafe = [](char letter) {
    return !is_digit(letter) && (lower_case(letter) < 'a' || lower_case(letter) > 'z') && letter != '.' &&
           letter != '_';
  };
  std::ranges::replace_if(stem, is_unsafe, '-');
  Hasher hasher;
  hasher.add(run.file).add_all(run.setup.overrides);
  for (const auto& [name, value] : run.setup.options.settings()) hasher.add(name).add(value);
  return fmt::format("{}_{:08x}.json", stem.substr(0, kLongestStem), static_cast<std::uint32_t>(hasher.value()));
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

/// Hands out the runs that are still to do, and records the finished ones. Any worker may call it.
class Scheduler {
 public:
  Scheduler(const Study& study, const Control& control)
      : study_(study),
        leading_(leading_columns(study)),
        journal_(study.table, leading_, keys_of(study, files_), control.log),
        clock_(control),
        to_do_(std::ranges::count_if(journal_.rows(), [](const auto& row) { return !row; })) {
    if (to_do_ == total()) return;
    clock_.log(LogLevel::kProgress, fmt::format("resuming: {} of {} runs are done", total() - to_do_, total()));
  }

  std::optional<Task> take() {
    const std::scoped_lock lock(mutex_);
    while (next_ < study_.runs.size() && journal_.rows()[next_]) ++next_;
    if (next_ == study_.runs.size() || is_closed_ || clock_.control().stop.stop_requested()) return std::nullopt;
    const Run& run = study_.runs[next_];
    return Task{next_++, run, files_.file(run.file), std::exchange(last_file_, run.file) != run.file};
  }

  void enter(std::size_t number, const Finished& finished) {
    const std::scoped_lock lock(mutex_);
    is_closed_ = is_closed_ || finished.was_interrupted;
    if (finished.was_interrupted) return;
    const bool was_closed = std::exchange(is_closed_, true);  // and stays so if a write fails
    const Record row = row_of(study_.runs[number], finished);
    journal_.add(number, row);
    is_closed_ = was_closed;
    ++done_;
    const double left = clock_.seconds() * static_cast<double>(to_do_ - done_) / static_cast<double>(done_);
    clock_.log(LogLevel::kProgress, fmt::format("[{}/{}, {} left] {}", total() - to_do_ + done_, total(),
                                                duration_text(left), progress_line(study_, row)));
  }

  Control worker_control() {
    const auto log = [this](LogLevel level, std::string_view line) {
      const std::scoped_lock lock(mutex_);
      clock_.log(level, line);
    };
    return {.stop = clock_.control().stop, .log = log, .log_level = clock_.control().log_level};
  }

  const Journal& journal() const { return journal_; }
  std::int64_t left() const { return to_do_ - done_; }

 private:
  std::int64_t total() const { return std::ssize(study_.runs); }

  /// Also saves the result. A statistic keeps its prefix only if its name is taken.
  Record row_of(const Run& run, const Finished& finished) const {
    Record row;
    row.set("file", run.file);
    for (std::size_t at = 0; at < run.labels.size(); ++at) row.set(study_.label_columns[at], run.labels[at]);
    for (const auto& [column, text] : finished.row.cells()) {
      const std::string bare = column.substr(column.starts_with(kStatisticPrefix) ? kStatisticPrefix.size() : 0);
      row.set(std::ranges::count(leading_, bare) > 0 ? column : bare, text);
    }
    if (finished.result.empty()) return row;
    const std::string path = std::filesystem::path(study_.results) / result_name(run);
    write_file(path, finished.result);
    row.set("result", path);
    return row;
  }

  const Study& study_;
  std::vector<std::string> leading_;
  FileCache files_;
  Journal journal_;
  Budget clock_;
  std::int64_t to_do_;
  std::int64_t done_ = 0;
  std::size_t next_ = 0;
  std::string last_file_;
  bool is_closed_ = false;
  std::mutex mutex_;
};

void work_here(const Study& study, Scheduler& scheduler) {
  const Control control = scheduler.worker_control();
  Worker worker;
  while (const std::optional<Task> task = scheduler.take())
    scheduler.enter(task->number, worker.work(*task, study.solve, control));
}

/// Keeps each other rank busy with one run.
class Coordinator {
 public:
  Coordinator(const Study& study, Scheduler& scheduler)
      : study_(study), scheduler_(scheduler), channel_(*study.channel) {}

  /// One thread coordinates, and a second does this rank's runs. On failure, pending replies are still received.
  void lead() {
    try {
      for (std::int32_t rank = 1; rank < channel_.size(); ++rank) feed(rank);
      run_jobs(2, 2, [&](std::int32_t job) { job == 0 ? take_replies() : work_here(study_, scheduler_); });
    } catch (...) {
      while (!run_of_rank_.empty()) run_of_rank_.erase(channel_.wait().sender);
      throw;
    }
  }

 private:
  void feed(std::int32_t rank) {
    const std::optional<Task> task = scheduler_.take();
    if (!task) return;
    channel_.send(rank, message_of(*task, study_.recipe));
    run_of_rank_[rank] = task->number;
  }

  void take_replies() {
    while (!run_of_rank_.empty()) {
      const Channel::Message reply = channel_.wait();
      const std::size_t number = run_of_rank_.extract(reply.sender).mapped();
      scheduler_.enter(number, read_reply(reply.bytes, scheduler_.worker_control().log));
      feed(reply.sender);
    }
  }

  const Study& study_;
  Scheduler& scheduler_;
  Channel& channel_;
  std::map<std::int32_t, std::size_t> run_of_rank_;
};

}  // namespace

std::optional<std::vector<Record>> run_study(const Study& study, const Control& control) {
  Scheduler scheduler(study, control);
  if (study.channel != nullptr) {
    Coordinator(study, scheduler).lead();
  } else {
    const auto workers = static_cast<std::int32_t>(std::min<std::int64_t>(study.workers, scheduler.left()));
    run_jobs(workers, workers, [&](std::int32_t) { work_here(study, scheduler); });
  }
  const Journal& journal = scheduler.journal();
  journal.save();
  if (scheduler.left() > 0) return std::nullopt;

  std::vector<Record> rows;
  for (const std::optional<Record>& row : journal.rows()) rows.push_back(row.value_or(Record()));
  if (std::ranges::any_of(rows, [](const Record& row) { return row.text(kErrorColumn).empty(); })) return rows;
  throw InputError(fmt::format("every run failed, the first with: {}", rows.front().text(kErrorColumn)));
}

void require_run_count(double count) {
  if (count > kMaxRuns) throw InputError(fmt::format("{:.0f} runs are more than the limit of {}", count, kMaxRuns));
}

}  // namespace weir::study
