#include <algorithm>
#include <cmath>
#include <map>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/dynamic_multicommodity.hpp>
#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>

#include "models/common/generation.hpp"
#include "models/common/normal_distribution.hpp"
#include "models/dynamic_multicommodity/kind.hpp"
#include "models/dynamic_multicommodity/treatment.hpp"
#include "models/dynamic_multicommodity/units.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/models.hpp"

namespace weir::dynamic_multicommodity {
namespace {

using testing::checked;
using ::testing::HasSubstr;

constexpr std::array kTreatmentsWithEpsilon{Treatment::kMoments, Treatment::kSupport, Treatment::kHoeffding,
                                            Treatment::kSymmetric, Treatment::kNormal};

std::vector<Options> methods() {
  return {Options().set("multipliers", "never"), Options().set("multipliers", "always"),
          Options().set("method", "path-simplex"), Options().set("method", "arc-flow")};
}

Model congested(const std::string& load) {
  const std::vector<std::string> settings{"side=4", "commodities=10", "horizon=16", "load=" + load};
  return testing::generated_by(generate, "congested", 1, settings);
}

/// 1.5 units go straight through B, 1 waits there, and 1.5 take the expensive arc.
Model example() {
  return {.horizon = 3,
          .nodes = Array<Node, Store>({{{"A"}}, {{"B"}, {Series(1)}, true, {2}}, {{"C"}}}),
          .arcs = Array<Arc, Link>({{Node{0}, Node{1}, 1, Series{4, 0, 0, 0}, {1}},
                                    {Node{1}, Node{2}, 1, Uncertain{.mean = 3, .sd = 0.5}, {1}},
                                    {Node{0}, Node{2}, 3, kInfinity, {10}}}),
          .commodities = Array<Commodity, Shipment>({{"k1", Node{0}, Node{2}, Series(4)}}),
          .uncertainty = {.treatment = Treatment::kMoments}};
}

/// Small models with zero transit, loops, windows, closed capacities and data of each commodity's own.
class Drawer {
 public:
  explicit Drawer(std::uint64_t seed) : random_(seed), model_{.horizon = random_.between(0, 6)} {}

  Model draw() {
    const std::int32_t nodes = random_.between(2, 5);
    for (std::int32_t count = random_.between(1, 4); count > 0; --count) add_commodity(nodes);
    for (std::int32_t node = 0; node < nodes; ++node) {
      Store store{.place = {std::to_string(node)}, .shared = random_.chance(0.5), .storage_cost = costs()};
      store.storage_capacity.others = capacity();
      if (!store.shared) store.storage_capacity.listed[Commodity{0}] = capacity();
      model_.nodes.push_back(store);
    }
    for (std::int32_t count = random_.between(2, 6) * nodes; count > 0; --count) {
      model_.arcs.push_back(
          {Node{random_.below(nodes)}, Node{random_.below(nodes)}, series(0, 2), capacity(), costs()});
    }
    model_.uncertainty = {.treatment = static_cast<Treatment>(random_.below(10) % 8), .epsilon = 0.3};
    if (random_.chance(0.3)) model_.uncertainty.treatment = Treatment::kScenarios;
    if (random_.chance(0.5)) model_.uncertainty.capacity_penalty = random_.between(0, 9);
    if (random_.chance(0.5)) model_.uncertainty.demand_penalty = random_.between(0, 20);
    return model_;
  }

 private:
  Series series(std::int32_t lowest, std::int32_t highest) {
    return drawn_series(model_.horizon, [&](std::int32_t) { return random_.between(lowest, highest); });
  }

  Quantity capacity() {
    if (random_.chance(0.1)) return kInfinity;
    if (random_.chance(0.5)) return series(0, 3);
    return Uncertain{.radius = series(0, 2), .samples = {series(1, 4), series(1, 4), series(0, 4)}};
  }

  PerCommodity<Series> costs() {
    PerCommodity<Series> values{series(0, 6)};
    if (random_.chance(0.1)) values.listed[Commodity{random_.below(model_.commodities.size())}] = series(0, 6);
    return values;
  }

