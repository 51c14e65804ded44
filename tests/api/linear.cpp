// The interface of version 1.0 for problems, options and linear programs. Every later version must pass this unchanged.

#include <cmath>
#include <filesystem>
#include <ranges>
#include <stop_token>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/column_generation.hpp>
#include <weir/conflict.hpp>
#include <weir/control.hpp>
#include <weir/eigen.hpp>
#include <weir/error.hpp>
#include <weir/exact.hpp>
#include <weir/expression.hpp>
#include <weir/index.hpp>
#include <weir/lp_result.hpp>
#include <weir/lp_solver.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>
#include <weir/problem.hpp>
#include <weir/problem_arrays.hpp>
#include <weir/problem_files.hpp>
#include <weir/profile.hpp>
#include <weir/ranging.hpp>
#include <weir/solution_files.hpp>
#include <weir/solve_lp.hpp>
#include <weir/version.hpp>

namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using weir::Col;
using weir::kInfinity;
using weir::Row;
using weir::Status;

template <class Problem>
concept TakesZeroAsName = requires(Problem problem) { problem.add_variable(0, 10); };
static_assert(!TakesZeroAsName<weir::Problem>);
static_assert(std::ranges::forward_range<weir::IndexRange<Col>>);

constexpr Col kX{0};
constexpr Col kY{1};
constexpr Row kLabour{0};
constexpr Row kSteel{1};
constexpr const char* kWorkshop = "max 3 x + 2 y\nst\n labour: 2 x + y <= 10\n steel: x + 3 y <= 15\nend";

auto near(double first, double second) { return ElementsAre(DoubleNear(first, 1e-9), DoubleNear(second, 1e-9)); }

TEST(Indices, AreTyped) {
  static_assert(weir::StrongIndex<Col> && !weir::StrongIndex<int> && weir::to_int(weir::kNo<Row>) == -1);
  static_assert(weir::IndexRange<Col>(1, 3).size() == 2 && !weir::IndexRange<Col>(1).contains(kY));
  weir::Array<Col, int> counts(1, 7);
  EXPECT_EQ(counts.push_back(8), kY);
  for (const Col column : counts.indices()) ++counts[column];
  counts.resize(3, 1);
  EXPECT_EQ(counts, (weir::Array<Col, int>(std::vector{8, 9, 1})));
  counts.assign(2, 5);
  EXPECT_EQ(weir::count_of(counts.vector()), counts.size());
  EXPECT_TRUE(*counts.data() == 5 && !counts.empty());
}

TEST(Options, AreCheckedAgainstTheirTable) {
  weir::Options options;
  options.set("lp.pricing", "devex").set("seed", 2).set("gap", 0.5).set("presolve", false);
  EXPECT_TRUE(options.text("lp.pricing") == "devex" && options.integer("seed") == 2 && options.real("gap") == 0.5);
  EXPECT_TRUE(options.is_set("presolve") && !options.is_on("presolve"));
  const weir::Options::Setting& first = options.settings().front();
  EXPECT_EQ(first.name + '=' + first.value, "lp.pricing=devex");
  EXPECT_EQ(options.table().size(), weir::option_table().size());
  for (const weir::OptionInfo& option : weir::option_table()) {
    EXPECT_NO_THROW(options.set(option.name, option.initial)) << option.help;
    EXPECT_EQ(option.choices.empty(), option.type != weir::OptionType::kChoice);
    EXPECT_LE(option.lowest, option.highest);
  }
  EXPECT_THROW(options.set("no_such_option", 1), weir::InputError);
}

TEST(Outcomes, HaveTheirWords) {
  using enum weir::StopReason;
  std::string words;
  for (const Status status :
       {Status::kUnknown, Status::kOptimal, Status::kFeasible, Status::kInfeasible, Status::kUnbounded}) {
    words.append(to_string(status)).append(" ");
  }
  for (const auto reason :
       {kTime, kWork, kIterations, kNodes, kSolutions, kMemory, kInterrupt, kCutoff, kNoProgress, kNumerics}) {
    words.append(to_string(reason)).append(" ");
  }
  EXPECT_EQ(words,
            "unknown optimal feasible infeasible unbounded time-limit work-limit iteration-limit node-limit "
            "solution-limit memory-limit interrupt cutoff no-progress numerics ");
  weir::Outcome outcome{.status = Status::kFeasible, .stop_reason = kNone, .objective = 4, .bound = 3};
  outcome.statistics.set("tries", 1);
  outcome.statistics.add("tries", 0.5);
  const weir::Statistics::Entry& entry = outcome.statistics.entries().front();
  EXPECT_TRUE(outcome.has_solution() && outcome.gap() == 0.25 && outcome.statistics[entry.name] == 1.5 &&
              entry.value == 1.5);
  const weir::InputError error("a.lp", "line 2", "why");
  EXPECT_EQ(error.what(), error.file() + ": " + error.place() + ": " + error.cause());
  EXPECT_THAT(std::string(weir::version()), testing::MatchesRegex("[0-9]+\\.[0-9]+\\.[0-9]+"));
}

