// Problems whose answer roundoff could change: columns far from 0, rows in other units, and tiny beside large terms.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/check.hpp>
#include <weir/problem_files.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>

#include "core/random.hpp"
#include "core/text/format.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "tests/support/small_mips.hpp"

namespace weir::testing {
namespace {

/// What a user would write for a number that has only a few decimal places.
double as_written(long double value) { return std::stod(fmt::format("{:.15g}", static_cast<double>(value))); }

/// Only such sides keep all their digits when the columns move.
bool has_short_sides(const Problem& problem) {
  const auto is_short = [](double side) { return 2 * side == std::rint(2 * side); };
  return std::ranges::all_of(problem.arrays().row_lower, is_short) &&
         std::ranges::all_of(problem.arrays().row_upper, is_short);
}

/// With x replaced by x - move in each column. The optimum stays.
ProblemArrays moved(ProblemArrays problem, Random& random) {
  std::vector<long double> changes(problem.row_count());
  long double offset = problem.offset;
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    // The sides must still fit in 15 digits.
    const bool has_big_m = largest_magnitude(line_of(problem.matrix, column).values()) > 1000;
    const std::int64_t steps = random.between(-1'000'000'000, 1'000'000'000) / (has_big_m ? 100'000 : 1);
    const auto move = static_cast<long double>(steps);
    problem.column_lower[column] = as_written(problem.column_lower[column] + move);
    problem.column_upper[column] = as_written(problem.column_upper[column] + move);
    offset -= problem.cost[column] * move;
    for (std::int32_t at = problem.matrix.starts[column]; at < problem.matrix.starts[column + 1]; ++at) {
      changes[problem.matrix.indices[at]] += problem.matrix.values[at] * move;
    }
  }
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    problem.row_lower[row] = as_written(problem.row_lower[row] + changes[row]);
    problem.row_upper[row] = as_written(problem.row_upper[row] + changes[row]);
  }
  problem.offset = as_written(offset);
  return problem;
}

ProblemArrays in_other_units(ProblemArrays problem, Random& random) {
  std::vector<double> factors;
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    factors.push_back(std::pow(10.0, random.between(-1, 6)));
    problem.row_lower[row] = as_written(problem.row_lower[row] * factors.back());
    problem.row_upper[row] = as_written(problem.row_upper[row] * factors.back());
  }
  for (std::int32_t at = 0; at < problem.matrix.entry_count(); ++at) {
    problem.matrix.values[at] = as_written(problem.matrix.values[at] * factors[problem.matrix.indices[at]]);
  }
  return problem;
}

void expect_optimum(const Problem& problem, double objective) {
  for (const char* switched_off : {"mip.restarts", "presolve", "heuristics"}) {
    SCOPED_TRACE(switched_off);
    const Options options = Options().set("gap", 0).set(switched_off, "off");
    const MipResult result = solve_mip(problem, options, {.limits = {.work = 50'000'000}});
    ASSERT_EQ(result.status, Status::kOptimal) << to_string(result.stop_reason);
    EXPECT_NEAR(*result.objective, objective, 1e-4);
    EXPECT_EQ(check(problem, result).fault, "");
  }
}

void expect_optimum_with_presolve(const std::string& text, double objective) {
  const MipResult result = solve_mip(parse_problem(text), Options().set("gap", 0), {.limits = {.work = 10'000'000}});
  ASSERT_EQ(result.status, Status::kOptimal) << text;
  EXPECT_EQ(*result.objective, objective) << text;
}

TEST(Roundoff, ShiftedAndRescaledCopiesKeepTheOptimum) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = small_mip(seed);
    const Truth truth = enumerate(problem);
    if (truth.status != Status::kOptimal) continue;
    Random random(seed);
    if (has_short_sides(problem)) expect_optimum(Problem(moved(problem.arrays(), random)), truth.objective);
    expect_optimum(Problem(in_other_units(problem.arrays(), random)), truth.objective);
  }
}

