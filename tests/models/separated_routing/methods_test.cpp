#include <algorithm>
#include <cmath>
#include <stop_token>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/mip_solver.hpp>
#include <weir/problem.hpp>

#include "core/random.hpp"
#include "models/separated_routing/kind.hpp"
#include "tests/support/models.hpp"

namespace weir::separated_routing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::array kExactMethods{"cores", "decomposition", "lazy", "mip"};

struct Trip {
  std::int32_t origin;
  std::int32_t destination;
};

Model model_of(const std::vector<std::array<double, 2>>& places, const std::vector<Trip>& arcs,
               const std::vector<Trip>& trips) {
  Model model{.distance = 1};
  for (const auto& [x, y] : places) model.nodes.push_back({std::to_string(model.nodes.size()), x, y});
  for (const auto& [from, to] : arcs) model.arcs.push_back({Node{from}, Node{to}});
  for (const auto& [from, to] : trips)
    model.vehicles.push_back({std::to_string(model.vehicles.size()), Node{from}, Node{to}});
  return model;
}

Model crossing() { return model_of({{-5, 0}, {5, 0}, {0, -5}, {0, 5}}, {{0, 1}, {2, 3}}, {{0, 1}, {2, 3}}); }

Model layered(std::uint64_t seed, const std::vector<std::string>& parameters) {
  return testing::generated_by(generate, "", seed, parameters);
}

Result checked(const Model& model, const char* method, const Control& control = {}) {
  Result result = solve(model, Options().set("method", method).set("gap", 1e-7), control);
  EXPECT_EQ(check(model, result).fault, "") << method;
  return result;
}

void expect_optimum(const Model& model, double optimum) {
  for (const char* method : kExactMethods) {
    const Result result = checked(model, method);
    EXPECT_EQ(result.status, Status::kOptimal) << method;
    EXPECT_NEAR(result.objective.value_or(0), optimum, 1e-5 * optimum) << method;
  }
}

/// A small two-way grid, bent or straight, with every optional field now and then.
Model random_model(std::uint64_t seed, bool limits_waits) {
  Random random(seed);
  const double jitter = random.chance(0.3) ? 0 : 0.8;
  Model model{.distance = jitter == 0 ? 2 : random.uniform(0.5, 1.8), .objective = static_cast<Objective>(seed % 3)};
  const auto link = [&](std::int32_t one, std::int32_t other) {
    model.arcs.push_back({Node{one}, Node{other}, random.chance(0.1) ? 0.7 : kInfinity});
    model.arcs.push_back({Node{other}, Node{one}});
  };
  for (std::int32_t node = 0; node < 6; ++node) {
    const std::int32_t row = node / 3;
    Waypoint place{std::to_string(node), 2 * (node % 3) + random.uniform(-jitter, jitter),
                   2 * row + random.uniform(-jitter, jitter), seed % 5 == 0 ? random.uniform(0, jitter) : 0};
    place.sheltered = random.chance(0.15);
    if (limits_waits && random.chance(0.3)) place.min_wait = random.uniform(0, 1);
    if (limits_waits && random.chance(0.8))
      place.max_wait = place.min_wait + (random.chance(0.5) ? 0 : random.uniform(0, 1));
    model.nodes.push_back(place);
    if (node % 3 > 0) link(node - 1, node);
    if (row > 0) link(node - 3, node);
  }
  while (model.vehicles.size() < 3) {
    const std::int32_t origin = random.below(6);
    Mission mission{std::to_string(model.vehicles.size()), Node{origin}, Node{(origin + random.between(1, 5)) % 6}};
    if (random.chance(0.3)) mission.speed = random.uniform(0.5, 2);
    if (random.chance(0.3)) mission.release = random.uniform(0, 2);
    if (random.chance(0.2)) mission.arc_speeds = {{Arc{random.below(model.arcs.size())}, 3}};
    if (limits_waits && random.chance(0.2)) mission.waits = {{Node{random.below(6)}, 0.5, 2}};
    model.vehicles.push_back(mission);
  }
  return model;
}

