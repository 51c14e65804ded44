// The interface of version 1.0 for plug-ins and observers. Every later version must pass this unchanged.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include <weir/command_line.hpp>
#include <weir/extend/branching_rule.hpp>
#include <weir/extend/factorization.hpp>
#include <weir/extend/heuristic.hpp>
#include <weir/extend/node_selector.hpp>
#include <weir/extend/node_view.hpp>
#include <weir/extend/presolve_rule.hpp>
#include <weir/extend/pricing_rule.hpp>
#include <weir/extend/ratio_test.hpp>
#include <weir/extend/separator.hpp>
#include <weir/extend/simplex_view.hpp>
#include <weir/mip_solver.hpp>
#include <weir/observer.hpp>
#include <weir/plugins.hpp>
#include <weir/problem_files.hpp>
#include <weir/profile.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>
#include <weir/trace.hpp>

namespace {

using weir::Col;
using weir::Row;

/// The LP optimum is 6.2, at (1.6, 1.2); the integer one is 6.5, at (2, 1).
weir::Problem diet() {
  return weir::parse_problem(
      "min 2 x + 2.5 y\nst\n 2 x + y >= 4.4\n x + 2 y >= 4\n x + y >= -1\nbounds\n x <= 9\n y <= 9\ngeneral\n x "
      "y\nend");
}

weir::Options plain(const weir::Plugins& plugins) {
  return plugins.options().set("presolve", "off").set("cuts", "off").set("heuristics", "off");
}

/// Counts the calls of a plug-in.
struct Counted {
  explicit Counted(const weir::Options& options) : calls(options, "calls") {}
  weir::Counter calls;
};

template <class Kind>
struct FirstCandidate : Kind, Counted {
  using Counted::Counted;

  void start(weir::SimplexView& simplex) override {
    EXPECT_TRUE(std::ssize(simplex.lower()) == simplex.variable_count() &&
                simplex.upper().size() == simplex.reduced_costs().size());
    EXPECT_EQ(std::ssize(simplex.basic_values()), simplex.row_count());
  }
  std::int32_t choose(weir::SimplexView& simplex, std::span<const weir::PricingRule::Candidate> candidates) override {
    calls.add();
    simplex.charge(1);
    EXPECT_GT(candidates[0].violation, 0);
    return candidates[0].index;
  }
  void update(weir::SimplexView& simplex, const weir::PricingRule::Exchange& exchange) override {
    EXPECT_TRUE(simplex.basic_variable(exchange.position) == exchange.leaving &&
                exchange.column[exchange.position] == exchange.pivot);
    EXPECT_NEAR(exchange.row[exchange.entering], exchange.pivot, 1e-9);
    const weir::ColumnView column = simplex.column(exchange.entering);
    std::vector<double> values(exchange.inverse_row.values.size());
    for (std::size_t k = 0; k < column.rows.size(); ++k) values[column.rows[k]] = column.values[k];
    const weir::VectorView full{.values = values, .nonzeros = column.rows};
    EXPECT_NEAR(simplex.ftran(full)[exchange.position], exchange.pivot, 1e-9);
    EXPECT_FALSE(simplex.btran(full).nonzeros.empty());
  }
};

struct Textbook : weir::RatioTest, Counted {
  using Counted::Counted;

  Choice choose(weir::SimplexView& /*simplex*/, double violation, std::span<Candidate> candidates) override {
    calls.add();
    std::ranges::sort(candidates, {}, [](const Candidate& at) { return (at.slack + at.tolerance) / at.pivot; });
    EXPECT_TRUE(violation > 0 && candidates[0].variable >= 0 && candidates[0].range > 0);
    return {.entering = 0, .flips = 0};
  }
};

struct DenseInverse : weir::Factorization, Counted {
  using Counted::Counted;

  bool factorize(const weir::SparseMatrix& basis) override {
    calls.add();
    Eigen::Matrix3d matrix = Eigen::Matrix3d::Zero();
    for (int column = 0; column < 3; ++column) {
      for (int k = basis.starts[column]; k < basis.starts[column + 1]; ++k)
        matrix(basis.indices[k], column) = basis.values[k];
    }
    inverse = matrix.inverse();
    return matrix.determinant() != 0;
  }
  void ftran(Vector& vector) override { multiply(inverse, vector); }
  void btran(Vector& vector) override { multiply(inverse.transpose(), vector); }
  std::int64_t entry_count() const override { return inverse.size(); }
  bool replace_column(std::int32_t /*position*/, const Vector& /*column*/) override { return false; }

  static void multiply(const Eigen::Matrix3d& matrix, Vector& vector) {
    Eigen::Map<Eigen::Vector3d> values(vector.values.data());
    values = matrix * values;
    vector.nonzeros = {0, 1, 2};
    vector.lists_result = true;
  }

