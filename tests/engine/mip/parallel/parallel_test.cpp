// One search over threads, over ranks, and over several runs.
#include <cmath>
#include <condition_variable>
#include <deque>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <set>
#include <thread>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <weir/check.hpp>

#include "core/hasher.hpp"
#include "core/parallel/jobs.hpp"
#include "core/random.hpp"
#include "engine/mip/distributed/coordinator.hpp"
#include "engine/mip/distributed/follower.hpp"
#include "engine/mip/distributed/mailbox.hpp"
#include "engine/mip/driver/branch_and_cut.hpp"
#include "engine/mip/parallel/checkpoint.hpp"
#include "engine/mip/parallel/parallel_search.hpp"
#include "engine/problem/fingerprint.hpp"
#include "tests/support/input_error.hpp"
#include "tests/support/random_lp.hpp"
#include "tests/support/small_mips.hpp"

namespace weir {
namespace {

using ::testing::HasSubstr;

Options exact(std::int32_t threads) { return Options().set("gap", 0).set("threads", threads); }

/// Values that follow the weights make a tree of some thousand nodes.
Problem correlated_knapsack(std::uint64_t seed, int worthless_items = 0) {
  Random random(seed);
  Problem problem;
  std::vector<Expression> loads(8);
  std::vector<double> totals(loads.size());
  Expression value;
  for (int item = 0; item < 42; ++item) {
    const Variable taken = problem.add_binary();
    value += random.between(1, 4000) * taken;
    for (std::size_t row = 0; row < loads.size(); ++row) {
      const double weight = random.between(1, 1000);
      loads[row] += weight * taken;
      value += weight * taken;
      totals[row] += weight;
    }
  }
  for (int item = 0; item < worthless_items; ++item) {
    const Variable taken = problem.add_binary();
    value += taken;
    for (Expression& load : loads) load += random.between(1000, 3000) * taken;
  }
  for (std::size_t row = 0; row < loads.size(); ++row) problem.add_row(loads[row] <= totals[row] / 2);
  problem.maximize(value);
  return problem;
}

struct Reference {
  Problem problem = correlated_knapsack(1);
  MipResult alone = MipSolver(problem, exact(1)).solve();

  void expect_optimum(const MipResult& result) const {
    EXPECT_EQ(result.status, Status::kOptimal);
    EXPECT_NEAR(result.objective.value_or(0), *alone.objective, 1e-6);
    expect_sound(result);
  }
  void expect_sound(const MipResult& result) const {
    const auto sign = static_cast<double>(problem.arrays().sense);
    EXPECT_LE(sign * result.bound.value_or(-sign * kInfinity), sign * *alone.objective + 1e-6);
    if (!result.has_solution()) return;
    EXPECT_EQ(check_point(problem, result.values, result.objective).fault, "");
  }
  Control share_of_the_work(double share) const {
    return {.limits = {.work = static_cast<std::int64_t>(share * alone.statistics["work"])}};
  }
};

const Reference& reference() {
  static const Reference kReference;
  return kReference;
}

/// Ranks as threads of this process.
class Cluster {
 public:
  explicit Cluster(std::int32_t size) {
    while (count_of(ranks_) < size) ranks_.emplace_back(*this, count_of(ranks_));
  }

  MipResult solve(MipSolver& solver, const Control& control = {}) {
    std::vector<std::jthread> followers;
    for (std::int32_t rank = 1; rank < count_of(ranks_); ++rank) {
      followers.emplace_back([&channel = ranks_[rank]] {
        for (std::string call; (call = channel.wait().bytes) != "quit";) serve_branch_and_cut(channel, call);
      });
    }
    MipLink::set_channel(solver, &ranks_.front());
    MipResult result = solver.solve(control);
    tell_followers(ranks_.front(), "quit");
    followers.clear();
    for (Rank& rank : ranks_) EXPECT_FALSE(rank.poll()) << "a message is left for rank " << rank.rank();
    return result;
  }

  Channel& operator[](std::int32_t rank) { return ranks_[rank]; }