TEST(Problems, AreBuiltFromExpressionsArraysOrEigen) {
  weir::Problem named;
  const weir::Variable x = named.add_variable("x"), y = named.add_variable("y", 0, kInfinity);
  weir::Expression labour = x * 4 + 3 * y - y;
  (labour *= 0.5) -= -(x - x) / 2;
  labour.combine_terms();
  EXPECT_TRUE(labour.terms.size() == 2 && labour.terms[0].column == x.column && labour.terms[0].coefficient == 2);
  named.add_row(labour + 1 <= 11, "labour");
  named.add_row(weir::between(-kInfinity, x + 3 * y, 15), "steel");
  named.maximize(3 * x + 2 * y);

  const weir::ProblemArrays arrays{.sense = weir::Sense::kMaximize,
                                   .offset = 0,
                                   .cost = {3, 2},
                                   .column_lower = {0, 0},
                                   .column_upper = {kInfinity, kInfinity},
                                   .types = {},
                                   .row_lower = {-kInfinity, -kInfinity},
                                   .row_upper = {10, 15},
                                   .matrix = {.starts = {0, 2, 4}, .indices = {0, 1, 0, 1}, .values = {2, 1, 1, 3}}};
  weir::validate(arrays);
  EXPECT_TRUE(arrays.matrix.line_count() == arrays.column_count() && arrays.matrix.entry_count() == 4 &&
              !arrays.is_integer(0));
  EXPECT_EQ(weir::transposed(arrays.matrix, arrays.row_count()), arrays.matrix);

  const Eigen::Matrix2d matrix{{2, 1}, {1, 3}};
  EXPECT_EQ(weir::matrix_from_eigen(matrix), arrays.matrix);
  EXPECT_EQ(weir::vector_from_eigen(Eigen::Vector2d(3, 2)), arrays.cost);
  const weir::Problem dense =
      weir::problem_from_eigen(Eigen::Vector2d(-3, -2), matrix, Eigen::Vector2d(0, 0), Eigen::Vector2d(10, 15));
  for (const weir::Problem& problem : {named, weir::Problem(arrays), dense})
    EXPECT_THAT(weir::solve_lp(problem).values.vector(), near(3, 4));
}

TEST(Problems, AreEditedAndNamed) {
  weir::Problem problem;
  const Row row = problem.add_row(0, 1);
  const weir::Variable x = problem.add_column(1, 0, 1, std::vector{row}, std::vector{2.0}, "x");
  problem.set_bounds(x, 0, 9);
  problem.set_bounds(row, 3, 8);
  problem.set_type(x, weir::VariableType::kContinuous);
  problem.minimize(x);
  problem.set_cost(x, 2);
  problem.set_sense(weir::Sense::kMinimize);
  problem.set_offset(1);
  problem.set_names(std::vector<std::string>{"loaves"}, {});
  problem.set_title("bakery");
  EXPECT_EQ(problem.title() + ' ' + problem.name(x) + ' ' + problem.name(row), "bakery loaves r0");
  EXPECT_TRUE(problem.find_variable("loaves") && !problem.find_row("loaves"));
  EXPECT_TRUE(problem.column_count() == 1 && problem.row_count() == 1 && problem.arrays().offset == 1);
  EXPECT_EQ(weir::solve_lp(problem).objective, 4);
}

