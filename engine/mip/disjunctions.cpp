#include "engine/mip/disjunctions.hpp"

#include <algorithm>
#include <cmath>

namespace weir {
namespace {

constexpr double kLargestM = 1e6;  // a row with a larger one adds little to the bound, and trouble to the LP

/// Where the activity s of an indicator's row has a finite range, the row s <= limit + M [indicator is off] with the M
/// of that range is valid, and tightens the relaxation. `sign` is -1 for the row's lower limit.
void add_implied_row(const Indicator& indicator, Variable activity, double sign, const ProblemArrays& arrays,
                     Problem& problem) {
  const double limit = sign * (sign > 0 ? indicator.constraint.upper : indicator.constraint.lower);
  double greatest = 0;
  for (const auto [column, coefficient] : indicator.constraint.expression.terms) {
    if (coefficient == 0) continue;
    greatest +=
        sign * coefficient * (sign * coefficient > 0 ? arrays.column_upper : arrays.column_lower)[to_int(column)];
  }
  const double big_m = greatest - limit;
  if (!(big_m > 0 && big_m <= kLargestM)) return;
  const Variable binary{indicator.binary};
  problem.add_row(sign * activity <= limit + big_m * (indicator.value ? 1 - binary : Expression(binary)));
}

double distance(const Disjunctions::Alternative& alternative, std::span<const double> values) {
  double greatest = 0;
  for (const auto [column, lower, upper] : alternative) {
    greatest = std::max({greatest, lower - values[to_int(column)], values[to_int(column)] - upper});
  }
  return greatest;
}

Disjunctions::Alternative all_zero(std::span<const SpecialOrderedSet::Member> members) {
  Disjunctions::Alternative zeros;
  for (const SpecialOrderedSet::Member& member : members) zeros.push_back({member.column, 0, 0});
  return zeros;
}

}  // namespace

Disjunctions::Disjunctions(const Problem& problem, double tolerance) : problem_(problem), tolerance_(tolerance) {
  Problem extended(problem.arrays());
  for (const Indicator& indicator : problem.indicators()) {
    const Variable activity = extended.add_variable({}, -kInfinity, kInfinity);
    extended.add_row(indicator.constraint.expression == activity);
    for (const double sign : {1, -1}) add_implied_row(indicator, activity, sign, problem.arrays(), extended);
  }
  arrays_ = extended.arrays();
}

void Disjunctions::extend(std::vector<double>& values) const {
  for (const Indicator& indicator : problem_.indicators()) {
    double sum = 0;
    for (const auto [column, coefficient] : indicator.constraint.expression.terms) {
      sum += coefficient * values[to_int(column)];
    }
    values.push_back(sum);
  }
}

void Disjunctions::lock(std::span<ColumnAccess> access) const {
  for (const SpecialOrderedSet& set : problem_.sos()) {
    for (const SpecialOrderedSet::Member& member : set.members) access[to_int(member.column)] = ColumnAccess::kLocked;
  }
  for (const SemiContinuous& semi : problem_.semi_continuous()) access[to_int(semi.column)] = ColumnAccess::kLocked;
  for (const Indicator& indicator : problem_.indicators()) access[to_int(indicator.binary)] = ColumnAccess::kLocked;
  std::fill(access.begin() + problem_.column_count(), access.end(), ColumnAccess::kLocked);
}

std::vector<Disjunctions::Choice> Disjunctions::violated(std::span<const double> values) const {
  std::vector<Choice> choices;
  for (const SpecialOrderedSet& set : problem_.sos()) add_if_violated(set, values, choices);
  for (const auto [column, lower, upper] : problem_.semi_continuous()) {
    add_if_violated({{{column, 0, 0}}, {{column, lower, upper}}}, values, choices);
  }
  for (std::size_t k = 0; k < problem_.indicators().size(); ++k) {
    const Indicator& indicator = problem_.indicators()[k];
    const double on = indicator.value ? 1 : 0;
    const Condition row{activity_column(k), indicator.constraint.lower, indicator.constraint.upper};
    if (distance({row}, values) <= tolerance_) continue;
    add_if_violated({{{indicator.binary, 1 - on, 1 - on}}, {{indicator.binary, on, on}, row}}, values, choices);
  }
  return choices;
}

/// Splits the set at its centre of mass: either all members after the split are zero, or all before it (Beale and
/// Tomlin, 1970). In a set of kind 2, the member at the split is free in both.
void Disjunctions::add_if_violated(const SpecialOrderedSet& set, std::span<const double> values,
                                   std::vector<Choice>& choices) const {
  std::int32_t first = -1;
  std::int32_t last = -1;
  double mass = 0;
  double moment = 0;
  for (std::int32_t k = 0; k < count_of(set.members); ++k) {
    const double size = std::abs(values[to_int(set.members[k].column)]);
    if (size <= tolerance_) continue;
    if (first < 0) first = k;
    last = k;
    mass += size;
    moment += size * k;
  }
  if (last - first < set.kind) return;
  const std::int32_t split = std::clamp(static_cast<std::int32_t>(moment / mass), first + set.kind - 1, last - 1);
  const std::span<const SpecialOrderedSet::Member> members = set.members;
  add_if_violated({all_zero(members.subspan(split + 1)), all_zero(members.first(split + 2 - set.kind))}, values,
                  choices);
}

void Disjunctions::add_if_violated(Choice choice, std::span<const double> values, std::vector<Choice>& choices) const {
  const double first = distance(choice.first, values);
  const double second = distance(choice.second, values);
  if (std::min(first, second) <= tolerance_) return;
  if (second < first) std::swap(choice.first, choice.second);
  choice.distance = std::min(first, second);
  choices.push_back(std::move(choice));
}

}  // namespace weir
