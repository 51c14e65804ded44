#include <array>
#include <map>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/lp_solver.hpp>
#include <weir/problem.hpp>
#include <weir/robust_dynamic_flow.hpp>

#include "core/text/format.hpp"
#include "models/common/generation.hpp"
#include "models/common/topology.hpp"
#include "models/robust_dynamic_flow/kind.hpp"
#include "models/robust_dynamic_flow/units.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/models.hpp"

namespace weir::robust_dynamic_flow {
namespace {

using ::testing::AnyOf;
using ::testing::HasSubstr;

constexpr std::array kMethods{"cutting-plane", "halving", "row-generation", "lp"};

Model generated(const std::string& family, const std::vector<std::string>& parameters = {}) {
  return testing::generated_by(generate, family, 1, parameters);
}

/// With zero transit, loops, windows, closed and unlimited arcs, and fractional budgets.
Model drawn_model(std::uint64_t seed) {
  Random random(seed);
  const std::int32_t nodes = random.between(2, 5);
  Model model{
      .horizon = random.between(0, 5), .step_length = 0.5 * random.between(1, 3), .nodes = Topology(nodes).nodes};
  const auto series = [&](std::int32_t highest) {
    return drawn_series(model.horizon, [&](std::int32_t) { return random.between(0, highest); });
  };
  for (std::int32_t arc = random.between(2, 6) * nodes; arc > 0; --arc) {
    model.arcs.push_back({Node{arc % nodes}, Node{random.below(nodes)}, series(2),
                          random.chance(0.1) ? kInfinity : series(4), series(5), series(8)});
  }
  for (std::int32_t pair = random.between(1, 2); pair > 0; --pair) {
    const double amount = 0.7 * random.between(0, 8);
    for (const double sign : {1, -1}) {
      Supply& supply = model.supplies.emplace_back(Supply{Node{random.below(nodes)}, sign * amount});
      if (random.chance(0.3)) supply.earliest = random.between(0, model.horizon);
      if (random.chance(0.3)) supply.latest = random.between(supply.earliest, model.horizon);
    }
  }
  if (random.chance(0.8)) model.budget = 0.25 * random.between(0, 16);
  if (random.chance(0.3))
    model.budget_per_step = drawn_series(model.horizon, [&](auto) { return 0.5 * random.below(4); });
  if (random.chance(0.3)) model.objective = Objective::kQuickest;
  return model;
}

Result checked(const Model& model, const Options& options = {}, const Control& control = {}) {
  Result result = solve(model, options, control);
  EXPECT_EQ(check(model, result).fault, "") << result.method;
  if (result.status == Status::kInfeasible) {
    EXPECT_THAT(summarise(model, result), AnyOf(HasSubstr("too small together"), HasSubstr("supplies[")));
  }
  return result;
}

TEST(RobustDynamicFlow, SolvesThePapersExampleByEveryMethod) {
  Model model = generated("example");
  for (const auto& [budget, optimum] :
       std::map<double, double>{{0, 14}, {0.5, 16}, {1, 18}, {2, 20}, {kInfinity, 20}}) {
    model.budget = budget;
    for (const char* method : kMethods) {
      EXPECT_NEAR(*checked(model, Options().set("method", method)).objective, optimum, 1e-9) << method;
    }
  }
}

TEST(RobustDynamicFlow, AllMethodsAndTheExportedLpAgree) {
  std::map<Status, std::int32_t> seen;
  for (std::uint64_t seed = 0; seed < 800; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = drawn_model(seed);
    LpSolver lp(formulate(model));
    ++seen[lp.solve_in_place()];
    for (const char* method : std::span(kMethods).subspan(model.budget_per_step ? 2 : 0)) {
      const Result result = checked(model, Options().set("method", method));
      ASSERT_EQ(result.status, lp.status()) << method;
      if (result.has_solution()) {
        EXPECT_NEAR(*result.objective, lp.objective(), 1e-5) << method;
      }
    }
  }
  EXPECT_GT(seen[Status::kOptimal], 300);
  EXPECT_GT(seen[Status::kInfeasible], 100);
}

TEST(RobustDynamicFlow, TheOptimumIsConcaveAndNeverFallsAsTheBudgetGrows) {
  std::int32_t rises = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Model model = drawn_model(seed);
    std::vector<double> optima;
    for (const double budget : {0.0, 0.75, 1.5, 2.25}) {
      model.budget = budget;
      optima.push_back(checked(model).objective.value_or(0));
    }
    for (std::size_t at = 2; at < optima.size(); ++at) {
      EXPECT_GE(optima[at], optima[at - 1] - 1e-5) << "seed " << seed;
      EXPECT_LE(optima[at] - optima[at - 1], optima[at - 1] - optima[at - 2] + 1e-5) << "seed " << seed;
    }
    rises += optima.back() > optima[1] + 1e-5 ? 1 : 0;
  }
  EXPECT_GT(rises, 30);
}

Model drawn_lenient_model(std::uint64_t seed) {
  Model model = drawn_model(seed);
  Random random(seed + 1);
  if (random.chance(0.3)) model.objective = Objective::kEarliestArrival;
  for (Supply& supply : model.supplies) {
    if (random.chance(0.3)) continue;
    supply.amount *= random.between(1, 2);
    supply.up_to = model.objective == Objective::kQuickest || random.chance(0.4);
    if (!supply.up_to) supply.shortfall_cost = random.between(0, 30);
  }
  return model;
}

/// The same model in the first vocabulary: what is left, or arrives, passes dummy nodes and arcs.
Model with_dummies(Model model) {
  const bool counts_arrivals = model.objective == Objective::kEarliestArrival;
  for (Link& link : model.arcs) {
    if (counts_arrivals) link.cost = link.deviation = 0;
  }
  if (counts_arrivals) model.objective = Objective::kCost;
  const Node spare = model.nodes.push_back({"spare"});
  model.arcs.push_back({spare, spare});
  double excess = 0;
  for (Supply& supply : model.supplies) {
    const Node own = model.nodes.push_back({fmt::format("entry {}", model.nodes.size())});
    const auto join = [&](Node other, const Series& capacity, const Series& cost) {
      model.arcs.push_back(supply.amount > 0 ? Link{own, other, 0, capacity, cost}
                                             : Link{other, own, 0, capacity, cost});
    };
    const auto is_open = [&](std::int32_t step) {
      return step >= supply.earliest && step <= supply.latest.value_or(step);
    };
    join(supply.node, drawn_series(model.horizon, [&](std::int32_t step) { return is_open(step) ? kInfinity : 0; }),
         drawn_series(model.horizon,
                      [&](std::int32_t step) { return counts_arrivals && supply.amount < 0 ? step : 0; }));
    if (supply.up_to || supply.shortfall_cost) {
      join(spare, drawn_series(model.horizon, [](std::int32_t step) { return step == 0 ? kInfinity : 0; }),
           supply.shortfall_cost.value_or(0));
    }
    excess += supply.amount;
    supply = {own, supply.amount};
  }
  model.supplies.push_back({spare, -excess});
  return model;
}

TEST(RobustDynamicFlow, LimitsShortfallsAndArrivalsAgreeWithDummyNodes) {
  std::int32_t short_plans = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = drawn_lenient_model(seed);
    const Result reference = solve(with_dummies(model), Options().set("method", "lp"));
    for (const char* method : std::span(kMethods).subspan(model.budget_per_step ? 2 : 0)) {
      const Result result = checked(model, Options().set("method", method));
      ASSERT_EQ(result.status, reference.status) << method;
      EXPECT_EQ(result.clearance, reference.clearance) << method;
      EXPECT_NEAR(result.objective.value_or(0), reference.objective.value_or(0), 1e-5) << method;
      short_plans += result.has_solution() && !result.shortfall.empty() ? 1 : 0;
    }
    LpSolver lp(formulate(model));
    EXPECT_EQ(lp.solve_in_place(), reference.status);
  }
  EXPECT_GT(short_plans, 200);
}

