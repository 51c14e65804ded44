#include "models/study/sweep.hpp"

#include <algorithm>
#include <filesystem>

#include <weir/error.hpp>

#include "core/hasher.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "models/catalogue/result.hpp"

namespace weir::study {
namespace {

constexpr std::string_view kOptionPrefix = "option.";

struct Variation {
  std::string path;
  std::vector<std::string> values;
};

/// A comma inside a JSON array, object or string belongs to its value.
std::vector<std::string> split_values(std::string_view list) {
  std::vector<std::string> values;
  std::int32_t depth = 0;
  bool in_string = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at] == '"') in_string = !in_string;
    if (in_string) {
      at += list[at] == '\\' ? 1 : 0;
    } else if (list[at] == '[' || list[at] == '{') {
      ++depth;
    } else if (list[at] == ']' || list[at] == '}') {
      --depth;
    } else if (list[at] == ',' && depth == 0) {
      values.emplace_back(trimmed(list.substr(start, at - start)));
      start = at + 1;
    }
  }
  values.emplace_back(trimmed(list.substr(start)));
  return values;
}

std::vector<Variation> variations_in(const SweepRequest& request) {
  std::vector<Variation> variations;
  auto count = static_cast<double>(request.files.size());
  for (const std::string& text : request.variations) {
    const auto [path, list] = split_assignment(text, "--vary");
    const std::string place = "--vary " + in_quotes(path);
    if (std::ranges::count(variations, path, &Variation::path) > 0) throw InputError(place, "is given twice");
    variations.push_back({std::string(path), split_values(list)});
    if (std::ranges::count(variations.back().values, "") > 0) throw InputError(place, "has an empty value");
    count *= static_cast<double>(variations.back().values.size());
  }
  require_run_count(count);
  return variations;
}

std::vector<Run> varied(const std::vector<Run>& runs, const Variation& variation) {
  std::vector<Run> all;
  for (const Run& base : runs) {
    for (const std::string& value : variation.values) {
      Run& run = all.emplace_back(base);
      run.labels.push_back(value);
      if (variation.path == "method") {
        run.setup.options.set("method", value);
      } else if (variation.path.starts_with(kOptionPrefix)) {
        run.setup.options.set(variation.path.substr(kOptionPrefix.size()), value);
      } else {
        run.setup.overrides.push_back(variation.path + '=' + value);
      }
    }
  }
  return all;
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

std::unique_ptr<Answer> solve_and_record(const SweepRequest& request, const Input& input, const Run& run,
                                         const Control& control, Record& row) {
  if (request.simulation) require_simulation(input);
  std::unique_ptr<Answer> answer = solve(input, run.setup.options, control);
  if (control.stop.stop_requested()) return answer;
  if (!request.results.empty()) {
    const std::string path = std::filesystem::path(request.results) / result_name(run);
    save_result(input, run.setup.options, *answer, path);
    row.set("result", path);
  }
  if (request.simulation && answer->outcome().has_solution()) {
    const JsonDocument solution = solution_of(*answer);
    const Simulation trial = simulate(input, {answer->outcome(), {}, solution.root()}, *request.simulation);
    row.set("simulated_cost", trial.cost);
    row.set("failure_rate", trial.failure_rate);
    row.set("worst_failure_rate", trial.worst_failure_rate());
  }
  return answer;
}

}  // namespace

std::optional<std::vector<Record>> sweep(const SweepRequest& request, const Control& control) {
  Study study{.table = request.table, .extras = request.results};
  for (const std::string& file : request.files) study.runs.push_back({file, request.setup});
  for (const Variation& variation : variations_in(request)) {
    study.runs = varied(study.runs, variation);
    const bool is_taken = std::ranges::count(kOutcomeColumns, variation.path) > 0 || variation.path == "file" ||
                          variation.path == kKeyColumn || variation.path == kErrorColumn;
    study.label_columns.push_back((is_taken ? "set." : "") + variation.path);
  }
  if (const auto& trial = request.simulation)
    study.extras += fmt::format(" {} {} {}", trial->draws, to_string(trial->law), trial->seed);
  if (!request.results.empty()) require_folder(request.results);
  study.solve = std::bind_front(solve_and_record, std::cref(request));
  return carry_out(study, control);
}

}  // namespace weir::study
