// What version 1.1 adds for plug-ins of the search. Every later version must pass this unchanged.

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <weir/error.hpp>
#include <weir/extend/heuristic.hpp>
#include <weir/extend/presolve_rule.hpp>
#include <weir/extend/propagation_rule.hpp>
#include <weir/extend/separator.hpp>
#include <weir/mip_solver.hpp>
#include <weir/plugins.hpp>
#include <weir/problem.hpp>
#include <weir/profile.hpp>
#include <weir/search.hpp>
#include <weir/solve_mip.hpp>

namespace {

using weir::BoundChange;
using weir::Col;
using weir::Side;
using weir::Variable;

constexpr int kRing = 7;

/// The largest set of nodes of a ring without two neighbours has 3; the LP has 3.5.
weir::Problem ring() {
  weir::Problem problem;
  weir::Expression chosen;
  for (int node = 0; node < kRing; ++node) chosen += problem.add_binary("node" + std::to_string(node));
  for (int node = 0; node < kRing; ++node)
    problem.add_row(Variable{Col{node}} + Variable{Col{(node + 1) % kRing}} <= 1);
  problem.maximize(chosen);
  return problem;
}

/// Market split: its tree is large for its size.
weir::Problem split() {
  weir::Problem problem;
  for (int item = 0; item < 22; ++item) problem.add_binary();
  unsigned state = 1;
  for (int row = 0; row < 3; ++row) {
    weir::Expression sum;
    for (int item = 0; item < 22; ++item)
      sum += ((state = state * 1103515245 + 12345) >> 16) % 100 * Variable{Col{item}};
    const Variable slack = problem.add_variable();
    problem.set_cost(slack.column, 1);
    problem.add_row(sum + slack == 550);
  }
  return problem;
}

weir::Options unaided(weir::Options options = {}) {
  return options.set("cuts", "off").set("heuristics", "off").set("mip.objective_step", "off");
}

weir::Options bare(const weir::Options& options = {}) { return unaided(options).set("presolve", "off"); }

struct OddCycle : weir::Separator {
  std::vector<Col> columns_to_keep(const weir::Problem& problem) override {
    for (const Col column : weir::IndexRange<Col>(problem.column_count())) {
      if (problem.name(column).starts_with("node")) nodes.push_back(column);
    }
    return {nodes.front()};
  }
  void separate(weir::NodeView& node, weir::CutSink& cuts) override {
    const weir::PhaseTimer timer(node.profile(), "my own phase");
    node.charge(7);
    cliques = node.clique_count();
    EXPECT_EQ(node.clique(0).size(), 2U);
    EXPECT_TRUE(node.implied_ranges(weir::BinaryValue{Col{0}, true}).empty());
    cuts.add_original(nodes, std::vector<double>(nodes.size(), 1), 3);
  }
  std::vector<Col> nodes;
  int cliques = 0;
};

TEST(SearchPlugins, ASeparatorKnowsNamesAndCliquesAndCutsInTheUsersColumns) {
  weir::Problem problem = ring();
  problem.add_row(problem.add_variable("twin") == Variable{Col{3}});
  weir::MipSolver solver(problem, unaided().set("presolve.probing", "off").set("presolve.dominated_columns", "off"));
  const auto separator = std::make_shared<OddCycle>();
  solver.add_separator("odd", separator);
  weir::Profile profile;
  const weir::MipResult result = solver.solve({.profile = &profile});
  EXPECT_NEAR(result.statistics["root_bound"], 3, 1e-6);
  EXPECT_EQ(separator->cliques, kRing);

  const auto own = std::ranges::find(profile.phases(), "my own phase", &weir::Profile::Phase::name);
  ASSERT_NE(own, profile.phases().end());
  EXPECT_GE(own->work, 7);
  EXPECT_TRUE(profile.phases().front().cpu_seconds);
  EXPECT_NE(profile.report(0, weir::Profile::View{.is_flat = true}).find("\nmy own phase"), std::string::npos);
  EXPECT_EQ(profile.report(0, {.min_share = 1}).find("my own phase"), std::string::npos);
}

/// Collects what it implies that a column is 0.
struct Implications : weir::Separator {
  void separate(weir::NodeView& node, weir::CutSink& /*cuts*/) override {
    const weir::BinaryValue closed{.column = node.problem().working[Col{0}], .value = false};
    ranges = node.implied_ranges(closed);
    flow = node.problem().working[Col{kRing}];
  }
  std::vector<weir::ImpliedRange> ranges;
  Col flow{};
};

TEST(SearchPlugins, ASeparatorKnowsVariableBounds) {
  weir::Problem problem = ring();
  const Variable flow = problem.add_variable("flow", 0, 9);
  problem.add_row(flow <= 2 + 7 * Variable{Col{0}});
  weir::MipSolver solver(problem, unaided().set("presolve.dominated_columns", "off"));
  solver.add_lazy_rows([](const weir::Array<Col, double>& /*values*/) { return std::vector<weir::Constraint>(); });
  const auto separator = std::make_shared<Implications>();
  solver.add_separator("implications", separator);
  solver.solve();
  ASSERT_EQ(separator->ranges.size(), 1U);
  const weir::ImpliedRange& range = separator->ranges[0];
  EXPECT_TRUE(range.column == separator->flow && range.lower <= 0);
  EXPECT_NEAR(range.upper, 2, 1e-5);
}

TEST(Searches, NameTheirActivity) {
  weir::Search<int> search;
  EXPECT_EQ(search.set_activity("pricing"), "");
  EXPECT_EQ(search.set_activity("branching"), "pricing");
}

struct Neighbours : weir::PropagationRule {
  void propagate(weir::DomainView& domain) override {
    for (const Col column : domain.changed()) {
      const int node = static_cast<int>(column);
      if (domain.lower()[node] < 1) continue;
      const std::vector reason{BoundChange{column, Side::kLower, is_honest ? 1.0 : 2.0}};
      domain.charge(2);
      if (domain.lower()[(node + 1) % kRing] > 0) return domain.fail({});
      if (!domain.tighten({Col{(node + 1) % kRing}, Side::kUpper, 0}, reason)) return;
      if (!domain.tighten({Col{(node + kRing - 1) % kRing}, Side::kUpper, 0}, {})) return;
    }
  }
  bool is_honest = true;
};

TEST(SearchPlugins, APropagationRuleTightensBounds) {
  weir::Plugins plugins;
  plugins.add<Neighbours>("neighbours");
  const weir::MipResult result = weir::solve_mip(ring(), bare(plugins.options()).set("mip.propagation", "off"));
  EXPECT_EQ(result.objective, 3);
  EXPECT_GT(result.statistics["propagators.neighbours"], 0);

  weir::MipSolver solver(ring(), bare().set("mip.propagation", "off"));
  const auto rule = std::make_shared<Neighbours>();
  rule->is_honest = false;
  solver.add_propagator("dishonest", rule);
  EXPECT_THROW(solver.solve(), weir::InputError);
}

struct FewestChanges : weir::Heuristic {
  void search(weir::NodeView& node, weir::HeuristicTools& tools) override {
    if (tools.timing() != weir::HeuristicTiming::kFirstLp) return;
    const std::vector<std::int32_t> columns{2, 4};
    const std::vector<double> ones(2, 1);
    const std::vector rows{weir::RowView{columns, ones, 2, 2}};
    const std::vector<double> cost(kRing, 1);
    EXPECT_TRUE(tools.solve({.lower = node.lower(), .upper = node.upper(), .rows = rows, .cost = cost}).improved);
    ASSERT_EQ(node.solution_count(), 1);
    EXPECT_EQ(node.solution(0)[2] + node.solution(0)[4], 2);
  }
};

TEST(SearchPlugins, ASubMipTakesRowsAndAnotherObjective) {
  weir::MipSolver solver(ring(), bare());
  solver.add_heuristic("mine", std::make_shared<FewestChanges>());
  EXPECT_EQ(solver.solve().statistics["heuristics.mine"], 1);
}

struct Mirror : weir::PresolveRule {
  void reduce(weir::PresolveView& problem) override {
    if (problem.columns().size() < kRing) return;
    problem.fix(Col{0}, 0);
    EXPECT_TRUE(problem.substitute(Col{1}, 1, -1, Col{2}));
    EXPECT_FALSE(problem.substitute(Col{3}, 0, 0.5, Col{4}));
  }
};

TEST(SearchPlugins, APresolveRuleFixesAndSubstitutes) {
  weir::Plugins plugins;
  plugins.add<Mirror>("mirror");
  const weir::MipResult result = weir::solve_mip(ring(), plugins.options());
  EXPECT_EQ(result.objective, 3);
  EXPECT_EQ(result.values[Col{0}], 0);
  EXPECT_EQ(result.values[Col{1}] + result.values[Col{2}], 1);
}

struct FirstBranch : weir::BranchingRule {
  std::optional<weir::Branching> branch(weir::NodeView& node, weir::Lookahead& /*lookahead*/) override {
    if (candidates.empty()) candidates.assign(node.fractional().begin(), node.fractional().end());
    return std::nullopt;
  }
  std::vector<Col> candidates;
};

TEST(SearchPlugins, BranchingSeesOnlyTheHighestPriority) {
  weir::MipSolver solver(ring(), bare());
  const auto rule = std::make_shared<FirstBranch>();
  solver.set_branching_rule(rule);
  solver.set_priority(Col{5}, 2);
  solver.set_priority(Col{1}, 1);
  EXPECT_EQ(solver.solve().objective, 3);
  EXPECT_EQ(rule->candidates, std::vector{Col{5}});
}

struct Idle : weir::Heuristic {
  explicit Idle(bool opts_in = false) : opts_in(opts_in) {}
  std::shared_ptr<weir::MipPlugin> copy_for_thread() const override {
    return opts_in ? std::make_shared<Idle>(true) : nullptr;
  }
  void search(weir::NodeView& /*node*/, weir::HeuristicTools& /*tools*/) override {}
  bool opts_in;
};

weir::Options two_threads(const weir::Options& options = {}) {
  return bare(options).set("threads", 2).set("expert.search.helper_work", 0);
}

TEST(SearchPlugins, UseThreadsOnlyIfTheyOptIn) {
  for (const bool opts_in : {false, true}) {
    weir::MipSolver solver(split(), two_threads());
    solver.add_heuristic("idle", std::make_shared<Idle>(opts_in));
    EXPECT_EQ(solver.solve().statistics["threads"] == 2, opts_in);
  }
  weir::Plugins plugins;
  plugins.add<Idle>("idle");
  EXPECT_EQ(
      weir::solve_mip(split(), two_threads(plugins.options()).set("heuristics.idle", "off")).statistics["threads"], 2);
}

TEST(SearchPlugins, LazyConstraintsUseThreadsIfTheyAreSafe) {
  std::vector<weir::Constraint> rows;
  for (int item = 0; item < 6; item += 2) rows.push_back(Variable{Col{item}} + Variable{Col{item + 1}} <= 1);
  weir::Problem whole = split();
  for (const weir::Constraint& row : rows) whole.add_row(row);
  weir::MipSolver solver(split(), two_threads().set("thread_safe_callbacks", "on"));
  solver.add_lazy_rows([&](const weir::Array<Col, double>& /*values*/) { return rows; });
  const weir::MipResult result = solver.solve();
  EXPECT_EQ(result.statistics["threads"], 2);
  EXPECT_NEAR(*result.objective, *weir::solve_mip(whole, bare()).objective, 1e-6);
}

}  // namespace
