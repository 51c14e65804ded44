// Pins the installed headers of the six models. Every later release must compile and pass this file as it is: add to
// it, but change nothing.

#include <cmath>
#include <fstream>
#include <iterator>
#include <numbers>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include <weir/carbon_network.hpp>
#include <weir/dynamic_multicommodity.hpp>
#include <weir/model_parts.hpp>
#include <weir/profile.hpp>
#include <weir/reliable_transport.hpp>
#include <weir/robust_dynamic_flow.hpp>
#include <weir/robust_flow.hpp>
#include <weir/separated_routing.hpp>
#include <weir/solve_mip.hpp>
#include <weir/trace.hpp>

namespace {

using weir::Arc;
using weir::Node;
using weir::Options;
using weir::Series;
using weir::Status;
using Numbers = std::vector<double>;

constexpr double kNear = 1e-5;

std::string temporary(const std::string& name) { return testing::TempDir() + "weir-api-" + name; }

std::string text_of(const std::string& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Solves, checks and formulates, as each model can.
template <class Model>
auto solved(const Model& model, double optimum, const Options& options = {}) {
  validate(model);
  auto result = solve(model, options, weir::Control());
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(result.objective.value(), optimum, kNear);
  EXPECT_EQ(check(model, result).fault, "");
  auto wrong = result;
  *wrong.objective += 1;
  EXPECT_FALSE(check(model, wrong, options).passed());
  EXPECT_NEAR(weir::solve_mip(formulate(model, options)).objective.value(), optimum, kNear);
  return result;
}

/// The model and the result come back from their files as they were. `read` and `parse` call the model's readers.
template <class Model, class Result, class Read, class Parse>
void expect_files_to_keep(const Model& model, const Result& result, Read read, Parse parse) {
  const std::string path = temporary("model.json");
  write_model(model, path);
  const std::string text = text_of(path);
  const Model again = read(path);
  EXPECT_EQ(check(again, result).fault, "");
  write_model(parse(text), path);
  EXPECT_EQ(text_of(path), text);
  EXPECT_THROW(parse(R"({"model": "another"})"), weir::InputError);

  write_result(model, result, path);
  const std::string result_text = text_of(path);
  const Result claimed = read_result(again, path);
  EXPECT_EQ(check(model, claimed).fault, "");
  write_result(again, claimed, path, Options());
  EXPECT_EQ(text_of(path), result_text);
}

TEST(ModelsApi, Series) {
  const Series steady = 5;
  EXPECT_TRUE(steady.is_steady());
  EXPECT_EQ(steady[9], 5);
  const Series rising{5, 6, 7};
  EXPECT_EQ(rising, Series(Numbers{5, 6, 7}));
  EXPECT_EQ(rising.values().back(), 7);
}

TEST(ModelsApi, CarbonNetwork) {
  namespace carbon = weir::carbon_network;
  carbon::Model model{.target = 6, .credit = 0.5};
  const Node plant = model.nodes.push_back(weir::Place{.id = "plant", .x = 0, .y = 0});
  const Node hub = model.nodes.push_back({"hub"});
  const Node field = model.nodes.push_back({"field"});
  model.sources.push_back(carbon::Site{.node = plant,
                                       .capacity = 10,
                                       .fixed_cost = 5,
                                       .unit_cost = 1,
                                       .build = carbon::Build::kRequired,
                                       .name = "Cement works",
                                       .id = "works"});
  model.reservoirs.push_back({.node = field, .well = carbon::Well{.capacity = 4, .cost = 3}});
  model.pipes.push_back(carbon::Pipe{.name = "steel", .segments = {{.upto = 10, .fixed = 2, .slope = 1}}});
  model.arcs.push_back(
      carbon::Link{.from = plant, .to = hub, .pipe = 0, .length = 2, .geometry = {{0, 0}, {1, 1}}, .id = "trunk"});
  model.arcs.push_back({.from = field,
                        .to = hub,
                        .segments = {carbon::Segment{.upto = 10, .fixed = 1, .min = 2}},
                        .two_way = true,
                        .build = carbon::Build::kOptional});
  model.arcs.push_back({.from = plant, .to = field, .pipe = 0, .build = carbon::Build::kForbidden});

  const carbon::Result result = solved(model, 31);
  EXPECT_NEAR(result.captured.at(0), 6, kNear);
  EXPECT_NEAR(result.stored.at(0), 6, kNear);
  EXPECT_NEAR(result.flows[Arc{1}], -6, kNear);
  expect_files_to_keep(
      model, result, [](const std::string& path) { return carbon::read_model(path); },
      [](std::string_view text) { return carbon::parse_model(text); });
}

namespace goods = weir::dynamic_multicommodity;

TEST(ModelsApi, DynamicMulticommodity) {
  goods::Model model{.horizon = 3, .uncertainty = {.treatment = goods::Treatment::kWorstCase}};
  const Node source = model.nodes.push_back({});
  const Node yard = model.nodes.push_back(goods::Store{
      .place = {"yard"}, .storage_capacity = {.others = Series(1)}, .shared = true, .storage_cost = {.others = 0.5}});
  const Node sink = model.nodes.push_back({});
  const goods::Commodity rice = model.commodities.push_back(
      goods::Shipment{.id = "rice", .source = source, .sink = sink, .demand = Series(7), .release = 0, .deadline = 3});
  const goods::Quantity shaky = goods::Uncertain{.mean = 6, .low = 4, .high = 8};
  const goods::PerCommodity<Series> fare{.others = 1, .listed = {{rice, 2}}};
  EXPECT_EQ(fare.of(rice), Series(2));
  model.arcs.push_back(goods::Link{.from = source, .to = yard, .transit = 1, .capacity = shaky, .cost = {1}});
  model.arcs.push_back({.from = yard, .to = sink, .capacity = Series{0, 0, 10, 0}, .cost = fare, .id = "ferry"});
  model.arcs.push_back({.from = source, .to = sink, .cost = {10}});

  const goods::Result result = solved(model, 35.5);
  const goods::Path& path = result.paths.at(0);
  EXPECT_EQ(path.commodity, rice);
  EXPECT_NEAR(path.amount, 4, kNear);
  EXPECT_EQ(path.arcs, (std::vector{Arc{0}, Arc{1}}));
  EXPECT_EQ(path.departures, (std::vector{1, 2}));
  const goods::ArcPrice& toll = result.arc_prices.at(0);
  EXPECT_TRUE(toll.arc == Arc{0} && toll.time == 1);
  EXPECT_NEAR(toll.price, 7, kNear);
  const goods::StoragePrice& rent = result.storage_prices.at(0);
  EXPECT_TRUE(rent.node == yard && rent.time == 1 && !rent.owner);
  EXPECT_NEAR(rent.price, 6.5, kNear);
  const auto read = [](const std::string& file) { return goods::read_model(file); };
  const auto parse = [](std::string_view text) { return goods::parse_model(text); };
  expect_files_to_keep(model, result, read, parse);

  model.commodities[rice].deadline = 0;
  const goods::Result late = goods::solve(model);
  EXPECT_EQ(late.stranded, std::vector{rice});
  expect_files_to_keep(model, late, read, parse);
}

TEST(ModelsApi, Treatments) {
  goods::Model model{.horizon = 1};
  model.nodes.resize(2);
  model.arcs.push_back({.from = Node{0}, .to = Node{1}, .cost = {1}});
  goods::Uncertain demand{.mean = 10, .sd = 2, .radius = 6, .epsilon = 0.2, .samples = {8, 12}};
  model.commodities.push_back({.source = Node{0}, .sink = Node{1}, .demand = demand});
  using enum goods::Treatment;
  const std::vector<std::pair<goods::Treatment, double>> deliveries{
      {kNominal, 10},     {kMoments, 14},        {kSupport, 16},   {kHoeffding, 16},
      {kSymmetric, 13.6}, {kNormal, 11.6832425}, {kWorstCase, 16}, {kScenarios, 12}};
  for (const auto& [treatment, delivery] : deliveries) {
    model.uncertainty = goods::Uncertainty{.treatment = treatment, .epsilon = 0.1, .scale = 1};
    solved(model, delivery);
  }
  model.uncertainty = {.treatment = kScenarios, .capacity_penalty = 1, .demand_penalty = 0.5};
  solved(model, 5);

  demand.epsilon.reset();
  model.commodities[goods::Commodity{0}].demand = demand;
  model.uncertainty = {.treatment = kMoments, .joint_epsilon = 0.2};
  EXPECT_NEAR(goods::solve(model).epsilon.value(), 0.2, 1e-3);
}

TEST(ModelsApi, ReliableTransport) {
  namespace transport = weir::reliable_transport;
  const transport::Model model{
      .epsilon = 0.15,
      .suppliers = {transport::Supplier{.id = "mill", .capacity = 100}},
      .customers = {transport::Customer{.id = "north", .samples = {10, 20}, .weights = {9, 1}},
                    {.samples = {5, 6, 7, 8}}},
      .routes = {transport::Route{.from = 0, .to = 0, .cost = 1, .capacity = 50, .id = "rail"}, {0, 1, 2}}};
  const transport::Result result = solved(model, 26);
  EXPECT_NEAR(result.shipments.at(0), 10, kNear);
  EXPECT_NEAR(result.delivered.at(1), 8, kNear);
  EXPECT_NEAR(result.reliability, 0.9, kNear);
  expect_files_to_keep(
      model, result, [](const std::string& path) { return transport::read_model(path); },
      [](std::string_view text) { return transport::parse_model(text); });
}

TEST(ModelsApi, RobustDynamicFlow) {
  namespace timed = weir::robust_dynamic_flow;
  timed::Model model{.horizon = 1, .objective = timed::Objective::kCost, .step_length = 2, .budget = 0.5};
  const Node town = model.nodes.push_back({"town"});
  const Node shelter = model.nodes.push_back({"shelter"});
  const Arc ford = model.arcs.push_back(
      timed::Link{.from = town, .to = shelter, .transit = 1, .capacity = 5, .cost = 1, .deviation = 4, .id = "ford"});
  const Arc bridge = model.arcs.push_back({.from = town, .to = shelter, .capacity = 3, .cost = 2});
  model.supplies = {timed::Supply{.node = town, .amount = 10, .earliest = 0, .latest = 0, .id = "people"},
                    {.node = shelter, .amount = -10}};

  const timed::Result result = solved(model, 24, Options().set("method", "halving"));
  const timed::Flow& flow = result.flows.at(0);
  EXPECT_TRUE(flow.arc == ford && flow.time == 0 && std::abs(flow.amount - 4) < kNear);
  const timed::Dispatch& arrival = result.schedule.at(1);
  EXPECT_TRUE(arrival.supply == 1 && arrival.time == 1 && std::abs(arrival.amount - 10) < kNear);
  const timed::Overrun& overrun = result.worst_case.at(0);
  EXPECT_TRUE(overrun.arc == ford && overrun.time == 0 && overrun.share == 0.5);
  const timed::ArcPrice& price = result.arc_prices.at(0);
  EXPECT_TRUE(price.arc == bridge && price.time == 0 && std::abs(price.price - 1) < kNear);
  EXPECT_NEAR(result.potentials[shelter][1] - result.potentials[town][0], 3, kNear);
  const timed::Threshold& tried = result.thresholds.at(0);
  EXPECT_TRUE(tried.threshold >= 0 && tried.value > 24 - kNear);
  expect_files_to_keep(
      model, result, [](const std::string& path) { return timed::read_model(path); },
      [](std::string_view text) { return timed::parse_model(text); });

  model.horizon = 5;
  model.objective = timed::Objective::kQuickest;
  model.budget_per_step = Series(0);
  const timed::Result quickest = solved(model, 10);
  EXPECT_EQ(quickest.clearance, 1);
  EXPECT_EQ(quickest.too_early.size(), 2);
}

namespace robust = weir::robust_flow;

robust::Model two_roads() {
  robust::Model model{.problem = robust::Goal::kMinCost,
                      .criterion = robust::Criterion::kAbsolute,
                      .integer = true,
                      .scenarios = {"dry", "wet"},
                      .source = Node{0},
                      .sink = Node{1},
                      .value = 2};
  model.nodes.resize(2);
  model.arcs.push_back(robust::Link{.from = Node{0}, .to = Node{1}, .capacity = {3, 5}, .cost = {1, 3}, .id = "low"});
  model.arcs.push_back({.from = Node{0}, .to = Node{1}, .capacity = {4, 2}, .cost = {4, 1}});
  return model;
}

TEST(ModelsApi, RobustFlow) {
  robust::Model model = two_roads();
  const robust::Result result = solved(model, 5);
  EXPECT_EQ(result.flows.vector(), (Numbers{1, 1}));
  EXPECT_EQ(result.value, 2);
  EXPECT_EQ(result.costs, (Numbers{5, 4}));
  EXPECT_EQ(result.optima, (Numbers{2, 2}));
  EXPECT_EQ(result.worst, 0);
  EXPECT_EQ(result.weights.size(), 2U);
  expect_files_to_keep(
      model, result, [](const std::string& path) { return robust::read_model(path); },
      [](std::string_view text) { return robust::parse_model(text); });
  model.criterion = robust::Criterion::kRegret;
  solved(model, 3);

  model.criterion = robust::Criterion::kRelativeRegret;
  model.supplies.vector() = {2, -2};
  model.source = model.sink = weir::kNo<Node>;
  model.value.reset();
  solved(model, 1.5);

  model = two_roads();
  model.problem = robust::Goal::kMaxFlow;
  EXPECT_EQ(solved(model, 5).cut, std::vector{Node{0}});
  model.arcs[Arc{1}].capacity = weir::kInfinity;
  EXPECT_EQ(robust::solve(model).path, std::vector{Arc{1}});
}

TEST(ModelsApi, SeparatedRouting) {
  namespace routing = weir::separated_routing;
  routing::Model model{.distance = 1, .objective = routing::Objective::kMaxStretch};
  const Node west = model.nodes.push_back(routing::Waypoint{
      .id = "west", .x = -2, .y = 0, .z = 0, .min_wait = 0, .max_wait = weir::kInfinity, .sheltered = false});
  const Node east = model.nodes.push_back({.x = 2});
  const Node south = model.nodes.push_back({.y = -2});
  const Node north = model.nodes.push_back({.y = 2});
  const Arc across = model.arcs.push_back(routing::Link{.from = west, .to = east, .speed_limit = 3, .id = "across"});
  model.arcs.push_back({south, north});
  const routing::Vehicle cart =
      model.vehicles.push_back(routing::Mission{.id = "cart",
                                                .origin = west,
                                                .destination = east,
                                                .speed = 2,
                                                .release = 0,
                                                .arc_speeds = {routing::ArcSpeed{.arc = across, .speed = 1}},
                                                .waits = {routing::OwnWait{.node = east, .min_wait = 0, .max_wait = 9}},
                                                .paths = {{across}}});
  model.vehicles.push_back({.origin = south, .destination = north});

  constexpr double kDelay = std::numbers::sqrt2;  // of two that cross at a right angle
  const routing::Result result = solved(model, 1 + kDelay / 4, Options().set("method", "cores"));
  const routing::Hold& hold = result.holds.at(0);
  EXPECT_EQ(hold.node, model.vehicles[hold.vehicle].origin);
  EXPECT_NEAR(hold.until - hold.from, kDelay, kNear);
  EXPECT_NEAR(result.finishes[hold.vehicle], 4 + kDelay, kNear);
  EXPECT_NEAR(result.stretches[hold.gives_way_to.value()], 1, kNear);
  const routing::Route& route = result.routes[cart];
  EXPECT_EQ(route.arcs, std::vector{across});
  EXPECT_NEAR(route.arrive.at(0) - route.leave.at(0), 4, kNear);
  EXPECT_EQ(result.critical.size(), 2U);
  const auto read = [](const std::string& path) { return routing::read_model(path); };
  const auto parse = [](std::string_view text) { return routing::parse_model(text); };
  expect_files_to_keep(model, result, read, parse);

  model.objective = routing::Objective::kTotalStretch;
  solved(model, 2 + kDelay / 4);
  model.objective = routing::Objective::kMakespan;
  solved(model, 4 + kDelay);
  const routing::Vehicle lost = model.vehicles.push_back({.origin = east, .destination = west});
  const routing::Result infeasible = routing::solve(model);
  EXPECT_EQ(infeasible.stranded, std::vector{lost});
  expect_files_to_keep(model, infeasible, read, parse);
}

TEST(ModelsApi, ErrorsNameTheField) {
  robust::Model model = two_roads();
  model.arcs[Arc{1}].capacity = -1;
  try {
    robust::validate(model);
    ADD_FAILURE() << "a negative capacity has passed";
  } catch (const weir::InputError& error) {
    EXPECT_EQ(error.place(), "arcs[1].capacity");
  }
}

TEST(ModelsApi, FilesNeedDistinctIds) {
  const std::string path = temporary("ids.json");
  robust::Model model = two_roads();
  model.nodes[Node{0}].id = "1";
  robust::write_model(model, path);
  EXPECT_EQ(robust::read_model(path, weir::LogSink()).nodes.size(), 2);
  model.nodes[Node{1}].id = "1";
  EXPECT_THROW(robust::write_model(model, path), weir::InputError);
}

TEST(ModelsApi, StopsAndTraces) {
  std::stop_source stop;
  stop.request_stop();
  EXPECT_EQ(robust::solve(two_roads(), {}, {.stop = stop.get_token()}).stop_reason, weir::StopReason::kInterrupt);

  weir::Profile profile;
  weir::Trace trace;
  const robust::Result result = robust::solve(two_roads(), {}, {.profile = &profile, .observer = &trace});
  trace.count(result.bound, result.objective);
  trace.write(temporary("trace.json"));
  const std::string text = text_of(temporary("trace.json"));
  EXPECT_NE(text.find(profile.phases().at(0).name), std::string::npos);
  EXPECT_NE(text.find("incumbent"), std::string::npos);
}

}  // namespace