TEST(Roundoff, ShiftedCopiesOfAnLpKeepTheOptimum) {
  const Options relax = Options().set("relax", "on");
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = small_mip(seed);
    const LpResult plain = solve_lp(problem, relax);
    if (plain.status != Status::kOptimal || !has_short_sides(problem)) continue;
    Random random(seed);
    const LpResult result = solve_lp(Problem(moved(problem.arrays(), random)), relax);
    ASSERT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(*result.objective, *plain.objective, 1e-3);
  }
}

/// An equation of integer columns that only the planted point satisfies, as its coefficients are of different sizes.
TEST(Roundoff, ATinyCoefficientDoesNotMagnifyTheErrorOfALargeSide) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem;
    const Variable coarse = problem.add_integer("", 0, 3);
    const Variable fine = problem.add_integer("", -40, 40);
    const double large = random.between(1, 9) * std::pow(10.0, random.between(3, 6));
    const double tiny = as_written(random.between(3, 9) * 1e-6L);
    const double planted = random.between(-30, 30);
    problem.add_row(large * coarse + tiny * fine == as_written(2 * large + tiny * planted));
    problem.minimize(coarse + (seed % 2 == 0 ? 1 : -1) * fine);
    expect_optimum(problem, 2 + (seed % 2 == 0 ? 1 : -1) * planted);
  }
}

TEST(Roundoff, AnEquationOfIntegersIsMetExactly) {
  Problem problem;
  const Variable x = problem.add_integer("x");
  const Variable y = problem.add_integer("y");
  problem.add_row(832040 * x - 1346269 * y == 1, "step");
  problem.minimize(x);
  const MipResult result = solve_mip(problem, Options().set("gap", 0), {.limits = {.work = 1'000'000}});
  ASSERT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(832040 * result.values[x] - 1346269 * result.values[y], 1);
  EXPECT_LT(result.values[x], 1346269);
  const std::vector<double> off_by_one{1346269, 832040};
  EXPECT_THAT(check_point(problem, off_by_one, std::nullopt).fault, ::testing::HasSubstr("step"));
}

TEST(Roundoff, ASideBeyondTheExactIntegersMayHaveBeenRounded) {
  Problem problem;
  const Variable x = problem.add_integer("x");
  problem.add_row(x >= 856050438);
  problem.add_row(45314e6 * x == 38791069774102e6);  // which no double holds
  problem.minimize(x);
  const MipResult result = solve_mip(problem);
  ASSERT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(result.values[x], 856050443);
}

TEST(Roundoff, AGapOfZeroIsExactOnLargeIntegers) {
  Problem problem;
  const Variable x = problem.add_integer("x");
  const Variable y = problem.add_integer("y");
  problem.add_row(7 * x - 3 * y <= 0);
  problem.add_row(5 * x + 11 * y <= 1e12);
  problem.maximize(x);
  double best = std::floor(3e12 / 92);
  while (5 * best + 11 * std::ceil(7 * best / 3) > 1e12) --best;
  expect_optimum(problem, best);
}

TEST(Roundoff, ANarrowColumnWithALargeCostIsNotTakenAsFixed) {
  Problem problem;
  const Variable trace = problem.add_variable("trace", 0, 4e-7);
  const Variable open = problem.add_binary("open");
  problem.add_row(trace <= 2 * open);
  problem.minimize(open - 5e7 * trace);
  EXPECT_LE(solve_mip(problem).objective.value_or(0), -19 + 1e-6);
}

TEST(Roundoff, ATinyRemainderOfACoefficientIsKept) {
  const Problem problem = parse_problem(
      "min -7.75 u + 6 v\nst\n 8 open - 4 w >= 6.8\n -0.8 t - 400000 v <= 2.603\n u >= 0\n 9 w - 9e-6 u = -15.3\n"
      " 3000 u - 2 v <= 1.0042\n 300 open + 1000 t + 4 u <= 500\nbounds\n -1.5 <= t <= 1.5\n -4.2 <= w <= 1.3\n"
      " -1e10 <= u <= 7\n -20 <= v <= 2\nbinary\n open\nend");
  EXPECT_LT(solve_mip(problem, Options().set("gap", 0)).objective.value_or(0), -0.002615);
}

