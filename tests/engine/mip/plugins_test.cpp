// What users add to the solver. All of it runs with presolve on.

#include <cmath>
#include <stdexcept>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/extend/branching_rule.hpp>
#include <weir/extend/heuristic.hpp>
#include <weir/extend/separator.hpp>
#include <weir/problem_files.hpp>

#include "tests/support/input_error.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

using ::testing::HasSubstr;

Options bare() { return Options().set("gap", 0).set("cuts", "off").set("heuristics", "off"); }

std::vector<Col> all_columns(const Problem& problem) {
  std::vector<Col> columns;
  for (const Col column : IndexRange<Col>(problem.column_count())) columns.push_back(column);
  return columns;
}

Constraint row_of(const ProblemArrays& arrays, std::int32_t row) {
  const SparseMatrix rows = transposed(arrays.matrix, arrays.row_count());
  Expression sum;
  for (std::int32_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
    sum += rows.values[k] * Variable{Col{rows.indices[k]}};
  return between(arrays.row_lower[row], sum, arrays.row_upper[row]);
}

TEST(LazyRows, GiveTheAnswerOfTheWholeProblem) {
  double lazy_rows = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Problem whole = small_mip(seed);
    Problem part = whole;
    std::vector<Constraint> hidden;
    std::vector<Col> columns;
    for (std::int32_t row = 0; row < whole.row_count(); row += 2) {
      hidden.push_back(row_of(whole.arrays(), row));
      part.set_bounds(Row{row}, -kInfinity, kInfinity);
      for (const Expression::Term& term : hidden.back().expression.terms) columns.push_back(term.column);
    }
    MipSolver solver(part, Options().set("gap", 0));
    solver.add_lazy_rows([&](const Array<Col, double>& /*values*/) { return hidden; }, columns);
    const MipResult result = solver.solve();
    expect_truth(whole, result, enumerate(whole));
    lazy_rows += result.statistics["lazy_rows"];
  }
  EXPECT_GT(lazy_rows, 100);
}

TEST(LazyRows, MayUseOnlyTheirColumnsAndMayThrow) {
  const Problem problem = hard_knapsack(10, 1);
  MipSolver solver(problem, bare());
  int calls = 0;
  const auto source = [&](const Array<Col, double>& /*values*/) -> std::vector<Constraint> {
    if (++calls == 1) throw std::domain_error("the user's own");
    return {Variable{Col{calls == 2 ? 1 : 0}} <= 1};
  };
  solver.add_lazy_rows(source, std::vector{Col{0}});
  EXPECT_THROW(solver.solve(), std::domain_error);
  EXPECT_THAT(input_error_of([&] { solver.solve(); }), HasSubstr("column 1 is not among those declared"));
  expect_truth(problem, solver.solve(), enumerate(problem));
}

TEST(UserCuts, RaiseTheRootBoundAndAreWatchedByTheKnownOptimum) {
  const Problem problem = hard_knapsack(12, 2);
  const Truth truth = enumerate(problem);
  Expression profit;
  for (const Col column : all_columns(problem)) profit += problem.arrays().cost[to_int(column)] * Variable{column};
  const auto solve_with = [&](double limit) {
    MipSolver solver(problem, bare());
    solver.add_user_cuts([&](const Array<Col, double>& /*values*/) { return std::vector{profit <= limit}; });
    solver.set_known_optimum(truth.values);
    return solver.solve();
  };
  const MipResult result = solve_with(truth.objective);
  expect_truth(problem, result, truth);
  EXPECT_GT(result.statistics["first_lp_bound"], truth.objective + 1);
  EXPECT_NEAR(result.statistics["root_bound"], truth.objective, 1e-5);
  EXPECT_THAT([&] { solve_with(truth.objective - 1); },
              ::testing::ThrowsMessage<std::logic_error>(HasSubstr("the separator user")));
}

/// Fractional Gomory cuts from the tableau, for a pure integer problem with rows of the form a'x <= b.
class FractionalCuts final : public Separator {
  void separate(NodeView& node, CutSink& cuts) override {
    const WorkingProblem& problem = node.problem();
    for (std::int32_t position = 0; position < node.row_count() && cuts.round() == 0; ++position) {
      std::vector<double> sum(problem.column_count());
      double limit = 0;
      const SparseVector<Row>& multipliers = node.tableau_row(position).rows;
      for (std::size_t k = 0; k < multipliers.indices.size(); ++k) {
        const RowView row = node.row(multipliers.indices[k]);
        const double weight = -multipliers.values[k] - std::floor(-multipliers.values[k]);
        for (std::size_t j = 0; j < row.columns.size(); ++j) sum[row.columns[j]] += weight * row.coefficients[j];
        limit += weight * row.upper;
      }
      std::vector<Col> columns;
      for (const Col column : problem.columns()) {
        double& coefficient = sum[to_int(column)];
        const double rounded =
            node.values()[to_int(column)] == 1 ? std::ceil(coefficient) : std::floor(coefficient + 1e-9);
        limit += std::max(0.0, rounded - coefficient);
        coefficient = rounded;
        columns.push_back(column);
      }
      cuts.add(columns, sum, std::floor(limit + 1e-6));
    }
  }
};