  void add_commodity(std::int32_t nodes) {
    const std::int32_t source = random_.below(nodes);
    Shipment shipment{"k" + std::to_string(model_.commodities.size()), Node{source},
                      Node{(source + random_.between(1, nodes - 1)) % nodes}, Series(random_.between(0, 6))};
    if (random_.chance(0.5)) shipment.demand = Uncertain{.radius = 1, .samples = {1.0 * random_.below(6), 2, 3}};
    if (random_.chance(0.4)) shipment.release = random_.between(0, model_.horizon / 2);
    if (random_.chance(0.4)) shipment.deadline = random_.between(shipment.release, model_.horizon);
    model_.commodities.push_back(shipment);
  }

  Random random_;
  Model model_;
};

double optimum(const Model& model) { return checked(model).objective.value_or(kInfinity); }

TEST(DynamicMulticommodity, SolvesTheExampleAndPricesItsBottlenecks) {
  for (const Options& method : methods()) {
    const Result result = checked(example(), method);
    EXPECT_NEAR(*result.objective, 22, 1e-9);
    ASSERT_EQ(result.arc_prices.size(), 1);
    EXPECT_NEAR(result.arc_prices[0].price, 8, 1e-9);
    ASSERT_EQ(result.storage_prices.size(), 1);
    EXPECT_NEAR(result.storage_prices[0].price, 6, 1e-9);
    EXPECT_NEAR(result.statistics["joint_risk"], 0.1 + 0.25 / 4.25, 1e-6);
  }
}

TEST(DynamicMulticommodity, AllMethodsAndTheExportedLpAgree) {
  std::map<Status, std::int32_t> seen;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = Drawer(seed).draw();
    LpSolver lp(formulate(model));
    ++seen[lp.solve_in_place()];
    for (const Options& method : methods()) {
      const Result result = checked(model, method);
      ASSERT_EQ(result.status, lp.status()) << result.method;
      if (result.has_solution()) {
        EXPECT_NEAR(*result.objective, lp.objective(), 1e-5) << result.method;
      }
    }
  }
  EXPECT_GT(seen[Status::kOptimal], 200);
  EXPECT_GT(seen[Status::kInfeasible], 100);
}

/// With shortfalls, delays, stocks, two-way arcs and surcharges.
Model drawn_relief(std::uint64_t seed) {
  Model model = Drawer(seed).draw();
  Random random(seed);
  for (Link& link : model.arcs) {
    link.two_way = random.chance(0.3);
    if (random.chance(0.2)) link.surcharge = Uncertain{.radius = 1, .samples = {1, 2, 1.0 * random.below(5)}};
  }
  for (Shipment& shipment : model.commodities) {
    if (random.chance(0.4)) shipment.shortfall_cost = random.between(0, 25);
    if (random.chance(0.5)) shipment.delay_cost = random.between(1, 4);
    for (const Node node : IndexRange<Node>(random.chance(0.5) ? model.nodes.size() : 0)) {
      if (node != shipment.sink)
        shipment.sources.push_back({node, random.chance(0.1) ? kInfinity : random.between(0, 4)});
    }
  }
  return model;
}

// The check follows the paths and bounds the prices in the model as given, and so proves the reduction right.
TEST(DynamicMulticommodity, ReliefPlansAreProvedOptimalOrInfeasible) {
  std::map<std::string, std::int32_t> seen;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = drawn_relief(seed);
    LpSolver lp(formulate(parse_model(testing::json_of(kFormat, model))));
    lp.solve_in_place();
    for (const Options& method : methods()) {
      const Result result = checked(model, method);
      ASSERT_EQ(result.status, lp.status()) << result.method;
      EXPECT_NEAR(result.objective.value_or(0), result.has_solution() ? lp.objective() : 0, 1e-5) << result.method;
      const std::string summary = summarise(model, result);
      for (const char* words : {"short by", "delays cost", "stock of", "closed arcs", "margins on"}) {
        seen[words] += summary.find(words) == std::string::npos ? 0 : 1;
      }
      seen["reverse prices"] += result.reverse_prices.empty() ? 0 : 1;
    }
  }
  for (const auto& [what, count] : seen) EXPECT_GT(count, 20) << what;
}

