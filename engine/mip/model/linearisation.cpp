#include "engine/mip/model/linearisation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/interruption.hpp"
#include "engine/mip/model/big_m.hpp"
#include "engine/presolve/model.hpp"

namespace weir {
namespace {

/// With a larger M, a binary within its tolerance of 0 lets so much through that the row is no better than branching.
constexpr double kMaxBigM = 1e5;
/// A smaller M is raised to this, which is as valid and keeps the row well scaled.
constexpr double kMinBigM = 1e-3;
/// A bound travels through one row in each round.
constexpr int kPropagationRounds = 30;

/// The bounds of the columns, narrowed by what the rows imply.
Array<Col, reduction::Interval> implied_ranges(const ProblemArrays& problem, const PresolveSettings& settings,
                                               Budget& budget) try {
  reduction::Model model(problem, settings, budget);
  bool narrowed = true;
  for (int round = 0; round < kPropagationRounds && std::exchange(narrowed, false) && !model.halted(); ++round) {
    const Array<Col, reduction::SourcedBounds> implied = model.implied_bounds();
    for (const Col column : model.columns()) {
      const reduction::Interval before = model[column].bounds;
      model.set_bounds(column, model.tightened_bounds(column, implied[column].bounds));
      narrowed = narrowed || model[column].bounds != before;
    }
  }
  Array<Col, reduction::Interval> ranges;
  for (const Col column : model.columns()) {
    // Presolve takes a very narrow range for a point, and keeps the error with the rows. Here it must stay in the
    // range.
    const reduction::Interval range = model[column].bounds;
    const reduction::Interval given{problem.column_lower[to_int(column)], problem.column_upper[to_int(column)]};
    const bool is_inexact = range.is_point() && representation_error(range.lower) > 0;
    ranges.push_back(is_inexact ? range.widened(reduction::kEpsilon) & given : range);
  }
  return ranges;
} catch (const Interrupted&) {
  Array<Col, reduction::Interval> bounds;
  for (std::int32_t j = 0; j < problem.column_count(); ++j)
    bounds.push_back({problem.column_lower[j], problem.column_upper[j]});
  return bounds;
}

Problem no_worse_than(double objective, const ProblemArrays& arrays) {
  constexpr double kMargin = 0.01;  // the solution is feasible only within tolerances, and must not be cut off
  const auto sign = static_cast<double>(arrays.sense);
  Expression cost;
  for (const Col column : IndexRange<Col>(arrays.column_count())) {
    cost.terms.push_back({column, sign * arrays.cost[to_int(column)]});
  }
  const double max_cost = sign * (objective - arrays.offset);
  Problem problem(arrays);
  problem.add_row(std::move(cost) <= max_cost + kMargin * (1 + std::abs(max_cost)));
  return problem;
}

}  // namespace

Linearisation::Linearisation(const Problem& problem, const MipSettings& settings, std::optional<double> reached,
                             Budget& budget)
    : extended_(problem.arrays()),
      branched_(settings.tolerances.feasibility),
      tolerance_(settings.tolerances.feasibility),
      largest_m_(settings.options.is_on("mip.disjunction_rows") ? kMaxBigM : -kInfinity),
      ranges_(reached ? implied_ranges(no_worse_than(*reached, problem.arrays()).arrays(), settings.presolve, budget)
                      : implied_ranges(problem.arrays(), settings.presolve, budget)) {
  if (reached || !rows_with_huge_m(problem.arrays()).empty()) {
    // The rows below are exact only within the ranges, which the problem's own rows no longer imply.
    for (const Col column : ranges_.indices())
      extended_.set_bounds(column, ranges_[column].lower, ranges_[column].upper);
    has_huge_m_ = !rows_with_huge_m(extended_.arrays()).empty();
  }
  if (has_huge_m_) split_rows_ = split_rows_with_huge_m(extended_);
  for (const Indicator& indicator : split_rows_) add(indicator);
  add(problem.sos(), settings.tree.sos_members);
  for (const SemiContinuous& semi : problem.semi_continuous()) add(semi);
  for (const Indicator& indicator : problem.indicators()) add(indicator);
}

void Linearisation::extend(std::vector<double>& values) const {
  for (const auto& extender : extenders_) extender(values);
}

bool Linearisation::is_moderate(Col column) const {
  return std::max(std::abs(ranges_[column].lower), std::abs(ranges_[column].upper)) <= largest_m_;
}

void Linearisation::add_variable_bounds(Col column, const Expression& open) {
  const auto [lower, upper] = ranges_[column];
  if (upper > 0) extended_.add_row(Variable{column} <= std::max(upper, kMinBigM) * open);
  if (lower < 0) extended_.add_row(Variable{column} >= std::min(lower, -kMinBigM) * open);
}

void Linearisation::add(std::span<const SpecialOrderedSet> sets, std::int32_t max_members) {
  Array<Col, std::int32_t> sos1_count(ranges_.size(), 0);
  for (const SpecialOrderedSet& set : sets) {
    for (const SpecialOrderedSet::Member& member : set.members) sos1_count[member.column] += set.kind == 1 ? 1 : 0;
  }
  const auto is_shared = [&](const SpecialOrderedSet::Member& member) { return sos1_count[member.column] > 1; };
  Array<Col, Col> switches(ranges_.size(), kNo<Col>);
  for (const SpecialOrderedSet& set : sets) {
    if (count_of(set.members) <= set.kind) continue;
    if (!std::ranges::all_of(set.members, [&](const auto& member) { return is_moderate(member.column); })) {
      branched_.add(set);
    } else if (count_of(set.members) > max_members) {
      add_relaxation(set);
      branched_.add(set);
      ++long_sets_;
    } else if (set.kind == 1 && std::ranges::any_of(set.members, is_shared)) {
      add_clique(set, switches);
    } else {
      add_window(set);
    }
  }
}

/// For a set of kind 1 that overlaps others. Each column has one binary in all its sets, so that presolve can merge the
/// sets into larger cliques. `switches` holds those binaries.
void Linearisation::add_clique(const SpecialOrderedSet& set, Array<Col, Col>& switches) {
  Expression nonzeros;
  for (const SpecialOrderedSet::Member& member : set.members) {
    const Col column = member.column;
    if (switches[column] == kNo<Col>) {
      switches[column] = extended_.add_binary();
      add_variable_bounds(column, Variable{switches[column]});
      extenders_.emplace_back([column, tolerance = tolerance_](std::vector<double>& values) {
        values.push_back(std::abs(values[to_int(column)]) > tolerance ? 1 : 0);
      });
    }
    nonzeros.terms.push_back({switches[column], 1});
  }
  extended_.add_row(std::move(nonzeros) <= 1);
}

/// The bound of the column that is farther from 0.
double Linearisation::far_bound(Col column) const {
  const auto [lower, upper] = ranges_[column];
  return upper >= -lower ? std::max(upper, kMinBigM) : std::min(lower, -kMinBigM);
}

/// Valid rows without binaries. Of members that lie at least `kind` apart, at most one is nonzero, so their values,
/// each as a share of its bound, sum to at most 1. For nonnegative members of a set of kind 1, this is the convex hull.
/// A set of kind 2 gets a row for the odd members, one for the even ones, and one for those that the objective likes
/// best.
void Linearisation::add_relaxation(const SpecialOrderedSet& set) {
  const auto add_shares = [&](std::span<const std::int32_t> order) {
    Expression shares;
    std::vector<bool> is_excluded(set.members.size() + 2);  // by place + 1
    for (const std::int32_t k : order) {
      if (is_excluded[k + 1]) continue;
      shares.terms.push_back({set.members[k].column, 1 / far_bound(set.members[k].column)});
      if (set.kind == 2) is_excluded[k] = is_excluded[k + 2] = true;
    }
    extended_.add_row(std::move(shares) <= 1);
  };
  std::vector<std::int32_t> order(set.members.size());
  std::iota(order.begin(), order.end(), 0);
  add_shares(order);
  if (set.kind == 1) return;
  add_shares(std::span(order).subspan(1));
  const ProblemArrays& arrays = extended_.arrays();
  std::vector<double> costs;
  for (const SpecialOrderedSet::Member& member : set.members)
    costs.push_back(static_cast<double>(arrays.sense) * arrays.cost[to_int(member.column)] * far_bound(member.column));
  std::ranges::stable_sort(order, {}, [&](std::int32_t k) { return costs[k]; });
  if (costs[order.front()] < 0) add_shares(order);
}

/// The members that may be nonzero form a window, as long as the set's kind. Binary k says that it starts after member
/// k, so a branch on one splits the set in two, as Beale and Tomlin's does.
void Linearisation::add_window(const SpecialOrderedSet& set) {
  const std::int32_t last_start = count_of(set.members) - set.kind;
  std::vector<Variable> after;
  for (std::int32_t k = 0; k < last_start; ++k) {
    after.push_back(extended_.add_binary());
    if (k > 0) extended_.add_row(after[k] <= after[k - 1]);
  }
  const auto starts_after = [&](std::int32_t k) {
    return k < 0 || k >= last_start ? Expression(k < 0 ? 1 : 0) : Expression(after[k]);
  };
  for (std::int32_t k = 0; k < count_of(set.members); ++k) {
    add_variable_bounds(set.members[k].column, starts_after(k - set.kind) - starts_after(k));
  }
  extenders_.emplace_back([&set, last_start, tolerance = tolerance_](std::vector<double>& values) {
    bool all_zero = true;
    for (const SpecialOrderedSet::Member& member : std::span(set.members).first(last_start)) {
      all_zero = all_zero && std::abs(values[to_int(member.column)]) <= tolerance;
      values.push_back(all_zero ? 1 : 0);
    }
  });
}

void Linearisation::add(const SemiContinuous& semi) {
  const Col column = semi.column;
  const double threshold = semi.lower > 0 ? semi.lower : semi.upper;
  if (!is_moderate(column) || std::abs(threshold) > largest_m_) {
    branched_.add({{column, 0, 0}}, {{column, semi.lower, semi.upper}});
    return;
  }
  const Variable on = extended_.add_binary();
  add_variable_bounds(column, on);
  extended_.add_row(threshold > 0 ? Variable{column} >= threshold * on : Variable{column} <= threshold * on);
  extenders_.emplace_back([column, threshold](std::vector<double>& values) {
    values.push_back(values[to_int(column)] / threshold > 0.5 ? 1 : 0);
  });
}

/// A side whose M would be too large becomes a bound on a hidden column that equals the activity, and is branched on.
void Linearisation::add(const Indicator& indicator) {
  const Expression& activity = indicator.constraint.expression;
  Interval range{0, 0};
  for (const auto [column, coefficient] : activity.terms) range = range + ranges_[column] * coefficient;
  const Expression off = indicator.value ? 1 - Variable{indicator.binary} : Expression(Variable{indicator.binary});
  Interval sides{indicator.constraint.lower, indicator.constraint.upper};
  for (const double sign : {1.0, -1.0}) {
    if (std::isinf(sides.end(sign))) continue;
    const double big_m = sign * (range.end(sign) - sides.end(sign));
    if (big_m > largest_m_) continue;
    if (big_m > 0) extended_.add_row(sign * activity <= sign * sides.end(sign) + std::max(big_m, kMinBigM) * off);
    sides.end(sign) = sign * kInfinity;
  }
  if (sides.is_everything()) return;

  const Variable sum = extended_.add_variable({}, -kInfinity, kInfinity);
  extended_.add_row(activity == sum);
  const double on = indicator.value ? 1 : 0;
  branched_.add({{indicator.binary, 1 - on, 1 - on}}, {{indicator.binary, on, on}, {sum, sides.lower, sides.upper}});
  extenders_.emplace_back([&activity](std::vector<double>& values) {
    double total = 0;
    for (const auto [column, coefficient] : activity.terms) total += coefficient * values[to_int(column)];
    values.push_back(total);
  });
}

}  // namespace weir