TEST(Plugins, ASeparatorSeesTheTableau) {
  const Problem problem = hard_knapsack(12, 4);
  MipSolver solver(problem, bare());
  solver.add_separator("fractional", std::make_shared<FractionalCuts>());
  const MipResult result = solver.solve();
  expect_truth(problem, result, enumerate(problem));
  EXPECT_GT(result.statistics["cuts.fractional"], 0);
}

/// Makes three children: below the LP's value, just above it, and the rest.
class ThreeWays final : public BranchingRule {
 public:
  std::optional<Branching> branch(NodeView& node, Lookahead& lookahead) override {
    if (++calls % 3 == 0) return std::nullopt;
    const Col column = node.fractional().back();
    const double above = std::ceil(node.values()[to_int(column)]);
    const BoundChange down{column, Side::kUpper, above - 1};
    const double bound = lookahead.try_child(down, 100).bound;
    EXPECT_GE(bound, node.objective());
    return Branching{{{{column, Side::kLower, above}, {column, Side::kUpper, above}}},
                     {{down}, bound},
                     {{{column, Side::kLower, above + 1}}}};
  }
  int calls = 0;
};

class OnlyDown final : public BranchingRule {
  std::optional<Branching> branch(NodeView& node, Lookahead& /*lookahead*/) override {
    const Col column = node.fractional().back();
    return Branching{{{{column, Side::kUpper, std::floor(node.values()[to_int(column)])}}}};
  }
};

TEST(Plugins, TheKnownOptimumNamesARuleThatDropsAChild) {
  MipSolver solver(parse_problem("max 3 x + 4 y\nst\n 2 x + 3 y <= 3\nbinary\n x y\nend"),
                   bare().set("presolve", "off"));
  solver.set_branching_rule(std::make_shared<OnlyDown>());
  solver.set_known_optimum(std::vector{0.0, 1.0});
  EXPECT_THAT([&] { solver.solve(); }, ::testing::ThrowsMessage<std::logic_error>(HasSubstr("the branching rule")));
}

class Shallowest final : public NodeSelector {
 public:
  bool plunges(const NodeRank& /*nearest*/, const SelectionState& /*state*/) override { return false; }
  double priority(const NodeRank& node) override {
    ++calls;
    return node.depth;
  }
  int calls = 0;
};

TEST(Plugins, ABranchingRuleAndANodeSelectorSteerTheSearch) {
  const auto rule = std::make_shared<ThreeWays>();
  const auto selector = std::make_shared<Shallowest>();
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    MipSolver solver(small_mip(seed), bare());
    solver.set_branching_rule(rule);
    solver.set_node_selector(selector);
    expect_truth(solver.problem(), solver.solve(), enumerate(solver.problem()));
  }
  EXPECT_GT(rule->calls, 100);
  EXPECT_GT(selector->calls, 100);
}

/// Knows a solution in the user's columns, and offers it after one that is infeasible.
class Oracle final : public Heuristic {
 public:
  explicit Oracle(std::vector<double> values) : values_(std::move(values)) {}

  void search(NodeView& node, HeuristicTools& tools) override {
    if (tools.timing() != HeuristicTiming::kFirstLp || tools.restarts() > 0) return;
    std::vector<double> point;
    for (const Col original : node.problem().original) point.push_back(values_[to_int(original)]);
    EXPECT_FALSE(tools.submit(node.upper()));
    EXPECT_TRUE(tools.complete(point));
  }

 private:
  std::vector<double> values_;
};

TEST(Plugins, AHeuristicsPointsAreChecked) {
  const Problem problem = hard_knapsack(12, 5);
  const Truth truth = enumerate(problem);
  MipSolver solver(problem, bare());
  solver.keep(all_columns(problem));
  solver.add_heuristic("oracle", std::make_shared<Oracle>(truth.values));
  const MipResult result = solver.solve();
  expect_truth(problem, result, truth);
  EXPECT_EQ(result.statistics["solutions.oracle"], 1);
  EXPECT_EQ(result.statistics["solutions"], 1);
}

TEST(Plugins, AnInfiniteCoefficientIsRefusedEvenInAColumnThatPresolveRemoves) {
  struct Infinite final : Separator {
    void separate(NodeView& /*node*/, CutSink& cuts) override {
      cuts.add_original(std::vector{column}, std::vector{kInfinity}, 1);
    }
    Col column = kNo<Col>;
  };
  Problem problem = hard_knapsack(12, 5);
  const auto separator = std::make_shared<Infinite>();
  separator->column = problem.add_variable("fixed", 1, 1).column;
  MipSolver solver(problem, bare());
  solver.add_separator("infinite", separator);
  EXPECT_THAT(input_error_of([&] { solver.solve(); }), HasSubstr("a coefficient is not finite"));
}

}  // namespace
}  // namespace weir::testing