TEST(DynamicMulticommodity, StocksDelaysAndShortfallsCostWhatTheySay) {
  Model model = example();
  model.uncertainty = {};
  model.arcs = Array<Arc, Link>({{.from = Node{2}, .to = Node{0}, .capacity = Series(1), .two_way = true},
                                 {.from = Node{1}, .to = Node{2}, .transit = 2, .surcharge = Series(3)}});
  model.commodities[Commodity{0}] = {.id = "k",
                                     .sink = Node{2},
                                     .demand = Series(4),
                                     .shortfall_cost = 50,
                                     .delay_cost = 2,
                                     .sources = {{Node{0}, 2}, {Node{1}, 1}}};
  EXPECT_NEAR(optimum(model), (2 + 4) + (4 + 3) + 50, 1e-9);
  const std::string header = "path,commodity,amount,from,to,step\n";
  EXPECT_THAT(testing::score_of(model, header + "a,k,1,A,C,0\n"), HasSubstr("breaks no rule, and costs 152"));
  const std::string score = testing::score_of(model, header + "a,k,3,A,C,0\nb,k,1,B,C,2\n");
  EXPECT_THAT(score, HasSubstr("breaks 3 rules"));
  EXPECT_THAT(score, HasSubstr("arc 0 (A > C) at step 0: 3 exceeds the capacity of 1"));
  EXPECT_THAT(score, HasSubstr("3 leaves A, whose stock is 2"));
  EXPECT_THAT(score, HasSubstr("arrives too late"));
}

TEST(DynamicMulticommodity, NamesTheClosedArcAndTheIgnoredField) {
  Model model = example();
  model.arcs[Arc{2}].capacity = Series(0);
  model.arcs[Arc{2}].id = "bridge";
  EXPECT_THAT(summarise(model, checked(model)), HasSubstr("bridge (A > C)"));
  EXPECT_THAT(warnings_of(model), ::testing::IsEmpty());
  model.uncertainty.demand_penalty = 5;
  EXPECT_THAT(warnings_of(model), ::testing::ElementsAre(HasSubstr("'moments' ignores uncertainty.demand_penalty")));
}

TEST(DynamicMulticommodity, TheOptimumNeverFallsAsEpsilonShrinks) {
  std::int32_t rises = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Model model = Drawer(seed).draw();
    model.uncertainty.treatment = kTreatmentsWithEpsilon.at(seed % kTreatmentsWithEpsilon.size());
    double before = 0;
    for (const double epsilon : {0.5, 0.3, 0.1, 0.01}) {
      model.uncertainty.epsilon = epsilon;
      const double cost = optimum(model);
      EXPECT_GE(cost, before - 1e-5) << "seed " << seed;
      rises += before > 0 && cost > before + 1e-5 ? 1 : 0;
      before = cost;
    }
  }
  EXPECT_GT(rises, 50);
}

TEST(DynamicMulticommodity, KeepsTheJointRiskAndUsesItUp) {
  Model model = example();
  model.uncertainty.joint_epsilon = 0.1;
  const Result result = checked(model);
  EXPECT_EQ(result.status, Status::kFeasible);
  EXPECT_LE(result.statistics["joint_risk"], 0.1 + 1e-9);
  EXPECT_GT(result.statistics["joint_risk"], 0.099);
  EXPECT_GT(*result.objective, 22);
}

TEST(DynamicMulticommodity, MultipliersSpareTheMasterManyPivotsUnderOverload) {
  for (const auto& [load, status] : {std::pair("40", Status::kOptimal), std::pair("100", Status::kInfeasible)}) {
    const Result plain = checked(congested(load), methods()[0]);
    const Result guided = checked(congested(load), methods()[1]);
    EXPECT_EQ(guided.status, status);
    EXPECT_NEAR(guided.objective.value_or(0), plain.objective.value_or(0), 1e-2);
    EXPECT_LT(1.5 * guided.statistics["iterations"], plain.statistics["iterations"]);
  }
}

TEST(DynamicMulticommodity, ThreadsChangeNeitherThePlanNorTheWork) {
  const std::vector<std::string> settings{"side=12", "commodities=120", "horizon=60", "load=6"};
  GenerateRequest request{.family = "congested", .parameters = Parameters(settings)};
  std::string description;
  Model model = generate(request, description);
  for (const Commodity commodity : IndexRange<Commodity>(30))
    model.arcs[Arc{to_int(commodity)}].cost.listed[commodity] = 0;
  const auto plan_with = [&](std::int32_t threads) {
    const Result result = solve(model, Options().set("threads", threads));
    EXPECT_GT(result.statistics["pricings"], 1);
    JsonWriter json;
    write_solution(model, result, json.begin_object().member("work", result.statistics["work"]));
    return json.text();
  };
  EXPECT_TRUE(plan_with(1) == plan_with(3));
}

