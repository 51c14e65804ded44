#include "engine/presolve/settings.hpp"

#include <array>
#include <string>

namespace weir {

std::string_view to_string(Rule rule) {
  static constexpr std::array<std::string_view, kRuleCount> kNames{"singleton_rows",
                                                                   "redundant_rows",
                                                                   "forcing_rows",
                                                                   "dual_fixing",
                                                                   "singleton_columns",
                                                                   "doubleton_equations",
                                                                   "substitution",
                                                                   "parallel_rows",
                                                                   "parallel_columns",
                                                                   "dual_bounds",
                                                                   "dependent_equations",
                                                                   "sparsify",
                                                                   "bound_tightening",
                                                                   "coefficient_tightening",
                                                                   "gcd",
                                                                   "parity",
                                                                   "implied_integers",
                                                                   "dominated_columns",
                                                                   "probing",
                                                                   "cliques"};
  return kNames[static_cast<std::size_t>(rule)];
}

PresolveSettings::PresolveSettings(const Options& options) : rules(0) {
  if (!options.is_on("presolve")) return;
  plugins = chosen_plugins<PresolveRule>(options);
  if (!plugins.empty()) plugin_options = options;
  for (std::int32_t bit = 0; bit < kRuleCount; ++bit) {
    const std::string name = "presolve." + std::string(to_string(static_cast<Rule>(bit)));
    if (options.is_on(name)) rules |= 1U << bit;
  }
}

}  // namespace weir
