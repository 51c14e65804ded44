#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>
#include <weir/problem.hpp>

#include "core/text/format.hpp"
#include "core/text/words.hpp"
#include "engine/problem/parts.hpp"
#include "engine/problem/rules.hpp"

namespace weir {

void Problem::add_sos(SpecialOrderedSet set) {
  using Member = SpecialOrderedSet::Member;
  if (set.kind != 1 && set.kind != 2) throw InputError("a special ordered set is of kind 1 or 2");
  for (const Member& member : set.members) {
    require_in_range(member.column, column_count());
    if (!std::isfinite(member.weight)) throw InputError("the weights of a special ordered set must be finite");
  }
  std::ranges::sort(set.members, {}, &Member::column);
  if (const auto twice = std::ranges::adjacent_find(set.members, {}, &Member::column); twice != set.members.end()) {
    throw InputError(fmt::format("{} occurs twice in a special ordered set", in_quotes(name(twice->column))));
  }
  std::ranges::sort(set.members, {}, &Member::weight);
  if (const auto twice = std::ranges::adjacent_find(set.members, {}, &Member::weight); twice != set.members.end()) {
    throw InputError(fmt::format("the weight {} occurs twice in a special ordered set", twice->weight));
  }
  parts_->sos.push_back(std::move(set));
}

void Problem::make_semi_continuous(Col column) {
  require_in_range(column, column_count());
  std::vector<SemiContinuous>& known = parts_->semi_continuous;
  const auto place = std::ranges::lower_bound(known, column, {}, &SemiContinuous::column);
  if (place != known.end() && place->column == column) return;
  double& lower = parts_->arrays.column_lower[to_int(column)];
  double& upper = parts_->arrays.column_upper[to_int(column)];
  if (lower > upper) {
    lower = upper = 0;
  } else if (lower > 0 || upper < 0) {
    known.insert(place, {column, lower, upper});
    lower = std::min(lower, 0.0);
    upper = std::max(upper, 0.0);
  }
}

void Problem::add_indicator(Indicator indicator) {
  require_in_range(indicator.binary, column_count());
  const ProblemArrays& arrays = parts_->arrays;
  const std::int32_t binary = to_int(indicator.binary);
  if (!arrays.is_integer(binary) || arrays.column_lower[binary] < 0 || arrays.column_upper[binary] > 1) {
    throw InputError(fmt::format("{} switches an indicator, but is not binary", in_quotes(name(indicator.binary))));
  }
  try {
    indicator.constraint = normalized(std::move(indicator.constraint), Row{0}, column_count());
  } catch (const InputError& error) {
    throw InputError(fmt::format("indicator {}", parts_->indicators.size()), error.cause());
  }
  parts_->indicators.push_back(std::move(indicator));
}

std::span<const SpecialOrderedSet> Problem::sos() const { return parts_->sos; }

std::span<const SemiContinuous> Problem::semi_continuous() const { return parts_->semi_continuous; }

std::span<const Indicator> Problem::indicators() const { return parts_->indicators; }

bool Problem::has_disjunctions() const { return !sos().empty() || !semi_continuous().empty() || !indicators().empty(); }

}  // namespace weir