TEST(Roundoff, TheErrorOfARightHandSideTimesALargeDualValueClosesNoNode) {
  const Problem problem = parse_problem(
      "max 5 w\nst\n -0.1 x - 0.3 y - 1000000 z = 2000000.4\n -100000 x - 300000 y - w >= 399994.2\n"
      "bounds\n -11 <= x <= -2\n -4 <= z <= 5\n 4.3 <= w <= 7.8\ngeneral\n x y z\nend");
  EXPECT_NEAR(solve_mip(problem, Options().set("gap", 0).set("presolve", "off")).objective.value_or(0), 29, 1e-6);
}

TEST(Roundoff, TheErrorOfASmallRightHandSideCountsBesideATinyCoefficient) {
  const Problem problem = parse_problem(
      "min t\nst\n 7 x - 5.5 y - t <= -15138998.5\n 2e-6 x - 9 y = -53364993.70773\n - 2e-6 y - 5 k = -6.8588886\n"
      "bounds\n 2496132 <= x <= 2496155\n 5929424.3 <= y <= 5929446.8\n t free\n -4 <= k <= 0\ngeneral\n k\nend");
  EXPECT_LE(solve_mip(problem, Options().set("gap", 0).set("presolve", "off")).bound.value_or(0), -0.15);
}

TEST(Roundoff, TheEndOfARangeMayBeARoundedSum) {
  Problem problem = parse_problem(
      "min a\nst\n r: 0.03 a + 0.04 e - 0.04 f + 0.02 g >= -69751751.635\n"
      " - 100 b + 10 d + 300 e + 100 g = -310118191850\n 1000 b - 4000 c - 2000 g = 7748891451000\n"
      " 0.4 a - 0.1 b + 0.01 d - 0.3 f <= -68170076.6\nbounds\n 505260208.5 <= a <= 505260231\n b >= -5\n"
      " -1372929553.5 <= c <= -1372929544\n d free\n -657531766 <= e <= -657531765\n 900913871 <= f <= 900913872\n"
      " -1128586627 <= g <= -1128586626\ngeneral\n a b c e f g\nend");
  problem.set_bounds(Row{0}, -69751751.635, -69751751.635 + 0.005);
  EXPECT_EQ(solve_mip(problem, Options().set("presolve", "off")).status, Status::kOptimal);
}

TEST(Roundoff, AllDigitsOfTheConstantCount) {
  expect_optimum(parse_problem("min 39703.22 x - 10372349172372.78\nst\n x >= 0\nbounds\n x >= 261247051\n"
                               "general\n x\nend"),
                 -32168.56);
}

TEST(Roundoff, DecimalsCancelExactlyInPresolve) {
  const Problem problem = parse_problem(
      "min 7 y\nst\n 8000 x = 8000\n 300000 x + 100 z >= 300800\n 1000000 x + 1e-6 y - 7e-6 z = 999999.9999423\n"
      "bounds\n -1 <= x <= 3.5\n -4.7 <= y <= 0.8\n -1e12 <= z <= 1e12\nend");
  EXPECT_NEAR(solve_lp(problem).objective.value_or(0), -11.9, 1e-6);
}

TEST(Roundoff, NoCostMovesThroughAnEquationThatMagnifiesItsError) {
  const Problem problem = parse_problem(
      "min 7 y\nst\n -6e-6 u - 0.007 v + 8000 x = 7999.992952\n 100 z + 300000 x >= 300000\n -700 u = -5600\n"
      " -7e-6 z + 1000000 x + 1e-6 y = 999999.9999983\nbounds\n -1 <= z <= 5\n -12 <= u <= 11\n v <= 1\n"
      " -1 <= x <= 3.5\n -4.7 <= y <= 0.8\ngeneral\n u v\nend");
  EXPECT_LE(solve_mip(problem, Options().set("gap", 0)).bound.value_or(0), -11.9 + 1e-6);
}

