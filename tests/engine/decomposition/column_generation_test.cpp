#include <algorithm>
#include <map>
#include <stdexcept>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/column_generation.hpp>
#include <weir/lp_solver.hpp>

#include "core/random.hpp"
#include "tests/support/input_error.hpp"

namespace weir {
namespace {

using ::testing::HasSubstr;

/// The columns of each block add up to 1, and share rows that have an upper bound. It is small enough to list, and is
/// revealed to the master bit by bit.
class BlockLp {
 public:
  explicit BlockLp(Random& random) : blocks_(random.between(1, 4)), capacities_(random.between(1, 6)) {
    for (double& capacity : capacities_) capacity = random.between(1, 3 * blocks_);
    for (std::int32_t count = random.between(blocks_, 40); count > 0; --count) {
      Column& column = columns_.emplace_back(Column{count % blocks_, static_cast<double>(random.between(-9, 30))});
      for (std::size_t row = 0; row < capacities_.size(); ++row) column.uses.push_back(random.between(-1, 6));
    }
  }

  std::int32_t block_count() const { return blocks_; }

  LpSolver full() const {
    LpSolver lp;
    for (std::int32_t block = 0; block < blocks_; ++block) lp.add_row(1, 1);
    std::vector<Row> rows;
    for (const double capacity : capacities_) rows.push_back(lp.add_row(-kInfinity, capacity));
    for (const Column& column : columns_) {
      const SparseVector<Row> entries = entries_of(column, rows);
      lp.add_column(column.cost, 0, kInfinity, entries.indices, entries.values);
    }
    return lp;
  }

  ColumnOracle attach(ColumnGeneration& master, bool lazy_rows) {
    for (std::int32_t block = 0; block < blocks_; ++block) master.add_row(1, 1);
    for (const double capacity : capacities_)
      rows_.push_back(lazy_rows ? kNo<Row> : master.add_row(-kInfinity, capacity));
    ColumnOracle oracle{.price = [this](PricingRequest& pricing) { return price(pricing); }};
    if (lazy_rows) oracle.add_broken_rows = [this, &master](auto solution) { add_broken_rows(master, solution); };
    return oracle;
  }

  void forbid(ColumnGeneration& master, LpSolver& full, Col number) {
    const std::int32_t position = taken_.at(number);
    columns_[position].allowed = false;
    full.set_bounds(Col{position}, 0, 0);
    for (const auto& [other, its_position] : taken_) {
      if (its_position == position) master.set_enabled(other, false);
    }
  }

  double greatest_excess(std::span<const ColumnValue> solution) const {
    double greatest = 0;
    for (std::size_t row = 0; row < capacities_.size(); ++row) greatest = std::max(greatest, excess(solution, row));
    return greatest;
  }

 private:
  struct Column {
    std::int32_t block;
    double cost;
    std::vector<double> uses;
    bool allowed = true;
  };

  static SparseVector<Row> entries_of(const Column& column, const std::vector<Row>& rows) {
    SparseVector<Row> entries{{Row{column.block}}, {1}};
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (rows[row] == kNo<Row> || column.uses[row] == 0) continue;
      entries.indices.push_back(rows[row]);
      entries.values.push_back(column.uses[row]);
    }
    return entries;
  }

  double price(PricingRequest& pricing) {
    std::map<std::int32_t, std::pair<double, std::int32_t>> least;
    for (std::int32_t position = 0; position < count_of(columns_); ++position) {
      const Column& column = columns_[position];
      if (!column.allowed) continue;
      const auto [rows, values] = entries_of(column, rows_);
      double reduced_cost = pricing.cost_weight() * column.cost;
      for (std::size_t k = 0; k < rows.size(); ++k) reduced_cost -= pricing.duals()[rows[k]] * values[k];
      auto& best = least.try_emplace(column.block, reduced_cost, position).first->second;
      best = std::min(best, {reduced_cost, position});
    }
    double bound = 0;
    for (const auto& [block, best] : least) {
      const auto [rows, values] = entries_of(columns_[best.second], rows_);
      if (const auto number = pricing.offer(columns_[best.second].cost, rows, values)) taken_[*number] = best.second;
      bound += best.first;
    }
    return bound;
  }

  double excess(std::span<const ColumnValue> solution, std::size_t row) const {
    double load = 0;
    for (const auto& [number, value] : solution) load += value * columns_[taken_.at(number)].uses[row];
    return load - capacities_[row];
  }

