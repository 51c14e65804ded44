#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <weir/two_stage.hpp>

#include "core/budget.hpp"
#include "core/text/text_file.hpp"

// SMPS (Birge et al., 1987): a core file in MPS, a time file with the stages, and a stoch file with the random data.
namespace weir::smps {

/// Limits on a list of scenarios, whether it is complete or a sample.
inline constexpr std::int64_t kMaxScenarios = 2'000'000;
inline constexpr std::int64_t kMaxChanges = 50'000'000;

/// The outcomes of one random variable or block, or the listed scenarios. Their probabilities add up to 1, and each
/// changes a number at most once.
using Factor = std::vector<Scenario>;

/// A two-stage program whose scenarios are all combinations of the outcomes of independent factors.
struct Model {
  Problem core;
  std::int32_t first_stage_columns = 0;  ///< they come first
  std::vector<Factor> factors;

  /// It may be infinite.
  double scenario_count() const;
  std::uint64_t hash() const;
};

Model read(const TextFile& core, const TextFile& time, const TextFile& stoch, const LogSink& log);
/// From any of the three files; the others lie beside it.
Model read(const TextFile& file, const LogSink& log);
/// Whether it is a time or stoch file, or a core file with one of those beside it.
bool is_part_of_model(const TextFile& file);
/// The files that lie beside this one and are read with it, if its name is that of a part of a model.
std::vector<std::string> other_parts(const std::string& path);

/// The most scenarios that stay within both limits.
std::int64_t max_scenarios(const Model& model);
/// These throw `InputError` past the limits, and `Interrupted` if the budget is halted.
TwoStageProblem all_scenarios(const Model& model, Budget& budget);
TwoStageProblem sample(const Model& model, std::int64_t count, std::uint64_t seed, Budget& budget);
/// By the options `scenarios` and `seed`.
TwoStageProblem scenarios_of(const Model& model, const Options& options, Budget& budget);

}  // namespace weir::smps
