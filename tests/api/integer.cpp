// The interface of version 1.0 for integer programs and searches. Every later version must pass this unchanged.

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/breakpoint.hpp>
#include <weir/chance_constraint.hpp>
#include <weir/check.hpp>
#include <weir/mip_result.hpp>
#include <weir/mip_solver.hpp>
#include <weir/observer.hpp>
#include <weir/piecewise.hpp>
#include <weir/problem.hpp>
#include <weir/search.hpp>
#include <weir/solve_mip.hpp>

namespace {

using weir::Col;
using weir::kInfinity;
using weir::Status;

double optimum(const weir::Outcome& outcome) { return outcome.objective.value_or(kInfinity); }

TEST(IntegerPrograms, TakeDisjunctions) {
  weir::Problem problem;
  const weir::Variable crates = problem.add_integer("crates", 0, 4), open = problem.add_binary("open");
  const weir::Variable bulk = problem.add_variable("bulk", 2, 5);
  problem.add_sos(
      {.kind = 1, .members = {{.column = crates, .weight = 1}, {.column = bulk, .weight = 2}}, .name = "either"});
  problem.make_semi_continuous(bulk);
  problem.add_indicator({.binary = open, .value = false, .constraint = bulk <= 0, .name = "closed"});
  problem.maximize(crates + 2 * bulk - 3 * open);
  EXPECT_TRUE(problem.has_integers() && problem.has_disjunctions());
  const weir::SpecialOrderedSet& set = problem.sos()[0];
  const weir::SemiContinuous& semi = problem.semi_continuous()[0];
  const weir::Indicator& indicator = problem.indicators()[0];
  EXPECT_TRUE(set.members[1].column == semi.column && semi.lower == 2 && semi.upper == 5 &&
              indicator.constraint.upper == 0);

  const weir::MipResult result = weir::solve_mip(problem, weir::Options(), weir::Control());
  const weir::MipSolution& best = result.pool.front();
  EXPECT_NEAR(best.objective, 7, 1e-6);
  EXPECT_TRUE(best.values == result.values && result.ray.empty() && weir::check(problem, result).passed());
  EXPECT_FALSE(weir::check_point(problem, result.values, 8).passed());
}

TEST(MipSolver, IsSteered) {
  weir::MipSolver solver(weir::ProblemArrays{});
  const weir::Variable x = solver.problem().add_integer("x", 0, 9), y = solver.problem().add_integer("y", 0, 9);
  solver.problem().add_row(2 * x + 2 * y <= 15);
  solver.problem().maximize(3 * x + 2 * y);
  const std::vector<Col> columns{x, y};
  const weir::RowSource at_most_as_many = [&](const weir::Array<Col, double>&) { return std::vector{x <= y}; };
  solver.set_options(weir::Options().set("gap", 0));
  solver.set_cutoff(1);
  solver.add_start(std::vector{1.0, 1.0});
  solver.add_start(std::vector<Col>{x}, std::vector{2.0});
  solver.add_lazy_rows(at_most_as_many, columns);
  solver.add_user_cuts([&](const weir::Array<Col, double>&) { return std::vector{x + y <= 7}; });
  solver.keep(columns);
  solver.set_known_optimum(std::vector{3.0, 4.0});
  weir::SearchProgress last;
  solver.set_callback(
      weir::MipCallback([&](const weir::SearchProgress& progress, const weir::Array<Col, double>& values) {
        if (!values.empty()) last = progress;
        return true;
      }));
  const std::string path = std::filesystem::current_path() / "api-integer.ckp";
  solver.set_checkpoint(path, 60);
  EXPECT_EQ(optimum(solver.solve()), 17);
  EXPECT_TRUE(last.new_incumbent && last.incumbent == 17 && last.bound.value_or(17) >= 17 && last.solutions > 0);
  EXPECT_TRUE(last.nodes >= 0 && last.open_nodes >= 0 && last.work >= 0 && last.seconds >= 0);
  solver.resume(path);
  EXPECT_EQ(optimum(solver.solve(weir::Control())), 17);
  std::filesystem::remove(path);
}

TEST(PiecewiseFunctions, AreEvaluatedAndMinimised) {
  const weir::PiecewiseLinear tariff({{.lower = 0, .upper = 2, .intercept = 0, .slope = 3}, {2, 6, 2, 1}});
  const weir::PieceRange all = tariff.all();
  EXPECT_TRUE(all.size() == 2 && all.contains(1) && all == (weir::PieceRange{.first = 0, .last = 1}));
  EXPECT_TRUE(tariff(2) == 4 && tariff.restricted(0, 1)(2, 0.5) == kInfinity && tariff.piece(1).at(3) == 5);
  EXPECT_TRUE(tariff.piece_at(2, all) == 1 && tariff.piece_before(1, all) == 0 &&
              tariff.pieces()[0] == tariff.piece(0));
  EXPECT_THAT(tariff.convex_envelope(all), testing::ElementsAre(weir::Breakpoint{}, weir::Breakpoint{.x = 6, .y = 8}));
  EXPECT_EQ(tariff.concave_envelope(all).size(), 3);
  for (const bool logarithmic : {false, true}) {
    weir::Problem problem;
    const weir::PiecewiseTerm term =
        logarithmic ? weir::add_logarithmic(problem, tariff) : weir::add_multiple_choice(problem, tariff);
    problem.add_row(term.argument >= 1.5);
    problem.minimize(term.value);
    EXPECT_NEAR(optimum(weir::solve_mip(problem)), 4, 1e-6);
    const weir::PiecewiseTerm::Region& first = term.regions.front();
    problem.add_row(first.chosen == 1);
    problem.add_row(first.argument <= 1.75);
    EXPECT_NEAR(optimum(weir::solve_mip(problem)), 4.5, 1e-6);
  }
}

TEST(ChanceConstraints, CoverEnoughSamples) {
  weir::Problem problem;
  const weir::Variable stock = problem.add_variable();
  problem.minimize(stock);
  const std::vector rows{weir::RandomRow{.supply = stock, .samples = {1, 5, 9}, .weights = {2, 2, 1}}};
  const weir::ChanceConstraint chance = weir::add_chance_constraint(problem, rows, 0.25);
  weir::MipSolver solver(problem, weir::Options());
  solver.add_lazy_rows(chance.exact_test, chance.columns);
  EXPECT_NEAR(optimum(solver.solve()), 5, 1e-6);
}

struct Deepest : weir::NodeSelector {
  bool plunges(const weir::NodeRank& nearest, const weir::SelectionState& state) override {
    EXPECT_TRUE(state.bound <= state.incumbent && state.last_depth <= state.greatest_depth);
    EXPECT_TRUE(state.plunges <= state.nodes && state.plunge_length <= state.nodes && nearest.number >= 0);
    return nearest.estimate <= state.incumbent;
  }
  double priority(const weir::NodeRank& node) override { return -node.depth; }
  bool takes_best_bound(const weir::SelectionState& /*state*/) override { return false; }
};

/// The largest sum of twos that stays below 8.
TEST(Searches, RunOnTheUsersNodes) {
  weir::Search<int> search(weir::Options().set("gap", 0), weir::Control());
  weir::SearchFrame& frame = search;
  frame.set_selector(std::make_shared<Deepest>());
  frame.set_callback(weir::SearchCallback([](const weir::SearchProgress& progress) { return progress.nodes < 99; }));
  frame.set_reported_sense(weir::Sense::kMaximize);
  frame.set_objective_step(1);
  frame.set_cutoff(1);
  frame.raise_overall_bound(-8);
  search.push(99);
  frame.restart();
  search.push(0, -8, -7);
  EXPECT_TRUE(frame.open_count() == 1 && frame.memory() > 0 && frame.bound() == -8);
  while (const std::optional<weir::Search<int>::Node> node = search.next()) {
    frame.charge(1);
    frame.count_memory(8);
    frame.absorb(weir::solve_mip(weir::Problem(), {}, frame.remaining()));
    if (frame.spent()) frame.abandon(node->bound, weir::StopReason::kTime);
    frame.raise_bound(-7);
    EXPECT_TRUE(frame.improve(-node->data));
    if (node->data + 2 < 8) search.push(node->data + 2);
  }
  EXPECT_TRUE(frame.incumbent() == -6 && frame.gap_cutoff() <= frame.cutoff() && frame.prunes(-5) &&
              frame.node_count() == 4);
  weir::Outcome outcome;
  frame.report(outcome);
  EXPECT_TRUE(outcome.status == Status::kOptimal && outcome.objective == 6);
}

}  // namespace
