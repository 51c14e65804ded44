#include <algorithm>
#include <cmath>
#include <stop_token>
#include <string>

#include <gtest/gtest.h>

#include <weir/problem.hpp>
#include <weir/solve_lp.hpp>

#include "models/common/files/field_reader.hpp"
#include "models/common/files/field_writer.hpp"
#include "models/common/units.hpp"
#include "models/robust_flow/kind.hpp"
#include "models/robust_flow/methods.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/models.hpp"

namespace weir::robust_flow {
namespace {

using testing::checked;
using testing::input_error_of;

constexpr const char* kWeather = R"({"model": "robust-flow", "scenarios": ["dry", "snow"], "source": "s", "sink": "t",
  "value": 3, "arcs": [{"from": "s", "to": "t", "capacity": 2, "cost": [1, 9]},
  {"from": "s", "to": "m", "capacity": [3, 1], "cost": [4, 1]}, {"from": "m", "to": "t", "cost": 1},
  {"from": "s", "to": "t", "cost": 7}]})";

Model read(const std::string& text, const std::vector<std::string>& overrides = {}) {
  JsonDocument document(TextFile("", text));
  for (const std::string& assignment : overrides) document.apply_override(assignment);
  Model model = fields::Reader::read_model(kFormat, document.root());
  validate(model);
  return model;
}

Model layered(const std::vector<std::string>& settings, std::uint64_t seed = 1) {
  return testing::generated_by(generate, "", seed, settings);
}

TEST(RobustFlow, EachCriterionHasItsOwnAnswer) {
  const Result regret = checked(read(kWeather, {"criterion=regret"}));
  EXPECT_EQ(regret.objective, 4);
  EXPECT_EQ(regret.flows.vector(), (std::vector<double>{2, 1, 1, 0}));
  EXPECT_EQ(regret.costs, (std::vector<double>{7, 20}));
  EXPECT_EQ(regret.optima, (std::vector<double>{7, 16}));
  EXPECT_EQ(regret.worst, 1);
  EXPECT_EQ(checked(read(kWeather, {"criterion=relative-regret"})).objective, 0.25);
  EXPECT_EQ(checked(read(kWeather)).objective, 18);
  EXPECT_NEAR(checked(read(kWeather, {"integer=false"})).objective.value(), 16.75, 1e-9);
}

TEST(RobustFlow, UnlimitedFlows) {
  EXPECT_EQ(checked(read(kWeather, {"problem=max-flow"})).path, std::vector{Arc{3}});
  const auto refusal = [](const std::vector<std::string>& overrides) {
    return input_error_of([&] { solve(read(kWeather, overrides)); });
  };
  EXPECT_TRUE(refusal({"value=max"}).starts_with("value: "));
  EXPECT_TRUE(refusal({"problem=max-flow", "criterion=regret"}).starts_with("criterion: "));
  EXPECT_TRUE(refusal({"problem=max-flow", "criterion=regret", "arcs.3.capacity=[1, null]"})
                  .starts_with("criterion: the flow of scenario 'snow'"));
  EXPECT_EQ(checked(read(kWeather, {"problem=max-flow", "arcs.3.capacity=[1, null]"})).objective, 4);
}

TEST(RobustFlow, RefusesBadFieldsByTheirPaths) {
  const std::string supplied = R"(nodes=[{"id": "s", "supply": 1}, {"id": "t", "supply": -1}])";
  for (const auto& [overrides, path] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"scenarios=0"}, "scenarios"},
           {{"scenarios=1e9"}, "scenarios"},
           {{"scenarios=[]"}, "scenarios"},
           {{R"(scenarios=["a", "a"])"}, "scenarios[1]"},
           {{"criterion=minimax"}, "criterion"},
           {{"integer=1"}, "integer"},
           {{"sink=s"}, "sink"},
           {{"source=x"}, "source"},
           {{"value=null"}, "value"},
           {{"value=1.5"}, "value"},
           {{"value=most"}, "value"},
           {{"arcs=[]"}, "arcs"},
           {{"arcs.1.cost=[1, 2, 3]"}, "arcs[1].cost"},
           {{"arcs.1.cost=[1, null]"}, "arcs[1].cost[1]"},
           {{"arcs.1.cost=2e9"}, "arcs[1].cost"},
           {{"arcs.1.capacity=[1, 0.5]"}, "arcs[1].capacity[1]"},
           {{"arcs.2.cost=[1, -1]"}, "arcs[2].capacity"},
           {{"arcs.0.price=1"}, "arcs[0].price"},
           {{supplied}, "source"},
           {{supplied, "problem=max-flow"}, "problem"},
           {{supplied, "source=null", "sink=null", "value=null", "nodes.0.supply=2"}, "nodes"}}) {
    const std::string error = input_error_of([&, overrides = overrides] { read(kWeather, overrides); });
    EXPECT_TRUE(error.starts_with(path + ": ")) << overrides.back() << " gives " << error;
  }
}