TEST(Roundoff, TheSlowestEntriesOfARayAreKept) {
  for (const char* text : {"max x\nst\n 3e-6 x + 8e9 y <= 7.5\nbounds\n -inf <= y <= 0\ngeneral\n x y\nend",
                           "min 4 x + z\nst\n 2e9 y - 1e-4 x = 6000000000.49935\nbounds\n -inf <= y <= 5.5\n"
                           " -inf <= x <= 8.5\ngeneral\n z\nend"}) {
    const Problem problem = parse_problem(text);
    const MipResult result = solve_mip(problem);
    EXPECT_EQ(result.status, Status::kUnbounded) << text;
    EXPECT_EQ(check(problem, result).fault, "");
  }
}

TEST(Roundoff, ARepairKeepsIndicatorsWithLargeCoefficients) {
  expect_optimum(parse_problem("min t\nst\n 4 a + 2 b + 30 c - t <= -2\n x - a <= 15\n 1e6 z - 1e6 b <= 24e6\n"
                               " 1e4 y - 1e5 c <= 220000\n r1: p = 0 -> 10 y - 10 x <= -111\n"
                               " r2: q = 0 -> 1e4 x - 1e4 z <= -1e5\n r3: q = 1 -> 1e4 z - 1e4 x <= -180000\n"
                               " r4: p = 1 -> x - y <= -10\nbounds\n b >= -1\n 22 <= x <= 150\n 16 <= y <= 150\n"
                               " 19 <= z <= 150\n t free\nbinary\n p q\nend"),
                 76);
}

TEST(Roundoff, ALargeCoefficientMagnifiesTheRoundingOfItsColumn) {
  expect_optimum(parse_problem("max 2 x\nst\n -9e-6 x + 300000 y >= 1200000\nbounds\n -3 <= y <= 5\nbinary\n x\n"
                               "general\n y\nend"),
                 2);
  expect_optimum(parse_problem("max x\nst\n 1e6 x + 1e6 y + 1e6 z = 3000000.0005\n x + 2 y <= 2.5\n 3 y + z >= 1\n"
                               "general\n x z\nend"),
                 2);
}

TEST(Roundoff, TheErrorOfAPresolvedRowRaisesNoBound) {
  expect_optimum(parse_problem("min 4 x + 6 y\nst\n -7000 y - 9000 z - 6000 u = 88999.98903139193\n"
                               " 600000 x - 4 w - 9 u >= -600028\n 2 x - 2e-6 y + 800000 z <= -4800001.999984\n"
                               " -x - v - 7 t = 42.996390128252735\n -2 x - 4 y - 40 t >= 273.5\nbounds\n"
                               " -inf <= x <= 0\n -1 <= w <= 0\n y >= -9\n -26 <= z <= 0\n -4 <= v <= 0\n u free\n"
                               " -26 <= t <= -3.5\ngeneral\n x w y z v\nend"),
                 -54);
}

TEST(Roundoff, ATinyMultipleOfAnIntegerColumnCannotReplaceIt) {
  expect_optimum(
      parse_problem("min z\nst\n 8000 x + 50 y + 0.02 z - 3e-6 w = 8000.1\nbinary\n x y w\ngeneral\n z\nend"), 5);
}

TEST(Roundoff, ANarrowImpliedRangeIsNoPoint) {
  expect_optimum(
      parse_problem("min y\nst\n 0.1 u + 9e9 v <= 26999999912.23\n 3e9 x - 7e-4 y - 7e6 z = 549631899999.7221\n"
                    "bounds\n -inf <= u <= -926.7\n 183 <= x <= 184\n 1 <= v <= 10\n 397 <= y <= 398\n"
                    " 334 <= z <= 345.3\ngeneral\n x v y\nend"),
      397);
}