/// Where a vehicle takes room at a time, if it does.
std::optional<std::array<double, 3>> place_at(const Model& model, const Result& result, Vehicle vehicle, double time) {
  const Mission& mission = model.vehicles[vehicle];
  const auto& [arcs, leave, arrive] = result.routes[vehicle];
  const Presence presence = mission.presence.value_or(model.presence);
  if (presence == Presence::kEnRoute && (time < leave.front() || time > arrive.back())) return std::nullopt;
  if (presence == Presence::kOnDuty && (time < mission.release || time > result.finishes[vehicle])) return std::nullopt;
  const std::size_t step = std::max<std::ptrdiff_t>(0, std::ranges::upper_bound(leave, time) - leave.begin() - 1);
  const Waypoint& from = model.nodes[model.arcs[arcs[step]].from];
  const Waypoint& to = model.nodes[model.arcs[arcs[step]].to];
  const double share = std::clamp((time - leave[step]) / (arrive[step] - leave[step]), 0.0, 1.0);
  if ((from.sheltered || share == 1) && (to.sheltered || share == 0)) return std::nullopt;
  return std::array{std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share), std::lerp(from.z, to.z, share)};
}

bool is_apart_at_all_times(const Model& model, const Result& result) {
  const double start = std::ranges::min(model.vehicles, {}, &Mission::release).release;
  for (std::int32_t tick = 0; tick < 300; ++tick) {
    const double time = std::lerp(start, std::ranges::max(result.finishes) + 1, (tick + 0.37) / 300);
    for (const Vehicle one : model.vehicles.indices()) {
      for (const Vehicle other : IndexRange<Vehicle>(to_int(one))) {
        const auto a = place_at(model, result, one, time);
        const auto b = place_at(model, result, other, time);
        const double needed = model.distance + (model.vehicles[one].size + model.vehicles[other].size) / 2;
        if (a && b && std::hypot((*a)[0] - (*b)[0], (*a)[1] - (*b)[1], (*a)[2] - (*b)[2]) < needed - 1e-5) return false;
      }
    }
  }
  return true;
}

TEST(SeparatedRouting, SizesAndClosedArcsAgreeWithTheMip) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Model model = random_model(seed, seed % 2 == 0);
    Random random(seed);
    model.distance /= 2;
    for (Mission& mission : model.vehicles) mission.size = 0.5 * random.below(3);
    model.arcs[Arc{random.below(model.arcs.size())}].closed = true;
    const Result result = checked(model, "auto");
    EXPECT_TRUE(is_apart_at_all_times(model, result));
    expect_optimum(model, *result.objective);
  }
}

Model random_duties(std::uint64_t seed) {
  Model model = random_model(seed, seed % 2 == 0);
  Random random(seed);
  model.distance /= 3;
  model.revisits = random.chance(0.5);
  model.presence = Presence::kOnDuty;
  for (Mission& mission : model.vehicles) {
    mission.size = 0.2 * random.below(3);
    mission.release = random.uniform(0, 4);
    if (random.chance(0.4)) mission.presence = static_cast<Presence>(random.below(3));
    if (random.chance(0.2)) mission.deadline = random.uniform(8, 20);
    const Node stop{random.below(6)};
    if (random.chance(0.4) && stop != mission.origin && stop != mission.destination)
      mission.stops = {{stop, 1.0 * random.below(3)}};
  }
  return model;
}

