#include <map>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/error.hpp>
#include <weir/mip_solver.hpp>
#include <weir/profile.hpp>
#include <weir/solve_lp.hpp>

#include "examples/plugins/lab.hpp"
#include "tests/support/random_lp.hpp"

namespace weir {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Problem bounded_lp(std::uint64_t seed) {
  Random random(seed);
  return Problem(testing::random_lp(random, {.rows = 25, .columns = 35, .is_feasible = true, .is_bounded = true}));
}

/// Covering rows, with a continuous column among every four and one that nothing wants.
Problem covering_mip(std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  std::vector<Variable> columns;
  for (int at = 0; at < 12; ++at) {
    columns.push_back(at % 4 == 0 ? problem.add_variable({}, 0, 1.5) : problem.add_integer({}, 0, 3));
    problem.set_cost(columns.back(), random.between(10, 40));
  }
  const Variable unwanted = problem.add_variable();
  for (int row = 0; row < 6; ++row) {
    Expression sum = -1.0 * unwanted;
    for (const Variable column : columns) sum += random.between(0, 9) * column;
    problem.add_row(sum >= random.between(30, 60));
  }
  return problem;
}

/// Every fifth time it takes the last candidate, whatever its ratio.
struct CarelessRatioTest : RatioTest {
  Choice choose(SimplexView& /*simplex*/, double /*violation*/, std::span<Candidate> candidates) override {
    if (++calls % 5 == 0) return {.entering = count_of(candidates) - 1};
    const auto least = std::ranges::min_element(candidates, {}, [](Candidate one) { return one.slack / one.pivot; });
    return {.entering = static_cast<std::int32_t>(least - candidates.begin())};
  }
  int calls = 0;
};

/// Updates by factorising again, and lists the nonzeros of its results.
struct UpdatingFactorization : Factorization {
  explicit UpdatingFactorization(const Options& options) : replacements(options, "replacements") {}
  bool factorize(const SparseMatrix& matrix) override { return klu.factorize(basis = matrix); }
  void ftran(Vector& vector) override {
    klu.ftran(vector);
    vector.nonzeros.clear();
    for (std::int32_t at = 0; at < count_of(vector.values); ++at) {
      if (vector.values[at] != 0) vector.nonzeros.push_back(at);
    }
    vector.lists_result = true;
  }
  void btran(Vector& vector) override { klu.btran(vector); }
  std::int64_t entry_count() const override { return klu.entry_count(); }
  bool replace_column(std::int32_t position, const Vector& column) override {
    SparseMatrix next;
    for (std::int32_t line = 0; line < basis.line_count(); ++line) {
      for (std::int32_t at = basis.starts[line]; at < basis.starts[line + 1] && line != position; ++at) {
        next.indices.push_back(basis.indices[at]);
        next.values.push_back(basis.values[at]);
      }
      for (std::int32_t at = 0; at < count_of(column.nonzeros) && line == position; ++at) {
        next.indices.push_back(column.nonzeros[at]);
        next.values.push_back(column.values[column.nonzeros[at]]);
      }
      next.starts.push_back(next.entry_count());
    }
    replacements.add();
    return factorize(next);
  }

