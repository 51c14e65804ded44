// The three files of a model, and how they are found.
#include <algorithm>
#include <array>
#include <filesystem>

#include <weir/error.hpp>

#include "core/text/compression.hpp"
#include "core/text/format.hpp"
#include "engine/formats/smps/sections.hpp"
#include "engine/problem/classes.hpp"

namespace weir {
namespace smps {
namespace {

/// One of the three files.
struct Part {
  std::string_view name;
  std::array<std::string_view, 3> extensions;

  bool is_named(const std::string& path) const {
    return std::ranges::find(extensions, format_extension(path)) != extensions.end();
  }
};

constexpr Part kCore{"core", {"cor", "core", "mps"}};
constexpr Part kTime{"time", {"tim", "time", "tim"}};
constexpr Part kStoch{"stoch", {"sto", "stoch", "stoc"}};

std::string stem_of(const std::string& path) {
  std::filesystem::path stem = path;
  if (compression_named_by(lower_case(path)) != Compression::kNone) stem.replace_extension();
  return stem.replace_extension();
}

std::optional<std::string> find_beside(const std::string& path, const Part& part) {
  const std::string stem = stem_of(path);
  for (const std::string_view extension : part.extensions) {
    std::string capitals(extension);
    for (char& letter : capitals) letter = static_cast<char>(letter - 'a' + 'A');
    for (const std::string_view spelling : {extension, std::string_view(capitals)}) {
      for (const char* compression : {"", ".gz", ".bz2"}) {
        std::string candidate = fmt::format("{}.{}{}", stem, spelling, compression);
        if (std::error_code ignored; std::filesystem::exists(candidate, ignored)) return candidate;
      }
    }
  }
  return std::nullopt;
}

TextFile read_part(const TextFile& given, const Part& part) {
  if (part.is_named(given.name())) return given;
  if (const std::optional<std::string> path = find_beside(given.name(), part)) return TextFile::read(*path);
  throw InputError(given.name(), "",
                   fmt::format("its {} file {}.{} is missing", part.name, stem_of(given.name()), part.extensions[0]));
}

/// Only names with blanks need the fixed layout.
template <class Reader>
auto in_either_layout(const Reader& reader) {
  try {
    return reader(MpsLayout::kFree);
  } catch (const InputError& free) {
    try {
      return reader(MpsLayout::kFixed);
    } catch (const InputError&) {
      throw free;
    }
  }
}

}  // namespace

Model read(const TextFile& core_file, const TextFile& time, const TextFile& stoch, const LogSink& log) {
  Core core;
  core.problem = read_mps(core_file, log, core.labels);
  if (!is_plain(core.problem)) {
    throw InputError(core_file.name(), "", "the core of a stochastic program must be a plain LP or MIP");
  }
  in_either_layout([&](MpsLayout layout) { read_time(time, layout, core); });
  std::vector<Factor> factors =
      in_either_layout([&](MpsLayout layout) { return read_stoch(stoch, layout, core, log); });
  return {std::move(core.problem), core.first_stage_columns, std::move(factors)};
}

Model read(const TextFile& file, const LogSink& log) {
  const TextFile core = read_part(file, kCore);
  const TextFile time = read_part(file, kTime);
  return read(core, time, read_part(file, kStoch), log);
}

/// A file called .mps is a problem of its own, whatever lies beside it.
bool is_part_of_model(const TextFile& file) {
  if (kCore.is_named(file.name())) {
    return format_extension(file.name()) != "mps" &&
           (find_beside(file.name(), kTime) || find_beside(file.name(), kStoch));
  }
  if (!kTime.is_named(file.name()) && !kStoch.is_named(file.name())) return false;
  LineScanner lines(file);
  while (lines.next_line()) {
    const std::string word = lower_case(lines.next_field());
    if (word.empty() || word.front() == '*' || word == "name") continue;
    return word == "time" || word == "periods" || word == "stoch" || word == "indep" || word == "blocks" ||
           word == "scenarios";
  }
  return false;
}

std::vector<std::string> other_parts(const std::string& path) {
  const bool is_core = kCore.is_named(path) && format_extension(path) != "mps";
  if (!is_core && !kTime.is_named(path) && !kStoch.is_named(path)) return {};
  std::vector<std::string> paths;
  for (const Part& part : {kCore, kTime, kStoch}) {
    if (part.is_named(path)) continue;
    if (const std::optional<std::string> found = find_beside(path, part)) paths.push_back(*found);
  }
  return paths;
}

}  // namespace smps

TwoStageProblem read_smps(const std::string& path, const Options& options, const LogSink& log) {
  const Control unlimited;
  Budget budget(unlimited);
  return smps::scenarios_of(smps::read(TextFile::read(path), log), options, budget);
}

}  // namespace weir
