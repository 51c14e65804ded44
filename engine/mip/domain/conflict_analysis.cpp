#include "engine/mip/domain/conflict_analysis.hpp"

#include <algorithm>
#include <cassert>

namespace weir {
namespace {

/// Whether the clause has a later, and so tighter, bound of the variable that changed at this position.
bool is_implied_by(std::span<const BoundLiteral> clause, std::int32_t position, const Domain& domain) {
  const Signed variable = domain.change(position).variable;
  return domain.last_change(variable, domain.trail_size()) != position &&
         std::ranges::find(clause, variable, &BoundLiteral::variable) != clause.end();
}

}  // namespace

bool analyse_conflict(const Domain& domain, ConflictSet& conflict, std::int32_t max_length,
                      std::vector<BoundLiteral>& clause) {
  constexpr std::int32_t kOvershoot = 3;  // the set may outgrow the longest clause by this factor on the way
  clause.clear();
  std::int32_t last_decision = std::max(conflict.latest(), 0);
  while (last_decision > 0 && !domain.change(last_decision).reason.is_decision()) --last_decision;
  while (conflict.size() > 0) {
    if (count_of(clause) >= max_length || conflict.size() > kOvershoot * max_length) return false;
    const std::int32_t position = conflict.latest();
    conflict.remove_latest();
    const Domain::Change& change = domain.change(position);
    if (is_implied_by(clause, position, domain)) continue;
    const auto explain = [&] { change.reason.propagator->explain(position, conflict); };
    // No other member lies at the last decision level: this is the unique implication point, or comes before it.
    const bool is_past_level = conflict.latest() < last_decision;
    const bool is_decision = change.reason.is_decision();
    if (!is_decision && !(is_past_level && domain.is_integral(change.variable))) {
      explain();
      assert(conflict.latest() < position);
    } else if (is_decision || clause.empty() || !conflict.covers(explain)) {
      clause.push_back({change.variable, change.bound});
    }
  }
  return true;
}

}  // namespace weir