TEST(RobustFlow, CheckFindsFaults) {
  const Model model = read(kWeather, {"criterion=regret"});
  const auto fault_after = [&](const auto& damage, const Options& options = {}) {
    Result result = solve(model, options);
    damage(result);
    return check(model, result, options).fault;
  };
  EXPECT_EQ(fault_after([](Result& result) { result.flows[Arc{1}] = 2; }),
            "flows[1] is 2, outside 0 to the least capacity 1 of arc 1 (s > m)");
  EXPECT_EQ(fault_after([](Result& result) { result.flows[Arc{1}] = 0.5; }),
            "flows[1] is 0.5, which is not an integer, on arc 1 (s > m)");
  EXPECT_EQ(fault_after([](Result& result) { result.flows[Arc{3}] = 1; }), "node s sends 4 instead of 3");
  EXPECT_EQ(fault_after([](Result& result) { result.costs[0] = 6; }), "costs[0] is 7, not 6");
  EXPECT_EQ(fault_after([](Result& result) { result.optima[1] = 17; }), "optima[1] is 16, not 17");
  EXPECT_EQ(fault_after([](Result& result) { result.worst = 0; }), "the worst scenario is snow");
  EXPECT_EQ(fault_after([](Result& result) { result.objective = 3; }), "the solution is worth 4, not 3");
  EXPECT_EQ(fault_after([](Result& result) { result.status = Status::kInfeasible; }),
            "the cut can carry the supply of its nodes");
  EXPECT_NE(fault_after([](Result& result) { result.weights = {1, 0}; }, Options().set("relax", true)), "");
}

TEST(RobustFlow, GeneratesThePapersShapes) {
  for (const auto& [number, nodes, arcs] :
       {std::array{61, 122, 696}, {65, 122, 2818}, {67, 102, 200}, {90, 242, 6680}}) {
    const Model model = layered({"instance=" + std::to_string(number)});
    EXPECT_EQ(model.nodes.size(), nodes);
    EXPECT_EQ(model.arcs.size(), arcs);
  }
  JsonWriter first;
  JsonWriter second;
  fields::Writer::write_model(kFormat, layered({"widths=3-2", "value=1000"}), "", first);
  fields::Writer::write_model(kFormat, read(first.text()), "", second);
  EXPECT_EQ(first.text(), second.text());
  EXPECT_TRUE(checked(read(first.text()), Options().set("method", "round")).has_solution()) << "the value was lowered";
}

TEST(RobustFlow, BothRelaxationsReachTheCompactLp) {
  for (const char* scenarios : {"scenarios=12", "scenarios=150"}) {
    Model model = layered({"widths=6x4", "value=60", scenarios});
    model.criterion = Criterion::kRelativeRegret;
    model.integer = false;
    const Result result = checked(model);
    const double optimum = solve_lp(formulate(model)).objective.value();
    EXPECT_NEAR(result.objective.value(), optimum, 1e-7);
    EXPECT_NEAR(result.bound.value(), optimum, 1e-7);
  }
}

TEST(RobustFlow, SearchProvesWhatBranchAndCutProves) {
  for (int seed = 1; seed <= 12; ++seed) {
    Model model = layered({"widths=4x3", "value=9", "scenarios=4", "range=12"}, seed);
    model.criterion = static_cast<Criterion>(seed % 3);
    const Result searched = checked(model, Options().set("gap", 0));
    EXPECT_EQ(searched.status, Status::kOptimal) << seed;
    EXPECT_NEAR(searched.objective.value(),
                checked(model, Options().set("gap", 0).set("method", "compact")).objective.value(), 1e-9)
        << seed;
  }
}

TEST(RobustFlow, AProofAttemptFindsWhatTheFirstFlowMisses) {
  for (int seed = 1; seed <= 12; ++seed) {
    Model model = layered({"widths=3x3", "value=7", "scenarios=3", "range=12"}, seed);
    const Control control;
    const Options options = Options().set("gap", 0);
    Budget budget(control);
    Network network(model);
    network.set_value(model, budget);
    robust_flow::Run run(model, network, options, budget);
    const Flows first = run.cheapest({1, 0, 0}).flows;
    run.offer(first);
    solve_relaxation(run, first);
    attempt_proof(run, kUnlimited);
    EXPECT_TRUE(run.is_closed()) << seed;
    EXPECT_EQ(run.best_value, solve(model, Options(options).set("method", "compact")).objective) << seed;
  }
}