TEST(LinearPrograms, AreSolvedAndChecked) {
  const weir::Problem problem = weir::parse_problem(kWorkshop);
  std::stop_source stop;
  weir::Profile profile;

  const weir::Control control{
      .limits =
          {.seconds = 60, .work = weir::kUnlimited, .iterations = 99, .nodes = 9, .solutions = 9, .memory = 1 << 30},
      .stop = stop.get_token(),
      .log = [](weir::LogLevel level, std::string_view line) { EXPECT_NE(level, weir::LogLevel::kWarning) << line; },
      .log_level = weir::LogLevel::kDetail,
      .profile = &profile};
  weir::LpResult result = weir::solve_lp(problem, {}, control);
  EXPECT_TRUE(result.status == Status::kOptimal && !result.method.empty() && result.seconds >= 0);
  EXPECT_THAT(result.activities.vector(), near(10, 15));
  EXPECT_THAT(result.duals.vector(), near(1.4, 0.2));
  EXPECT_THAT(result.reduced_costs.vector(), near(0, 0));
  EXPECT_TRUE(result.basis.columns[kX] == weir::BasisStatus::kBasic &&
              result.basis.rows[kSteel] == weir::BasisStatus::kAtUpper);
  EXPECT_TRUE(result.farkas.empty() && result.ray.empty());
  const weir::Profile::Phase& phase = profile.phases().front();
  EXPECT_TRUE(phase.parent == -1 && phase.calls > 0 && phase.work >= 0 && phase.seconds >= 0);
  EXPECT_THAT(profile.report(), testing::HasSubstr(phase.name));

  const weir::Ranging ranging = weir::find_ranging(problem, result.basis).value_or(weir::Ranging());
  EXPECT_THAT((std::vector{ranging.costs[kX].upper, ranging.limits[kLabour].lower}), near(4, 5));
  const weir::Verdict verdict = weir::check(problem, result);
  EXPECT_TRUE(verdict.passed() && !verdict.proved.empty());
  result.values[kX] += 1;
  EXPECT_NE(weir::check(problem, result).fault, "");
  stop.request_stop();
  EXPECT_EQ(weir::solve_lp(problem, {}, control).stop_reason, weir::StopReason::kInterrupt);
}

TEST(Files, ReadBack) {
  const std::string path = std::filesystem::current_path() / "api-linear.mps";
  const weir::Problem problem = weir::parse_problem(kWorkshop);
  const weir::LpResult result = weir::solve_lp(problem);
  weir::write_problem(problem, path);
  EXPECT_EQ(weir::read_problem(path).arrays(), problem.arrays());
  for (const weir::ProblemFormat format : {weir::ProblemFormat::kMps, weir::ProblemFormat::kLp}) {
    weir::write_problem(problem, path, format, weir::LogSink());
    EXPECT_EQ(weir::read_problem(path, weir::LogSink()).arrays(), problem.arrays());
  }
  weir::write_basis(problem, result.basis, path);
  EXPECT_EQ(weir::read_basis(problem, path), result.basis);
  weir::write_solution(problem, result.values, path);
  EXPECT_EQ(weir::read_solution(problem, path), result.values);
  std::filesystem::remove(path);
}

TEST(WarmSolver, IsEdited) {
  weir::LpSolver lp;
  lp.set_options(weir::Options().set("method", "dual-simplex"));
  const Row spare = lp.add_row(0, 0);
  const Col x = lp.add_column(1, 0, 9), y = lp.add_column(1, 0, 9, std::vector{spare}, std::vector{1.0});
  const weir::RowHandle both = lp.handle(lp.add_row(weir::Variable{x} + weir::Variable{y} >= 1));
  const weir::ColumnHandle second = lp.handle(y);
  lp.delete_rows(std::vector{spare});
  lp.delete_columns(std::vector{x});
  const Row row = lp.find(both).value_or(weir::kNo<Row>);
  const Col column = lp.find(second).value_or(weir::kNo<Col>);
  lp.set_bounds(column, 1, 8);
  lp.set_bounds(row, 2, 6);
  lp.set_cost(column, 5);
  lp.set_coefficient(row, column, 2);
  lp.set_sense(weir::Sense::kMaximize);
  lp.set_offset(1);
  lp.set_cutoff(std::nullopt);
  EXPECT_THAT((std::vector{lp.lower(column), lp.upper(column), lp.lower(row), lp.upper(row), lp.cost(column),
                           lp.coefficient(row, column)}),
              ElementsAre(1, 8, 2, 6, 5, 2));
  const weir::SparseVector<Row> entries = lp.entries(column);
  EXPECT_TRUE(entries.indices == std::vector{row} && entries.values == lp.entries(row).values);
  EXPECT_TRUE(lp.column_count() == 1 && lp.row_count() == 1);
  EXPECT_EQ(lp.solve().objective, 16);
  EXPECT_EQ(weir::LpSolver(lp.arrays()).solve(weir::Control()).objective, 16);
}

