#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <weir/options.hpp>

#include "engine/extend/chosen_plugins.hpp"

namespace weir {

class PresolveRule;

/// The reductions. Each has a file of its name in rules/, and the switch "presolve.NAME".
enum class Rule : std::uint8_t {
  kSingletonRows,
  kRedundantRows,
  kForcingRows,
  kDualFixing,
  kSingletonColumns,
  kDoubletonEquations,
  kSubstitution,
  kParallelRows,
  kParallelColumns,
  kDualBounds,
  kDependentEquations,
  kSparsify,
  // For problems with integer columns only.
  kBoundTightening,
  kCoefficientTightening,
  kGcd,
  kParity,
  kImpliedIntegers,
  kDominatedColumns,
  kProbing,
  kCliques,
};
inline constexpr std::int32_t kRuleCount = static_cast<std::int32_t>(Rule::kCliques) + 1;

/// Such as "dual_fixing".
std::string_view to_string(Rule rule);

/// What presolve may do to a column. One that is not `kFree` has the same value in both problems, and leaves only by
/// being fixed.
enum class ColumnAccess : std::uint8_t {
  kFree,
  kKept,    ///< it may be fixed or bounded because some optimum allows that
  kLocked,  ///< it occurs in constraints that presolve cannot see: no value that is feasible for it is lost
};

enum class PresolveEffort : std::uint8_t {
  kQuick,  ///< a few passes over the matrix, for sub-MIPs
  kFull,
};

struct PresolveSettings {
  /// Every rule is on.
  PresolveSettings() = default;
  /// Reads `presolve` and the `presolve.` switches. With `presolve` off no rule runs, and only fixed columns and empty
  /// rows leave.
  explicit PresolveSettings(const Options& options);

  bool runs(Rule rule) const { return (rules >> static_cast<int>(rule) & 1U) != 0; }

  std::uint32_t rules = (1U << kRuleCount) - 1;  ///< a bit for each
  std::vector<PluginSlot<PresolveRule>> plugins;
  Options plugin_options;  ///< for their counters
  PresolveEffort effort = PresolveEffort::kFull;
  std::span<const ColumnAccess> access;  ///< for each column, or empty if all are free
  /// For debugging: an optimal point, which is then followed through the reductions. See `Presolved::lost_optimum`.
  std::span<const double> known_optimum;
};

}  // namespace weir