 private:
  class Rank final : public Channel {
   public:
    Rank(Cluster& cluster, std::int32_t number) : cluster_(cluster), number_(number) {}
    std::int32_t rank() const override { return number_; }
    std::int32_t size() const override { return count_of(cluster_.ranks_); }
    void send(std::int32_t receiver, std::string bytes) override {
      const std::scoped_lock lock(cluster_.mutex_);
      cluster_.ranks_[receiver].inbox_.push_back({number_, std::move(bytes)});
      cluster_.ranks_[receiver].arrival_.notify_one();
    }
    std::optional<Message> poll() override {
      const std::scoped_lock lock(cluster_.mutex_);
      return inbox_.empty() ? std::nullopt : std::optional(first());
    }
    Message wait() override {
      std::unique_lock lock(cluster_.mutex_);
      arrival_.wait(lock, [&] { return !inbox_.empty(); });
      return first();
    }

   private:
    Message first() {
      Message message = std::move(inbox_.front());
      inbox_.pop_front();
      return message;
    }

    Cluster& cluster_;
    std::int32_t number_;
    std::deque<Message> inbox_;
    std::condition_variable arrival_;
  };

  std::mutex mutex_;
  std::deque<Rank> ranks_;
};

class Checkpoint : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path_); }

  MipSolver solver(const Options& options, bool resumes) const {
    MipSolver solver(reference().problem, options);
    solver.set_checkpoint(path_, 1000);
    if (resumes) solver.resume(path_);
    return solver;
  }

  std::string path_ = ::testing::TempDir() + "weir-checkpoint-" + std::to_string(::getpid());
};

TEST(Threads, ProveTheOptimumAndRepeatExactly) {
  const MipResult first = MipSolver(reference().problem, exact(3)).solve();
  reference().expect_optimum(first);
  EXPECT_EQ(first.statistics["threads"], 3);
  MipResult beside;
  std::jthread neighbour([&] { beside = MipSolver(reference().problem, exact(3)).solve(); });
  const MipResult second = MipSolver(reference().problem, exact(3)).solve();
  neighbour.join();
  for (const MipResult& again : {second, beside}) {
    EXPECT_EQ(again.statistics["work"], first.statistics["work"]);
    EXPECT_EQ(again.statistics["nodes"], first.statistics["nodes"]);
    EXPECT_EQ(again.values, first.values);
  }
}

TEST(Threads, KeepCallbacksOnTheCallingThreadAndTheBoundValid) {
  MipSolver solver(reference().problem, exact(2));
  const auto sign = static_cast<double>(reference().problem.arrays().sense);
  solver.set_callback([&, caller = std::this_thread::get_id()](const SearchProgress& progress, const auto&) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_LE(sign * progress.bound.value_or(-sign * kInfinity), sign * *reference().alone.objective + 1e-6);
    return true;
  });
  const MipResult result = solver.solve(reference().share_of_the_work(0.6));
  EXPECT_EQ(result.stop_reason, StopReason::kWork);
  EXPECT_EQ(result.statistics["threads"], 2);
  reference().expect_sound(result);
}

TEST(Threads, HandOverNoNodeThatHasJustBeenPruned) {
  const MipSettings settings(exact(1));
  const MipTask task{.problem = reference().problem.arrays(), .settings = settings};
  const auto run_rounds = [](ParallelSearch& team) {
    while (team.share().open_nodes < 10) {
      if (!team.run_round()) return;
    }
    EXPECT_EQ(team.give(2).size(), 2);
    team.run().search.set_cutoff(-1e9);
    EXPECT_EQ(team.give(2).size(), 0);
  };
  const Control control;
  Budget budget(control);
  EXPECT_GT(branch_and_cut(task, budget, {.run_rounds = run_rounds}).statistics["nodes"], 5);
}

TEST(Threads, CountTogetherAgainstTheLimits) {
  for (const std::int64_t nodes : {700, 701, 702}) {
    const MipResult result = MipSolver(reference().problem, exact(3)).solve({.limits = {.nodes = nodes}});
    EXPECT_EQ(result.statistics["threads"], 3);
    EXPECT_EQ(result.statistics["nodes"], nodes);
    reference().expect_sound(result);
  }
  const auto iterations = static_cast<std::int64_t>(reference().alone.statistics["iterations"] / 2);
  const MipResult result = MipSolver(reference().problem, exact(3)).solve({.limits = {.iterations = iterations}});
  EXPECT_EQ(result.stop_reason, StopReason::kIterations);
  EXPECT_LT(result.statistics["iterations"], 1.2 * static_cast<double>(iterations));
}

void meet_after_each_node(ParallelSearch& team) {
  while (team.run_round(1)) continue;
}