TEST(Roundoff, TheSlackOfABigMRowIsNotLeftOutOfAFarkasProof) {
  expect_optimum(
      parse_problem(
          "min 54 p + 66 q + 56 r + 70 s + 4 h + 4 m\nst\n d - k - 10 l = -0.4\n b - 1e9 r <= 0\n"
          " c - 1e9 q <= 0\n e + m - 1e9 p <= 0\n b + f - a = 1.5\n e + k = 1.1\n m - b - h = -1.3\n"
          " d + f - 1e9 s <= 0\n g - c - m = -2.8\nbounds\n b <= 20\n e <= 20\n k <= 20\nbinary\n p q r s\nend"),
      121.2);
}

TEST(Roundoff, WithoutScalingATinyDualValueOfABigMRowCounts) {
  const Problem problem = parse_problem(
      "min t\nst\n 2e5 a + 2e5 b + 2e5 c - 1e5 t + 6e5 d + 12e6 p + 3e5 e + 6.8e6 q + 6.8e6 r <= -77530000\n"
      " b - 1e6 q <= 0\n 100 d - 1e8 p <= 0\n c + d = 6.1\n a + b = 8.3\n 1e6 c - 1e12 r <= 0\n e - a = 0\n"
      "bounds\n t free\n e <= 25\nbinary\n p q r\nend");
  const Options options = Options().set("gap", 0).set("lp.scaling", "off").set("presolve", "off");
  EXPECT_NEAR(solve_mip(problem, options).objective.value_or(0), 897, 1e-4);
}

TEST(Roundoff, ABoundIsNotImpliedIfItsRowWouldShowTheDifference) {
  expect_optimum(parse_problem("min 4 x + 2 y + z\nst\n 1e6 x - 1e6 y = 11e6\n y - x + 30 z >= 3\nbounds\n"
                               " 10.999999999997414 <= x <= 19.3\n y <= 8.3\nbinary\n z\nend"),
                 45);
}

TEST(Roundoff, TheRoundoffOfACutDoesNotShowInItsSmallestTerm) {
  const Problem problem = parse_problem(
      "min 0.1 t\nst\n 10 y - 10 z = -160000\n 10 x - 10 y - 2e6 p <= -120000\n 10 z - t <= 17000000130000\nbounds\n"
      " 1700000014000 <= x <= 1700000150000\n 1700000007000 <= y <= 1700000150000\n"
      " 1700000005000 <= z <= 1700000150000\ngeneral\n x y z\nbinary\n p\nend");
  const Options options = Options().set("gap", 0).set("heuristics", "off").set("presolve", "off");
  EXPECT_NEAR(solve_mip(problem, options).objective.value_or(0), 10000, 1e-4);
}

