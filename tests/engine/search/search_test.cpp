#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include <weir/error.hpp>
#include <weir/search.hpp>

#include "core/random.hpp"

namespace weir {
namespace {

/// Cover `demand` with the cheapest set of items, which are sorted by cost for each unit of weight.
struct Covering {
  struct Item {
    double cost;
    double weight;
  };
  struct Choice {
    std::int32_t decided = 0;
    double cost = 0;
    double weight = 0;
  };

  explicit Covering(std::uint64_t seed) {
    Random random(seed);
    for (int k = 0; k < 13; ++k) items.push_back({3.0 * random.between(20, 30), random.uniform(20, 30)});
    std::ranges::sort(items, {}, [](const Item& item) { return item.cost / item.weight; });
    demand = random.uniform(50, 360);
  }

  double enumerate(const Choice& choice) const {
    if (choice.weight >= demand) return choice.cost;
    if (choice.decided == count_of(items)) return kInfinity;
    return std::min(enumerate(decide(choice, true)), enumerate(decide(choice, false)));
  }
  double optimum() const { return enumerate(Choice{}); }

  Choice decide(const Choice& choice, bool take) const {
    const Item item = take ? items[choice.decided] : Item{0, 0};
    return {choice.decided + 1, choice.cost + item.cost, choice.weight + item.weight};
  }

  double bound(const Choice& choice) const {
    if (choice.weight >= demand) return choice.cost;
    if (choice.decided == count_of(items)) return kInfinity;
    return choice.cost + (demand - choice.weight) * items[choice.decided].cost / items[choice.decided].weight;
  }

  Outcome solve(Search<Choice>& search) const {
    search.push({});
    while (const auto node = search.next()) {
      if (node->data.weight >= demand) {
        search.improve(node->data.cost);
        continue;
      }
      for (const bool take : {true, false}) search.push(decide(node->data, take), bound(decide(node->data, take)));
    }
    Outcome outcome;
    search.report(outcome);
    return outcome;
  }

  std::vector<Item> items;
  double demand;
};

using CoveringSearch = Search<Covering::Choice>;

TEST(Search, EveryOrderFindsTheOptimum) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Covering problem(seed);
    const double optimum = problem.optimum();
    infeasible += optimum == kInfinity ? 1 : 0;
    for (const char* order : {"plunging", "best-bound", "best-estimate", "depth-first"}) {
      CoveringSearch search(Options().set("search.order", order).set("gap", 0));
      if (seed % 2 == 0) search.set_objective_step(3);
      const Outcome outcome = problem.solve(search);
      ASSERT_EQ(outcome.status, optimum < kInfinity ? Status::kOptimal : Status::kInfeasible) << seed << order;
      EXPECT_EQ(outcome.objective.value_or(kInfinity), optimum) << seed << order;
      EXPECT_NEAR(outcome.gap().value_or(0), 0, 1e-8) << seed << order;
    }
  }
  EXPECT_GT(infeasible, 0);
}

TEST(Search, BoundIsValidUnderAnyGapOrNodeLimit) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Covering problem(seed);
    const double optimum = problem.optimum();
    const std::int64_t nodes = 1 + static_cast<std::int64_t>(seed * seed);
    CoveringSearch search(Options().set("gap", 0.05), Control{.limits = {.nodes = nodes}});
    const Outcome outcome = problem.solve(search);
    EXPECT_LE(search.bound(), optimum) << seed;
    EXPECT_LE(search.node_count(), nodes);
    if (outcome.status == Status::kOptimal) {
      EXPECT_LE(*outcome.gap(), 0.05) << seed;
    } else if (outcome.status != Status::kInfeasible) {
      EXPECT_EQ(outcome.stop_reason, StopReason::kNodes) << seed;
    }
  }
}

TEST(Search, NamesTheLimitThatEndedIt) {
  const Covering problem(1);
  const auto reason = [&](const Limits& limits) {
    CoveringSearch search({}, Control{.limits = limits});
    return problem.solve(search).stop_reason;
  };
  EXPECT_EQ(reason({.seconds = 0}), StopReason::kTime);
  EXPECT_EQ(reason({.work = 100}), StopReason::kWork);
  EXPECT_EQ(reason({.solutions = 1}), StopReason::kSolutions);
  EXPECT_EQ(reason({.memory = 200}), StopReason::kMemory);
}

TEST(Search, ObserverSeesTheUsersSenseAndCanStop) {
  const Covering problem(1);
  CoveringSearch search;
  search.set_reported_sense(Sense::kMaximize);
  search.set_callback([&](const SearchProgress& progress) {
    EXPECT_EQ(progress.incumbent.value_or(-kInfinity), -search.incumbent());
    return !progress.new_incumbent;
  });
  const Outcome outcome = problem.solve(search);
  EXPECT_EQ(outcome.status, Status::kFeasible);
  EXPECT_EQ(outcome.stop_reason, StopReason::kInterrupt);
  EXPECT_GE(*outcome.bound, -problem.optimum());
}

TEST(Search, ObjectiveLimitIsNoProofOfInfeasibility) {
  const Covering problem(1);
  CoveringSearch search;
  search.set_objective_limit(problem.optimum());
  const Outcome outcome = problem.solve(search);
  EXPECT_EQ(outcome.status, Status::kUnknown);
  EXPECT_EQ(outcome.stop_reason, StopReason::kCutoff);
  EXPECT_EQ(outcome.bound, problem.optimum());
}

TEST(Search, AbandonedPartHoldsTheBoundUntilARestart) {
  Search<int> search;
  EXPECT_EQ(search.bound(), -kInfinity);
  search.push(0, 2);
  ASSERT_TRUE(search.next());
  search.improve(10);
  search.abandon(4, StopReason::kNumerics);
  ASSERT_FALSE(search.next());
  Outcome outcome;
  search.report(outcome);
  EXPECT_EQ(outcome.status, Status::kFeasible);
  EXPECT_EQ(outcome.stop_reason, StopReason::kNumerics);
  EXPECT_EQ(outcome.bound, 4);

  search.restart();
  EXPECT_EQ(search.bound(), 4);
  search.push(0);
  EXPECT_EQ(search.next()->bound, 4);
  ASSERT_FALSE(search.next());
  search.report(outcome);
  EXPECT_EQ(outcome.status, Status::kOptimal);
  EXPECT_THROW(search.improve(kInfinity), InputError);
}

}  // namespace
}  // namespace weir
