#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <weir/options.hpp>

#include "core/numerics/tolerances.hpp"
#include "engine/extend/chosen_plugins.hpp"
#include "engine/presolve/parameters.hpp"

namespace weir {

class PresolveRule;

/// What presolve may do to a column. One that is not `kFree` has the same value in both problems, and is removed only
/// by being fixed.
enum class ColumnAccess : std::uint8_t {
  kFree,
  kKept,    ///< dual reductions may fix it or tighten its bounds
  kLocked,  ///< it occurs in constraints that presolve cannot see, so it must keep every feasible value
};

enum class PresolveEffort : std::uint8_t {
  kQuick,  ///< a few passes over the matrix, for sub-MIPs
  kFull,
};

struct PresolveSettings {
  /// Every rule is on.
  PresolveSettings() = default;
  /// Reads `presolve`, its switches and expert parameters, and the tolerances of a MIP. With `presolve` off no rule
  /// runs, and only fixed columns and empty rows are removed.
  explicit PresolveSettings(const Options& options);
  /// The same for a solve of an LP, on which the `mip.` tolerances have no effect.
  static PresolveSettings for_lp(const Options& options);

  /// With only the reductions of version 1.0, on which the trees in its checkpoints rest.
  PresolveSettings as_version_1_0() const;

  bool is_off() const { return rules == 0 && plugins.empty(); }
  /// Whether the built-in rule of this name is on.
  bool runs(std::string_view rule) const;

  std::uint64_t rules = ~std::uint64_t{0};  ///< a bit for each of `reduction::kRules`
  Tolerances tolerances;
  PresolveParameters parameters;
  std::vector<PluginSlot<PresolveRule>> plugins;
  Options plugin_options;  ///< for their counters
  PresolveEffort effort = PresolveEffort::kFull;
  /// The rules then act as in version 1.0: they track no rounding errors, and count work as they did.
  bool is_version_1_0 = false;
  std::span<const ColumnAccess> access;  ///< for each column, or empty if all are free
  /// For debugging: an optimal point, which is then followed through the reductions. See `Presolved::lost_optimum`.
  std::span<const double> known_optimum;
};

}  // namespace weir
