#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "models/multicommodity_flow/overload.hpp"
#include "models/multicommodity_flow/units.hpp"
#include "tests/support/models.hpp"

namespace weir::multicommodity_flow {
namespace {

using testing::checked;
using ::testing::HasSubstr;

/// With loops, parallel, closed and free arcs, and empty demands. Some are infeasible.
Model random_flows(std::uint64_t seed, double single_share) {
  Random random(seed);
  const std::int32_t nodes = random.between(2, 7);
  const auto drawn = [&](std::int32_t low, std::int32_t high) { return 1.0 * random.between(low, high); };
  Model model{.nodes = Array<Node, Place>(nodes)};
  const double optional_share = random.chance(0.5) ? 0 : random.uniform(0, 1.5);
  for (std::int32_t arc = 0, arcs = random.between(2 * nodes, 6 * nodes); arc < arcs; ++arc) {
    model.arcs.push_back({.from = Node{arc % nodes},
                          .to = Node{arc < nodes ? (arc + 1) % nodes : random.below(nodes)},
                          .cost = random.chance(0.2) ? 0 : drawn(0, 9),
                          .capacity = random.chance(0.1) ? kInfinity : drawn(0, 24) / 2,
                          .max_units = random.chance(0.7) ? 1 : random.between(0, 3)});
  }
  for (std::int32_t left = random.between(1, 9); left > 0; --left) {
    const std::int32_t source = random.below(nodes);
    model.commodities.push_back(
        {.source = Node{source},
         .sink = Node{(source + 1 + random.below(nodes - 1)) % nodes},
         .demand = drawn(0, 27) / 3,
         .shortfall_cost = random.chance(optional_share) ? std::optional(drawn(0, 40)) : std::nullopt,
         .single_path = random.chance(single_share)});
  }
  return model;
}

Model grid(const std::vector<std::string>& parameters, std::uint64_t seed = 1) {
  return testing::generated_by(generate, "grid", seed, parameters);
}

Result arc_answer(const Model& model) { return solve(model, Options().set("gap", 1e-8).set("method", "arc-flow")); }

void expect_same_answer(const Result& result, const Result& wanted) {
  ASSERT_EQ(result.status, wanted.status);
  if (wanted.status != Status::kOptimal) return;
  const double tolerance = 2e-6 * std::max(1.0, *wanted.objective);
  EXPECT_NEAR(*result.objective, *wanted.objective, tolerance);
  EXPECT_LE(*result.bound, *wanted.objective + 0.1 * tolerance);
}

/// The optimum of this model is the least shortfall of the given one.
Model shortfall_model(Model model) {
  for (Link& link : model.arcs) link.cost = 0;
  for (Shipment& shipment : model.commodities) shipment.shortfall_cost = shipment.shortfall_cost ? 0 : 1;
  return model;
}

TEST(Flows, AgreeWithTheArcFormulation) {
  std::int32_t overloaded = 0;
  std::int32_t priced = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_flows(seed, 0);
    const Result wanted = arc_answer(model);
    for (const char* multipliers : {"never", "always"}) {
      const Result result = checked(model, Options().set("multipliers", multipliers));
      expect_same_answer(result, wanted);
      priced += result.has_solution() && !result.arc_prices.empty();
      if (result.status != Status::kInfeasible) continue;
      const double least = *arc_answer(shortfall_model(model)).objective;
      EXPECT_NEAR(result.statistics[kLeastShortfall], least, 1e-5 * least);
      const std::optional<SmallCut> cut = find_small_cut(model, result.arc_prices);
      if (!cut) continue;
      ++overloaded;
      EXPECT_GT(cut->demand, cut->capacity);
      EXPECT_LE(cut->demand - cut->capacity, least + 1e-6);
    }
  }
  EXPECT_GT(overloaded, 50);
  EXPECT_GT(priced, 200);
}

TEST(Flows, TheMastersAgreeOnTightAndOverloadedGrids) {
  for (const char* room : {"room=1.02", "room=0.75", "room=0.3"}) {
    Model model = grid({"side=6", "commodities=200", room});
    const Result wanted = checked(model, Options().set("multipliers", "never"));
    expect_same_answer(checked(model), wanted);
    for (Shipment& shipment : model.commodities) shipment.shortfall_cost = 1e6;
    EXPECT_EQ(checked(model).status, Status::kOptimal);
  }
}

TEST(Flows, AShortfallCostThatIsNeverPaidTakesNoMoreWork) {
  Model model = grid({"side=10", "commodities=500", "room=1.02"});
  const Result hard = checked(model);
  for (Shipment& shipment : model.commodities) shipment.shortfall_cost = 1e12;
  const Result soft = checked(model);
  expect_same_answer(soft, hard);
  EXPECT_LT(soft.statistics["work"], 2 * hard.statistics["work"]);
}

TEST(Flows, NameTheCutAndTheLeastShortfall) {
  const Model model = parse_model(R"({"model": "multicommodity-flow",
    "arcs": [{"from": "a", "to": "b"}, {"from": "b", "to": "c", "capacity": 4}, {"from": "a", "to": "d", "capacity": 1},
             {"from": "c", "to": "d"}, {"from": "e", "to": "a"}],
    "commodities": [{"source": "a", "sink": "d", "demand": 4}, {"source": "b", "sink": "c", "demand": 3},
                    {"source": "a", "sink": "c", "demand": 9, "shortfall_cost": 1},
                    {"id": "lost", "source": "a", "sink": "e", "demand": 0.5}]})");
  const std::string summary = summarise(model, checked(model));
  EXPECT_THAT(summary, HasSubstr("the least shortfall is 2.5\n"));
  EXPECT_THAT(summary, HasSubstr("lost (a > e)"));
  EXPECT_THAT(summary, HasSubstr("must leave 'a', 'b', and the arcs hold 5"));
  const Result tiny = checked(scaled(model, {.costs = 1e-9, .amounts = 1e-8}));
  EXPECT_NEAR(tiny.statistics[kLeastShortfall], 2.5e-8, 1e-13);
}

