#include <array>
#include <cmath>
#include <map>
#include <stdexcept>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <weir/branch_and_price.hpp>
#include <weir/error.hpp>
#include <weir/solve_mip.hpp>

#include "tests/support/input_error.hpp"
#include "tests/support/resource_paths.hpp"

namespace weir {
namespace {

using ::testing::HasSubstr;
using testing::input_error_of;

const Options kExact = Options().set("gap", 0).set("absolute_gap", 0);

/// Switches techniques off and starves the others, so that small problems reach every part of the search.
Options drawn_options(Random& random) {
  Options options = kExact;
  for (const char* name : {"capacity_cuts", "subset_row_cuts", "arc_fixing", "enumeration", "local_search", "diving"}) {
    options.set(std::string("bcp.") + name, random.chance(0.6));
  }
  for (const char* name :
       {"ng_size", "max_ng_size", "kept_columns", "pool_columns", "mip_columns", "first_moves", "idle_rounds"}) {
    if (random.chance(0.7)) options.set(std::string("expert.bcp.") + name, random.below(3));
  }
  for (const char* name : {"cut_labels", "node_memory_labels", "fixing_labels", "enumeration_labels"}) {
    if (random.chance(0.15)) options.set(std::string("expert.bcp.") + name, random.between(5, 40));
  }
  for (const char* name : {"quick_labels", "thorough_labels", "thorough_arcs", "exact_columns", "candidates"}) {
    if (random.chance(0.5)) options.set(std::string("expert.bcp.") + name, random.between(1, 2));
  }
  return options;
}

void expect_same(const BranchAndPriceResult& result, const MipResult& expected) {
  ASSERT_EQ(result.status, expected.status);
  if (result.status != Status::kOptimal) return;
  EXPECT_NEAR(*result.objective, *expected.objective, 1e-6);
  EXPECT_NEAR(*result.bound, *expected.objective, 1e-6);
  double cost = 0;
  for (const ChosenColumn& column : result.columns) cost += column.count * column.cost;
  EXPECT_NEAR(cost, *result.objective, 1e-6);
}

/// One or two subproblems, with rows of every kind, against the MIP that has all their paths as columns.
struct PathModel {
  PathModel(Random& random, const Options& options) : solver(options) {
    const std::int32_t node_count = random.between(5, 9);
    const bool is_plain = random.chance(0.5);
    for (std::int32_t node = 2; node < node_count; ++node) {
      add_row(is_plain || random.chance(0.7) ? 1 : 0, is_plain || random.chance(0.6) ? 1 : 3);
    }
    const Row side = add_row(random.between(-3, 1), random.between(1, 6));
    for (std::int32_t left = random.between(1, 2); left > 0; --left)
      add_paths(random, node_count, is_plain ? kNo<Row> : side);
  }

  Row add_row(double lower, double upper) {
    full.add_row(lower, upper);
    return solver.add_row(lower, upper);
  }

  void add_paths(Random& random, std::int32_t node_count, Row side) {
    const ResourcePathProblem problem = testing::random_path_problem(random, node_count, random.uniform(0.5, 0.85));
    const double unit = random.chance(0.5) ? 1 : 0.37;
    Array<Arc, double> costs(problem.graph.arc_count());
    for (double& cost : costs) cost = unit * random.between(-2, 20);
    const ColumnCount count{random.below(2), random.between(2, 5)};
    const Subproblem paths = solver.add_paths(problem, costs, count);
    for (std::int32_t node = 2; node < node_count; ++node) solver.add_visit(Row{node - 2}, paths, Node{node});
    Array<Arc, double> weights(costs.size(), 0.0);
    for (const Arc arc : problem.graph.arcs()) {
      if (side != kNo<Row> && random.chance(0.3))
        solver.add_arc(side, paths, arc, weights[arc] = random.between(-2, 3));
    }
    const Row count_row = full.add_row(count.least, count.most);
    for (const std::vector<Arc>& path : testing::all_paths(problem)) {
      std::vector<Row> rows{count_row, Row{node_count - 2}};
      std::vector<double> entries{1, testing::cost_of(path, weights)};
      for (const Arc arc : path) {
        if (to_int(problem.graph.head(arc)) > 1) rows.push_back(Row{to_int(problem.graph.head(arc)) - 2});
      }
      entries.resize(rows.size(), 1);
      full.set_type(full.add_column(testing::cost_of(path, costs), 0, count.most, rows, entries),
                    VariableType::kInteger);
    }
  }

  BranchAndPrice solver;
  Problem full;
};

struct Totals {
  void add(const BranchAndPriceResult& result) {
    ++statuses[result.status];
    branched += result.statistics["nodes"] > 1 ? 1 : 0;
    cut += result.statistics["cuts"] > 0 ? 1 : 0;
    enumerated += result.statistics["enumerations"] > 0 ? 1 : 0;
  }