  void add_broken_rows(ColumnGeneration& master, std::span<const ColumnValue> solution) {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (rows_[row] != kNo<Row> || excess(solution, row) <= 1e-9) continue;
      SparseVector<Col> entries;
      for (const auto& [number, position] : taken_) {
        entries.indices.push_back(number);
        entries.values.push_back(columns_[position].uses[row]);
      }
      rows_[row] = master.add_row(-kInfinity, capacities_[row], entries.indices, entries.values);
    }
  }

  std::int32_t blocks_;
  std::vector<double> capacities_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::map<Col, std::int32_t> taken_;
};

Options drawn_options(Random& random) {
  return Options()
      .set("colgen.smoothing", 0.4 * random.below(3))
      .set("colgen.idle_rounds", random.below(3))
      .set("expert.colgen.columns_per_removal", random.chance(0.5) ? 10 : 2)
      .set("colgen.penalty", random.chance(0.5) ? 10 : 0.01 * random.below(2));
}

void expect_same(const ColumnGenerationResult& result, LpSolver& full) {
  ASSERT_EQ(result.status, full.solve_in_place());
  if (result.status != Status::kOptimal) return;
  EXPECT_NEAR(*result.objective, full.objective(), 1e-5);
  EXPECT_NEAR(*result.bound, full.objective(), 1e-5);
}

TEST(ColumnGeneration, AgreesWithTheFullLpAlsoAfterColumnsAreSwitchedOff) {
  std::map<Status, std::int32_t> seen;
  double removed = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    BlockLp lp(random);
    LpSolver full = lp.full();
    ColumnGeneration master(drawn_options(random));
    const ColumnOracle oracle = lp.attach(master, seed % 2 == 0);
    for (std::int32_t depth = 0; depth < 3; ++depth) {
      const ColumnGenerationResult result = master.solve(oracle);
      expect_same(result, full);
      ++seen[result.status];
      removed += result.statistics["removed_columns"];
      if (!result.has_solution()) break;
      EXPECT_LT(lp.greatest_excess(result.values), 1e-6);
      lp.forbid(master, full, result.values.front().column);
    }
  }
  EXPECT_GT(seen[Status::kOptimal], 100);
  EXPECT_GT(seen[Status::kInfeasible], 100);
  EXPECT_GT(removed, 0);
}

TEST(ColumnGeneration, HasTrueBoundsAtALimitAndGoesOnFromThere) {
  std::int32_t stopped = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    BlockLp lp(random);
    LpSolver full = lp.full();
    if (full.solve_in_place() != Status::kOptimal) continue;
    ColumnGeneration master;
    const ColumnOracle oracle = lp.attach(master, true);
    const ColumnGenerationResult early = master.solve(oracle, {.limits = {.iterations = 4}});
    stopped += early.stop_reason == StopReason::kIterations ? 1 : 0;
    EXPECT_LE(early.bound.value_or(-kInfinity), full.objective() + 1e-6);
    EXPECT_GE(early.objective.value_or(kInfinity), full.objective() - 1e-6);
    expect_same(master.solve(oracle), full);
  }
  EXPECT_GT(stopped, 20);
}

TEST(ColumnGeneration, AgreesWithTheFullLpAfterRowsAndColumnsLeave) {
  std::int32_t changed = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    BlockLp lp(random);
    LpSolver full = lp.full();
    ColumnGeneration master(drawn_options(random));
    const ColumnOracle oracle = lp.attach(master, false);
    const ColumnGenerationResult before = master.solve(oracle);
    const MasterBasis basis = master.basis();
    const Row row{random.between(lp.block_count(), master.row_count() - 1)};
    master.remove_rows(std::vector{row, row});
    full.set_bounds(row, -kInfinity, kInfinity);
    std::vector<Col> columns = master.columns();
    columns.resize(columns.size() / 2);
    master.remove_columns(columns);
    master.set_basis(basis);
    const ColumnGenerationResult after = master.solve(oracle);
    expect_same(after, full);
    EXPECT_EQ(after.duals[row], 0);
    changed += after.objective.value_or(kInfinity) < before.objective.value_or(kInfinity) - 1e-3 ? 1 : 0;
  }
  EXPECT_GT(changed, 50);
}

