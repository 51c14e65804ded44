// Branch-and-cut against enumeration. Each solve follows the known optimum, so that a cut or conflict that loses it
// fails the test even if an equally good solution remains.

#include <array>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "engine/mip/cuts/builtin.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

constexpr std::uint64_t kSeeds = 180;

struct Case {
  Problem problem;
  Truth truth;
};

const std::vector<Case>& cases() {
  static const std::vector<Case> all = [] {
    std::vector<Case> made;
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      const Problem problem = small_mip(seed);
      made.push_back({problem, enumerate(problem)});
    }
    return made;
  }();
  return all;
}

/// Returns the sums of the statistics.
Statistics solve_all(Options options) {
  Statistics sums;
  options.set("gap", 0);
  for (std::size_t seed = 0; seed < cases().size(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const auto& [problem, truth] = cases()[seed];
    MipSolver solver(problem, options);
    if (truth.status == Status::kOptimal) solver.set_known_optimum(truth.values);
    MipResult result;
    EXPECT_NO_THROW(result = solver.solve());
    expect_truth(problem, result, truth);
    for (const auto& [name, value] : result.statistics.entries()) sums.add(name, value);
  }
  return sums;
}

/// Switches off each technique whose option begins with the prefix.
Options without(Options options, std::string_view prefix) {
  for (const OptionInfo& option : option_table()) {
    if (option.type == OptionType::kSwitch && option.name.starts_with(prefix)) options.set(option.name, "off");
  }
  return options;
}

Options plain_search() {
  return without(without(without(Options().set("presolve", "off"), "mip."), "cuts."), "heuristics.");
}

TEST(Enumeration, CasesHaveEveryStatus) {
  for (const Status status : {Status::kOptimal, Status::kInfeasible, Status::kUnbounded}) {
    EXPECT_GE(std::ranges::count(cases(), status, [](const Case& c) { return c.truth.status; }), 2)
        << to_string(status);
  }
}

TEST(Enumeration, AllTechniquesTogether) {
  solve_all({});
  solve_all(Options().set("heuristics", "off").set("seed", 1));
  solve_all(Options().set("presolve", "off").set("seed", 2));
}

TEST(Enumeration, EachSeparatorAlone) {
  for (const std::string name : {"gomory", "mir", "cover", "flow_cover", "path", "cut_set", "zero_half"}) {
    SCOPED_TRACE(name);
    Options options = plain_search().set("cuts.aggregation", "on").set("cuts.in_tree", "on");
    EXPECT_GT(solve_all(options.set("cuts." + name, "on"))["cuts"], 10);
  }
}

TEST(Enumeration, ImpliedBoundsAlone) {
  Options options = without(plain_search(), "presolve.").set("presolve", "on").set("presolve.probing", "on");
  EXPECT_GT(solve_all(options.set("cuts.implied_bound", "on"))["cuts"], 0);
}

TEST(Enumeration, ProbingAtTheRoot) {
  Options options = plain_search().set("cuts.probing", "on").set("expert.cuts.probing_share", 1000);
  for (const char* name : {"mip.propagation", "mip.cliques", "mip.reduced_cost_fixing", "heuristics.rounding"})
    options.set(name, "on");
  EXPECT_GT(solve_all(options)["probed_bounds"], 20);
  options.set("mip.conflicts", "on").set("cuts.clique", "on").set("cuts.implied_bound", "on");
  EXPECT_GT(solve_all(options)["cuts"], 10);
}

// Presolve would merge the edges of so small a graph itself, so the separator gets them directly.
TEST(Enumeration, CliquesAlone) {
  constexpr std::int32_t kVertices = 9;
  double cuts = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Problem problem;
    Presolved stage;
    stage.cliques = CliqueTable(kVertices);
    std::vector<std::pair<Literal, Expression>> vertices;
    Expression weight;
    for (std::int32_t k = 0; k < kVertices; ++k) {
      const Variable column = problem.add_binary();
      const bool value = random.chance(0.7);
      const Expression chosen = value ? Expression(column) : 1 - column;
      for (const auto& [other, other_chosen] : vertices) {
        if (random.chance(0.4)) continue;
        problem.add_row(chosen + other_chosen <= 1);
        stage.cliques.add(std::array{other, literal(column, value)});
      }
      vertices.emplace_back(literal(column, value), chosen);
      weight += random.between(5, 15) * chosen;
    }
    problem.maximize(weight);
    const Truth truth = enumerate(problem);
    MipSolver solver(problem, plain_search());
    const MipSettings settings(Options().set("seed", seed));
    const WorkingProblem unused;
    const LpPoint point(unused, {}, stage.implications, settings.tolerances);
    const GlobalKnowledge knowledge(stage);
    solver.add_separator("clique", make_clique_separator({settings, knowledge, point}));
    solver.set_known_optimum(truth.values);
    const MipResult result = solver.solve();
    expect_truth(problem, result, truth);
    cuts += result.statistics["cuts"];
  }
  EXPECT_GT(cuts, 20);
}