  std::map<Status, std::int32_t> statuses;
  std::int32_t branched = 0;
  std::int32_t cut = 0;
  std::int32_t enumerated = 0;
};

TEST(BranchAndPrice, AgreesWithTheMipOfAllPaths) {
  Totals totals;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Options options = drawn_options(random);
    const PathModel model(random, options);
    if (model.full.column_count() > 1500) continue;
    const BranchAndPriceResult result = model.solver.solve();
    expect_same(result, solve_mip(model.full, kExact));
    totals.add(result);
  }
  EXPECT_GT(totals.statuses[Status::kOptimal], 50);
  EXPECT_GT(totals.statuses[Status::kInfeasible], 30);
  EXPECT_GT(totals.branched, 10);
  EXPECT_GT(totals.cut, 5);
}

/// Vehicle routing with a capacity, which dynamic programming over the sets of customers solves too.
struct Routing {
  Routing(Random& random, std::int32_t customers) : size(customers + 1), capacity(random.between(14, 22)) {
    std::vector<std::pair<double, double>> points(size);
    for (auto& point : points) point = {random.uniform(0, 100), random.uniform(0, 100)};
    load.windows.assign(size, {0, capacity});
    for (std::int32_t node = 0; node < size; ++node) demands.push_back(node == 0 ? 0 : random.between(3, 7));
    for (std::int32_t from = 0; from < size; ++from) {
      for (std::int32_t to = 0; to < size; ++to) {
        const double distance =
            std::hypot(points[from].first - points[to].first, points[from].second - points[to].second);
        arcs.push_back({Node{from}, Node{to}});
        costs.push_back(std::floor(distance + random.uniform(0, 10)));
        load.uses.push_back(demands[to]);
      }
    }
  }

  BranchAndPriceResult solve(const Options& options, const Control& control = {}) const {
    BranchAndPrice solver(options);
    const Subproblem fleet = solver.add_paths({Digraph(size, arcs), Node{0}, Node{0}, {load}}, costs);
    for (std::int32_t node = 1; node < size; ++node) solver.add_visit(solver.add_row(1, 1), fleet, Node{node});
    return solver.solve(control);
  }

  double optimum() const {
    const std::int32_t sets = 1 << (size - 1);
    std::vector<double> ending_at(static_cast<std::size_t>(sets) * size, kInfinity);
    std::vector<double> best(sets, kInfinity);
    std::vector<std::pair<std::int32_t, double>> routes;
    ending_at[0] = best[0] = 0;
    for (std::int32_t set = 1; set < sets; ++set) {
      std::int32_t demand = 0;
      for (std::int32_t last = 1; last < size; ++last) demand += (set >> (last - 1) & 1) * demands[last];
      double tour = kInfinity;
      for (std::int32_t last = 1; last < size && demand <= capacity; ++last) {
        double& least = ending_at[set * size + last];
        for (std::int32_t before = 0; before < size && (set >> (last - 1) & 1) != 0; ++before) {
          least =
              std::min(least, ending_at[(set ^ 1 << (last - 1)) * size + before] + costs[Arc{before * size + last}]);
        }
        tour = std::min(tour, least + costs[Arc{last * size}]);
      }
      if (tour < kInfinity) routes.emplace_back(set, tour);
      for (const auto& [served, cost] : routes) {
        if ((served & ~set) == 0) best[set] = std::min(best[set], best[set ^ served] + cost);
      }
    }
    return best.back();
  }

  std::int32_t size;
  std::int32_t capacity;
  std::vector<std::int32_t> demands;
  std::vector<ArcEnds> arcs;
  Array<Arc, double> costs;
  Resource load;
};

TEST(BranchAndPrice, RoutesVehiclesAsDynamicProgrammingDoes) {
  Totals totals;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Routing routing(random, 11);
    const BranchAndPriceResult result = routing.solve(drawn_options(random));
    ASSERT_EQ(result.status, Status::kOptimal);
    ASSERT_EQ(result.objective, routing.optimum());
    totals.add(result);
  }
  EXPECT_GT(totals.branched, 8);
  EXPECT_GT(totals.cut, 15);
  EXPECT_GT(totals.enumerated, 3);
}

TEST(BranchAndPrice, DoesNotGoRoundCyclesThatUseLittleOfAWideWindow) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Routing routing(random, 6);
    routing.capacity = kMaxResource;
    routing.load.windows.assign(routing.size, {});
    routing.demands[1] = kMaxResource - 5;
    for (std::int32_t from = 0; from < routing.size; ++from)
      routing.load.uses[Arc{from * routing.size + 1}] = routing.demands[1];
    const Options options = Options(kExact).set("expert.bcp.ng_size", 1);
    const BranchAndPriceResult result = routing.solve(options, {.limits = {.work = 50'000'000}});
    ASSERT_EQ(result.status, Status::kOptimal);
    EXPECT_EQ(result.objective, routing.optimum());
  }
}