  Eigen::Matrix3d inverse = Eigen::Matrix3d::Zero();
};

struct DropNegativeLimits : weir::PresolveRule, Counted {
  using Counted::Counted;

  void reduce(weir::PresolveView& problem) override {
    calls.add();
    for (const Col column : problem.columns()) {
      if (problem.is_over()) return;
      EXPECT_TRUE(problem.cost(column) > 0 && !problem.is_integer(column) && !problem.is_locked(column));
      problem.narrow(column, problem.lower(column), problem.upper(column));
      for (const weir::PresolveView::Entry<Row>& entry : problem.entries(column)) EXPECT_GT(entry.coefficient, 0);
    }
    for (const Row row : problem.rows()) {
      if (problem.lower(row) < 0 && std::isinf(problem.upper(row)) && problem.entries(row)[0].index == Col{0})
        problem.drop(row);
    }
  }
};

TEST(Plugins, ServeTheSimplexAndPresolve) {
  weir::Plugins plugins;
  plugins.add<FirstCandidate<weir::DualPricingRule>>("dual").add<FirstCandidate<weir::PrimalPricingRule>>("primal");
  plugins.add<Textbook>("plain").add<DenseInverse>("inverse");
  const auto make = [](const weir::Options& options) { return std::make_shared<DropNegativeLimits>(options); };
  plugins.add("negative", weir::Plugins::AnyMaker(weir::Plugins::Maker<weir::PresolveRule>(make)));
  for (weir::Options options : {plain(plugins).set("lp.pricing", "dual").set("method", "dual-simplex"),
                                plain(plugins).set("lp.pricing", "primal").set("method", "primal-simplex"),
                                plain(plugins).set("lp.ratio_test", "plain").set("method", "dual-simplex"),
                                plain(plugins).set("lp.factorization", "inverse"), plugins.options()}) {
    EXPECT_NEAR(weir::solve_lp(diet(), options.set("relax", "on")).objective.value_or(0), 6.2, 1e-9);
    EXPECT_GT(weir::plugin_counters(options)["calls"], 0);
  }
}

void expect_consistent(const weir::WorkingProblem& problem) {
  EXPECT_EQ(problem.rows, weir::transposed(problem.arrays.matrix, problem.row_count()));
  for (const Col column : problem.columns()) {
    EXPECT_TRUE(problem.working[problem.original[column]] == column && problem.is_integer(column) &&
                problem.cost(column) > 0);
    EXPECT_TRUE(problem.down_locks[column] > 0 && problem.up_locks[column] == 0);
  }
}

void expect_consistent(weir::NodeView& node) {
  const Col column = node.fractional()[0];
  const int at = weir::to_int(column);
  EXPECT_TRUE(node.global_lower()[at] <= node.lower()[at] && node.upper()[at] <= node.global_upper()[at]);
  EXPECT_TRUE(node.original_values().size() == 2 && node.depth() < node.node_count() && node.incumbent().size() <= 2);
  EXPECT_TRUE(node.objective() <= node.cutoff() && node.global_bound() <= 7 &&
              node.pseudocost(column, weir::Direction::kUp) >= 0);
  const weir::RowView row = node.row(Row{0});
  EXPECT_TRUE(row.columns.size() == row.coefficients.size() && row.lower < row.upper &&
              node.row_count() == node.lp().row_count());
  EXPECT_EQ(std::visit([&](auto basic) { return node.lp().basis_status(basic); }, node.basic_at(0)),
            weir::BasisStatus::kBasic);
  EXPECT_FALSE(node.tableau_row(0).rows.indices.empty() && node.tableau_row(0).columns.indices.empty());
  const std::int64_t work = node.work();
  node.charge(5);
  EXPECT_TRUE(node.work() == work + 5 && !node.spent() && node.problem().column_count() == 2);
}

struct UpFirst : weir::BranchingRule {
  void start(const weir::WorkingProblem& problem) override { expect_consistent(problem); }
  std::optional<weir::Branching> branch(weir::NodeView& node, weir::Lookahead& lookahead) override {
    ++calls;
    expect_consistent(node);
    const Col column = node.fractional()[0];
    const double value = node.values()[weir::to_int(column)];
    weir::Branching children = weir::split_at(column, value, weir::Direction::kUp);
    weir::Child& up = children[0];
    EXPECT_EQ(up.changes[0],
              (weir::BoundChange{.column = column, .side = weir::Side::kLower, .value = std::ceil(value)}));
    const weir::Lookahead::Trial trial = lookahead.try_child(up.changes[0], 10);
    EXPECT_GT(trial.estimate, 6);
    up.bound = trial.bound;
    return children;
  }
  int calls = 0;
};

struct AtLeastThree : weir::Separator {
  void separate(weir::NodeView& /*node*/, weir::CutSink& cuts) override {
    if (cuts.round() == 0) taken += cuts.add(std::vector{Col{0}, Col{1}}, std::vector{-1.0, -1.0}, -3) ? 1 : 0;
  }
  int taken = 0;
};

struct RoundUp : weir::Heuristic {
  void search(weir::NodeView& node, weir::HeuristicTools& tools) override {
    if (tools.timing() != weir::HeuristicTiming::kFirstLp || tools.nesting() + tools.restarts() > 0) return;
    EXPECT_LE(tools.heuristic_work(), node.work());
    improved = tools.submit(std::vector{5.0, 5.0}) && tools.complete(std::vector{4.0, 4.0});
    weir::LpSolver copy = node.lp();
    EXPECT_EQ(tools.solve(copy, 10), weir::Status::kOptimal);
    const std::vector lower{3.0, 3.0}, upper{4.0, 4.0};
    const weir::SubMipResult sub =
        tools.solve(weir::SubMip{.lower = lower, .upper = upper, .nodes = 9, .work = weir::kUnlimited});
    EXPECT_TRUE(sub.improved && sub.exhausted && sub.nodes < 9);
    weir::Dive& dive = tools.dive();
    ASSERT_TRUE(dive.narrow(Col{0}, 2, 2) && dive.solve(10) == weir::Status::kOptimal);
    EXPECT_TRUE(dive.level() == 1 && dive.lower()[0] == dive.upper()[0] && dive.values()[0] == 2 &&
                dive.objective() > 6.2);
    dive.backtrack(0);
  }
  bool improved = false;
};

struct BestBound : weir::NodeSelector {
  bool plunges(const weir::NodeRank& /*nearest*/, const weir::SelectionState& /*state*/) override { return false; }
  double priority(const weir::NodeRank& node) override { return node.bound; }
};

TEST(Plugins, ServeBranchAndCut) {
  const auto rule = std::make_shared<UpFirst>();
  const auto separator = std::make_shared<AtLeastThree>();
  const auto heuristic = std::make_shared<RoundUp>();
  static_assert(std::is_base_of_v<weir::MipPlugin, UpFirst>);
  weir::MipSolver solver(diet(), plain({}));
  solver.set_branching_rule(rule);
  EXPECT_EQ(solver.solve().objective, 6.5);
  EXPECT_GT(rule->calls, 0);

  solver = weir::MipSolver(diet(), plain({}));
  solver.add_separator("three", separator);
  solver.add_heuristic("up", heuristic);
  solver.set_node_selector(std::make_shared<BestBound>());
  const weir::MipResult result = solver.solve();
  EXPECT_EQ(result.objective, 6.5);
  EXPECT_TRUE(heuristic->improved);
  EXPECT_EQ(separator->taken, 1);
  EXPECT_EQ(result.statistics["cuts.three"], 1);
}

struct Tally : weir::Observer {
  void iteration(const weir::Iteration& pivot) override {
    EXPECT_TRUE(pivot.number > 0 && pivot.entering >= 0 && pivot.leaving >= 0 && pivot.pivot != 0 &&
                std::isfinite(pivot.objective));
    dual_pivots += pivot.is_dual ? 1 : 0;
  }
  void node(const weir::SearchProgress& progress) override {
    depth = std::max(depth, search_depth());
    trace.node(progress);
  }
  void phase(std::string_view name, double seconds) override { trace.phase(name, seconds); }

