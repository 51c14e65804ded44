// The interface for two-stage programs and Benders decomposition. Every later version must pass this unchanged.

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <unistd.h>

#include <weir/benders.hpp>
#include <weir/two_stage.hpp>

namespace {

/// Order at 1, then buy what is missing of a demand of 2 or 6 at 3.
weir::TwoStageProblem ordering() {
  weir::Problem core;
  const weir::Variable order = core.add_variable("order", 0, 10);
  const weir::Variable buy = core.add_variable("buy");
  const weir::Row demand = core.add_row(order + 2 * buy >= 2, "demand");
  core.minimize(order + buy);
  weir::TwoStageProblem plan{.core = core, .first_stage = {order}, .scenarios = {}};
  plan.add_scenario(0.75).set_cost(buy, 3).set_coefficient(demand, buy, 1);
  plan.scenarios.push_back(weir::Scenario{.probability = 0.25, .changes = plan.scenarios[0].changes});
  plan.scenarios[1].set_bounds(demand, 6, weir::kInfinity).set_bounds(buy, 0, 9);
  return plan;
}

TEST(TwoStageProblem, IsSolvedByBenders) {
  const weir::TwoStageProblem plan = ordering();
  const weir::Scenario::Change& change = plan.scenarios[0].changes[1];
  EXPECT_TRUE(change.kind == weir::Scenario::Change::Kind::kCoefficient && change.row == weir::Row{0} &&
              change.column == weir::Col{1} && change.value == 1);
  using Kind = weir::Scenario::Change::Kind;
  std::vector<Kind> kinds;
  for (const weir::Scenario::Change& each : plan.scenarios[1].changes) kinds.push_back(each.kind);
  EXPECT_EQ(kinds, (std::vector{Kind::kCost, Kind::kCoefficient, Kind::kRowLower, Kind::kRowUpper, Kind::kColumnLower,
                                Kind::kColumnUpper}));
  weir::Options options;
  options.set("benders.groups", 2).set("benders.in_out", 0.4).set("benders.batches", "on").set("benders.lifting", "on");
  const weir::BendersResult result = weir::solve_benders(plan, options, weir::Control());
  EXPECT_TRUE(result.status == weir::Status::kOptimal && result.method == "benders");
  EXPECT_NEAR(result.objective.value_or(0), 5, 1e-6);
  EXPECT_TRUE(result.duals.size() == 2 && result.farkas.empty() && result.ray.empty());
  for (const char* name : {"rounds", "subproblems", "optimality_cuts"}) EXPECT_GT(result.statistics[name], 0);
  EXPECT_NEAR(plan.values_in(1, result.values)[weir::Col{1}], 4, 1e-5);
  const weir::Problem whole = plan.extensive_form();
  EXPECT_EQ(whole.name(weir::Col{2}), "buy@2");
  EXPECT_TRUE(weir::check(whole, result).passed());
}

TEST(Blocks, AreGivenOrFound) {
  weir::TwoStageProblem plan = ordering();
  const weir::Blocks given(std::vector<std::int32_t>{0, 1, 2});
  const weir::BendersResult result =
      weir::solve_benders(plan.extensive_form(), given, weir::Options(), weir::Control());
  EXPECT_NEAR(result.objective.value_or(0), 5, 1e-6);
  plan.core.set_type(weir::Col{0}, weir::VariableType::kInteger);
  EXPECT_EQ(weir::find_blocks(plan.extensive_form()), given);
}

TEST(TwoStageProblem, IsReadFromSmps) {
  const std::string stem = ::testing::TempDir() + "weir-api-" + std::to_string(::getpid());
  std::ofstream(stem + ".cor") << "NAME\nROWS\n N c\n G d\nCOLUMNS\n x c 1 d 1\n y c 3 d 1\nENDATA\n";
  std::ofstream(stem + ".tim") << "TIME\nPERIODS\n x c A\n y d B\nENDATA\n";
  std::ofstream(stem + ".sto") << "STOCH\nINDEP DISCRETE\n RHS d 2 0.75\n RHS d 6 0.25\nENDATA\n";
  EXPECT_NEAR(weir::solve_benders(weir::read_smps(stem + ".cor")).objective.value_or(0), 5, 1e-6);
  EXPECT_EQ(weir::read_smps(stem + ".sto", weir::Options().set("scenarios", 9), weir::LogSink()).scenarios.size(), 9);
  for (const char* extension : {".cor", ".tim", ".sto"}) std::filesystem::remove(stem + extension);
}

}  // namespace