TEST(Threads, AgreeWithEnumeration) {
  int shared_trees = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::small_mip(seed);
    const MipSettings settings(exact(3)
                                   .set("heuristics", "off")
                                   .set("cuts.root_rounds", seed % 2)
                                   .set("mip.branching", "pseudocost")
                                   .set("expert.search.helper_work", 0));
    const Control control;
    Budget budget(control);
    const MipResult result = branch_and_cut({.problem = problem.arrays(), .settings = settings}, budget,
                                            {.run_rounds = meet_after_each_node});
    testing::expect_truth(problem, result, testing::enumerate(problem));
    shared_trees += result.statistics["threads"] > 1 ? 1 : 0;
  }
  EXPECT_GT(shared_trees, 10);
}

/// A partner otherwise joins only the root of a large problem.
Options with_partner() { return exact(2).set("expert.heuristics.warm_up_work", 0); }

TEST(RootPartner, GivesTheSameRunEveryTime) {
  const Problem problem = correlated_knapsack(2, 200);
  const auto solve = [&] { return MipSolver(problem, with_partner()).solve({.limits = {.nodes = 20}}); };
  const MipResult first = solve();
  EXPECT_GT(first.statistics["solutions.scout"], 0);
  for (int run = 0; run < 4; ++run) {
    const MipResult again = solve();
    EXPECT_EQ(again.statistics["work"], first.statistics["work"]);
    EXPECT_EQ(again.values, first.values);
  }
}

TEST(RootPartner, AgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::small_mip(seed);
    const MipResult result = MipSolver(problem, with_partner().set("presolve", "off")).solve();
    testing::expect_truth(problem, result, testing::enumerate(problem));
  }
}

TEST(RootPartner, KeepsItsSolutionsIfALimitEndsTheFirstLp) {
  Random random(1);
  Problem cover;
  std::vector<Variable> sets;
  Expression cost;
  while (sets.size() < 500) cost += random.between(10, 20) * sets.emplace_back(cover.add_binary());
  for (int element = 0; element < 500; ++element) {
    Expression covered;
    for (int k = 0; k < 12; ++k) covered += sets[random.below(count_of(sets))];
    cover.add_row(covered >= 1);
  }
  cover.minimize(cost);
  const Options options =
      with_partner().set("heuristics.feasibility_jump", "off").set("mip.root_method", "dual-simplex");
  const MipResult result = MipSolver(cover, options).solve({.limits = {.iterations = 150}});
  EXPECT_EQ(result.statistics["first_lp_bound"], 0);
  EXPECT_EQ(result.status, Status::kFeasible);
}

TEST(Threads, ShareASearchWithLazyConstraints) {
  std::vector<Col> taken;
  for (const Col column : reference().alone.values.indices()) {
    if (reference().alone.values[column] > 0.5) taken.push_back(column);
  }
  std::mutex mutex;
  std::set<std::thread::id> callers;
  const auto solve = [&](const Options& options) {
    MipSolver solver(reference().problem, options);
    solver.add_lazy_rows([&](const Array<Col, double>& /*point*/) {
      const std::scoped_lock lock(mutex);
      callers.insert(std::this_thread::get_id());
      Expression sum;
      for (const Col column : taken) sum.terms.push_back({column, 1});
      return std::vector<Constraint>{sum <= count_of(taken) - 3};
    });
    return solver.solve();
  };
  const MipResult alone = solve(exact(2));
  EXPECT_EQ(alone.statistics["threads"], 0);
  EXPECT_EQ(callers.size(), 1);
  const MipResult shared = solve(exact(2).set("thread_safe_callbacks", "on"));
  EXPECT_EQ(shared.statistics["threads"], 2);
  EXPECT_GT(shared.statistics["parallel_work"], 0.2 * shared.statistics["work"]);
  EXPECT_NEAR(shared.objective.value(), alone.objective.value(), 1e-6);
  EXPECT_LT(shared.objective.value(), reference().alone.objective.value());
}

TEST(Threads, SayWhenACallbackConfinesTheSearch) {
  const auto says_so = [](const Options& options) {
    MipSolver solver(testing::hard_knapsack(12, 1), options);
    solver.add_lazy_rows([](const Array<Col, double>& /*point*/) { return std::vector<Constraint>(); });
    bool is_said = false;
    const auto log = [&](LogLevel, std::string_view line) {
      is_said |= line.starts_with("the search uses one thread");
    };
    solver.solve({.log = log, .log_level = LogLevel::kDetail});
    return is_said;
  };
  EXPECT_TRUE(says_so(exact(2)));
  EXPECT_FALSE(says_so(exact(1)));
  EXPECT_FALSE(says_so(exact(2).set("thread_safe_callbacks", "on")));
}

