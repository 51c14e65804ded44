// The interface for resource-constrained paths and branch-and-price. Every later version must pass this unchanged.

#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include <weir/branch_and_price.hpp>
#include <weir/column_generation.hpp>
#include <weir/resource_paths.hpp>

namespace {

using weir::Arc;
using weir::Node;
using weir::Row;

/// From node 0 to node 3, by node 1, node 2 or both. Taking 1 before 2 is cheapest, but too slow.
weir::ResourcePathProblem diamond() {
  const weir::Digraph graph(4, {{Node{0}, Node{1}},
                                {Node{0}, Node{2}},
                                {Node{1}, Node{2}},
                                {Node{2}, Node{1}},
                                {Node{1}, Node{3}},
                                {Node{2}, Node{3}}});
  const weir::Resource time{.uses = weir::Array<Arc, std::int32_t>({20, 10, 25, 10, 10, 20}),
                            .windows = weir::Array<Node, weir::ResourceWindow>(4, {.lower = 0, .upper = 60})};
  return {.graph = graph, .source = Node{0}, .sink = Node{3}, .resources = {time}, .neighbourhoods = std::nullopt};
}
const weir::Array<Arc, double> kTolls({1, 4, 1, 1, 6, 2});

TEST(ResourcePaths, AreSolvedListedAndChecked) {
  weir::ResourcePathProblem problem = diamond();
  const weir::ResourcePathsResult best = weir::solve_resource_paths(problem, kTolls, weir::Options(), weir::Control());
  EXPECT_EQ(best.paths.at(0), (weir::Path<double>{6, {Arc{1}, Arc{5}}}));
  EXPECT_TRUE(weir::check(problem, kTolls, best).passed());
  EXPECT_EQ(weir::enumerate_paths(problem, kTolls, 10, weir::Options(), weir::Control()).paths.size(), 2);
  problem.neighbourhoods = weir::Array<Node, std::vector<Node>>(4);
  EXPECT_EQ(weir::solve_resource_paths(problem, kTolls).objective, 6);
  EXPECT_EQ(weir::ResourceWindow().upper, weir::kMaxResource);
}

TEST(BranchAndPrice, ChoosesPaths) {
  weir::Options options;
  for (const char* name : {"bcp.capacity_cuts", "bcp.subset_row_cuts", "bcp.arc_fixing", "bcp.enumeration",
                           "bcp.local_search", "bcp.diving"}) {
    options.set(name, true);
  }
  weir::BranchAndPrice routing(options);
  const weir::Subproblem vans = routing.add_paths(diamond(), kTolls, weir::ColumnCount{.least = 1, .most = 2});
  for (const Node stop : {Node{1}, Node{2}}) routing.add_visit(routing.add_row(1, 1), vans, stop);
  const weir::BranchAndPriceResult one = routing.solve(weir::Control());
  const weir::ChosenColumn& route = one.columns.at(0);
  EXPECT_TRUE(route.subproblem == vans && route.cost == 11 && route.count == 1 && route.arcs.size() == 3);
  EXPECT_EQ(one.statistics["nodes"], 1);

  weir::BranchAndPrice moved = std::move(routing);
  moved.add_arc(moved.add_row(0, 0), vans, Arc{3}, 1.0);
  EXPECT_EQ(moved.solve().objective, 13);
}

TEST(BranchAndPrice, ChoosesSets) {
  const weir::SetPricing pricing = [](weir::SetRequest& request) {
    EXPECT_TRUE(request.spend(1) && request.remaining().limits.work == weir::kUnlimited);
    EXPECT_TRUE(request.duals().size() == 2 && request.cost_weight() >= 0);
    for (const weir::RowPair& pair : request.pairs()) ADD_FAILURE() << (pair.together && pair.first != pair.second);
    request.offer(2, std::vector{Row{0}});
    request.offer(2, std::vector{Row{1}});
    request.offer(3, std::vector{Row{1}, Row{0}});
  };
  weir::BranchAndPrice packing;
  const std::vector rows{packing.add_row(1, 1), packing.add_row(1, 1)};
  packing.add_sets(pricing, {});
  packing.set_objective_step(1);
  EXPECT_EQ(packing.solve().columns.at(0).rows, rows);
}

TEST(ColumnGeneration, ServesTheNodesOfASearch) {
  weir::ColumnGeneration master;
  const std::vector rows{master.add_row(1, 1), master.add_row(0, 0.5)};
  const weir::Col cheap = master.add_column(2, rows, std::vector{1.0, 1.0});
  master.add_column(4, rows, std::vector{1.0, 0.0});
  const weir::RestrictedResult both = master.solve_restricted(weir::Control());
  EXPECT_TRUE(both.objective == 3 && both.estimate == 3 && both.values.size() == 2);
  const weir::MasterBasis basis = master.basis();
  EXPECT_GT(basis.bytes(), 0);
  master.remove_rows(std::vector{rows[1]});
  EXPECT_EQ(master.solve_restricted().objective, 2);
  master.remove_columns(std::vector{cheap});
  master.set_basis(basis);
  EXPECT_EQ(master.solve_restricted().objective, 4);
}

}  // namespace