TEST(DynamicMulticommodity, TinyUnitsGiveTheSamePlan) {
  const Model model = congested("25");
  const double cost = *checked(model).objective;
  for (const Options& method : methods()) {
    const Result result = checked(scaled(model, {.costs = 1e-9, .amounts = 1e-8}), method);
    EXPECT_EQ(result.status, Status::kOptimal) << result.method;
    EXPECT_NEAR(*result.objective * 1e17, cost, 1e-6 * cost) << result.method;
  }
}

TEST(DynamicMulticommodity, TheCheckIsAsStrictInTinyUnits) {
  const Model model = scaled(example(), {.costs = 1e-9, .amounts = 1e-8});
  const Result right = checked(model);
  const auto fault_after = [&](auto change) {
    Result result = right;
    change(result);
    return check(model, result).fault;
  };
  EXPECT_THAT(fault_after([](Result& r) { r.paths[0].amount *= 0.999; }), HasSubstr("is delivered"));
  EXPECT_THAT(fault_after([](Result& r) { *r.objective *= 1.001; }), HasSubstr("is worth"));
  EXPECT_THAT(fault_after([](Result& r) { *r.bound *= 1.001; }), HasSubstr("proves the bound"));
  EXPECT_THAT(fault_after([](Result& r) { *r.bound *= 0.99; }), HasSubstr("the status is optimal"));
}

TEST(DynamicMulticommodity, ReportsOnlyWhatItCanProveAtALimit) {
  const Model model = congested("30");
  for (const Options& method : methods()) {
    EXPECT_EQ(checked(model, method, {.limits = {.iterations = 20}}).stop_reason, StopReason::kIterations);
    EXPECT_EQ(checked(model, method, {.limits = {.memory = 100}}).stop_reason, StopReason::kMemory);
    for (std::int64_t work = 1; work < 1'000'000; work *= 4) checked(model, method, {.limits = {.work = work}});
  }
}

// A pass over the samples for each step would take minutes.
TEST(DynamicMulticommodity, SteadySamplesAreNotReadAgainAtEachStep) {
  constexpr std::int32_t kMany = 200'000;
  const auto sampled = [](double capacity) {
    return Uncertain{.low = 0, .samples = std::vector<Series>(kMany, capacity)};
  };
  const Model model{
      .horizon = kMany,
      .nodes = Array<Node, Store>({{{"A"}}, {{"B"}}}),
      .arcs = Array<Arc, Link>({{Node{0}, Node{1}, 1, sampled(0), {1}}, {Node{0}, Node{1}, 1, sampled(8), {3}}}),
      .commodities = Array<Commodity, Shipment>({{"k", Node{0}, Node{1}, Series(5)}}),
      .uncertainty = {.treatment = Treatment::kMoments}};
  EXPECT_EQ(checked(model).objective, 5 * 3);
}

TEST(DynamicMulticommodity, TheCheckFindsEachKindOfFault) {
  const Model model = example();
  const auto fault_after = [&](auto change) {
    Result result = solve(model);
    std::ranges::sort(result.paths, {}, &Path::departures);
    change(result);
    return check(model, result).fault;
  };
  EXPECT_THAT(fault_after([](Result& r) { r.paths[1].amount += 0.1; }), HasSubstr("exceeds the capacity"));
  EXPECT_THAT(fault_after([](Result& r) { r.paths[2].amount += 0.1; }), HasSubstr("storage capacity"));
  EXPECT_THAT(fault_after([](Result& r) { r.paths.pop_back(); }), HasSubstr("is delivered"));
  EXPECT_THAT(fault_after([](Result& r) { r.paths[0].departures[0] = 1; }), HasSubstr("too late"));
  EXPECT_THAT(fault_after([](Result& r) { r.paths[1].departures[1] = 0; }), HasSubstr("cannot enter"));
  EXPECT_THAT(fault_after([](Result& r) { r.objective = 21; }), HasSubstr("is worth"));
  EXPECT_THAT(fault_after([](Result& r) { r.arc_prices.clear(); }), HasSubstr("proves the bound"));
  EXPECT_THAT(fault_after([](Result& r) { r.status = Status::kInfeasible; }), HasSubstr("do not prove"));
}

