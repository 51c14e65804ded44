#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "models/carbon_network/kind.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/models.hpp"

namespace weir::carbon_network {
namespace {

using ::testing::HasSubstr;

/// One source, with a pipe to each of two reservoirs, over three periods. Amounts are in years that make all integral.
Model drawn_fork(Random& random) {
  const auto integer = [&](std::int32_t lowest, std::int32_t highest) { return 1.0 * random.between(lowest, highest); };
  Model model{.nodes = Array<Node, Place>(3), .sources = {{Node{0}, 4, integer(0, 5), 1}}};
  const double years = integer(1, 3);
  for (const char* id : {"a", "b", "c"}) model.periods.push_back({id, integer(0, 3), years});
  for (const Node node : {Node{1}, Node{2}}) {
    model.reservoirs.push_back({.node = node,
                                .capacity = integer(1, 3),
                                .fixed_cost = integer(0, 4),
                                .unit_cost = integer(0, 3),
                                .well = Well{integer(1, 2), integer(0, 2)},
                                .volume = years * integer(1, 6)});
    model.arcs.push_back({.from = Node{0},
                          .to = node,
                          .segments = {{1, integer(0, 4), integer(0, 2)}, {3, integer(2, 7), integer(0, 2)}},
                          .length = integer(1, 2),
                          .two_way = random.chance(0.5)});
  }
  return model;
}

double branch_cost(const Model& model, std::int32_t branch, const std::array<double, 3>& amounts) {
  const Site& site = model.reservoirs[branch];
  const Link& link = model.arcs[Arc{branch}];
  const double years = model.periods[0].years;
  double best = kInfinity;
  for (const double least : {0, 1}) {
    const Segment& segment = link.segments[least > 0 ? 1 : 0];
    double cost = 0;
    double peak = 0;
    for (const double amount : amounts) {
      peak = std::max(peak, amount);
      if (peak == 0) continue;
      cost += site.fixed_cost + site.unit_cost * amount + site.well->cost * std::ceil(peak / site.well->capacity);
      cost += link.length * (segment.fixed + segment.slope * std::max(amount, least));
    }
    if (peak <= std::min(segment.upto, site.capacity)) best = std::min(best, years * cost);
  }
  return years * (amounts[0] + amounts[1] + amounts[2]) <= site.volume ? best : kInfinity;
}

double enumerated_fork(const Model& model) {
  double capture = 0;
  bool is_open = false;
  for (const Period& period : model.periods) {
    is_open |= period.target > 0;
    capture += period.years * (period.target + (is_open ? model.sources[0].fixed_cost : 0));
  }
  double best = kInfinity;
  for (std::int32_t code = 0; code < 64; ++code) {
    std::array<double, 3> left{};
    std::array<double, 3> right{};
    for (std::size_t period = 0; period < 3; ++period) {
      left.at(period) = std::min<double>((code >> (2 * period)) % 4, model.periods[period].target);
      right.at(period) = model.periods[period].target - left.at(period);
    }
    best = std::min(best, capture + branch_cost(model, 0, left) + branch_cost(model, 1, right));
  }
  return best;
}

TEST(CarbonPhases, AgreeWithEnumeration) {
  Random random(1);
  std::int32_t infeasible = 0;
  for (std::int32_t round = 0; round < 100; ++round) {
    SCOPED_TRACE(round);
    const Model model = parse_model(testing::json_of(kFormat, drawn_fork(random)));
    const double best = enumerated_fork(model);
    const Result result = solve(model, Options().set("gap", 1e-8));
    ASSERT_EQ(result.status, best < kInfinity ? Status::kOptimal : Status::kInfeasible);
    EXPECT_NEAR(result.objective.value_or(0), best < kInfinity ? best : 0, 1e-5);
    EXPECT_EQ(check(model, result).fault, "");
    EXPECT_THAT(summarise(model, result), HasSubstr("target"));
    infeasible += best < kInfinity ? 0 : 1;
  }
  EXPECT_GT(infeasible, 3);
  EXPECT_LT(infeasible, 50);
}

Model square(const std::string& fields) {
  return parse_model(R"({"model": "carbon-network", "sources": [{"id": "plant", "node": "a"}],
      "reservoirs": [{"id": "field", "node": "c"}],
      "nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": 0}, {"id": "c", "x": 3, "y": 4},
                {"id": "d", "x": 9, "y": 1}, {"id": "twin", "x": 9, "y": 1}],
      "pipes": {"steel": [{"id": "thin", "upto": 1, "fixed": 1}, {"id": "wide", "upto": 5, "fixed": 2}]}, )" +
                     fields + "}");
}

TEST(CarbonCoordinates, GiveCandidatesAndLengths) {
  const Model planar = square(R"("target": 2, "candidate_pipe": "steel", "distances": "planar", "detour": 1.5)");
  EXPECT_EQ(planar.arcs.size(), 6);
  const Result result = solve(planar);
  EXPECT_EQ(result.objective, 2 * 5 * 1.5);
  EXPECT_THAT(summarise(planar, result), HasSubstr("wide"));
  const std::string meridian = R"("target": 1, "arcs": [{"from": "b", "to": "c", "pipe": "steel"}])";
  EXPECT_THAT(warnings_of(square(meridian)), ::testing::ElementsAre(HasSubstr("arcs[0] has the default length of 1")));
  EXPECT_NEAR(square(meridian + R"(, "distances": "great-circle")").arcs[Arc{0}].length, 4 * 111.195, 0.01);
  EXPECT_THAT(testing::input_error_of([] { square(R"("target": 1, "candidate_pipe": "steel")"); }),
              HasSubstr("needs distances"));
}

TEST(CarbonPhases, APipeIsBuiltForItsLaterFlow) {
  Model model = square(R"("candidate_pipe": "steel", "distances": "planar",
                          "periods": [{"id": "pilot", "target": 1}, {"id": "full", "target": 3, "years": 2}])");
  EXPECT_NEAR(*solve(model).objective, 3 * 2 * 5, 1e-6);
  model.reservoirs[0].volume = 0.5;
  const std::string score = testing::score_of(
      model, "period,kind,id,from,to,amount\npilot,source,plant,,,1\npilot,arc,,a,c,1\npilot,reservoir,field,,,1\n");
  EXPECT_THAT(score, HasSubstr("costs 15, and breaks 2 rules"));
  EXPECT_THAT(score, HasSubstr("in the period full, only 0 is captured"));
  EXPECT_THAT(score, HasSubstr("takes 1, but its volume is 0.5"));
}

}  // namespace
}  // namespace weir::carbon_network