  int dual_pivots = 0;
  int depth = 0;
  weir::Trace trace;
};

TEST(Observers, SeePivotsNodesAndPhases) {
  Tally tally;
  weir::Profile profile;
  const weir::MipResult result = weir::solve_mip(diet(), plain({}), {.profile = &profile, .observer = &tally});
  EXPECT_TRUE(tally.dual_pivots > 0 && tally.depth >= 1);
  const std::string path = std::filesystem::current_path() / "api-trace.json";
  tally.trace.count(result.bound, result.objective);
  tally.trace.write(path);
  EXPECT_GT(std::filesystem::file_size(path), 100);
  std::filesystem::remove(path);
}

TEST(CommandLine, KnowsThePluginsOptions) {
  weir::Plugins plugins;
  plugins.add_option({.name = "mine.depth",
                      .type = weir::OptionType::kInteger,
                      .initial = "3",
                      .lowest = 0,
                      .highest = 9,
                      .help = "how deep"});
  EXPECT_EQ(plugins.options().integer("mine.depth"), 3);
  std::string program = "mine", command = "options";
  std::vector<char*> words{program.data(), command.data()};
  testing::internal::CaptureStdout();
  EXPECT_EQ(weir::run_command_line(2, words.data(), plugins), 0);
  EXPECT_NE(testing::internal::GetCapturedStdout().find("how deep"), std::string::npos);
}

}  // namespace