TEST(Flows, HaveAValidBoundAndPlanAtEveryLimit) {
  for (const char* single : {"single_path=0", "single_path=0.8"}) {
    const Model model = grid({"side=8", "commodities=250", "room=1.2", single});
    const double optimum = *checked(model, Options().set("relax", "on")).objective;
    std::int32_t early_plans = 0;
    for (std::int64_t work = 1; work < 40'000'000; work = 2 * work + 1000) {
      const Result result = checked(model, {}, {.limits = {.work = work}});
      EXPECT_EQ(result.stop_reason, result.status == Status::kOptimal ? StopReason::kNone : StopReason::kWork);
      EXPECT_GE(result.objective.value_or(kInfinity), optimum * (1 - 2e-6));
      EXPECT_LT(result.statistics["work"], work + 1'000'000);
      early_plans += result.status == Status::kFeasible && result.bound;
    }
    EXPECT_GT(early_plans, 0) << single;
  }
}

TEST(Flows, ThreadsChangeNeitherThePlanNorTheWork) {
  const Model model = grid({"side=25", "commodities=600", "room=2"});
  const auto plan_with = [&](std::int32_t threads) {
    const Result result = checked(model, Options().set("threads", threads), {.limits = {.work = 30'000'000}});
    EXPECT_GT(result.statistics["pricings"], 2);
    JsonWriter json;
    write_solution(model, result, json.begin_object().member("work", result.statistics["work"]));
    return json.text();
  };
  EXPECT_TRUE(plan_with(1) == plan_with(3));
}

TEST(SinglePaths, AgreeWithTheArcFormulation) {
  std::int32_t branched = 0;
  std::int32_t too_large_to_fit = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_flows(seed, seed % 2 == 0 ? 1 : 0.6);
    const Result result = checked(model, Options().set("gap", 1e-8));
    expect_same_answer(result, arc_answer(model));
    branched += result.statistics["nodes"] > 2;
    too_large_to_fit += result.status == Status::kInfeasible && result.statistics["nodes"] > 0;
  }
  EXPECT_GT(branched, 30);
  EXPECT_GT(too_large_to_fit, 5);
}

TEST(SinglePaths, AnnealingComesCloseToTheBoundOfATightGrid) {
  const Model model = grid({"side=10", "commodities=500", "room=1.05", "single_path=1"});
  const Result result = checked(model, Options().set("gap", 0.01), {.limits = {.work = 300'000'000}});
  EXPECT_EQ(result.status, Status::kOptimal);
}

}  // namespace
}  // namespace weir::multicommodity_flow