// A Gomory cut missed the optimum by 2.5e-11, which a Farkas multiplier of 1500 turned into a proof.
TEST(Roundoff, TheErrorOfACutClosesNoNode) {
  const Problem problem = parse_problem(
      "min 0 x0 + 3 x1 + 0 x2 + 0 x3 + 0 x4 + 0 x5 + 0 x6 + 0 x7 + 3 x8"
      " + 0 x9 + 3 x10 + 0 x11 + 0 x12 + 5 x13 + 3097866792\nst\n x0 - x3 + 12000 x5 <= -6242093090750.5\n"
      " x0 + 12000 x11 - x12 <= 12832068699784\n - x4 + 12000 x9 + x12 <= -21355287504660\n"
      " x3 - x13 <= -192609345\n - x1 + x12 <= 1700000900\n - x0 + x4 - 12000 x6 <= -1717036684\n"
      " - x0 + x3 - 12000 x5 <= 6242093101791\n x0 - x8 <= 4982496446\n x4 - x10 <= 1167163822\n"
      " - x3 + x4 - 12000 x7 <= 3927060305105\n - 12000 x2 + x3 - x7 - x12 <= -1565512154\n"
      " - x0 - 12000 x11 + x12 <= -12832068688984\n 12000 x2 - x3 + x12 <= 1892620805\n"
      " x4 - 12000 x9 - x12 <= 21355287515640\n x0 - x4 + 12000 x6 <= 1717047784\n"
      " - 12000 x2 + x3 - x12 <= -1892609885\n x3 - x4 + 12000 x7 <= -3927060293885\nbounds\n x0 >= 3417036324\n"
      " 0 <= x2 <= 1\n x3 >= -192608085\n x4 >= 1700001080\n -520475229 <= x5 <= -520475228\n 0 <= x6 <= 1\n"
      " -327097308 <= x7 <= -327097307\n x8 >= -1565459882\n -1779607293 <= x9 <= -1779607292\n x10 >= 532837618\n"
      " 1069195971 <= x11 <= 1069195972\n x12 >= 1700001140\ngeneral\n x0 x2 x3 x4 x5 x6 x7 x9 x11 x12\nend");
  expect_optimum(problem, 9480);
}

TEST(Roundoff, AnEquationOfThreeIntegersDoesNotCreep) {
  expect_optimum_with_presolve("min x + y + z\nst\n 1000003 x - 999983 y + 2000006 z = 7\ngeneral\n x y z\nend",
                               824998);
  for (std::int32_t rhs = 300; rhs < 330; ++rhs) {
    double best = kInfinity;
    for (std::int32_t x = 0; x <= 120; ++x) {
      for (std::int32_t z = 0; z <= 120; ++z) {
        const std::int32_t rest = 22 * x + 33 * z - rhs;
        if (rest >= 0 && rest % 7 == 0) best = std::min(best, 3 * x + rest / 7.0 + 5 * z);
      }
    }
    expect_optimum_with_presolve(
        fmt::format("min 3 x + y + 5 z\nst\n 22 x - 7 y + 33 z = {}\ngeneral\n x y z\nend", rhs), best);
  }
}

TEST(Roundoff, ANarrowRangeOfTwoIntegersDoesNotCreep) {
  const auto expect_least_point = [](std::int64_t a, std::int64_t b, std::int64_t lower, std::int64_t upper) {
    std::int64_t x = 0;
    while (a * x < lower || (a * x - lower) % b > upper - lower) ++x;
    const std::int64_t y = std::max<std::int64_t>(0, (a * x - upper + b - 1) / b);
    for (const char* text : {"min x + y\nst\n {2} <= {0} x - {1} y <= {3}\ngeneral\n x y\nend",
                             "min - x - y\nst\n {2} <= {1} y - {0} x <= {3}\nbounds\n -inf <= x <= 0\n"
                             " -inf <= y <= 0\ngeneral\n x y\nend"}) {
      expect_optimum_with_presolve(fmt::format(fmt::runtime(text), a, b, lower, upper), static_cast<double>(x + y));
    }
  };
  expect_least_point(7654321, 1234577, 11, 12);
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const std::int64_t lower = random.between(0, 3000);
    expect_least_point(random.between(2, 1000), 1009, lower, lower + random.between(0, 20));
  }
}

TEST(Roundoff, ColumnsFarFromZeroMakeNoFalseFarkasProof) {
  const Problem problem = parse_problem(
      "min 5 w + 9 x + 2 y\nst\n z - x <= 622639994\n w + y + z >= -2429945769.5\n w + y + z <= -2429945769\nbounds\n"
      " -inf <= w <= -1693537417\n 179134238.5 <= x <= 179134248.5\n y >= -1538182592\n 801774232 <= z <= "
      "801774241\nend");
  for (const char* presolve : {"on", "off"}) {
    EXPECT_NE(solve_lp(problem, Options().set("method", "barrier").set("presolve", presolve)).status,
              Status::kInfeasible);
  }
  LpResult claim;
  claim.status = Status::kInfeasible;
  for (const double multiplier : {-1.0, 1.0}) {
    claim.farkas = Array<Row, double>(std::vector{0.0, std::max(multiplier, 0.0), std::min(multiplier, 0.0)});
    EXPECT_FALSE(check(problem, claim).passed());
  }
}