TEST(WarmSolver, ShowsItsAnswerAndBasis) {
  weir::LpSolver lp(weir::parse_problem(kWorkshop), weir::Options());
  ASSERT_EQ(lp.solve_in_place(), Status::kOptimal);
  EXPECT_TRUE(lp.status() == lp.result().status && lp.stop_reason() == weir::StopReason::kNone && lp.iterations() > 0 &&
              lp.work() > 0);
  EXPECT_THAT((std::vector{lp.objective(), lp.bound()}), near(17, 17));
  EXPECT_TRUE(lp.value(kX) == lp.values()[0] && lp.activity(kSteel) == lp.activities()[1]);
  EXPECT_TRUE(lp.dual(kSteel) == lp.duals()[1] && lp.reduced_cost(kX) == lp.reduced_costs()[0]);
  EXPECT_TRUE(lp.farkas().empty() && lp.ray().empty());
  EXPECT_TRUE(lp.basis_status(kY) == weir::BasisStatus::kBasic && lp.basis_status(kLabour) != weir::BasisStatus::kZero);

  const int position = std::get<Col>(lp.basic_at(0)) == kX ? 0 : 1;
  std::vector<double> column{2, 1};
  lp.ftran(column);
  EXPECT_NEAR(column[position], 1, 1e-9);
  std::vector<double> costs{2, 2};
  costs[position] = 3;
  lp.btran(costs);
  EXPECT_THAT(costs, near(1.4, 0.2));
  const weir::LpSolver::TableauRow& row = lp.tableau_row(position);
  EXPECT_TRUE(row.columns.indices.empty() && row.rows.indices.size() == 2);
  EXPECT_NEAR(lp.tableau_column(kLabour)[position], -0.6, 1e-9);

  weir::LpSolver copy = lp;
  copy.set_basis(lp.basis());
  EXPECT_EQ(copy.solve().statistics["iterations"], 0);
}

TEST(ExactArithmetic, ProvesOptimaAndConflicts) {
  const weir::ExactProblem workshop = weir::ExactProblem::parse(kWorkshop);
  const weir::ExactResult result = weir::solve_exact(workshop);
  const weir::ExactWitness& witness = result.exact;
  EXPECT_EQ(witness.objective + ' ' + witness.values[kX] + ' ' + witness.duals[kSteel], "17 3 1/5");
  EXPECT_TRUE(witness.farkas.empty() && witness.ray.empty() && weir::check(workshop, result).passed());
  EXPECT_EQ(weir::solve_exact_from(workshop, result.basis).exact.objective, "17");
  EXPECT_THROW(weir::ExactProblem::read("no such file"), weir::InputError);

  weir::Problem greedy = workshop.problem();
  greedy.set_bounds(kX, 6, 7);
  const weir::Conflict guess = weir::find_conflict(greedy);
  for (const weir::Conflict& conflict : {guess, weir::prove_conflict(weir::ExactProblem(greedy), guess)}) {
    EXPECT_TRUE(conflict.is_irreducible && conflict.rows == std::vector{kLabour} && conflict.lower.size() == 2);
    EXPECT_TRUE(conflict.upper.empty() && conflict.semi_continuous.empty() && conflict.sos.empty() &&
                conflict.indicators.empty());
    EXPECT_EQ(weir::solve_lp(weir::subproblem(greedy, conflict)).status, Status::kInfeasible);
  }
}

TEST(ColumnGeneration, FindsTheCheapColumn) {
  weir::ColumnGeneration master{weir::Options()};
  const std::vector rows{master.add_row(1, kInfinity)};
  const std::vector one{1.0};
  master.set_bounds(rows[0], 2, kInfinity);
  master.set_bounds(master.add_variable(5, 0, 1, rows, one), 0, 9);
  master.set_enabled(master.add_column(1, rows, one), false);
  master.set_cutoff(100);
  master.set_start(weir::Array<Row, double>(master.row_count(), 3));
  const auto price = [&](weir::PricingRequest& request) {
    if (request.spend(1) && request.remaining().limits.work > 0) request.offer(3, rows, one);
    return 2 * std::min(0.0, 3 * request.cost_weight() - request.duals()[rows[0]]);
  };
  int solutions = 0;
  const weir::ColumnOracle oracle{.price = price,
                                  .add_broken_rows = [&](std::span<const weir::ColumnValue>) { ++solutions; }};
  const weir::ColumnGenerationResult result = master.solve(oracle);
  ASSERT_EQ(result.values.size(), 1);
  EXPECT_TRUE(result.values[0].column == master.columns().back() && solutions > 0);
  EXPECT_THAT((std::vector{result.values[0].value, result.duals[rows[0]]}), near(2, 3));
}

}  // namespace
