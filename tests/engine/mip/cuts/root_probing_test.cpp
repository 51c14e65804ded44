#include "engine/mip/cuts/root_probing.hpp"

#include <gtest/gtest.h>

#include "engine/mip/node/dive.hpp"
#include "tests/support/mip_node.hpp"

namespace weir::testing {
namespace {

/// Solves the LP and probes. Returns whether the root is still feasible.
bool probe(MipNode& node) {
  EXPECT_TRUE(node->propagation().propagate_root());
  EXPECT_EQ(node->solve_lp(), LpOutcome::kOptimal);
  node->adopt_lp_point();
  LpPoint point(node->problem(), node.run.reformulation.integrality(), node.knowledge->implications,
                node->tolerances());
  RootProbing(*node, point).run();
  return node->propagation().propagate_root();
}

/// a implies b and c, which together exclude d. No row deduces anything from d.
struct Chain {
  Chain() {
    problem.add_row(2 * a <= b + c);
    problem.add_row(b + c + d <= 2);
    problem.add_row(2 * a <= 1 + problem.add_binary("dear"));
    problem.maximize(10 * a + d - 20 * Variable{Col{4}});
  }

  Problem problem;
  Variable a = problem.add_binary(), b = problem.add_binary(), c = problem.add_binary(), d = problem.add_binary();
};

TEST(RootProbing, LearnsAPairThatPropagatesBackwardsAndExplainsItself) {
  const Chain chain;
  MipNode node(chain.problem, Options().set("expert.cuts.probing_share", 1000));
  const auto a_is_open_given_d = [&] {
    node->propagation().backtrack(0);
    EXPECT_TRUE(node->decide({plus(3), 1}) && node->propagate());
    return node->upper()[0] == 1;
  };
  EXPECT_TRUE(a_is_open_given_d());
  ASSERT_TRUE(probe(node));
  EXPECT_TRUE(node.knowledge->cliques.conflict(literal(chain.a, true), literal(chain.d, true)));
  ASSERT_FALSE(a_is_open_given_d());

  const std::int32_t position = node->domain().position_of({minus(0), 0});
  ConflictSet reason(node->domain());
  reason.clear();
  node->domain().change(position).reason.propagator->explain(position, reason);
  EXPECT_EQ(reason.size(), 1);
  EXPECT_EQ(reason.latest(), node->domain().position_of({plus(3), 1}));
  EXPECT_FALSE(node->propagation().learned_clauses().empty()) << "the pair outlasts a restart";
}

// The LP costs -6, and a = 1 costs -2. Propagating the objective cannot tell, as it counts on selling without buying.
TEST(RootProbing, FixesAColumnWhoseImplicationsCostTooMuch) {
  for (const bool uses_duals : {true, false}) {
    Problem problem;
    const Variable a = problem.add_binary(), dear = problem.add_binary();
    const Variable sold = problem.add_variable("", 0, 100), bought = problem.add_variable("", 0, 100);
    problem.add_row(2 * a <= 1 + dear);
    problem.add_row(sold <= bought);
    problem.minimize(-12 * a + 10 * dear - sold + bought);
    MipNode node(
        problem,
        Options().set("expert.cuts.probing_share", 1000).set("mip.reduced_cost_fixing", uses_duals ? "on" : "off"));
    node.run.search.set_cutoff(-3);
    ASSERT_TRUE(probe(node));
    EXPECT_EQ(node->global_upper()[0], uses_duals ? 0 : 1);
  }
}

// Probing trusts the reduced costs only if the LP's objective has no error, and it runs after the heuristics.
TEST(RootProbing, SeesTheErrorOfTheRootAndNotThatOfTheLastDive) {
  Problem problem;
  const Variable waives = problem.add_binary(), far = problem.add_variable("", 0, 1e8);
  const Variable dear = problem.add_variable("", 0, 100);
  problem.add_row(far + 1e-5 * dear + waives >= 1e8 + 1e-4);
  problem.minimize(dear + 2e5 * waives);
  MipNode node(problem, Options().set("mip.propagation", "off"));
  ASSERT_EQ(node->solve_lp(), LpOutcome::kOptimal);
  const double error = node->relaxation().objective_error();
  ASSERT_GT(error, 0);

  NodeDive dive(*node);
  ASSERT_TRUE(dive.narrow(waives, 1, 1));
  ASSERT_EQ(dive.solve(kUnlimited), Status::kOptimal);
  ASSERT_EQ(node->relaxation().objective_error(), 0);
  dive.finish();
  EXPECT_DOUBLE_EQ(node->relaxation().objective_error(), error);
}

}  // namespace
}  // namespace weir::testing