TEST(ColumnGeneration, ReturnsToASavedBasis) {
  std::int32_t raised = 0;
  double pivots = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    BlockLp lp(random);
    ColumnGeneration master(Options().set("colgen.idle_rounds", 1).set("gap", 0));
    const ColumnOracle oracle = lp.attach(master, false);
    const ColumnGenerationResult root = master.solve(oracle);
    if (root.status != Status::kOptimal) continue;
    master.solve_restricted();
    const MasterBasis basis = master.basis();
    const Row last{master.row_count() - 1};
    const double capacity = lp.full().upper(last);
    master.set_bounds(last, -kInfinity, capacity - 2);
    const RestrictedResult child = master.solve_restricted();
    EXPECT_GE(child.estimate, *root.objective - 1e-6);
    raised += child.estimate > *root.objective + 1e-3 ? 1 : 0;
    EXPECT_LE(master.solve(oracle).bound.value_or(-kInfinity), child.objective.value_or(kInfinity) + 1e-6);
    master.set_bounds(last, -kInfinity, capacity);
    master.set_basis(basis);
    const RestrictedResult again = master.solve_restricted();
    EXPECT_NEAR(again.estimate, *root.objective, 1e-6);
    pivots += again.statistics["iterations"];
  }
  EXPECT_GT(raised, 10);
  EXPECT_LT(pivots, raised / 4);  // new columns may enter a degenerate basis
}

/// One row that needs 1. A cheap column cannot help it, and only a very costly one can.
struct CostlyColumn {
  CostlyColumn() { master.add_column(1, {}, {}); }

  ColumnGeneration master;
  Row row = master.add_row(1, 1);
  ColumnOracle oracle{.price = [this](PricingRequest& pricing) {
    pricing.offer(1e9, {&row, 1}, std::vector{1.0});
    return pricing.cost_weight() * 1e9 - pricing.duals()[row];
  }};
};

TEST(ColumnGeneration, TakesAColumnThatCostsMoreThanThePenalty) {
  CostlyColumn lp;
  const ColumnGenerationResult result = lp.master.solve(lp.oracle);
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(result.objective, 1e9);
}

TEST(ColumnGeneration, NeedsOnePricingIfItStartsFromTheOptimalDuals) {
  CostlyColumn lp;
  lp.master.set_start(Array<Row, double>(1, 1e9));
  const ColumnGenerationResult result = lp.master.solve(lp.oracle);
  EXPECT_EQ(result.objective, 1e9);
  EXPECT_EQ(result.statistics["pricings"], 1);
}

TEST(ColumnGeneration, StopsAtTheCutoff) {
  CostlyColumn lp;
  lp.master.set_cutoff(5);
  const ColumnGenerationResult result = lp.master.solve(lp.oracle);
  EXPECT_EQ(result.stop_reason, StopReason::kCutoff);
  EXPECT_GE(result.bound, 5);
}

TEST(ColumnGeneration, SurvivesAnOracleThatThrowsAndIsCopiedWithItsVariables) {
  CostlyColumn lp;
  EXPECT_THROW(lp.master.solve({.price = [](PricingRequest&) -> double { throw std::runtime_error("no"); }}),
               std::runtime_error);
  const Col variable = lp.master.add_variable(7, 0, 1, {&lp.row, 1}, std::vector{1.0});
  ColumnGeneration copy = lp.master;
  copy.set_bounds(variable, 0, 0);
  EXPECT_EQ(copy.solve(lp.oracle).objective, 1e9);
  EXPECT_EQ(lp.master.solve(lp.oracle).objective, 7);
}

TEST(ColumnGeneration, FindsAnUnboundedMaster) {
  ColumnGeneration master;
  master.add_column(-1, {}, {});
  EXPECT_EQ(master.solve({.price = [](PricingRequest&) { return -kInfinity; }}).status, Status::kUnbounded);
}

TEST(ColumnGeneration, RefusesBadArguments) {
  ColumnGeneration master;
  const Col column = master.add_column(1, {}, {});
  EXPECT_THAT(testing::input_error_of([&] { master.solve({}); }), HasSubstr("pricing function"));
  EXPECT_THAT(testing::input_error_of([&] { master.set_bounds(column, 0, 1); }), HasSubstr("only a variable"));
  EXPECT_THAT(testing::input_error_of([&] { master.set_enabled(Col{5}, false); }), HasSubstr("no column 5"));
  EXPECT_THAT(testing::input_error_of([&] { master.add_column(kInfinity, {}, {}); }), HasSubstr("finite"));
}

}  // namespace
}  // namespace weir
