#include "cli/path_checks.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <span>

#include <weir/error.hpp>

#include "app/catalogue/catalogue.hpp"
#include "core/text/format.hpp"
#include "core/text/words.hpp"

namespace weir::cli {
namespace {

constexpr std::array<std::string_view, 5> kOutputNames{"--certificate", "--checkpoint", "--trace", "--output", "OUT"};

/// The inputs that the output of this name must not replace.
std::vector<std::string> protected_inputs(const Arguments& arguments, std::string_view output) {
  std::vector<std::string> paths;
  const auto add = [&](const std::vector<std::string>& more) { paths.insert(paths.end(), more.begin(), more.end()); };
  for (const char* name : {"FILE", "RESULT", "SOURCE", "--pairs"}) add(arguments.list(name));
  for (const std::string& path : arguments.list(arguments.has("IN") ? "IN" : "FILE")) add(companion_files(path));
  if (output != "--output") add(arguments.list("--start"));
  if (output != "--checkpoint") add(arguments.list("--resume"));
  return paths;
}

/// Standard output and devices are not replaced by writing.
bool would_replace(const std::string& output, const std::string& other) {
  std::error_code missing;
  return std::filesystem::is_regular_file(output, missing) && std::filesystem::equivalent(output, other, missing);
}

/// The same for two outputs, which need not exist yet.
bool would_collide(const std::string& output, const std::string& other) {
  std::error_code missing;
  if (output == "-" || std::filesystem::exists(output, missing)) return would_replace(output, other);
  const auto place_of = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, missing), missing);
  };
  const std::filesystem::path place = place_of(output);
  return !place.empty() && place == place_of(other);
}

void require_apart(const Arguments& arguments, std::string_view name, const std::string& output) {
  const auto refuse = [&](std::string_view what) {
    throw InputError(std::string(name), fmt::format("{} is {}, which this would replace", in_quotes(output), what));
  };
  for (const std::string& input : protected_inputs(arguments, name)) {
    if (would_replace(output, input)) refuse("an input");
  }
  for (const std::string_view earlier : std::span(kOutputNames.begin(), std::ranges::find(kOutputNames, name))) {
    if (arguments.has(earlier) && would_collide(output, arguments.text(earlier)))
      refuse(fmt::format("the {}", earlier.substr(2)));
  }
}

}  // namespace

void refuse_folders(const Arguments& arguments) {
  for (const std::string& path : arguments.list(arguments.has("IN") ? "IN" : "FILE")) {
    std::error_code missing;
    if (path == "-" || !std::filesystem::is_directory(path, missing)) continue;
    throw InputError(path, "", "is a folder; name a file in it, or make a model of its tables with 'weir import csv'");
  }
}

void require_outputs_apart(const Arguments& arguments) {
  for (const std::string_view name : kOutputNames) {
    for (const std::string& output : arguments.list(name)) require_apart(arguments, name, output);
  }
}

}  // namespace weir::cli