TEST(RobustDynamicFlow, AnOptimalPlanScoresItsObjective) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Model model = drawn_lenient_model(seed);
    const Result result = solve(model);
    if (!result.has_solution()) continue;
    std::string table = "arc,step,amount\n";
    for (const auto& [arc, step, amount] : result.flows) table += fmt::format("{},{},{}\n", to_int(arc), step, amount);
    const std::string score = testing::score_of(model, table);
    ASSERT_THAT(score, HasSubstr("breaks no rule")) << seed;
    EXPECT_NEAR(std::stod(score.substr(score.find_first_of("0123456789"))), *result.objective, 1e-6) << seed;
  }
}

Model two_roads() {
  return {
      .horizon = 9,
      .objective = Objective::kEarliestArrival,
      .nodes = Topology(2).nodes,
      .arcs = Array<Arc, Link>({{Node{0}, Node{1}, 1, 2, 1}, {Node{0}, Node{1}, 2, 3, 5}, {Node{0}, Node{1}, 3, 9, 2}}),
      .supplies = {{Node{0}, 10}, {.node = Node{1}, .amount = -50, .up_to = true}}};
}

TEST(RobustDynamicFlow, TheEarliestArrivalTakesTheCheaperOfEqualRoutes) {
  const Result result = checked(two_roads());
  EXPECT_EQ(result.objective, 2 * 1 + 5 * 2 + 3 * 3);
  EXPECT_EQ(result.statistics["nominal_cost"], 6 * 1 + 3 * 5 + 1 * 2);
}

