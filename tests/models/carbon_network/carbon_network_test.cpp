#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/error.hpp>
#include <weir/mip_solver.hpp>
#include <weir/problem.hpp>

#include "core/random.hpp"
#include "models/carbon_network/kind.hpp"
#include "models/carbon_network/network/prices.hpp"
#include "models/carbon_network/network/units.hpp"
#include "tests/support/models.hpp"

namespace weir::carbon_network {
namespace {

Options exact(const char* method, const char* bound = "auto") {
  return Options().set("method", method).set("envelope_bound", bound).set("gap", 1e-8);
}

void expect_optimum(const Model& model, const Options& options, double optimum) {
  SCOPED_TRACE(std::string(options.text("method")) + " " + std::string(options.text("envelope_bound")));
  const Result result = solve(model, options);
  ASSERT_EQ(result.status, optimum < kInfinity ? Status::kOptimal : Status::kInfeasible)
      << to_string(result.stop_reason);
  EXPECT_EQ(check(model, result, options).fault, "");
  if (!result.objective) return;
  EXPECT_NEAR(*result.objective, optimum, 1e-5 + 1e-7 * std::abs(optimum));
}

Build random_build(Random& random) {
  return random.chance(0.85) ? Build::kOptional : random.chance(0.6) ? Build::kRequired : Build::kForbidden;
}

/// All its limits are integers. Its curves may fall, overlap and have gaps.
Model random_model(Random& random, std::int32_t nodes, std::int32_t arcs, bool has_one_slope) {
  const auto integer = [&](std::int32_t lowest, std::int32_t highest) { return 1.0 * random.between(lowest, highest); };
  Model model{.target = integer(0, nodes + 2),
              .credit = random.chance(0.3) ? integer(1, 9) : 0,
              .nodes = Array<Node, Place>(nodes)};
  for (const Node node : model.nodes.indices()) {
    const bool is_source = 2 * to_int(node) < nodes;
    Site site{node, integer(1, 7), integer(0, 6), integer(0, 3), std::nullopt, random_build(random)};
    if (!is_source && random.chance(0.4)) site.well = {integer(1, 3), integer(0, 3)};
    (is_source ? model.sources : model.reservoirs).push_back(site);
  }
  const bool is_regular = random.chance(0.4);
  while (model.arcs.size() < arcs) {
    Link link{.from = Node{random.below(nodes)},
              .to = Node{random.below(nodes)},
              .length = integer(0, 3),
              .two_way = random.chance(0.4),
              .build = random_build(random)};
    if (link.from == link.to) continue;
    double end = 0;
    double value = 0;
    for (std::int32_t count = random.between(1, 3); count > 0; --count) {
      Segment segment{end + integer(1, 2), integer(0, 6), has_one_slope ? 1 : integer(0, 2)};
      if (is_regular) segment.fixed += value - segment.slope * end;
      if (!is_regular && random.chance(0.3)) segment.min = integer(0, static_cast<std::int32_t>(segment.upto));
      link.segments.push_back(segment);
      end = segment.upto;
      value = segment.fixed + segment.slope * end;
    }
    model.arcs.push_back(link);
  }
  return model;
}

/// The same costs with all amounts a tenth, whose sums are no longer exact.
Model in_tenths(Model model) {
  model.target /= 10;
  model.credit *= 10;
  for (std::vector<Site>* sites : {&model.sources, &model.reservoirs}) {
    for (Site& site : *sites) {
      site.capacity /= 10;
      site.unit_cost *= 10;
      if (site.well) site.well->capacity /= 10;
    }
  }
  for (Link& link : model.arcs) {
    for (Segment& segment : link.segments) {
      segment = {segment.upto / 10, segment.fixed, segment.slope * 10,
                 segment.min ? std::optional(*segment.min / 10) : std::nullopt};
    }
  }
  return model;
}

/// By the cheapest segment that takes the flow.
double link_cost(const Link& link, double flow) {
  if (flow == 0 && link.build != Build::kRequired) return 0;
  double cost = kInfinity;
  for (std::size_t at = 0; at < link.segments.size() && link.build != Build::kForbidden; ++at) {
    const Segment& segment = link.segments[at];
    if (std::abs(flow) < least_flow(link.segments, at) || std::abs(flow) > segment.upto) continue;
    cost = std::min(cost, link.length * (segment.fixed + segment.slope * std::abs(flow)));
  }
  return cost;
}

/// Over all integer flows on the arcs from `next` on. With one site at each node, these fix the sites' amounts.
double enumerated(const Model& model, std::int32_t next, Array<Node, double>& inflow) {
  if (next == model.arcs.size()) {
    double cost = 0;
    double captured = 0;
    for (const Site& site : model.sources) captured -= inflow[site.node];
    if (captured < model.target) return kInfinity;
    for (const Site& site : model.sources) cost += site_cost(site, -inflow[site.node], {});
    for (const Site& site : model.reservoirs) cost += site_cost(site, inflow[site.node], {});
    return cost - model.credit * captured;
  }
  const Link& link = model.arcs[Arc{next}];
  const double most = link.segments.back().upto;
  double best = kInfinity;
  for (double flow = link.two_way ? -most : 0; flow <= most; ++flow) {
    const double cost = link_cost(link, flow);
    if (cost == kInfinity) continue;
    inflow[link.from] -= flow;
    inflow[link.to] += flow;
    best = std::min(best, cost + enumerated(model, next + 1, inflow));
    inflow[link.from] += flow;
    inflow[link.to] -= flow;
  }
  return best;
}

Model generated(const char* family, std::uint64_t seed, const std::vector<std::string>& settings) {
  return testing::generated_by(generate, family, seed, settings);
}

Model one_pipe(double target, std::vector<Segment> curve) {
  return {.target = target,
          .nodes = Array<Node, Place>(2),
          .sources = {{Node{0}}},
          .reservoirs = {{Node{1}}},
          .arcs = Array<Arc, Link>({{Node{0}, Node{1}, std::move(curve)}})};
}

TEST(CarbonNetwork, AllMethodsAgreeWithEnumeration) {
  std::int32_t feasible = 0;
  for (unsigned seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool has_one_slope = seed % 3 == 0;
    Model model = random_model(random, 4, 5, has_one_slope);
    Array<Node, double> inflow(4, 0);
    const double optimum = enumerated(model, 0, inflow);
    feasible += optimum < kInfinity ? 1 : 0;
    if (seed % 2 == 0) model = in_tenths(model);
    for (const char* bound : {"flow", "lp"}) expect_optimum(model, exact("envelope", bound), optimum);
    for (const char* method : {"mc", "log", "mc-p", "log-p"}) {
      expect_optimum(model, exact(method).set("as_published", seed % 5 == 0), optimum);
    }
    if (has_one_slope) expect_optimum(model, exact("constant-slope"), optimum);
  }
  EXPECT_GT(feasible, 60);
}

TEST(CarbonNetwork, BothBoundsAgreeWithTheExportedMip) {
  for (unsigned seed = 0; seed < 25 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = in_tenths(random_model(random, 8, 16, false));
    const double optimum = MipSolver(formulate(model), exact("auto")).solve().objective.value_or(kInfinity);
    for (const char* bound : {"flow", "lp"}) expect_optimum(model, exact("envelope", bound), optimum);
  }
}

TEST(CarbonNetwork, CutSetsKeepTheOptimumOfSeveralTrunks) {
  double cuts = 0;
  for (unsigned seed = 0; seed < 8 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = seed % 2 == 0
                            ? generated("layered", seed, {"width=4", "layers=4", "pieces=6", "range=6", "share=0.7"})
                            : generated("regional", seed, {"nodes=20", "pieces=4", "range=7"});
    const Result by_lps = solve(model, exact("envelope", "lp"));
    ASSERT_EQ(by_lps.status, Status::kOptimal);
    expect_optimum(model, exact("envelope", "flow"), *by_lps.objective);
    cuts += by_lps.statistics["cuts"];
  }
  EXPECT_GT(cuts, 100);
}

TEST(CarbonNetwork, AllRelaxationsHaveTheEnvelopesBound) {
  const Model model = generated("layered", 1, {"width=3", "layers=4", "pieces=8"});
  const double bound = *solve(model, Options().set("relax", true)).objective;
  EXPECT_LT(bound, *solve(model).objective - 1);
  for (const char* method : {"mc", "log"})
    EXPECT_NEAR(*solve(model, exact(method).set("relax", true)).objective, bound, 1e-5);
  EXPECT_LT(*solve(model, exact("mc").set("relax", true).set("as_published", true)).objective, bound - 1);
}

TEST(CarbonNetwork, ALimitLeavesAValidDesignAndBound) {
  const Model model = generated("layered", 2, {"width=5", "layers=6", "pieces=10", "range=10", "share=0.8"});
  const double optimum = *solve(model, exact("envelope")).objective;
  for (const char* bound : {"flow", "lp"}) {
    for (std::int64_t work = 1000; work < 300'000; work *= 2) {
      const Result result = solve(model, exact("envelope", bound), {.limits = {.work = work}});
      EXPECT_EQ(result.stop_reason, StopReason::kWork) << bound << work;
      EXPECT_LE(result.bound.value_or(0), optimum + 1e-6);
      EXPECT_EQ(check(model, result).fault, "");
    }
  }
}

TEST(CarbonNetwork, ThreadsAgreeWithOneAndRepeat) {
  for (const char* bound : {"flow", "lp"}) {
    SCOPED_TRACE(bound);
    const Model model = bound == std::string("flow")
                            ? generated("layered", 1, {"width=8", "layers=5", "pieces=30", "share=0.9"})
                            : generated("layered", 1, {"width=4", "layers=6", "pieces=10", "range=6", "share=0.9"});
    const Options three = exact("envelope", bound).set("threads", 3);
    const Result first = solve(model, three);
    const Result second = solve(model, three);
    EXPECT_EQ(first.statistics["threads"], 3);
    EXPECT_EQ(first.status, Status::kOptimal);
    EXPECT_EQ(check(model, first, three).fault, "");
    EXPECT_EQ(first.statistics["work"], second.statistics["work"]);
    EXPECT_EQ(first.flows.vector(), second.flows.vector());
    expect_optimum(model, exact("envelope", bound), first.objective.value_or(0));

    const Result stopped = solve(model, three, {.limits = {.work = std::llround(0.5 * first.statistics["work"])}});
    EXPECT_EQ(stopped.stop_reason, StopReason::kWork);
    EXPECT_LE(stopped.bound, first.objective);
  }
}

TEST(CarbonNetwork, ASmallSearchStartsNoThread) {
  EXPECT_EQ(solve(generated("layered", 1, {}), Options().set("threads", 3)).statistics["threads"], 0);
}

TEST(CarbonNetwork, SolvesAndChecksInTinyUnits) {
  const Model plain = generated("layered", 1, {"width=3", "layers=4", "pieces=4", "share=0.8"});
  const double optimum = *solve(plain, exact("envelope")).objective;
  const Model cheap = scaled(plain, {.costs = 1e-12});
  for (const char* method : {"envelope", "mc", "mc-p"}) {
    Result result = solve(cheap, exact(method));
    EXPECT_NEAR(result.objective.value_or(0), 1e-12 * optimum, 1e-18 * optimum) << method;
    EXPECT_EQ(check(cheap, result).fault, "") << method;
    result.objective = result.bound = 0.99e-12 * optimum;
    EXPECT_THAT(check(cheap, result).fault, ::testing::HasSubstr("worth"));
  }

  const Model thin = one_pipe(3e-9, {{2e-9, 1}, {5e-9, 9}});
  Result result = solve(thin);
  EXPECT_EQ(result.objective, 9);
  EXPECT_EQ(check(thin, result).fault, "");
  EXPECT_THAT(summarise(thin, result), ::testing::HasSubstr("arc 0"));
  result.objective = result.bound = 1;
  EXPECT_THAT(check(thin, result).fault, ::testing::HasSubstr("worth 9"));
  result.flows[Arc{0}] = 2e-9;
  EXPECT_THAT(check(thin, result).fault, ::testing::HasSubstr("leaves"));
  result.captured = result.stored = {2e-9};
  EXPECT_THAT(check(thin, result).fault, ::testing::HasSubstr("the target"));
}

TEST(CarbonNetwork, SolvesAtAnyScale) {
  for (const double unit : {1e-4, 1.0, 1e9}) {
    expect_optimum(one_pipe(3 * unit, {{2 * unit, 1}, {5 * unit, 9, 1 / unit}, {kInfinity, 4, 1 / unit}}),
                   exact("envelope"), 9);
  }
  Model generous = one_pipe(0.3, {{0.5, 1, 1}});
  generous.credit = 0.5;
  generous.sources[0].capacity = 1e15;
  expect_optimum(generous, exact("envelope"), 1.15);
}

TEST(CarbonNetwork, RequiredPartsPayAtTheAmountZero) {
  Model model = one_pipe(0, {{4, 2, 1}});
  model.arcs[Arc{0}].build = model.sources[0].build = Build::kRequired;
  model.sources[0].fixed_cost = 5;
  expect_optimum(model, exact("envelope"), 7);
  model.arcs[Arc{0}].segments[0].min = 3;
  expect_optimum(model, exact("envelope"), 10);
  model.reservoirs[0].build = Build::kForbidden;
  expect_optimum(model, exact("envelope"), kInfinity);
}

TEST(CarbonNetwork, NamesThePipesThatAreTooSmall) {
  const Model model = one_pipe(5, {{4}});
  EXPECT_THAT(summarise(model, solve(model)),
              ::testing::AllOf(::testing::HasSubstr("at most 4"), ::testing::HasSubstr("arc 0")));
}

TEST(CarbonNetwork, CheckFindsEachFault) {
  const Model model = one_pipe(3, {{4, 2, 1}, {9, 1, 2, 6}});
  const auto fault = [&](double captured, double flow, double objective) {
    return check(model, {{.status = Status::kFeasible, .objective = objective},
                         {captured},
                         {captured},
                         Array<Arc, double>(1, flow)})
        .fault;
  };
  EXPECT_EQ(fault(3, 3, 5), "");
  EXPECT_THAT(fault(3, 3, 4), ::testing::HasSubstr("worth 5"));
  EXPECT_THAT(fault(3, 3, 6), ::testing::HasSubstr("worth 5"));
  EXPECT_THAT(fault(2, 2, 4), ::testing::HasSubstr("the target"));
  EXPECT_THAT(fault(3, 4, 6), ::testing::HasSubstr("leaves"));
  EXPECT_THAT(fault(5, 5, 11), ::testing::HasSubstr("not allowed"));
}

TEST(CarbonNetwork, RefusesWithThePath) {
  const auto place = [](const Model& model, const char* method = "auto") {
    try {
      solve(model, exact(method));
    } catch (const InputError& error) {
      return error.place();
    }
    return std::string();
  };
  EXPECT_EQ(place(one_pipe(1, {{kInfinity}, {4}})), "arcs[0].segments[0].upto");
  EXPECT_EQ(place(one_pipe(1, {{4, 0, 0, 5}})), "arcs[0].segments[0].min");
  EXPECT_EQ(place(one_pipe(1, {{2}, {4, -3, 1}})), "arcs[0].segments[1].fixed");
  EXPECT_EQ(place(one_pipe(1, {{2}, {4, 0, 1}}), "constant-slope"), "arcs[0].segments[1].slope");
  EXPECT_EQ(place(one_pipe(1e-7, {{4}}), "mc"), "method");
  EXPECT_EQ(place(one_pipe(1, {})), "arcs[0].pipe");
  Model model = one_pipe(1, {{4}});
  model.reservoirs[0].well = {1e-9, 1};
  EXPECT_EQ(place(model), "reservoirs[0].well");
  model.credit = 1;
  EXPECT_EQ(place(model), "sources[0].capacity");
  model.sources[0].capacity = model.arcs[Arc{0}].segments[0].upto = 1e15;
  EXPECT_EQ(place(model), "target");
}

}  // namespace
}  // namespace weir::carbon_network