TEST(DynamicMulticommodity, RefusesAHugeHorizonWithItsSizeAndTheLimit) {
  Model model = example();
  model.horizon = 1'000'000'000;
  EXPECT_THAT(testing::input_error_of([&] { solve(model); }), HasSubstr("6000000006 copies, and the limit is"));
}

/// A distribution on two points, as a mean and distances from it.
struct TwoPoints {
  double bad;
  double good;

  double chance_of_bad() const { return good / (bad + good); }
};

double margin_of(const Uncertain& data, Treatment treatment, double epsilon, Harm harm) {
  const Margins margins({.treatment = treatment, .epsilon = epsilon});
  const double value = margins.requirement(data, 0, harm).value;
  EXPECT_LE(margins.risk(data, 0, harm, value), epsilon + 1e-9);
  return std::abs(value - (*data.mean)[0]);
}

// For a given mean, and sd or support, the distribution that fails most often has two points, one just past the margin.
TEST(Treatments, EachMarginKeepsItsPromiseAgainstTheWorstDistributionAndIsTight) {
  Random random(1);
  for (std::int32_t trial = 0; trial < 500; ++trial) {
    const double epsilon = random.uniform(0.01, 0.5);
    const Harm harm = trial % 2 == 0 ? Harm::kLessCapacity : Harm::kMoreDemand;
    const double sd = random.uniform(0.1, 5);
    const double cantelli = margin_of({.mean = 100, .sd = sd}, Treatment::kMoments, epsilon, harm);
    EXPECT_NEAR((TwoPoints{cantelli, sd * sd / cantelli}.chance_of_bad()), epsilon, 1e-9);

    const TwoPoints support{random.uniform(1, 50), std::exp(random.uniform(-3, 3))};
    const bool falls = harm == Harm::kLessCapacity;
    const Uncertain bounded{.mean = 100,
                            .low = 100 - (falls ? support.bad : support.good),
                            .high = 100 + (falls ? support.good : support.bad)};
    const double markov = margin_of(bounded, Treatment::kSupport, epsilon, harm);
    EXPECT_NEAR((TwoPoints{markov, support.good}.chance_of_bad()), std::max(epsilon, support.chance_of_bad()), 1e-9);
    EXPECT_GE(margin_of(bounded, Treatment::kHoeffding, epsilon, harm), markov - 1e-9);

    // A symmetric density that falls away from the mean is a mixture of uniform ones.
    const double radius = random.uniform(1, 50);
    const double uniform = margin_of({.mean = 100, .radius = radius}, Treatment::kSymmetric, epsilon, harm);
    const auto failures = [&](double reach) { return (reach - uniform) / (2 * reach); };
    EXPECT_NEAR(failures(radius), epsilon, 1e-9);
    EXPECT_LE(failures(radius * random.uniform()), epsilon);
  }
}

TEST(Treatments, NormalQuantilesAreExact) {
  EXPECT_NEAR(normal_quantile(0.025), 1.959963984540054, 1e-12);
  EXPECT_NEAR(normal_quantile(0.9), -1.2815515655446004, 1e-12);
  EXPECT_NEAR(normal_quantile(1e-9), 5.997807015007686, 1e-12);
  EXPECT_EQ(normal_quantile(0.5), 0);
}

TEST(Treatments, RecourseIsTheAveragePenaltyOverTheSamples) {
  const Margins margins({.treatment = Treatment::kScenarios, .capacity_penalty = 6, .demand_penalty = 9});
  const Uncertain data{.samples = {5, 2, 9, 5}};
  const Requirement capacity = margins.requirement(data, 0, Harm::kLessCapacity);
  const Requirement demand = margins.requirement(data, 0, Harm::kMoreDemand);
  for (const double amount : {0.0, 1.0, 2.0, 3.5, 5.0, 8.0, 12.0}) {
    double over = 0;
    double under = 0;
    for (const Series& sample : data.samples) {
      over += std::max(0.0, amount - sample[0]) / 4;
      under += std::max(0.0, sample[0] - amount) / 4;
    }
    EXPECT_NEAR(capacity.penalty(amount - capacity.value), 6 * over, 1e-12);
    EXPECT_NEAR(demand.penalty(demand.value - amount), 9 * under, 1e-12);
  }
}

}  // namespace
}  // namespace weir::dynamic_multicommodity