TEST(RobustDynamicFlow, SaysWhoIsLeftBehindAndWhichHorizonWouldDo) {
  Model model = two_roads();
  model.horizon = 1;
  for (const Status status : {Status::kInfeasible, Status::kOptimal}) {
    const Result result = checked(model);
    EXPECT_EQ(result.status, status);
    EXPECT_THAT(result.shortfall, ::testing::ElementsAre(8, 0));
    EXPECT_THAT(summarise(model, result), HasSubstr("all could arrive with a horizon of 3"));
    model.supplies[0].shortfall_cost = 100;
  }
}

TEST(RobustDynamicFlow, AScoreListsAllThatAPlanBreaks) {
  const std::string score = testing::score_of(two_roads(), "Arc;Step;Amount\r\n0;0;2,5\r\n1;9;1\r\n");
  EXPECT_THAT(score, HasSubstr("breaks 3 rules"));
  EXPECT_THAT(score, HasSubstr("2.5 exceeds the capacity of 2"));
  EXPECT_THAT(score, HasSubstr("arrives after step 9"));
  EXPECT_THAT(score, HasSubstr("3.5 is scheduled, not 10"));
  const auto error = [](const char* table) {
    return testing::input_error_of([&] { testing::score_of(two_roads(), table); });
  };
  EXPECT_THAT(error("from,to,step,amount\n1,2,0,1\n"), HasSubstr("row 2: may mean arc 0 or 1"));
  EXPECT_THAT(error("arc,from,step,amount\n0,2,0,1\n"), HasSubstr("arc 0 leads from '1' to '2'"));
  EXPECT_THAT(error("arc,amount\n0,1\n"), HasSubstr("needs a column 'step'"));
  EXPECT_THAT(error("arc;step;amount\n0;0;1,500\n"), HasSubstr("may be 1500 or 1.5"));
}

TEST(RobustDynamicFlow, TheQuickestFlowPaysForSpeed) {
  Model model{.horizon = 9,
              .nodes = Topology(2).nodes,
              .arcs = Array<Arc, Link>({{Node{0}, Node{1}, 1, 2, 1}, {Node{0}, Node{1}, 2, 3, 5}}),
              .supplies = {{Node{0}, 10}, {Node{1}, -10}}};
  EXPECT_EQ(checked(model).objective, 10);
  model.objective = Objective::kQuickest;
  const Result result = checked(model);
  EXPECT_EQ(result.clearance, 3);
  EXPECT_EQ(result.objective, 6 * 1 + 4 * 5);
}

TEST(RobustDynamicFlow, TheQuickestFlowNeedsMemoryOnlyForTheStepsThatItTakes) {
  for (const std::int32_t steps : {5, 1000, 1001, 4500}) {
    const Model model{.horizon = 9'000'000,
                      .objective = Objective::kQuickest,
                      .nodes = Topology(2).nodes,
                      .arcs = Array<Arc, Link>({{Node{0}, Node{1}, 1, 2, 1}}),
                      .supplies = {{Node{0}, 2.0 * steps}, {Node{1}, -2.0 * steps}}};
    const Result result = checked(model, {}, {.limits = {.memory = 10'000'000}});
    EXPECT_EQ(result.clearance, steps);
    EXPECT_EQ(result.objective, 2 * steps);
  }
}

TEST(RobustDynamicFlow, TinyUnitsGiveTheSamePlan) {
  const Model model = generated("grid", {"side=4", "amount=60", "budget=5.5"});
  const double cost = *checked(model).objective;
  for (const char* method : kMethods) {
    const Result result = checked(scaled(model, {.costs = 1e-9, .amounts = 1e-8}), Options().set("method", method));
    EXPECT_EQ(result.status, Status::kOptimal) << result.method;
    EXPECT_NEAR(*result.objective * 1e17, cost, 1e-6 * cost) << result.method;
  }
}

