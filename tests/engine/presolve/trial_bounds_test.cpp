#include "engine/presolve/trial_bounds.hpp"

#include <vector>

#include <gtest/gtest.h>

#include <weir/problem.hpp>

#include "core/random.hpp"

namespace weir::reduction {
namespace {

constexpr std::int32_t kColumns = 8;

/// Rows of all kinds over small integers, which the point 0 satisfies.
Problem random_rows(Random& random) {
  Problem problem;
  for (std::int32_t j = 0; j < kColumns; ++j) problem.add_integer("", -random.between(0, 2), random.between(1, 3));
  for (int row = 0; row < 6; ++row) {
    Expression sum;
    for (std::int32_t j = 0; j < kColumns; ++j) {
      if (random.chance(0.4)) sum += (random.chance(0.5) ? 1 : -1) * random.between(1, 3) * Variable{Col{j}};
    }
    if (row % 3 == 0) problem.add_row(sum <= random.between(0, 3));
    if (row % 3 == 1) problem.add_row(sum >= -random.between(0, 3));
    if (row % 3 == 2) problem.add_row(sum == 0);
  }
  return problem;
}

/// Drops each end of a range at which some row cannot be met, until there is none. Returns false if a range empties.
bool shave(const Model& model, std::vector<Interval>& bounds) {
  const auto admits = [&](Col column, double value) {
    return std::ranges::all_of(model.entries(column), [&](const Nonzero<Row>& own) {
      Interval sum{0, 0};
      for (const auto& entry : model.entries(own.index))
        sum = sum + (entry.index == column ? Interval{value, value} : bounds[to_int(entry.index)]) * entry.value;
      return (sum & model[own.index].bounds).width() >= 0;
    });
  };
  for (std::vector<Interval> before; std::exchange(before, bounds) != bounds;) {
    for (const Col column : model.columns()) {
      Interval& range = bounds[to_int(column)];
      if (!admits(column, range.lower)) ++range.lower;
      if (!admits(column, range.upper)) --range.upper;
      if (range.width() < 0) return false;
    }
  }
  return true;
}

std::vector<Interval> bounds_of(const Model& model, const TrialBounds& trial) {
  std::vector<Interval> bounds;
  for (const Col column : model.columns()) bounds.push_back(trial.bounds(column));
  return bounds;
}

TEST(TrialBounds, ReachTheFixedPointOfTheRowsAfterAnyHistory) {
  int contradictions = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_rows(random);
    const Control control;
    Budget budget(control);
    PresolveSettings settings;
    settings.parameters.probe_work_per_entry = 1000;
    Model model(problem.arrays(), settings, budget);
    // Only the rows that a trial touches are read, so the trials must start from a fixed point.
    std::vector<Interval> start = bounds_of(model, TrialBounds(model));
    ASSERT_TRUE(shave(model, start));
    for (const Col column : model.columns()) model.set_bounds(column, start[to_int(column)]);

    TrialBounds trial(model);
    for (int step = 0; step < 20; ++step) {
      const Col column{random.between(0, kColumns - 1)};
      if (step % 5 == 4) trial.tighten(model, column, {0, kInfinity});
      std::vector<Interval> expected = bounds_of(model, trial);
      Interval& range = expected[to_int(column)];
      range.lower = range.upper = range.end(random.chance(0.5) ? 1 : -1);
      const bool is_consistent = trial.assume(column, range);
      ASSERT_EQ(is_consistent, shave(model, expected));
      ASSERT_TRUE(!is_consistent || bounds_of(model, trial) == expected);
      contradictions += is_consistent ? 0 : 1;
      trial.undo();
    }
  }
  EXPECT_GT(contradictions, 50);
}

TEST(TrialBounds, FollowInfiniteAndHugeBounds) {
  for (const double far : {kInfinity, 1e14}) {
    SCOPED_TRACE(far);
    Problem problem;
    const Variable x = problem.add_variable("", -far, far), y = problem.add_variable("", -far, far);
    problem.add_row(x - 2 * y <= 1);
    const Control control;
    Budget budget(control);
    const PresolveSettings settings;
    Model model(problem.arrays(), settings, budget);
    TrialBounds trial(model);

    ASSERT_TRUE(trial.assume(y.column, {-kInfinity, 3}));
    EXPECT_NEAR(trial.bounds(x.column).upper, 7, 1e-6);
    EXPECT_FALSE(trial.assume(x.column, {8, kInfinity}));
    trial.undo();
    EXPECT_EQ(trial.bounds(x.column).upper, far);

    trial.set_watched(Row{0}, true);
    ASSERT_TRUE(trial.assume(x.column, {-kInfinity, 1}) && trial.assume(y.column, {2, kInfinity}));
    EXPECT_EQ(trial.least_slack(Row{0}), 4);
    EXPECT_EQ(trial.activity(Row{0}).range().upper, -3);
  }
}

TEST(TrialBounds, GiveTheActivityOfALongRowFromItsChanges) {
  Problem problem;
  Expression sum;
  for (int j = 0; j < 50; ++j) sum += (j + 1) * problem.add_binary();
  problem.add_row(sum <= 1000);
  const Control control;
  Budget budget(control);
  const PresolveSettings settings;
  Model model(problem.arrays(), settings, budget);
  TrialBounds trial(model);
  trial.tighten(model, Col{9}, {1, 1});
  ASSERT_TRUE(trial.assume(Col{2}, {1, 1}) && trial.assume(Col{49}, {0, 0}));
  EXPECT_EQ(trial.activity(Row{0}).range(), (Interval{10 + 3, 1275 - 50}));
}

}  // namespace
}  // namespace weir::reduction