TEST(Threads, LeaveSmallProblemsAlone) {
  EXPECT_EQ(MipSolver(testing::hard_knapsack(12, 1), exact(8)).solve().statistics["threads"], 0);
}

TEST(Ranks, ShareOneTree) {
  MipSolver solver(reference().problem, exact(1));
  const MipResult result = Cluster(3).solve(solver);
  reference().expect_optimum(result);
  EXPECT_GT(result.statistics["nodes_of_other_ranks"], 0);
}

TEST(Ranks, AreHaltedWithinANode) {
  Cluster cluster(2);
  Mailbox mailbox(cluster[1]);
  Control control;
  mailbox.attach(control);
  cluster[0].send(1, std::string(kHalt));
  cluster[0].send(1, "order");
  EXPECT_EQ(MipSolver(reference().problem, exact(1)).solve(control).stop_reason, StopReason::kInterrupt);
  EXPECT_EQ(mailbox.wait().bytes, "order");
}

TEST(Ranks, EndAtEveryLimitWithAValidBound) {
  const auto iterations = static_cast<std::int64_t>(reference().alone.statistics["iterations"] / 4);
  const std::vector<std::pair<Limits, StopReason>> cases{{{.seconds = 0}, StopReason::kTime},
                                                         {{.work = 1000}, StopReason::kWork},
                                                         {{.iterations = iterations}, StopReason::kIterations},
                                                         {{.nodes = 300}, StopReason::kNodes},
                                                         {{.solutions = 1}, StopReason::kSolutions},
                                                         {{.memory = 1000}, StopReason::kMemory}};
  for (const auto& [limits, reason] : cases) {
    MipSolver solver(reference().problem, exact(2));
    const MipResult result = Cluster(3).solve(solver, {.limits = limits});
    EXPECT_EQ(result.stop_reason, reason);
    reference().expect_sound(result);
  }
}

TEST(Ranks, FollowARestartOfTheSpreadTree) {
  // Without heuristics the first solution comes late, and then fixes the worthless items.
  MipSolver solver(correlated_knapsack(1, 60), exact(1).set("heuristics", "off"));
  const MipResult result = Cluster(2).solve(solver);
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(result.objective.value(), reference().alone.objective.value(), 1e-6);
  EXPECT_GT(result.statistics["restarts"], 0);
  EXPECT_GT(result.statistics["nodes_of_other_ranks"], 0);
}

TEST(Ranks, AgreeWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::small_mip(seed);
    MipSolver solver(problem, Options().set("heuristics", "off").set("cuts", "off"));
    testing::expect_truth(problem, Cluster(2).solve(solver), testing::enumerate(problem));
  }
}

TEST_F(Checkpoint, CarriesASearchOverRunsWithAnyThreadsAndRanks) {
  const Control slice = reference().share_of_the_work(0.2);
  MipResult result = solver(exact(1), false).solve(slice);
  for (int run = 0; run < 30 && result.status != Status::kOptimal; ++run) {
    reference().expect_sound(result);
    const double nodes = result.statistics["nodes"];
    MipSolver next = solver(exact(1 + run % 3), true);
    result = Cluster(1 + run % 2).solve(next, slice);
    EXPECT_GE(result.statistics["nodes"], nodes);
  }
  reference().expect_optimum(result);
  reference().expect_optimum(solver(exact(1), true).solve(reference().share_of_the_work(0.001)));
}

TEST_F(Checkpoint, GivesItsSolutionsAndBoundToARunThatPresolvesOtherwise) {
  const MipResult first = solver(exact(1), false).solve(reference().share_of_the_work(0.3));
  std::string warnings;
  Control control{.limits = {.nodes = static_cast<std::int64_t>(first.statistics["nodes"]) + 1}};
  control.log = [&](LogLevel, std::string_view line) { warnings += line; };
  const MipResult second = solver(exact(1).set("presolve", "off"), true).solve(control);
  EXPECT_THAT(warnings, HasSubstr("only its solutions and bound"));
  EXPECT_LE(second.gap().value(), first.gap().value());
}

