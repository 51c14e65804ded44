#include <cmath>

#include <gtest/gtest.h>

#include "models/multicommodity_flow/design/design_master.hpp"
#include "models/multicommodity_flow/design/parcel_flow.hpp"
#include "models/multicommodity_flow/design/slope_scaling.hpp"
#include "models/multicommodity_flow/kind.hpp"
#include "tests/support/models.hpp"

namespace weir::multicommodity_flow {
namespace {

/// With every kind of field, loops and parallel arcs. Some are infeasible.
Model random_design(std::uint64_t seed, double single_share) {
  Random random(seed);
  const std::int32_t nodes = random.between(2, 5);
  const auto drawn = [&](std::int32_t low, std::int32_t high) {
    return static_cast<double>(random.between(low, high));
  };
  Model model{.nodes = Array<Node, Place>(nodes)};
  for (std::int32_t arc = 0, arcs = random.between(2 * nodes, 4 * nodes); arc < arcs; ++arc) {
    model.arcs.push_back({.from = Node{arc % nodes},
                          .to = Node{arc < nodes ? (arc + 1) % nodes : random.below(nodes)},
                          .cost = drawn(0, 9),
                          .capacity = random.chance(0.15) ? kInfinity : drawn(0, 24) / 2,
                          .fixed_cost = arc > 0 && random.chance(0.15) ? 0 : drawn(1, 60),
                          .max_units = random.chance(0.5) ? 1 : random.between(0, 4)});
  }
  for (std::int32_t left = random.between(1, 6); left > 0; --left) {
    const std::int32_t source = random.below(nodes);
    model.commodities.push_back({.source = Node{source},
                                 .sink = Node{(source + 1 + random.below(nodes - 1)) % nodes},
                                 .demand = drawn(0, 27) / 3,
                                 .shortfall_cost = random.chance(0.3) ? std::optional(drawn(0, 40)) : std::nullopt,
                                 .single_path = random.chance(single_share)});
  }
  return model;
}

Model generated_design(const std::vector<std::string>& parameters) {
  return testing::generated_by(generate, "design", 1, parameters);
}

Options exact() { return Options().set("gap", 1e-8).set("threads", 1); }

Result by_arcs(const Model& model) { return solve(model, exact().set("method", "arc-flow")); }

TEST(Design, AgreesWithTheArcFormulation) {
  std::int32_t infeasible = 0;
  std::int32_t branched = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_design(seed, seed % 2 == 0 ? 0 : 0.6);
    const Result wanted = by_arcs(model);
    ASSERT_EQ(check(model, wanted).fault, "");
    // The tree must also find the optimum alone, and without the Lagrangian bound.
    Options options = exact();
    if (seed % 3 > 0) options.set("expert.design.annealing_share", 0);
    if (seed % 3 > 1) options.set("expert.design.volume_work", 0);
    if (seed % 5 == 0) options.set("expert.design.large_size", 0);
    const Result result = solve(model, options);
    ASSERT_EQ(result.status, wanted.status);
    ASSERT_EQ(check(model, result, options).fault, "");
    EXPECT_NEAR(result.objective.value_or(0), wanted.objective.value_or(0), 1e-4);
    infeasible += result.status == Status::kInfeasible ? 1 : 0;
    branched += result.statistics["nodes"] > 1 ? 1 : 0;
  }
  EXPECT_GT(infeasible, 10);
  EXPECT_GT(branched, 25);
}

TEST(Design, DoesNotDependOnTheUnitsOfMeasure) {
  for (std::uint64_t seed = 1000; seed < 1030; ++seed) {
    const Model plain = random_design(seed, 0.3);
    const Result wanted = solve(plain, exact());
    for (const auto& [costs, amounts] : {std::pair(1e-9, 1.0), {1.0, 1e-9}, {1e7, 1.0}, {1e-3, 1e9}, {1e4, 1e6}}) {
      SCOPED_TRACE(::testing::Message() << seed << " " << costs << " " << amounts);
      Model model = plain;
      for (Link& link : model.arcs) {
        link.cost *= costs;
        link.capacity *= amounts;
        link.fixed_cost *= costs * amounts;
      }
      for (Shipment& shipment : model.commodities) {
        shipment.demand *= amounts;
        if (shipment.shortfall_cost) *shipment.shortfall_cost *= costs;
      }
      const Result result = solve(model, exact());
      ASSERT_EQ(result.status, wanted.status);
      EXPECT_EQ(check(model, result).fault, "");
      EXPECT_NEAR(result.objective.value_or(0) / (costs * amounts), wanted.objective.value_or(0), 1e-4);
    }
  }
}

TEST(Design, NeverLeavesATinyCommodityShort) {
  for (std::uint64_t seed = 2000; seed < 2200; ++seed) {
    Model model = random_design(seed, 0.3);
    model.commodities[Commodity{0}].demand = 3e-8;
    EXPECT_EQ(check(model, by_arcs(model)).fault, "") << seed;
    EXPECT_EQ(check(model, solve(model)).fault, "") << seed;
  }
}

TEST(Design, HasAValidAnswerAtEveryLimitAndRepeats) {
  const Model model = generated_design({"nodes=8", "commodities=14", "capacity=30", "max_units=2"});
  const Result optimum = solve(model);
  ASSERT_EQ(optimum.status, Status::kOptimal);
  for (std::int64_t work = 1; static_cast<double>(work) < optimum.statistics["work"] / 2; work *= 4) {
    const Result result = solve(model, {}, {.limits = {.work = work}});
    EXPECT_EQ(result.stop_reason, StopReason::kWork) << work;
    EXPECT_EQ(check(model, result).fault, "") << work;
    EXPECT_LE(result.bound.value_or(0), *optimum.objective) << work;
    EXPECT_EQ(solve(model, {}, {.limits = {.work = work}}).objective, result.objective) << work;
  }
  EXPECT_EQ(solve(model, {}, {.limits = {.nodes = 1}}).stop_reason, StopReason::kNodes);
  EXPECT_EQ(solve(model, {}, {.limits = {.solutions = 1}}).stop_reason, StopReason::kSolutions);
}

TEST(Design, KeepsASinglePathOffArcsThatAreTooSmall) {
  Model model = generated_design({"nodes=8", "commodities=14", "capacity=30"});
  const Node far = model.nodes.push_back({"far"});
  for (const Node from : {Node{0}, Node{1}, Node{2}}) model.arcs.push_back({from, far, 1, 0.75, 10});
  model.arcs.push_back({Node{3}, Node{0}});
  model.arcs.push_back({Node{3}, Node{1}});
  model.commodities.push_back({.source = Node{3}, .sink = far, .demand = 1, .single_path = true});
  EXPECT_EQ(solve(model, {}, {.limits = {.nodes = 2}}).status, Status::kInfeasible);
}

TEST(Design, TheVolumeAlgorithmComesCloseToTheStrongLp) {
  const Model model = generated_design({"nodes=10", "commodities=25"});
  const DesignProblem problem(model);
  const Control unlimited;
  Budget budget(unlimited);
  const LagrangianBound lagrangian = lagrangian_bound(problem, 1'000'000'000, [](auto&) { return true; }, budget);
  const LagrangianBound none;
  const double lp = DesignMaster(problem, none, {}).solve(kInfinity, {}).objective.value();
  EXPECT_NEAR(DesignMaster(problem, lagrangian, {}).solve(kInfinity, {}).objective.value(), lp, 1e-6 * lp);
  EXPECT_LE(lagrangian.bound, lp * (1 + 1e-9));
  EXPECT_GT(lagrangian.bound, 0.995 * lp);
  EXPECT_LT(solve(model, Options().set("relax", true)).objective.value(), 0.8 * lp);
}

TEST(Design, SlopeScalingImprovesOnTheRoundedFlow) {
  const Model model = generated_design({"nodes=30", "commodities=80"});
  const Control unlimited;
  Budget budget(unlimited);
  const Result flow = solve(model, Options().set("relax", true));
  std::vector<Result> plans(1, plan_of(model, flow.paths).value());
  const auto keep = [&](Result plan) { return plans.emplace_back(std::move(plan)).objective.has_value(); };
  const Design design = scale_slopes(DesignProblem(model), flow, {}, keep, budget);
  const Result best = std::ranges::min(plans, {}, &Result::objective);
  EXPECT_LT(*best.objective, 0.9 * *plans.front().objective);
  EXPECT_EQ(design, best.units);
}

double activity_of(const DesignCut& cut, const FractionalDesign& point) {
  double activity = 0;
  for (const auto& [arc, coefficient] : cut.units) activity += coefficient * point.units[arc];
  for (const auto& [commodity, weight] : cut.commodities) {
    for (const Path& path : point.paths) {
      for (const Arc arc : cut.arcs) {
        if (path.commodity == commodity && std::ranges::count(path.arcs, arc) > 0) activity += weight * path.amount;
      }
    }
  }
  return activity;
}

TEST(Design, CutsSeparateTheRelaxationFromTheOptimum) {
  const Control unlimited;
  Budget budget(unlimited);
  std::array<std::int32_t, 3> by_arc_count{};  // cut sets, single arcs and flow covers
  for (std::uint64_t seed = 2000; seed < 2100; ++seed) {
    const Model model = random_design(seed, 0);
    const Result optimum = by_arcs(model);
    if (!optimum.has_solution()) continue;
    FractionalDesign best{{}, optimum.paths};
    for (const std::int32_t units : optimum.units) best.units.push_back(units);
    for (Path& path : best.paths) path.amount /= model.commodities[path.commodity].demand;
    const DesignProblem problem(model);
    const LagrangianBound none;
    DesignMaster master(problem, none, {});
    const FractionalDesign point = master.point_of(master.solve(kInfinity, {}).values);
    for (const DesignCut& cut : separate_cuts(problem, point, budget)) {
      EXPECT_GT(activity_of(cut, point), cut.limit + 1e-3) << seed;
      EXPECT_LE(activity_of(cut, best), cut.limit + 1e-6) << seed;
      ++by_arc_count[std::min<std::size_t>(cut.arcs.size(), 2)];
    }
  }
  EXPECT_GT(std::ranges::min(by_arc_count), 10);
}

TEST(Design, AParcelFlowAccountsForEachChangeAndUndoesIt) {
  const Model model =
      generated_design({"nodes=8", "capacity=40", "max_units=2", "single_path=0.3", "shortfall_cost=200"});
  const DesignProblem problem(model);
  const Control unlimited;
  Budget budget(unlimited);
  ParcelFlow flow(problem, solve(model, Options().set("relax", true)), DesignEffort(), budget);
  Random random(1);
  for (std::int32_t move = 0; move < 300; ++move) {
    const double before = flow.value();
    const Arc arc{random.below(model.arcs.size())};
    flow.set_units(arc, random.below(3));
    if (flow.design()[arc] > 0) flow.attract(arc);
    ASSERT_TRUE(flow.relieve(arc, kInfinity));
    flow.settle(flow.change() - 1);
    flow.trim();
    ASSERT_NEAR(flow.value(), before + flow.change(), 1e-9 * before);
    if (random.chance(0.5)) {
      flow.undo();
      ASSERT_NEAR(flow.value(), before, 1e-9 * before);
    } else {
      flow.sweep(random);
    }
  }
}

TEST(Design, AnInfeasibleDesignLeavesAnInequalityThatTheOptimumMeets) {
  const Control unlimited;
  Budget budget(unlimited);
  std::int32_t found = 0;
  for (std::uint64_t seed = 3000; seed < 3100; ++seed) {
    const Model model = random_design(seed, 0);
    const Result optimum = by_arcs(model);
    if (!optimum.has_solution()) continue;
    const DesignProblem problem(model);
    Design small = problem.max_units;
    for (const Arc arc : small.indices())
      small[arc] = problem.is_optional(arc) ? std::min(optimum.units[arc], 1) : small[arc];
    const RoutedDesign routed = route_design(problem, small, {}, false, budget);
    if (!routed.violated) continue;
    ++found;
    const auto activity = [&](const Design& design) {
      double sum = 0;
      for (const Arc arc : design.indices()) sum += design[arc] * routed.violated->weights[arc];
      return sum;
    };
    EXPECT_LT(activity(small), 1) << seed;
    EXPECT_GE(activity(optimum.units), 1 - 1e-9) << seed;
  }
  EXPECT_GT(found, 5);
}

}  // namespace
}  // namespace weir::multicommodity_flow
