// Limits, probabilities and rerouting against the list of all integer flows of a small network.

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/solve_mip.hpp>

#include "models/robust_flow/kind.hpp"
#include "tests/support/models.hpp"

namespace weir::robust_flow {
namespace {

using ::testing::HasSubstr;
using Loads = std::vector<double>;

Model drawn_shipper(std::uint64_t seed) {
  Random random(seed);
  Model model{.criterion = static_cast<Criterion>(seed % 5),
              .scenarios = numbered_scenarios(3),
              .cvar_level = 0.2 * random.below(5)};
  for (const char* id : {"a", "b", "c"}) model.nodes.push_back({id});
  model.supplies = Array<Node, double>({2, 1.0 * random.below(2), -2});
  model.up_to = {Node{random.below(2)}};
  if (random.chance(0.2)) model.up_to.push_back(Node{2});
  if (random.chance(0.6)) model.rerouting_cost = random.below(6);
  if (random.chance(0.7)) model.probabilities = {1.0 * random.below(4), 2, 1};
  const auto three = [&](std::int32_t lowest, std::int32_t highest) {
    return Loads{1.0 * random.between(lowest, highest), 1.0 * random.between(lowest, highest),
                 1.0 * random.between(lowest, highest)};
  };
  for (std::int32_t arc = 0; arc < 5; ++arc) {
    model.arcs.push_back({Node{arc < 3 ? arc % 2 : random.below(3)}, Node{arc < 3 ? 2 : random.below(3)},
                          three(random.below(2), 2), three(1, 20)});
    if (model.rerouting_cost && random.chance(0.2)) model.arcs.vector().back().rerouting_cost = random.below(9);
  }
  if (model.criterion == Criterion::kRelativeRegret) model.up_to.resize(1);
  return model;
}

/// Those of up to 2 loads on each of the 5 arcs that ship the supplies.
std::vector<Loads> shipping_flows(const Model& model) {
  std::vector<Loads> flows;
  for (std::int32_t code = 0; code < 243; ++code) {
    Loads loads;
    Array<Node, double> sent(3);
    for (std::int32_t rest = code; const Link& link : model.arcs) {
      loads.push_back(std::exchange(rest, rest / 3) % 3);
      sent[link.from] += loads.back();
      sent[link.to] -= loads.back();
    }
    const auto is_right = [&](Node node) {
      const double supply = model.supplies[node];
      return std::ranges::count(model.up_to, node) == 0
                 ? sent[node] == supply
                 : sent[node] >= std::min(0.0, supply) && sent[node] <= std::max(0.0, supply);
    };
    if (std::ranges::all_of(sent.indices(), is_right)) flows.push_back(loads);
  }
  return flows;
}

double cost_after(const Model& model, const Loads& plan, const Loads& flow, std::int32_t scenario) {
  if (!model.rerouting_cost && plan != flow) return kInfinity;
  double cost = 0;
  for (std::size_t at = 0; const Link& link : model.arcs) {
    if (flow[at] > link.capacity[scenario] || plan[at] > std::ranges::max(link.capacity.values())) return kInfinity;
    cost += link.cost[scenario] * flow[at] +
            link.rerouting_cost.value_or(model.rerouting_cost.value_or(0)) * std::abs(flow[at] - plan[at]);
    ++at;
  }
  return cost;
}

double objective_of(const Model& model, const std::vector<Loads>& flows, const Loads& plan) {
  Loads scores;
  for (std::int32_t scenario = 0; scenario < 3; ++scenario) {
    double cost = kInfinity;
    double own = kInfinity;
    for (const Loads& flow : flows) {
      cost = std::min(cost, cost_after(model, plan, flow, scenario));
      own = std::min(own, cost_after(model, flow, flow, scenario));
    }
    if (cost == kInfinity) return cost;
    scores.push_back(model.criterion == Criterion::kRegret           ? cost - own
                     : model.criterion == Criterion::kRelativeRegret ? cost / own - 1
                                                                     : cost);
  }
  if (model.criterion < Criterion::kExpected) return std::ranges::max(scores);
  const Loads weights = model.probabilities.empty() ? Loads{1, 1, 1} : model.probabilities;
  const double tail =
      (weights[0] + weights[1] + weights[2]) * (model.criterion == Criterion::kCvar ? 1 - model.cvar_level : 1);
  double least = kInfinity;
  for (const double level : scores) {
    double value = level;
    for (std::size_t at = 0; at < 3; ++at) value += weights[at] * std::max(0.0, scores[at] - level) / tail;
    least = std::min(least, value);
  }
  return least;
}

TEST(RobustFlowInTwoStages, AgreesWithEnumeration) {
  std::int32_t infeasible = 0;
  std::int32_t rerouted = 0;
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    SCOPED_TRACE(seed);
    Model model = drawn_shipper(seed);
    const std::vector<Loads> flows = shipping_flows(model);
    double best = kInfinity;
    for (const Loads& plan : flows) best = std::min(best, objective_of(model, flows, plan));
    model = parse_model(testing::json_of(kFormat, model));
    const Result result = solve(model, Options().set("gap", 1e-9));
    ASSERT_EQ(result.status, best < kInfinity ? Status::kOptimal : Status::kInfeasible);
    EXPECT_EQ(check(model, result).fault, "");
    const std::string summary = summarise(model, result);
    infeasible += summary.starts_with("reason: ") ? 1 : 0;
    rerouted += summary.find("rerouting:") == std::string::npos ? 0 : 1;
    if (best == kInfinity) continue;
    EXPECT_NEAR(*result.objective, best, 1e-6);
    if (seed % 3 != 0) continue;
    EXPECT_NEAR(*solve_mip(formulate(model), Options().set("gap", 1e-9)).objective, best, 1e-5);
    EXPECT_EQ(check(model, solve(model, Options().set("relax", "on")), Options().set("relax", "on")).fault, "");
  }
  EXPECT_GT(infeasible, 10);
  EXPECT_GT(rerouted, 50);
}

TEST(RobustFlowInTwoStages, AStrikeNoLongerBansTheRailway) {
  Model model = parse_model(R"({"model": "robust-flow", "criterion": "expected", "scenarios": ["usual", "strike"],
      "probabilities": [9, 1], "nodes": [{"id": "port", "supply": 5, "up_to": true}, {"id": "town", "supply": -2}],
      "arcs": [{"id": "rail", "from": "port", "to": "town", "capacity": [9, 0], "cost": 10},
               {"id": "road", "from": "port", "to": "town", "cost": 20}]})");
  EXPECT_NEAR(*solve(model).objective, 40, 1e-9);
  const std::string by_rail = "id,flow\nrail,2\n";
  EXPECT_THAT(testing::score_of(model, by_rail), HasSubstr("outside 0 to the least capacity 0 of rail (port > town)"));
  model.rerouting_cost = 5;
  Result result = solve(model);
  EXPECT_NEAR(*result.objective, 0.9 * 20 + 0.1 * (40 + 4 * 5), 1e-9);
  EXPECT_THAT(testing::score_of(model, by_rail), HasSubstr("breaks no rule, and has the objective 24 "));
  result.rerouted[1] = result.flows;
  EXPECT_THAT(check(model, result).fault, HasSubstr("in scenario strike, flows[0] is 2"));
}

}  // namespace
}  // namespace weir::robust_flow