TEST_F(Checkpoint, StartsANewTreeIfTheSavedOneRestsOnMore) {
  const auto expect_new_tree = [](MipSolver resumed, const char* objection) {
    std::string warnings;
    const auto log = [&](LogLevel, std::string_view line) { warnings += line; };
    MipResult result = resumed.solve({.log = log, .log_level = LogLevel::kWarning});
    EXPECT_THAT(warnings, HasSubstr(objection));
    EXPECT_EQ(result.status, Status::kOptimal);
    return result;
  };
  const Control start{.limits = {.nodes = 400}};
  solver(exact(1).set("gap", 1e-3), false).solve(start);
  reference().expect_optimum(expect_new_tree(solver(exact(1), true), "a wider gap"));

  struct Indifferent final : BranchingRule {
    std::optional<Branching> branch(NodeView& /*node*/, Lookahead& /*lookahead*/) override { return std::nullopt; }
  };
  MipSolver ruled = solver(exact(1), false);
  ruled.set_branching_rule(std::make_shared<Indifferent>());
  ruled.solve(start);
  reference().expect_optimum(expect_new_tree(solver(exact(1), true), "the branching rule"));
}

TEST_F(Checkpoint, DoesNotTrustATreeWhoseIncumbentIsLost) {
  const std::uint64_t hash = Hasher().add(hash_of(reference().problem)).add(kInfinity).value();
  MipSolver first = solver(exact(1), false);
  first.add_start(reference().alone.values.vector());
  first.solve({.limits = {.nodes = 400}});
  Snapshot snapshot = read_checkpoint(path_, hash);
  snapshot.solutions.clear();  // as a stricter tolerance would
  snapshot.tree->open.clear();
  write_checkpoint(path_, hash, snapshot);
  reference().expect_optimum(solver(exact(1), true).solve());
}

TEST_F(Checkpoint, KeepsItsTreeThroughARunThatEndsAtOnce) {
  solver(exact(1), false).solve(reference().share_of_the_work(0.8));
  solver(exact(1), true).solve({.limits = {.work = 1}});
  const MipResult result = solver(exact(1), true).solve();
  reference().expect_optimum(result);
  EXPECT_LT(result.statistics["work"], 0.6 * reference().alone.statistics["work"]);
}

TEST_F(Checkpoint, AndRanksAreNotSpoiledByHugeBounds) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    ProblemArrays mip = testing::random_lp(random, {8, 12, 0.3, true, true});
    for (std::int32_t column = 0; column < mip.column_count(); ++column) {
      const bool is_boxed = std::isfinite(mip.column_upper[column] - mip.column_lower[column]);
      mip.types.push_back(is_boxed ? VariableType::kInteger : VariableType::kContinuous);
    }
    for (double& lower : mip.row_lower) lower -= 0.5;
    const double optimum = MipSolver(mip, exact(1)).solve().objective.value_or(0);
    for (double& lower : mip.column_lower) lower = std::max(lower, -1e16);
    for (double& upper : mip.column_upper) upper = std::min(upper, 1e16);
    MipSolver far(mip, exact(1));
    far.set_checkpoint(path_, 1000);
    EXPECT_NEAR(Cluster(2).solve(far).objective.value_or(kInfinity), optimum, 1e-5) << seed;
  }
}

TEST_F(Checkpoint, IsRefusedIfDamagedOrOfAnotherProblem) {
  solver(exact(1), false).solve(reference().share_of_the_work(0.2));
  MipSolver other(correlated_knapsack(2));
  other.resume(path_);
  EXPECT_THAT(testing::input_error_of([&] { other.solve(); }), HasSubstr("of another model"));

  const auto refusal = [&] { return testing::input_error_of([&] { solver(exact(1), true).solve(); }); };
  const auto overwrite = [&](std::streamoff place) { std::fstream(path_).seekp(place) << "\x7f\x7e"; };
  overwrite(100);
  EXPECT_THAT(refusal(), HasSubstr("is damaged"));
  std::filesystem::resize_file(path_, 200);
  EXPECT_THAT(refusal(), HasSubstr("cut short"));
  overwrite(16);
  EXPECT_THAT(refusal(), HasSubstr("reads format 1"));
  overwrite(0);
  EXPECT_THAT(refusal(), HasSubstr("is not a checkpoint"));
}

}  // namespace
}  // namespace weir