TEST(BranchAndPrice, IsNotMisledByBigMCosts) {
  for (std::uint64_t seed = 210; seed < 290; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Routing routing(random, 8);
    const double big = std::pow(10, random.between(7, 12));
    const double share = random.uniform(0.1, 0.7);
    for (double& cost : routing.costs) cost += random.chance(share) ? big : 0;
    const BranchAndPriceResult result = routing.solve(drawn_options(random));
    EXPECT_EQ(result.status, Status::kOptimal);
    ASSERT_LE(result.bound, routing.optimum() * (1 + 1e-9));
    ASSERT_LE(result.objective, routing.optimum() * (1 + 1e-9));
  }
}

TEST(BranchAndPrice, RepeatsWithThreadsAndHasTrueBoundsAtALimit) {
  Random random(4);
  const Routing routing(random, 30);
  const Options options = Options(kExact).set("bcp.subset_row_cuts", false).set("bcp.enumeration", false);
  const BranchAndPriceResult alone = routing.solve(options);
  const BranchAndPriceResult shared = routing.solve(Options(options).set("threads", 3));
  ASSERT_EQ(alone.status, Status::kOptimal);
  EXPECT_GT(alone.statistics["nodes"], 1);
  EXPECT_EQ(shared.objective, alone.objective);
  EXPECT_EQ(shared.statistics["work"], alone.statistics["work"]);
  for (double share = 0.9; share > 1e-4; share *= 0.6) {
    const auto work = static_cast<std::int64_t>(share * alone.statistics["work"]);
    const BranchAndPriceResult early = routing.solve(options, {.limits = {.work = work}});
    EXPECT_EQ(early.stop_reason, StopReason::kWork);
    EXPECT_LE(early.bound.value_or(-kInfinity), *alone.objective);
    EXPECT_GE(early.objective.value_or(kInfinity), *alone.objective);
  }
  EXPECT_EQ(routing.solve(options, {.limits = {.nodes = 1}}).stop_reason, StopReason::kNodes);
  EXPECT_EQ(routing.solve(options, {.limits = {.memory = 1000}}).stop_reason, StopReason::kMemory);
}

using ListedSets = std::vector<std::pair<double, std::vector<Row>>>;

/// Offers only the best of the sets that obey the pairs.
SetPricing pricing_from(const ListedSets& sets) {
  return [sets](SetRequest& request) {
    std::pair<double, const ListedSets::value_type*> best{kInfinity, nullptr};
    for (const auto& set : sets) {
      const auto has = [&](Row row) { return std::ranges::count(set.second, row) > 0; };
      const auto obeys = [&](const RowPair& pair) {
        return pair.together ? has(pair.first) == has(pair.second) : !has(pair.first) || !has(pair.second);
      };
      double reduced_cost = request.cost_weight() * set.first;
      for (const Row row : set.second) reduced_cost -= request.duals()[row];
      if (reduced_cost < best.first && std::ranges::all_of(request.pairs(), obeys)) best = {reduced_cost, &set};
    }
    if (best.second != nullptr) request.offer(best.second->first, best.second->second);
  };
}

TEST(BranchAndPrice, AgreesWithTheMipOfAllSets) {
  Totals totals;
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    BranchAndPrice solver(drawn_options(random));
    Problem full;
    const std::int32_t row_count = random.between(4, 10);
    for (std::int32_t row = 0; row < row_count; ++row) {
      const double lower = random.chance(0.8) ? 1 : 0;
      solver.add_row(lower, 1);
      full.add_row(lower, 1);
    }
    if (seed % 2 == 0) solver.set_objective_step(1);
    for (std::int32_t left = random.between(1, 2); left > 0; --left) {
      const ColumnCount count{random.below(2), random.between(2, 6)};
      const Row count_row = full.add_row(count.least, count.most);
      ListedSets sets(random.between(0, 40));
      for (auto& [cost, rows] : sets) {
        cost = random.between(-5, 20);
        for (const Row row : IndexRange<Row>(row_count)) {
          if (random.chance(0.3) || (rows.empty() && to_int(row) == row_count - 1)) rows.push_back(row);
        }
        std::vector<Row> all_rows = rows;
        all_rows.push_back(count_row);
        full.set_type(full.add_column(cost, 0, 1, all_rows, std::vector(all_rows.size(), 1.0)), VariableType::kInteger);
      }
      solver.add_sets(pricing_from(sets), count);
    }
    const BranchAndPriceResult result = solver.solve();
    expect_same(result, solve_mip(full, kExact));
    totals.add(result);
  }
  EXPECT_GT(totals.statuses[Status::kOptimal], 100);
  EXPECT_GT(totals.statuses[Status::kInfeasible], 20);
  EXPECT_GT(totals.branched, 30);
}

