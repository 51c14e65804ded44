#include "engine/linalg/lu/sparse_lu.hpp"

#include <cmath>
#include <numeric>

#include <gtest/gtest.h>

#include "core/invariants.hpp"
#include "core/random.hpp"
#include "tests/support/klu_factor.hpp"

namespace weir {
namespace {

struct Column {
  std::vector<Row> rows;
  std::vector<double> values;
  LineView<Row> view() const { return {rows.data(), values.data(), count_of(rows)}; }
};

Column random_column(Random& random, std::int32_t size, std::int32_t strong_row, double density) {
  Column column{{Row{strong_row}}, {random.chance(0.5) ? 2.0 : -3.0}};
  if (random.chance(0.2)) return column;
  for (std::int32_t row = 0; row < size; ++row) {
    if (row == strong_row || !random.chance(density)) continue;
    column.rows.push_back(Row{row});
    column.values.push_back(random.uniform(-1, 1));
  }
  return column;
}

/// A random basis, with work vectors.
struct Fixture {
  Fixture(std::uint64_t seed, std::int32_t rows, double share) : random(seed), size(rows), density(share) {
    std::vector<std::int32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    for (const std::int32_t row : order) columns.push_back(random_column(random, size, row, density));
    fit();
  }
  void fit() {
    by_row.resize(size);
    by_position.resize(size);
  }

  Deficiency factorize(BasisFactor& factor) const {
    std::vector<LineView<Row>> views;
    for (const Column& column : columns) views.push_back(column.view());
    const Control control;
    Budget budget(control);
    return factor.factorize(views, size, budget);
  }

  /// Replaces the column with the largest pivot by a random one, in each of the factors.
  void exchange(std::initializer_list<BasisFactor*> factors) {
    const Column entering = random_column(random, size, random.below(size), density);
    Position leaving = kNo<Position>;
    for (BasisFactor* factor : factors) {
      factor->ftran_entering(entering.view(), by_position);
      if (leaving == kNo<Position>) {
        leaving = *std::ranges::max_element(by_position.support(), {},
                                            [&](Position at) { return std::abs(by_position[at]); });
      }
      factor->btran_leaving(leaving, by_row);
      factor->replace_column(by_position[leaving]);
    }
    columns[to_int(leaving)] = entering;
  }

  /// The largest residual of an FTRAN and a BTRAN, for right-hand sides of about `count` entries.
  double residual(BasisFactor& factor, std::int32_t count) {
    by_row.clear();
    while (by_row.count() < std::min(count, size)) by_row.add(Row{random.below(size)}, random.uniform(1, 2));
    factor.ftran(by_row, by_position);
    for (const Position at : by_position.support()) {
      for (const auto [row, value] : columns[to_int(at)].view()) by_row.add(row, -value * by_position[at]);
    }
    double largest = std::sqrt(by_row.squared_norm());

    by_position.clear();
    while (by_position.count() < std::min(count, size)) by_position.add(Position{random.below(size)}, 1);
    factor.btran(by_position, by_row);
    for (const Position at : IndexRange<Position>(size)) {
      double sum = -by_position[at];
      for (const auto [row, value] : columns[to_int(at)].view()) sum += value * by_row[row];
      largest = std::max(largest, std::abs(sum));
    }
    return largest;
  }

  Random random;
  std::int32_t size;
  double density;
  std::vector<Column> columns;
  WorkVector<Row> by_row;
  WorkVector<Position> by_position;
};

/// From triangular and hypersparse, through a Markowitz kernel, to dense.
Fixture fixture_for(std::uint64_t seed) {
  switch (seed % 4) {
    case 0: return {seed, 700, 0.001};
    case 1: return {seed, 120, 0.03};
    case 2: return {seed, 40, 0.7};
    default: return {seed, static_cast<std::int32_t>(1 + seed % 7), 0.5};
  }
}

TEST(SparseLu, SolvesAgreeWithKluThroughUpdates) {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    Fixture basis = fixture_for(seed);
    SparseLu ours;
    testing::KluFactor theirs;
    ASSERT_TRUE(basis.factorize(ours).empty());
    ASSERT_TRUE(basis.factorize(theirs).empty());
    WorkVector<Position> expected;
    expected.resize(basis.size);
    for (int update = 0; update < 80; ++update) {
      basis.exchange({&ours, &theirs});
      ours.ftran(basis.by_row, basis.by_position);
      theirs.ftran(basis.by_row, expected);
      for (const Position at : basis.by_position.support()) expected.add(at, -basis.by_position[at]);
      ASSERT_LT(expected.squared_norm(), 1e-16 * basis.by_position.squared_norm()) << "seed " << seed;
    }
    for (const std::int32_t count : {1, 3, 300}) {
      EXPECT_LT(basis.residual(ours, count), 1e-8) << "seed " << seed;
      EXPECT_LT(basis.residual(theirs, count), 1e-8) << "seed " << seed;
    }
  }
}

TEST(SparseLu, PairedSolveMatchesTwoSingleOnes) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Fixture basis = fixture_for(seed);
    SparseLu lu;
    basis.factorize(lu);
    for (int update = 0; update < 20; ++update) basis.exchange({&lu});
    const Column column = random_column(basis.random, basis.size, 0, basis.density);
    WorkVector<Position> first;
    first.resize(basis.size);
    Array<Position, double> second(basis.size);
    lu.ftran_entering(column.view(), basis.by_row, first, second);
    lu.ftran(basis.by_row, basis.by_position);
    for (const Position at : first.support()) EXPECT_NEAR(second[at], basis.by_position[at], 1e-10);
    lu.ftran_entering(column.view(), basis.by_position);
    for (const Position at : IndexRange<Position>(basis.size)) EXPECT_NEAR(first[at], basis.by_position[at], 1e-10);
  }
}