TEST(Roundoff, AnLpWithAFarColumnIsShiftedFirst) {
  const Problem problem = parse_problem(
      "max 9000000 a - 4000000 d + 9500000 e + 5762342943149900\nst\n -4 b - g = 13.8\n -4 d + 3 h = -5762343000.1\n"
      " -b + 3 f = 11.7\n -3 c + f = 9\n -3 c + 2 h = 12.6\n 4 e + g = 21\n -a + 4 b >= -10.1\nbounds\n -inf <= a <= "
      "1.3\n"
      " -5.2 <= b <= -0.2\n -22 <= c <= 1\n 1440585749.5 <= d <= 1440585752.5\n -1 <= e <= 26\n f <= 5.5\n"
      " -5.5 <= g <= 0\n h <= 5.3\nend");
  for (const char* method : {"auto", "primal-simplex", "barrier"}) {
    EXPECT_NEAR(solve_lp(problem, Options().set("method", method)).objective.value_or(0), -16150100, 1e-3) << method;
  }
}

TEST(Roundoff, ATinyPivotStillEndsARay) {
  Problem problem;
  const Variable x = problem.add_variable("x");
  const Variable y = problem.add_variable("y", -kInfinity, kInfinity);
  const Variable z = problem.add_integer("z", 0, 3);
  problem.add_row(2e-3 * x + 1e6 * y == 1);
  problem.add_row(1e-4 * y + 1e5 * z >= 3e5 - 1e-3);
  problem.minimize(y);
  for (const char* presolve : {"on", "off"}) {
    EXPECT_NE(solve_mip(problem, Options().set("presolve", presolve)).status, Status::kUnbounded);
    EXPECT_NE(solve_lp(problem, Options().set("presolve", presolve).set("relax", "on")).status, Status::kUnbounded);
  }
}

TEST(Roundoff, CallbacksAndStartsSpeakOfTheUnshiftedColumns) {
  constexpr double kEpoch = 1.7e9;
  Problem problem;
  const Variable time = problem.add_integer("time", kEpoch, kEpoch + 100);
  const Variable late = problem.add_integer("late", 0, 100);
  problem.add_row(time + 2 * late >= kEpoch + 41);
  problem.minimize(3 * time + late - 3 * kEpoch);
  MipSolver solver(problem);
  solver.add_start(std::vector{kEpoch + 41, 0.0});
  std::vector<double> times;
  solver.set_callback([&](const SearchProgress& progress, const Array<Col, double>& values) {
    if (progress.new_incumbent) times.push_back(values[time]);
    return true;
  });
  const auto at_most_15 = [&](const Array<Col, double>& point) {
    EXPECT_GE(point[time], kEpoch);
    return std::vector<Constraint>{late <= 15};
  };
  solver.add_lazy_rows(at_most_15, std::vector<Col>{late});
  EXPECT_EQ(solver.solve().objective, 3 * 11 + 15);
  ASSERT_FALSE(times.empty());
  EXPECT_EQ(times.front(), kEpoch + 41);
  EXPECT_EQ(times.back(), kEpoch + 11);
}