/// Each path is one of several parallel arcs, with its entries in two equations. Nothing limits their number.
BranchAndPriceResult solve_equations(const std::vector<std::array<double, 2>>& entries, std::array<double, 2> sides,
                                     double cost = 1) {
  BranchAndPrice solver(kExact);
  const Digraph graph(2, std::vector<ArcEnds>(entries.size(), {Node{0}, Node{1}}));
  const Subproblem paths = solver.add_paths({graph, Node{0}, Node{1}}, Array<Arc, double>(graph.arc_count(), cost));
  for (const std::size_t k : {0, 1}) {
    const Row row = solver.add_row(sides[k], sides[k]);
    for (const Arc arc : graph.arcs()) solver.add_arc(row, paths, arc, entries[to_int(arc)][k]);
  }
  return solver.solve({.limits = {.work = 2'000'000'000}});
}

TEST(BranchAndPrice, EndsThoughNothingLimitsTheNumberOfPaths) {
  // 2x - 2y = 1 has no solution in integers, but its relaxation stays feasible however far x and y are raised.
  EXPECT_EQ(solve_equations({{2, 0}, {-2, 0}}, {1, 0}).status, Status::kInfeasible);
  EXPECT_EQ(solve_equations({{2, 0}, {-2, 0}}, {1, 0}, 0).status, Status::kInfeasible);
  // The least solution of 101x - 97y = 1 is x = 73, y = 76.
  const BranchAndPriceResult distant = solve_equations({{101, 0}, {-97, 0}}, {1, 0});
  EXPECT_EQ(distant.status, Status::kOptimal);
  EXPECT_EQ(distant.objective, 149);
  // The sum of these two equations is even on the left, and odd on the right.
  const BranchAndPriceResult odd = solve_equations({{3, 5}, {-5, 7}, {7, -3}, {-3, -11}}, {1, 2});
  EXPECT_TRUE(odd.status == Status::kInfeasible || odd.stop_reason == StopReason::kNoProgress)
      << to_string(odd.stop_reason);
}

TEST(BranchAndPrice, SolvesAModelWithoutColumns) {
  BranchAndPrice solver;
  EXPECT_EQ(solver.solve().objective, 0);
  solver.add_row(1, 1);
  EXPECT_EQ(solver.solve().status, Status::kInfeasible);
}

TEST(BranchAndPrice, RefusesBadArgumentsAndPassesOnWhatPricingThrows) {
  const auto error_from = [](const SetPricing& pricing, double upper) {
    BranchAndPrice solver;
    for (std::int32_t row = 0; row < 3; ++row) solver.add_row(1, upper);
    solver.add_sets(pricing);
    return input_error_of([&] { solver.solve(); });
  };
  const auto offering = [](const std::vector<std::vector<Row>>& sets) {
    return [sets](SetRequest& request) {
      for (const std::vector<Row>& set : sets) request.offer(1, set);
    };
  };
  EXPECT_THAT(error_from(offering({}), 2), HasSubstr("at most 1"));
  EXPECT_THAT(error_from(offering({{Row{3}}}), 1), HasSubstr("no row 3"));
  EXPECT_THAT(error_from(offering({{Row{1}, Row{1}}}), 1), HasSubstr("row 1 twice"));
  EXPECT_THAT(error_from(offering({{Row{0}, Row{1}}, {Row{1}, Row{2}}, {Row{0}, Row{2}}}), 1),
              HasSubstr("does not keep rows"));
  EXPECT_THAT(error_from([](SetRequest&) { throw InputError("its own"); }, 1), HasSubstr("its own"));

  BranchAndPrice solver;
  const Row row = solver.add_row(0, 1);
  const Subproblem paths =
      solver.add_paths({Digraph(2, {{Node{0}, Node{1}}}), Node{0}, Node{1}}, Array<Arc, double>(1, -1));
  EXPECT_THAT(input_error_of([&] { solver.add_sets(offering({})); }), HasSubstr("all be paths"));
  EXPECT_THAT(input_error_of([&] { solver.add_visit(row, paths, Node{2}); }), HasSubstr("node 2"));
  EXPECT_THAT(input_error_of([&] { solver.add_arc(row, Subproblem{1}, Arc{0}, 1); }), HasSubstr("no subproblem 1"));
  EXPECT_THAT(input_error_of([&] { solver.solve(); }), HasSubstr("unbounded"));
}

}  // namespace
}  // namespace weir