TEST(Enumeration, EachHeuristicAlone) {
  for (const std::string name : {"rounding", "feasibility_jump", "diving", "feasibility_pump", "rens"}) {
    SCOPED_TRACE(name);
    EXPECT_GT(solve_all(plain_search().set("heuristics." + name, "on"))["solutions." + name], 5);
  }
  for (const std::string name : {"rins", "one_opt"}) {
    SCOPED_TRACE(name);
    Options options = plain_search().set("heuristics.feasibility_jump", "on");
    EXPECT_GT(solve_all(options.set("heuristics." + name, "on"))["solutions." + name], 5);
  }
}

/// The costly heuristics would otherwise wait for a long run.
Options eager(Options options) { return options.set("expert.heuristics.warm_up_work", 0); }

TEST(Enumeration, EachCostlyHeuristicAlone) {
  for (const std::string name : {"fix_and_propagate", "local_search", "clause_search", "alns"}) {
    SCOPED_TRACE(name);
    Options options = eager(plain_search()).set("heuristics." + name, "on").set("mip.propagation", "on");
    if (name == "alns") options.set("heuristics.feasibility_jump", "on");
    EXPECT_GT(solve_all(options)["heuristics." + name], 5);
  }
}

TEST(Enumeration, AllHeuristicsAtOnceUnderEachEmphasis) {
  for (const char* emphasis : {"solutions", "bound"}) solve_all(eager({}).set("mip.emphasis", emphasis));
}

TEST(Enumeration, EachMethodAtTheRoot) {
  for (const char* method : {"primal-simplex", "barrier"}) solve_all(plain_search().set("mip.root_method", method));
}

TEST(Enumeration, EachTechniqueOfTheTreeAlone) {
  const Options plain = plain_search().set("mip.branching", "most-fractional");
  const double plain_nodes = solve_all(plain)["nodes"];
  for (const std::string name : {"propagation", "conflicts", "reduced_cost_fixing", "objective_step"}) {
    SCOPED_TRACE(name);
    EXPECT_LT(solve_all(Options(plain).set("mip." + name, "on"))["nodes"], plain_nodes);
  }
  solve_all(Options(plain).set("mip.propagation", "on").set("mip.dual_proofs", "on").set("mip.conflicts", "on"));
}

TEST(Enumeration, EachBranchingRuleAndOrder) {
  for (const char* rule : {"reliability", "pseudocost", "strong"}) solve_all(plain_search().set("mip.branching", rule));
  for (const char* order : {"best-bound", "best-estimate", "depth-first"}) {
    solve_all(Options().set("presolve", "off").set("cuts", "off").set("heuristics", "off").set("search.order", order));
  }
}

TEST(Enumeration, DeeperTreesAgreeWithPlainSearch) {
  double restarts = 0;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Problem problem = hard_knapsack(20, seed);
    const MipResult plain = MipSolver(problem, plain_search().set("gap", 0)).solve();
    MipSolver solver(problem, Options().set("gap", 0).set("seed", seed));
    solver.set_known_optimum(plain.values);
    const MipResult result = solver.solve();
    expect_truth(problem, result, {Status::kOptimal, *plain.objective});
    restarts += result.statistics["restarts"];
  }
  EXPECT_GT(restarts, 0);
}

TEST(Enumeration, ALargeTreeIsRestartedAndKeepsItsOptimum) {
  double restarts = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Problem problem = hard_knapsack(26, seed);
    Options options = Options().set("gap", 0).set("heuristics", "off").set("mip.reduced_cost_fixing", "off");
    const MipResult plain = MipSolver(problem, options).solve();
    options.set("expert.mip.review_work", 0).set("expert.mip.review_nodes", 1).set("expert.mip.review_growth", 1);
    MipSolver solver(problem, options.set("cuts.root_rounds", 1));
    solver.set_known_optimum(plain.values);
    const MipResult result = solver.solve();
    expect_truth(problem, result, {Status::kOptimal, *plain.objective});
    restarts += result.statistics["restarts"] - plain.statistics["restarts"];
  }
  EXPECT_GT(restarts, 0);
}

}  // namespace
}  // namespace weir::testing