TEST(RobustFlow, SearchIsFarNearerToTheBoundThanRoundingOnEveryInstructionSet) {
  const Model model = layered({"instance=71"});
  const Result rounded = checked(model, Options().set("method", "round"));
  const Control control{.limits = {.work = 30'000'000}};
  const Result searched = checked(model, {}, control);
  EXPECT_EQ(searched.stop_reason, StopReason::kWork);
  EXPECT_LT(3 * searched.gap().value(), rounded.gap().value());
  for (const char* target : {"baseline", "avx2"}) {
    const Result other = solve(model, Options().set("vector_target", target), control);
    EXPECT_EQ(other.flows, searched.flows) << target;
    EXPECT_EQ(other.statistics["work"], searched.statistics["work"]) << target;
  }
}

TEST(RobustFlow, ThreadsRepeatTheirAnswer) {
  Model model = layered({"instance=61"});
  model.criterion = Criterion::kRegret;
  const Options threads = Options().set("threads", 3);
  const Control control{.limits = {.work = 60'000'000}};
  const Result first = checked(model, threads, control);
  const Result second = solve(model, threads, control);
  EXPECT_EQ(first.flows, second.flows);
  EXPECT_EQ(first.statistics["work"], second.statistics["work"]);
  EXPECT_EQ(first.optima, solve(model, Options().set("method", "round")).optima);
}

TEST(RobustFlow, AnyLimitLeavesAValidAnswer) {
  Model model = layered({"widths=5x3", "value=30", "scenarios=6"});
  for (const Criterion criterion : {Criterion::kAbsolute, Criterion::kRegret}) {
    model.criterion = criterion;
    const double reached = solve(model, {}, {.limits = {.work = 3'000'000}}).objective.value();
    for (const char* method : {"search", "round", "compact"}) {
      for (std::int64_t work = 1; work < 1'000'000; work *= 3) {
        const Result result = checked(model, Options().set("method", method), {.limits = {.work = work}});
        EXPECT_LE(result.bound.value_or(0), reached) << method << work;
        EXPECT_TRUE(result.has_solution() || work < 50'000) << method << work;
      }
    }
  }
  std::stop_source source;
  source.request_stop();
  EXPECT_EQ(solve(model, {}, {.stop = source.get_token()}).stop_reason, StopReason::kInterrupt);
  EXPECT_EQ(solve(model, {}, {.limits = {.memory = 100}}).stop_reason, StopReason::kMemory);
  EXPECT_EQ(solve(model, {}, {.limits = {.solutions = 1}}).stop_reason, StopReason::kSolutions);
}

TEST(RobustFlow, TheLargestNumbersStayExactlyFeasible) {
  for (int seed = 1; seed <= 6; ++seed) {
    Model model = layered({"widths=4x4", "range=1000000000", "scenarios=5"}, seed);
    model.criterion = static_cast<Criterion>(seed % 3);
    model.value.reset();
    EXPECT_EQ(checked(model).status, Status::kOptimal) << seed;
    EXPECT_EQ(checked(model, Options().set("relax", true)).status, Status::kOptimal) << seed;
  }
}

Model with_tiny_costs(Model model) {
  for (Link& link : model.arcs) multiply(link.cost, 1e-9);
  return model;
}

TEST(RobustFlow, TinyCostsAreSolvedAndCheckedAsStrictly) {
  const Model plain = layered({"widths=3x3", "value=7", "scenarios=4", "range=12"});
  const double optimum = checked(plain).objective.value();
  const Model tiny = with_tiny_costs(plain);
  for (const char* method : {"search", "compact"}) {
    Result result = checked(tiny, Options().set("method", method));
    EXPECT_EQ(result.status, Status::kOptimal) << method;
    EXPECT_NEAR(result.objective.value() * 1e9, optimum, 1e-6) << method;
    *result.objective *= 1.001;
    EXPECT_FALSE(check(tiny, result).passed()) << method;
  }
}

TEST(RobustFlow, RelativeRegretDoesNotDependOnTheUnitOfCost) {
  Model model = layered({"widths=3x3", "value=7", "scenarios=4", "range=12"});
  model.criterion = Criterion::kRelativeRegret;
  const double optimum = checked(model).objective.value();
  model = with_tiny_costs(model);
  for (const char* method : {"search", "compact"}) {
    const Result result = checked(model, Options().set("method", method));
    EXPECT_EQ(result.status, Status::kOptimal) << method;
    EXPECT_NEAR(result.objective.value(), optimum, 1e-6) << method;
  }
}

TEST(RobustFlow, CycleCancellingFindsTheSameOptima) {
  const Model model = layered({"widths=5x4", "value=90", "scenarios=3"});
  const Options round = Options().set("method", "round");
  EXPECT_EQ(solve(model, Options(round).set("scenario_solver", "cycle-cancelling")).optima, solve(model, round).optima);
}

}  // namespace
}  // namespace weir::robust_flow