TEST(SparseLu, RollsBackAndTakesNewRows) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Fixture basis = fixture_for(seed);
    SparseLu lu;
    basis.factorize(lu);
    for (int update = 0; update < 5; ++update) basis.exchange({&lu});

    basis.by_position.clear();
    for (const Position at : IndexRange<Position>(basis.size)) {
      if (!basis.random.chance(0.3)) continue;
      basis.by_position.add(at, 0.5);
      basis.columns[to_int(at)].rows.push_back(Row{basis.size});
      basis.columns[to_int(at)].values.push_back(0.5);
    }
    lu.append_row(basis.by_position);
    basis.columns.push_back({{Row{basis.size++}}, {-1}});
    basis.fit();
    const SparseLu::Mark mark = lu.mark();
    const std::vector<Column> marked = basis.columns;

    for (int update = 0; update < 15; ++update) basis.exchange({&lu});
    EXPECT_LT(basis.residual(lu, 2), 1e-9) << "seed " << seed;
    ASSERT_TRUE(lu.roll_back(mark));
    lu.check_invariants();
    basis.columns = marked;
    for (const std::int32_t count : {1, 300}) EXPECT_LT(basis.residual(lu, count), 1e-9) << "seed " << seed;
    basis.factorize(lu);
    EXPECT_FALSE(lu.roll_back(mark));
  }
}

TEST(SparseLu, NamesTheUnitColumnsThatRepairASingularMatrix) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    if (seed % 4 == 3) continue;
    Fixture basis = fixture_for(seed);
    basis.columns[3] = basis.columns[5];
    basis.columns[7] = {};
    for (double& value : basis.columns[3].values) value *= 0.3;
    SparseLu lu;
    const Deficiency deficiency = basis.factorize(lu);
    ASSERT_EQ(deficiency.positions.size(), 2) << "seed " << seed;
    ASSERT_EQ(deficiency.rows.size(), 2);
    for (const int at : {0, 1}) basis.columns[to_int(deficiency.positions[at])] = {{deficiency.rows[at]}, {-1}};
    ASSERT_TRUE(basis.factorize(lu).empty()) << "seed " << seed;
    EXPECT_LT(basis.residual(lu, 5), 1e-6) << "seed " << seed;
  }
}

TEST(SparseLu, ALongColumnCostsInProportionToItsLength) {
  constexpr std::int32_t kSize = 3000;
  for (const double density : {0.0, 0.0007}) {
    Fixture basis(1, kSize, density);
    // A cycle through all rows leaves no singleton.
    for (Column& column : basis.columns) {
      const Row next{(to_int(column.rows[0]) + 1) % kSize};
      if (column.view().find(next) < count_of(column.rows)) continue;
      column.rows.push_back(next);
      column.values.push_back(1);
    }
    const auto work_to_factorize = [&] {
      std::vector<LineView<Row>> views;
      for (const Column& column : basis.columns) views.push_back(column.view());
      const Control control;
      Budget budget(control);
      SparseLu lu;
      EXPECT_TRUE(lu.factorize(views, kSize, budget).empty());
      EXPECT_LT(basis.residual(lu, 5), 1e-7);
      return budget.work();
    };
    const std::int64_t plain_work = work_to_factorize();
    for (const int at : {0, 1, 2}) {
      for (basis.columns[at] = {}; count_of(basis.columns[at].rows) < kSize;) {
        basis.columns[at] = random_column(basis.random, kSize, at, 1);
      }
    }
    EXPECT_LT(work_to_factorize(), 3 * plain_work);
  }
}

TEST(SparseLuDeathTest, AnUpdateWithoutItsSolvesIsDetected) {
  if (!kChecksInvariants) GTEST_SKIP() << "assertions are off";
  Fixture basis = fixture_for(1);
  SparseLu lu;
  basis.factorize(lu);
  basis.exchange({&lu});
  EXPECT_DEATH(lu.replace_column(1), "leaving_");
}

TEST(SparseLu, HypersparseSolvesCostFarLessThanTheDimension) {
  constexpr std::int32_t kSize = 50'000;
  Fixture basis(0, 0, 0);
  for (std::int32_t row = 0; row < kSize; ++row) {
    basis.columns.push_back(row == 0 ? Column{{Row{0}}, {1}} : Column{{Row{row}, Row{row / 2}}, {1, -1}});
  }
  basis.size = kSize;
  basis.fit();
  SparseLu lu;
  ASSERT_TRUE(basis.factorize(lu).empty());
  EXPECT_EQ(lu.entry_count(), 2 * kSize - 1);
  lu.ftran_entering(Column{{Row{kSize - 1}}, {1}}.view(), basis.by_position);
  EXPECT_EQ(basis.by_position.count(), 17);  // the path to the root of a binary tree
  EXPECT_LT(lu.take_work(), kSize / 50);
}

}  // namespace
}  // namespace weir
