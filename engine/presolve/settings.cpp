#include "engine/presolve/settings.hpp"

#include <cstdint>
#include <limits>
#include <string>

#include "engine/presolve/rules.hpp"

namespace weir {

PresolveSettings::PresolveSettings(const Options& options) : rules(0), tolerances(options), parameters(options) {
  if (!options.is_on("presolve")) return;
  plugins = chosen_plugins<PresolveRule>(options);
  if (!plugins.empty()) plugin_options = options;
  for (const reduction::Rule& rule : reduction::kRules) {
    if (options.is_on("presolve." + std::string(rule.name))) rules |= reduction::rule_bit(rule.name);
  }
}

PresolveSettings PresolveSettings::for_lp(const Options& options) {
  // The simplex method decides the borderline cases: it checks the restored solution on the original problem.
  constexpr double kMargin = 10;
  PresolveSettings settings(options);
  settings.tolerances.feasibility = kMargin * settings.tolerances.primal;
  return settings;
}

PresolveSettings PresolveSettings::as_version_1_0() const {
  PresolveSettings old = *this;
  for (const char* rule : {"unimodular_blocks", "dual_substitution", "stuffing", "enumeration"})
    old.rules &= ~reduction::rule_bit(rule);
  old.parameters.probing_work_per_entry = 0;
  old.parameters.tightenings = std::numeric_limits<std::int32_t>::max();
  old.is_version_1_0 = true;
  return old;
}

bool PresolveSettings::runs(std::string_view rule) const { return (rules & reduction::rule_bit(rule)) != 0; }

}  // namespace weir