  Counter replacements;
  SparseMatrix basis;
  lab::Klu klu;
};

TEST(Plugins, OfTheSimplexMethodGiveProvedAnswers) {
  const Plugins plugins = lab::plugins().add<CarelessRatioTest>("careless").add<UpdatingFactorization>("updating");
  for (const auto& [name, value] : std::vector<Options::Setting>{{"lp.pricing", "forrest-goldfarb"},
                                                                 {"lp.pricing", "round-robin"},
                                                                 {"lp.ratio_test", "sorted"},
                                                                 {"lp.ratio_test", "careless"},
                                                                 {"lp.factorization", "klu"},
                                                                 {"lp.factorization", "updating"}}) {
    Options plain =
        Options().set("presolve", "off").set("method", value == "round-robin" ? "primal-simplex" : "dual-simplex");
    Options options = plugins.options().set(name, value).set("presolve", "off").set("method", plain.text("method"));
    int other_paths = 0;
    for (std::uint64_t seed = 0; seed < 80; ++seed) {
      Random random(seed);
      const Problem problem(testing::random_lp(random, testing::random_shape(random)));
      const LpResult result = solve_lp(problem, options);
      const LpResult expected = solve_lp(problem, plain);
      ASSERT_EQ(result.status, expected.status) << value << ' ' << seed;
      ASSERT_EQ(check(problem, result).fault, "") << value << ' ' << seed;
      other_paths += result.statistics["work"] != expected.statistics["work"] ? 1 : 0;
    }
    EXPECT_GT(other_paths, 20) << value;
    EXPECT_EQ(plugin_counters(options)["replacements"] > 0, value == "updating");
    EXPECT_EQ(plugin_counters(options)["sorted.flips"] > 0, value == "sorted");
  }
}

TEST(Plugins, ThatAreNotSelectedChangeNothing) {
  const Options options = Plugins().add<lab::SteepestEdge>("mine").add<lab::Klu>("klu").options();
  EXPECT_EQ(solve_lp(bounded_lp(1), options).statistics["work"], solve_lp(bounded_lp(1)).statistics["work"]);
}

TEST(Plugins, FollowAWarmSolverAndItsCopies) {
  const Options options = lab::plugins().options().set("lp.factorization", "klu").set("lp.pricing", "forrest-goldfarb");
  LpSolver plugged(bounded_lp(2), options);
  LpSolver plain(bounded_lp(2));
  for (std::int32_t step = 0; step < 12; ++step) {
    ASSERT_EQ(plugged.solve_in_place(), plain.solve_in_place());
    if (plain.status() != Status::kOptimal) break;
    ASSERT_NEAR(plugged.objective(), plain.objective(), 1e-6);
    if (step % 3 == 0) plugged = LpSolver(plugged);
    if (step % 4 == 1) plugged.set_options(step % 8 == 1 ? Options() : options);
    EXPECT_EQ(count_of(plugged.tableau_column(Col{0})), plugged.row_count());
    const Constraint cut =
        Variable{Col{step}} + Variable{Col{step + 1}} <= plain.value(Col{step}) + plain.value(Col{step + 1}) - 0.1;
    for (LpSolver* solver : {&plugged, &plain}) {
      const Row row = solver->add_row(cut);
      solver->add_column(5, -10, 10, std::array{row}, std::array{1.0});
    }
  }
  EXPECT_GT(plugged.row_count(), 30);
}

/// Tests what it is shown against the definitions.
struct Inspector : DualPricingRule {
  std::int32_t choose(SimplexView& simplex, std::span<const Candidate> candidates) override {
    const auto [position, violation] = candidates.back();
    const std::int32_t variable = simplex.basic_variable(position);
    const double value = simplex.basic_values()[position];
    EXPECT_NEAR(violation, std::max(simplex.lower()[variable] - value, value - simplex.upper()[variable]), 1e-9);
    return position;
  }
  void update(SimplexView& simplex, const Exchange& exchange) override {
    std::vector<double> dense(simplex.row_count());
    const ColumnView column = simplex.column(exchange.entering);
    for (std::size_t at = 0; at < column.rows.size(); ++at) dense[column.rows[at]] = column.values[at];
    const VectorView solved = simplex.ftran({dense, column.rows});
    for (const std::int32_t at : exchange.column.nonzeros) EXPECT_NEAR(solved[at], exchange.column[at], 1e-6);
    std::ranges::fill(dense, 0);
    dense[exchange.position] = 1;
    const VectorView row = simplex.btran({dense, {&exchange.position, 1}});
    for (const std::int32_t at : exchange.inverse_row.nonzeros) EXPECT_NEAR(row[at], exchange.inverse_row[at], 1e-6);
    EXPECT_NEAR(exchange.row[exchange.entering], exchange.pivot, 1e-6);
    ++updates;
  }
  int updates = 0;
};

TEST(Plugins, SeeTheBasisBeforeEachPivot) {
  auto inspector = std::make_shared<Inspector>();
  const Plugins plugins = Plugins().add("inspector", [&](const Options& /*options*/) { return inspector; });
  const LpResult result = solve_lp(bounded_lp(3), plugins.options().set("lp.pricing", "inspector"));
  EXPECT_GT(inspector->updates, 0);
  EXPECT_EQ(inspector->updates, result.statistics["dual_iterations"]);
}

TEST(Plugins, OfTheSearchKeepTheOptimum) {
  Options options = lab::plugins().options().set("mip.branching", "max-min").set("search.order", "short-plunges");
  options.set("cuts", "off").set("heuristics", "off").set("gap", 0);
  std::map<std::string, double> totals;
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    const Problem problem = covering_mip(seed);
    const MipResult result = MipSolver(problem, options).solve();
    ASSERT_EQ(result.status, Status::kOptimal);
    ASSERT_NEAR(*result.objective, *MipSolver(problem, Options().set("gap", 0)).solve().objective, 1e-5) << seed;
    for (const auto& [name, value] : result.statistics.entries()) totals[name] += value;
    for (const auto& [name, value] :
         {std::pair("mip.branching", "reliability"), std::pair("search.order", "plunging")}) {
      const MipResult other = MipSolver(problem, Options(options).set(name, value)).solve();
      totals[name] += other.statistics["work"] != result.statistics["work"] ? 1 : 0;
    }
  }
  for (const char* name : {"cuts.tableau", "solutions.round_up", "mip.branching", "search.order"}) {
    EXPECT_GT(totals[name], 0) << name;
  }
  EXPECT_GE(plugin_counters(options)["presolve.unwanted"], 25);
  EXPECT_EQ(MipSolver(covering_mip(0), options.set("cuts.tableau", "off")).solve().statistics["cuts.tableau"], 0);
}