TEST(SeparatedRouting, ParkedVehiclesKeepTheirDistanceAtAllTimes) {
  std::int32_t solved = 0;
  std::int32_t caught = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = parse_model(testing::json_of(kFormat, random_duties(seed)));
    const Result result = checked(model, "auto", {.limits = {.work = 300'000}});
    if (!result.has_solution()) continue;
    ++solved;
    EXPECT_TRUE(is_apart_at_all_times(model, result));
    // A plan for vehicles that vanish passes the check only if it happens to keep them apart.
    Model careless = model;
    for (Mission& mission : careless.vehicles) mission.presence = Presence::kEnRoute;
    const Result other = checked(careless, "auto", {.limits = {.work = 300'000}});
    if (!other.has_solution()) continue;
    EXPECT_LE(*other.bound, *result.objective + 1e-6);
    if (is_apart_at_all_times(model, other)) continue;
    ++caught;
    EXPECT_THAT(check(model, other).fault, HasSubstr("apart at time"));
  }
  EXPECT_GT(solved, 80);
  EXPECT_GT(caught, 20);
}

TEST(SeparatedRouting, ReplanningKeepsWhatIsDriven) {
  std::int32_t replanned = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Model model = random_duties(seed);
    const Result first = checked(model, "auto", {.limits = {.work = 300'000}});
    if (!first.has_solution()) continue;
    model.now = 1.0 + static_cast<double>(seed % 7);
    for (const Vehicle vehicle : first.routes.indices()) {
      const Route& route = first.routes[vehicle];
      for (std::size_t leg = 0; leg < route.arcs.size(); ++leg)
        model.vehicles[vehicle].planned.push_back({route.arcs[leg], route.leave[leg]});
    }
    const Result same = checked(model, "auto", {.limits = {.work = 300'000}});
    ASSERT_TRUE(same.has_solution());
    EXPECT_LE(*same.objective, *first.objective + 1e-6);
    model.arcs[first.routes[Vehicle{0}].arcs.back()].closed = true;
    const Result around = checked(model, "auto", {.limits = {.work = 300'000}});
    if (!around.has_solution()) continue;
    EXPECT_TRUE(is_apart_at_all_times(model, around));
    replanned += around.routes[Vehicle{0}].arcs != first.routes[Vehicle{0}].arcs ? 1 : 0;
  }
  EXPECT_GT(replanned, 15);
}

TEST(SeparatedRouting, DucksIntoABay) {
  Model model =
      model_of({{0, 0}, {5, 0}, {10, 0}, {5, 2}}, {{0, 1}, {1, 0}, {1, 2}, {2, 1}, {1, 3}, {3, 1}}, {{0, 2}, {2, 0}});
  model.presence = Presence::kAlways;
  EXPECT_EQ(checked(model, "auto").status, Status::kUnknown);
  model.revisits = true;
  const Result result = checked(model, "auto");
  ASSERT_TRUE(result.has_solution());
  EXPECT_NEAR(*result.objective, 1.4, 1e-6);
  model.vehicles[Vehicle{1}].deadline = 9;
  EXPECT_THAT(summarise(model, checked(model, "auto")), HasSubstr("cannot meet its deadline"));
}

TEST(SeparatedRouting, VehiclesQueueForADock) {
  Model model = model_of({{0, 0}, {4, 0}, {-4, 0}, {0, 4}}, {{1, 0}, {2, 0}, {3, 0}}, {{1, 0}, {2, 0}, {3, 0}});
  model.objective = Objective::kMakespan;
  model.presence = Presence::kOnDuty;
  model.nodes[Node{0}].min_wait = 10;
  const Result result = checked(model, "auto");
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(*result.objective, 4 + 10 + 2 * (1 + 10), 1e-6);
  const std::string score = testing::score_of(model, "vehicle,from,to,leave\n0,1,0,0\n1,2,0,5\n2,3,0,30\n");
  EXPECT_THAT(score, HasSubstr("has the objective 44, and breaks 1 rule:\n  vehicles '0' and '1' are "));
  model.vehicles[Vehicle{2}].origin = Node{1};
  EXPECT_THAT(summarise(model, checked(model, "auto")), HasSubstr("take the same room"));
  model.distance = 50;
  EXPECT_THAT(warnings_of(model), ElementsAre(HasSubstr("exceeds the whole map")));
}

TEST(SeparatedRouting, DelaysOneOfTwoThatCross) {
  Model model = crossing();
  expect_optimum(model, 1 + std::sqrt(2.0) / 10);
  const Result result = checked(model, "auto");
  ASSERT_EQ(result.holds.size(), 1);
  const Hold& hold = result.holds[0];
  EXPECT_NEAR(hold.until - hold.from, std::sqrt(2.0), 1e-9);
  EXPECT_EQ(hold.gives_way_to, Vehicle{1 - to_int(hold.vehicle)});
  EXPECT_THAT(result.critical, ElementsAre(Vehicle{0}, Vehicle{1}));

  model.objective = Objective::kTotalStretch;
  expect_optimum(model, 2 + std::sqrt(2.0) / 10);
  model.objective = Objective::kMakespan;
  expect_optimum(model, 10 + std::sqrt(2.0));
  model.nodes[Node{2}].z = model.nodes[Node{3}].z = 0.6;
  expect_optimum(model, 10 + 0.8 * std::sqrt(2.0));
  model.nodes[Node{2}].sheltered = model.nodes[Node{3}].sheltered = true;
  expect_optimum(model, 10);
}

TEST(SeparatedRouting, KeepsItsDigitsAtAUnixTime) {
  Model model = crossing();
  model.objective = Objective::kMakespan;
  for (Mission& mission : model.vehicles) mission.release = 1.7e9;
  for (const char* method : kExactMethods) {
    EXPECT_NEAR(checked(model, method).objective.value_or(0) - 1.7e9, 10 + std::sqrt(2.0), 1e-5) << method;
  }
}

// With one vehicle at the time 0, the methods' own clock has few digits too.
TEST(SeparatedRoutingCheck, AllowsForTheRoundingOfUnixTimesAndNoMore) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Model model = random_model(seed, seed % 2 == 0);
    for (Mission& mission : model.vehicles) {
      mission.speed *= 100;
      mission.release = 1.7e9 + mission.release / 100;
    }
    if (seed % 4 == 0) model.vehicles.push_back({"early", Node{0}, Node{5}});
    Result result = checked(model, "cores");
    if (seed % 4 == 0) continue;
    result.objective = result.bound = *result.objective - 0.01;
    EXPECT_THAT(check(model, result).fault, HasSubstr("worth"));
  }
}

TEST(SeparatedRouting, SolvesAndChecksInTinyTimes) {
  Model model = layered(3, {"vehicles=8", "distance=8"});
  model.objective = Objective::kMakespan;
  for (Mission& mission : model.vehicles) mission.origin = Node{mission.destination == Node{0} ? 1 : 0};
  const double optimum = checked(model, "cores").objective.value_or(0);
  for (Mission& mission : model.vehicles) mission.speed = 1e10;
  Result result = checked(model, "cores");
  EXPECT_NEAR(result.objective.value_or(0), 1e-10 * optimum, 1e-16 * optimum);
  result.objective = result.bound = 0.99e-10 * optimum;
  EXPECT_THAT(check(model, result).fault, HasSubstr("worth"));
}

TEST(SeparatedRouting, CannotDuckIntoASpur) {
  expect_optimum(
      model_of({{0, 0}, {5, 0}, {10, 0}, {5, 2}}, {{0, 1}, {1, 0}, {1, 2}, {2, 1}, {1, 3}, {3, 1}}, {{0, 2}, {2, 0}}),
      2);
}

TEST(SeparatedRouting, OrdersOnlyIdenticalVehicles) {
  Model model = model_of({{0, 0}, {10, 0}}, {{0, 1}}, {{0, 1}, {0, 1}});
  expect_optimum(model, 1.1);
  model.vehicles[Vehicle{1}].speed = 2;
  expect_optimum(model, 1.05);
}

TEST(SeparatedRouting, NamesTheVehiclesWithoutAPath) {
  Model model = crossing();
  model.vehicles[Vehicle{1}].destination = Node{0};
  const Result result = checked(model, "auto");
  EXPECT_EQ(result.status, Status::kInfeasible);
  EXPECT_THAT(result.stranded, ElementsAre(Vehicle{1}));
  EXPECT_THAT(check(crossing(), result).fault, HasSubstr("every vehicle has a path"));
}

TEST(SeparatedRouting, ExactMethodsAgree) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_model(seed, seed % 2 == 1);
    const double optimum = checked(model, "cores").objective.value_or(0);
    expect_optimum(model, optimum);
    EXPECT_GE(checked(model, "prioritised").objective, optimum - 1e-5);
  }
}

TEST(SeparatedRouting, ExportsAMipWithTheSameOptimum) {
  for (std::uint64_t seed = 100; seed < 109; ++seed) {
    Model model = random_model(seed, true);
    for (Mission& mission : model.vehicles) mission.release += 3;
    const MipResult mip = MipSolver(formulate(model), Options().set("gap", 1e-7)).solve();
    EXPECT_NEAR(mip.objective.value_or(0), checked(model, "cores").objective.value_or(-1), 1e-4) << seed;
  }
}

TEST(SeparatedRouting, DecompositionStartsFromMorePaths) {
  Model model = layered(4, {"n=3", "vehicles=4", "distance=30"});
  const Result cores = checked(model, "cores");
  ASSERT_GT(cores.objective, 1);
  const auto decomposed = [&](std::int32_t paths) {
    const Result result = solve(model, Options().set("method", "decomposition").set("paths", paths));
    EXPECT_NEAR(result.objective.value_or(0), cores.objective.value_or(-1), 1e-3);
    return result.statistics;
  };
  EXPECT_EQ(decomposed(50)["rounds"], 1);
  for (const Vehicle vehicle : model.vehicles.indices()) model.vehicles[vehicle].paths = {cores.routes[vehicle].arcs};
  EXPECT_NEAR(decomposed(1)["first_gap"], 1 - 1 / cores.objective.value_or(-1), 1e-3);
}

TEST(SeparatedRouting, ProvesCrowdedFleetsWhateverTheSeed) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Model model = layered(seed, {"vehicles=15", "distance=8"});
    for (Waypoint& node : model.nodes) node.max_wait = seed % 3 == 0 ? 0 : kInfinity;
    const Result result = checked(model, "cores", {.limits = {.work = 500'000'000}});
    ASSERT_EQ(result.status, Status::kOptimal) << seed;
    EXPECT_NEAR(solve(model, Options().set("seed", 7)).objective.value_or(0), result.objective.value_or(-1), 1e-3)
        << seed;

    Model core = model;
    core.vehicles = {};
    for (const Vehicle vehicle : result.critical) core.vehicles.push_back(model.vehicles[vehicle]);
    EXPECT_NEAR(checked(core, "cores").objective.value_or(0), result.bound.value_or(-1), 1e-5) << seed;
  }
}

TEST(SeparatedRouting, RepeatsOnSeveralThreads) {
  const Model model = layered(7, {"n=10", "vehicles=35", "distance=8"});
  const auto run = [&] { return solve(model, Options().set("threads", 3), {.limits = {.work = 60'000'000}}); };
  const Result first = run();
  const Result second = run();
  EXPECT_EQ(check(model, first).fault, "");
  EXPECT_GT(first.statistics["work"], 40'000'000);  // so the other threads took part
  EXPECT_EQ(first.statistics["work"], second.statistics["work"]);
  EXPECT_EQ(first.routes, second.routes);
  EXPECT_LE(first.bound, checked(model, "prioritised").objective);
}

TEST(SeparatedRouting, DividesTheTreeOfASumAmongThreads) {
  Model model = layered(1, {"vehicles=19", "distance=8"});
  model.objective = Objective::kTotalStretch;
  const Options three = Options().set("gap", 1e-7).set("threads", 3);
  const Result first = solve(model, three);
  const Result second = solve(model, three);
  EXPECT_EQ(first.statistics["threads"], 3);
  EXPECT_EQ(first.status, Status::kOptimal);
  EXPECT_EQ(check(model, first).fault, "");
  EXPECT_EQ(first.statistics["work"], second.statistics["work"]);
  EXPECT_EQ(first.routes, second.routes);
  EXPECT_NEAR(first.objective.value_or(0), checked(model, "cores").objective.value_or(-1), 1e-5);
}

// Whoever starts late would, with the whole route a little sooner, come too close to somebody.
TEST(SeparatedRouting, NobodyDawdles) {
  std::int32_t late = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Model model = layered(seed, {"vehicles=15", "distance=8"});
    const Result result = checked(model, "cores");
    for (const Hold& hold : result.holds) {
      EXPECT_TRUE(hold.gives_way_to);
      if (hold.node != model.vehicles[hold.vehicle].origin) continue;
      Result hasty = result;
      const double gain = std::min(0.05, hold.until);
      for (double& time : hasty.routes[hold.vehicle].leave) time -= gain;
      for (double& time : hasty.routes[hold.vehicle].arrive) time -= gain;
      EXPECT_THAT(check(model, hasty).fault, HasSubstr("apart")) << seed;
      ++late;
    }
  }
  EXPECT_GT(late, 5);
}

TEST(SeparatedRouting, GivesAPlanAndABoundAtAnyLimit) {
  std::stop_source stopped;
  stopped.request_stop();
  for (const Objective objective : {Objective::kMaxStretch, Objective::kTotalStretch}) {
    Model model = layered(3, {"vehicles=12", "distance=8"});
    model.objective = objective;
    const double optimum = checked(model, "cores").objective.value_or(0);
    EXPECT_EQ(checked(model, "cores", {.stop = stopped.get_token()}).stop_reason, StopReason::kInterrupt);
    for (const char* method : {"cores", "prioritised", "decomposition", "lazy", "mip"}) {
      for (const Limits& limits : {Limits{.work = 1}, Limits{.work = 20'000}, Limits{.work = 1'000'000},
                                   Limits{.work = 3'000'000, .nodes = 3}, Limits{.memory = 5000}}) {
        const Result result = checked(model, method, {.limits = limits});
        EXPECT_LE(result.bound.value_or(kInfinity), optimum + 1e-6) << method;
        EXPECT_GE(result.objective, optimum - 1e-5) << method;
      }
    }
  }
}

TEST(SeparatedRoutingCheck, FindsEachKindOfFault) {
  Model model =
      model_of({{0, 0}, {5, 0}, {10, 0}, {5, -5}, {5, 5}}, {{0, 1}, {1, 2}, {3, 4}, {1, 0}}, {{0, 2}, {3, 4}});
  model.nodes[Node{1}].max_wait = 6;
  const auto fault_of = [&](const Route& first, double second_start, double objective) {
    Result result{{.status = Status::kFeasible, .objective = objective}};
    result.routes = Array<Vehicle, Route>({first, {{Arc{2}}, {second_start}, {second_start + 10}}});
    return check(model, result).fault;
  };
  const std::vector path{Arc{0}, Arc{1}};
  EXPECT_EQ(fault_of({path, {0, 5}, {5, 10}}, 2, 1.2), "");
  EXPECT_THAT(fault_of({path, {0, 5}, {5, 10}}, 2, 1.1), HasSubstr("worth 1.2"));
  EXPECT_THAT(fault_of({path, {0, 5}, {5, 10}}, 1.4, 1.14), HasSubstr("apart"));
  EXPECT_THAT(fault_of({path, {0, 10}, {5, 15}}, 2, 1.5), HasSubstr("are 0 apart at time 7"));
  EXPECT_THAT(fault_of({path, {0, 12}, {5, 17}}, 20, 3), HasSubstr("outside its limits"));
  EXPECT_THAT(fault_of({path, {-1, 4}, {4, 9}}, 2, 1.2), HasSubstr("before its release"));
  EXPECT_THAT(fault_of({path, {0, 4}, {4, 9}}, 2, 1.2), HasSubstr("needs 5 for arc 0"));
  EXPECT_THAT(fault_of({path, {0}, {5, 10}}, 2, 1.2), HasSubstr("for each arc"));
  EXPECT_THAT(fault_of({{Arc{0}}, {0}, {5}}, 2, 1.2), HasSubstr("does not end"));
  EXPECT_THAT(fault_of({{Arc{1}}, {0}, {5}}, 2, 1.2), HasSubstr("does not start"));
  EXPECT_THAT(fault_of({{Arc{9}}, {0}, {5}}, 2, 1.2), HasSubstr("does not exist"));
  EXPECT_THAT(fault_of({{Arc{0}, Arc{3}}, {0, 5}, {5, 10}}, 2, 1.2), HasSubstr("twice"));
  model.nodes[Node{1}].sheltered = true;
  EXPECT_EQ(fault_of({path, {0, 10}, {5, 15}}, 2, 1.5), "");
}

}  // namespace
}  // namespace weir::separated_routing