// The LP has y = 0.999999, which is just fractional. Then the reduced cost of z fixes z, and the row fixes y.
// Below the root, keeping that point would mean branching on a fixed column.
TEST(Roundoff, TheLpIsSolvedAgainOnceABarelyFractionalColumnIsFixed) {
  Problem problem;
  const Variable y = problem.add_binary(), z = problem.add_binary(), waste = problem.add_binary();
  const Variable sold = problem.add_variable("", 0, 100), bought = problem.add_variable("", 0, 100);
  problem.add_row(1e6 * y + 1e6 * z >= 999'999);
  problem.add_row(sold <= bought + waste);
  problem.minimize(y + 10 * z + 4 * waste - sold + bought);
  Options options = Options().set("gap", 0);
  for (const char* technique : {"presolve", "heuristics", "cuts", "mip.components", "mip.restarts"})
    options.set(technique, "off");
  MipSolver solver(problem, options);
  solver.add_start(std::vector{1.0, 0.0, 1.0, 0.0, 0.0});
  const MipResult result = solver.solve();
  expect_truth(problem, result, {Status::kOptimal, 1});
  EXPECT_NEAR(result.statistics["root_bound"], 1, 1e-9);
}

// After cuts, the LP ends with a dual value of 6e-11 and the wrong sign on the big-M row. Over the row's range of 1e9,
// that hides the gain of opening the arc.
TEST(Roundoff, AToleratedDualValueOverAWideRangeClosesNoNode) {
  Problem problem;
  const Variable supply = problem.add_variable(), spare = problem.add_variable(), bought = problem.add_variable();
  const Variable direct = problem.add_variable(), forth = problem.add_variable("", 0, 20);
  const Variable back = problem.add_variable("", 0, 20), flow = problem.add_variable("", -138136152, kInfinity);
  const Variable is_open = problem.add_binary(), is_supplied = problem.add_binary(), passed = problem.add_variable();
  problem.add_row(bought == passed);
  problem.add_row(back - supply - direct - forth == -4.81);
  problem.add_row(supply <= 1e9 * is_supplied);
  problem.add_row(forth - back + passed == 4.07);
  problem.add_row(direct + flow - spare == -138136147.19);
  problem.add_row(forth <= 1e9);
  problem.add_row(flow - 1e9 * is_open <= -138136152);
  problem.minimize(-0.389 + 0.005 * bought + 0.006 * direct + 0.019 * is_open + 0.064 * is_supplied + 0.005 * passed);
  for (const char* heuristics : {"on", "off"}) {
    const MipResult result = MipSolver(problem, Options().set("gap", 0).set("heuristics", heuristics)).solve();
    expect_truth(problem, result, {Status::kOptimal, -0.36556});
  }
}

// The free column moves the objective by only 3.5e-9 a unit, but by 6e6 units.
TEST(Roundoff, AGapThatTighterTolerancesLeaveIsClosed) {
  Problem problem;
  const Variable gain = problem.add_variable("", -1, kInfinity), free = problem.add_variable("", -kInfinity, kInfinity);
  const Variable level = problem.add_variable("", -10, 10), count = problem.add_integer("", -22, 0);
  problem.add_row(-0.02 * gain - 6000 * free + 300 * level <= 5962999.92);
  problem.add_row(-2e10 * gain + 70 * free + 1.5e8 * level - 90000 * count == -100999710000);
  problem.add_row(-9e-4 * free + 35 * level >= -4899.1);
  problem.minimize(-27 - gain);
  expect_truth(problem, MipSolver(problem, Options().set("gap", 0)).solve(), {Status::kOptimal, -32.14549766666667});
}

// The equation gives flag = 8e15 - 1e15 level, which a double cannot hold once it is multiplied by 40.
TEST(Roundoff, NoIntegerIsReplacedByAHugeMultiple) {
  Problem problem;
  const Variable count = problem.add_integer("", -23, kInfinity), flag = problem.add_binary();
  const Variable level = problem.add_integer("", 7, 11);
  problem.add_row(900 * count + 40 * flag - level <= -2708);
  problem.add_row(1e-7 * flag + 1e8 * level == 8e8);
  problem.minimize(5 * level - 8 * count);
  expect_truth(problem, MipSolver(problem, Options().set("gap", 0)).solve(), {Status::kOptimal, 64});
}

}  // namespace
}  // namespace weir::testing