/// Breaks its promise: it drops a row and halves the boxes, whatever they hold.
struct RashRule : PresolveRule {
  void reduce(PresolveView& problem) override {
    if (!problem.rows().empty()) problem.drop(problem.rows().front());
    for (const Col column : problem.columns()) {
      const double middle = (problem.lower(column) + problem.upper(column)) / 2;
      if (std::isfinite(middle) && to_int(column) % 5 == 0) problem.narrow(column, middle, kInfinity);
    }
  }
};

TEST(Plugins, OfPresolveCannotSpoilAnLp) {
  const Options options = lab::plugins().add<RashRule>("rash").options();
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const LpResult result = solve_lp(bounded_lp(seed), options);
    ASSERT_EQ(result.status, Status::kOptimal);
    ASSERT_EQ(check(bounded_lp(seed), result).fault, "");
  }
  EXPECT_GT(plugin_counters(options)["presolve.rash"], 0);
}

TEST(Plugins, AreRefusedWithTheReason) {
  Plugins plugins = lab::plugins();
  EXPECT_THAT([&] { plugins.add<lab::SteepestEdge>("devex"); }, ThrowsMessage<InputError>(HasSubstr("already")));
  EXPECT_THAT([&] { plugins.add<lab::Klu>("klu"); }, ThrowsMessage<InputError>(HasSubstr("already")));
  EXPECT_THAT([&] { plugins.add<lab::Gomory>("gomory"); }, ThrowsMessage<InputError>(HasSubstr("cuts.gomory")));
  EXPECT_THAT([&] { plugins.add<lab::Klu>("a|b"); }, ThrowsMessage<InputError>(HasSubstr("letters")));
  EXPECT_THROW(plugins.add_option({"depth", OptionType::kInteger, "7", 0, 5}), InputError);
  EXPECT_THROW(plugins.options().set("tableau.rounds", -1), InputError);
  EXPECT_THROW(Options().set("lp.factorization", "klu"), InputError);
  EXPECT_NO_THROW(plugins.add<lab::RoundRobin>("forrest-goldfarb"));
  EXPECT_TRUE(plugins.add_option({"loud", OptionType::kSwitch, "true"}).options().is_on("loud"));

  struct Lost : DualPricingRule {
    std::int32_t choose(SimplexView& /*simplex*/, std::span<const Candidate> /*candidates*/) override { return -1; }
  };
  LpSolver solver(bounded_lp(1), plugins.add<Lost>("lost").options().set("lp.pricing", "lost"));
  EXPECT_THAT([&] { solver.solve_in_place(); }, ThrowsMessage<InputError>(HasSubstr("index of a candidate")));
  solver.set_options({});
  EXPECT_EQ(solver.solve_in_place(), Status::kOptimal);
}

TEST(Observer, SeesEachIterationNodeAndPhase) {
  struct Tally : Observer {
    void iteration(const Iteration& /*iteration*/) override { ++iterations; }
    void node(const SearchProgress& progress) override {
      nodes += search_depth() == 1 && !progress.new_incumbent ? 1 : 0;
    }
    void phase(std::string_view /*name*/, double /*seconds*/) override { ++phases; }
    std::int64_t iterations = 0, nodes = 0, phases = 0;
  };
  for (const char* method : {"dual-simplex", "primal-simplex"}) {
    Tally tally;
    const LpResult result = solve_lp(bounded_lp(1), Options().set("method", method), {.observer = &tally});
    EXPECT_EQ(tally.iterations, result.statistics["iterations"]);
  }
  Tally tally;
  Profile profile;
  const MipResult result =
      MipSolver(covering_mip(1), Options().set("cuts", "off")).solve({.profile = &profile, .observer = &tally});
  EXPECT_GT(tally.nodes, 1);
  EXPECT_EQ(tally.nodes, result.statistics["nodes"]);
  for (const Profile::Phase& phase : profile.phases()) tally.phases -= phase.calls;
  EXPECT_EQ(tally.phases, 0);
}

}  // namespace
}  // namespace weir