TEST(RobustDynamicFlow, TheCheckIsAsStrictInTinyUnits) {
  const Model model = scaled(generated("grid", {"side=3", "pairs=2", "budget=5"}), {.costs = 1e-9, .amounts = 1e-8});
  const Result right = checked(model);
  const auto fault_after = [&](auto change) {
    Result result = right;
    change(result);
    return check(model, result).fault;
  };
  EXPECT_THAT(fault_after([](Result& r) { r.flows[0].amount *= 0.99; }), HasSubstr("enters but"));
  EXPECT_THAT(fault_after([](Result& r) { r.worst_case.clear(); }), HasSubstr("true worst case"));
  EXPECT_THAT(fault_after([](Result& r) { *r.objective *= 1.001; }), HasSubstr("is worth"));
  EXPECT_THAT(fault_after([](Result& r) { *r.bound *= 0.99; }), HasSubstr("the status is optimal"));
}

TEST(RobustDynamicFlow, AHugeCostSpoilsNoCertificate) {
  for (const char* amount : {"amount=60", "amount=960"}) {
    Model model = generated("grid", {"side=4", amount, "budget=5.5"});
    const Node hub = model.nodes.push_back({"hub"});
    for (const Supply& supply : model.supplies) {
      model.arcs.push_back(supply.amount > 0 ? Link{supply.node, hub, 1, kInfinity, 1e13, 1e13}
                                             : Link{hub, supply.node});
    }
    const double optimum = *checked(model).objective;
    for (const char* method : kMethods) {
      const Result result = checked(model, Options().set("method", method));
      EXPECT_LE(result.status == Status::kOptimal ? result.objective : result.bound, optimum * (1 + 1e-6)) << method;
    }
  }
}

TEST(RobustDynamicFlow, ReportsOnlyWhatItCanProveAtALimit) {
  const Model model = generated("grid", {"side=3", "pairs=2", "budget=5"});
  for (const char* method : kMethods) {
    const Options options = Options().set("method", method);
    const Result early = checked(model, options, {.limits = {.iterations = 20}});
    EXPECT_EQ(early.stop_reason, StopReason::kIterations);
    EXPECT_GE(early.statistics["iterations"], 20);
    EXPECT_EQ(checked(model, options, {.limits = {.memory = 100}}).stop_reason, StopReason::kMemory);
    for (std::int64_t work = 1; work < 1'000'000; work *= 3) checked(model, options, {.limits = {.work = work}});
  }
}

TEST(RobustDynamicFlow, TheCheckFindsEachKindOfFault) {
  const Model model = generated("example");
  const auto fault_after = [&](auto change) {
    Result result = solve(model);
    change(result);
    return check(model, result).fault;
  };
  EXPECT_THAT(fault_after([](Result& r) { r.flows[0].amount = 9; }), HasSubstr("exceeds the capacity"));
  EXPECT_THAT(fault_after([](Result& r) { r.flows[0].amount = 1; }), HasSubstr("enters but"));
  EXPECT_THAT(fault_after([](Result& r) { r.flows.push_back(r.flows[0]); }), HasSubstr("listed twice"));
  EXPECT_THAT(fault_after([](Result& r) { r.schedule[0].time = 1; }), HasSubstr("outside its window"));
  EXPECT_THAT(fault_after([](Result& r) { r.worst_case.clear(); }), HasSubstr("true worst case"));
  EXPECT_THAT(fault_after([](Result& r) { r.worst_case.push_back({Arc{4}, 2, 1}); }), HasSubstr("passes a budget"));
  EXPECT_THAT(fault_after([](Result& r) { r.objective = 14; }), HasSubstr("is worth"));
  EXPECT_THAT(fault_after([](Result& r) { r.potentials[Node{3}] = 0; }), HasSubstr("proves the bound"));
  EXPECT_THAT(fault_after([](Result& r) { r.status = Status::kInfeasible; }), HasSubstr("do not prove"));
}

TEST(RobustDynamicFlow, RefusesWhatItCannotSolve) {
  Model model = generated("example");
  const auto error = [&] { return testing::input_error_of([&] { solve(model, Options().set("method", "halving")); }); };
  model.budget_per_step = 1;
  EXPECT_THAT(error(), HasSubstr("budget_per_step: halving takes only one budget"));
  model.supplies[0].amount = 3;
  EXPECT_THAT(error(), HasSubstr("supplies: the amounts must add up to 0"));
  model.horizon = 1'000'000'000;
  EXPECT_THAT(error(), HasSubstr("and the limit is"));
}

}  // namespace
}  // namespace weir::robust_dynamic_flow
