#include "engine/mip/parallel/team.hpp"

#include <algorithm>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/problem/fingerprint.hpp"

namespace weir {
namespace {

/// A helper must first load the problem and solve an LP, which a shorter search does not repay.
constexpr std::int64_t kTreeWorkBeforeHelpers = 10 * kWorkWorthAThread;
constexpr std::int64_t kOpenNodesPerThread = 4;
constexpr std::int32_t kEntriesWorthAScout = 5000;
// Long rounds lose less at their ends, where all wait for the slowest node; short ones spread news sooner.
constexpr std::int64_t kRoundsInTheWorkSoFar = 20;
constexpr std::int64_t kLongestRound = 100 * kWorkWorthAThread;
constexpr std::int32_t kNodesForTheIdle = 16;
constexpr std::int32_t kNodesForTheBusy = 3;

/// Every second of the best nodes, so that both sides keep good ones.
Forest give_from(DividedSearch<TreeNode>& search, std::int64_t count) {
  search.close_node();  // which drops the nodes that a new solution has pruned
  std::vector<Search<TreeNode>::Node> kept;
  std::vector<Search<TreeNode>::Node> given;
  while (std::ssize(given) < count && search.open_count() >= 2) {
    kept.push_back(*search.give());
    given.push_back(*search.give());
  }
  for (Search<TreeNode>::Node& node : kept) search.take(std::move(node));
  return forest_of(given);
}

void offer_best(const MipRun& from, MipRun& to) {
  if (from.search.incumbent() < to.search.incumbent())
    to.incumbents.offer(from.incumbents.pool().front().values.vector(), "shared");
}

}  // namespace

Team::Team(MipRun& run, Experience& experience, Worker& worker)
    : run_(run),
      experience_(experience),
      worker_(worker),
      threads_(may_use_threads(run.task) ? static_cast<std::int32_t>(run.settings.options.integer("threads")) : 1),
      root_work_(run.budget.work()) {}

Team::Member Team::member(std::int32_t number) {
  if (number == 0) return {run_, experience_, worker_};
  Helper& helper = *helpers_[number - 1];
  return {helper.run, helper.experience, *helper.worker};
}

bool Team::must_end() { return worker_.wants_restart() || !run_.ray.empty() || run_.budget.spent(); }

bool Team::play_round(std::int64_t most_work) {
  recruit();
  const std::int64_t work = std::min(most_work, round_work());
  const std::int64_t nodes_left = run_.budget.control().limits.nodes - run_.search.node_count();
  run_jobs(size(), size(),
           [&](std::int32_t number) { work_on(member(number), work, std::max<std::int64_t>(nodes_left / size(), 1)); });
  if (!helpers_.empty()) {
    const ScopedTimer timer(run_.budget, "exchange");
    share_solutions();
    share_pseudocosts();
    even_out();
    tell_progress();
  }
  return !must_end() && share().open_nodes > 0;
}

void Team::work_on(Member member, std::int64_t work, std::int64_t nodes) {
  MipRun& run = member.run;
  const std::int64_t last_work = run.budget.work() + work;
  for (; nodes > 0 && run.budget.work() < last_work && !member.worker.wants_restart() && run.ray.empty(); --nodes) {
    const std::optional<Search<TreeNode>::Node> node = run.search.next();
    if (!node) break;
    if (node->depth == 0 && threads_ > 1 && run.reformulation.restart_count() == 0 &&
        run.reformulation.problem().rows.entry_count() >= kEntriesWorthAScout) {
      process_root_with_scout(run, member.worker, *node);
    } else {
      member.worker.process(*node);
    }
    if (node->depth == 0) root_work_ = run.budget.work();
  }
  run.search.close_node();
}

/// Below a root with a finite bound there is no ray, which only the lead could report.
void Team::recruit() {
  if (!is_past_root() || run_.budget.work() - root_work_ < kTreeWorkBeforeHelpers) return;
  const auto wanted =
      static_cast<std::int32_t>(std::min<std::int64_t>(threads_, share().open_nodes / kOpenNodesPerThread));
  if (wanted <= size()) return;
  const ScopedTimer timer(run_.budget, "start threads");
  const RootLegacy root = worker_.root_legacy();
  const std::int32_t first_new = count_of(helpers_);
  if (first_new == 0) common_gains_ = root.gains;
  while (size() < wanted) helpers_.push_back(std::make_unique<Helper>(run_, size() + 1));
  run_jobs(count_of(helpers_) - first_new, threads_, [&](std::int32_t job) {
    Helper& helper = *helpers_[first_new + job];
    helper.run.search.concede_gap();
    helper.experience.cuts = root.cuts;
    helper.start().take_over_root(root);
    helper.experience.pseudocosts.set_gains(common_gains_);
  });
  even_out();
  tell_progress();
}

std::int64_t Team::round_work() {
  const std::int64_t work_left = (run_.budget.control().limits.work - work()) / size();
  std::int64_t round = std::clamp(run_.budget.work() / kRoundsInTheWorkSoFar, kWorkWorthAThread, kLongestRound);
  for (std::int32_t number = 0; number < size(); ++number) {
    if (member(number).run.search.open_count() < kOpenNodesPerThread) round = kWorkWorthAThread;
  }
  return std::clamp<std::int64_t>(work_left, 1, round);
}

void Team::share_solutions() {
  for (const auto& helper : helpers_) offer_best(helper->run, run_);
  for (const auto& helper : helpers_) {
    offer_best(run_, helper->run);
    if (!helper->run.ray.empty()) {
      helper->run.search.abandon(-kInfinity, StopReason::kNumerics);
      helper->budget.stop(StopReason::kNumerics);
    }
    if (helper->budget.stop_reason() != StopReason::kNone) run_.budget.stop(helper->budget.stop_reason());
  }
}

/// Each mean takes in the samples that every thread has added since the last exchange.
void Team::share_pseudocosts() {
  constexpr std::int64_t kWorkPerGainBetweenExchanges = 200;
  if (run_.budget.work() < next_pseudocost_exchange_) return;
  next_pseudocost_exchange_ = run_.budget.work() + kWorkPerGainBetweenExchanges * size() * std::ssize(common_gains_);
  std::vector<Pseudocosts::Mean> merged = common_gains_;
  for (std::int32_t number = 0; number < size(); ++number) {
    const std::vector<Pseudocosts::Mean> gains = member(number).experience.pseudocosts.gains();
    for (std::size_t at = 0; at < gains.size(); ++at) merged[at].add_difference(gains[at], common_gains_[at]);
  }
  common_gains_ = std::move(merged);
  for (std::int32_t number = 0; number < size(); ++number)
    member(number).experience.pseudocosts.set_gains(common_gains_);
}

/// A thread that is short of nodes gets many from the one that has most. Any other gets a few from the one with the
/// best bound, so that none digs where the best solution cannot be.
void Team::even_out() {
  for (std::int32_t number = 0; number < size(); ++number) {
    DividedSearch<TreeNode>& taker = member(number).run.search;
    const bool is_short = taker.open_count() < kOpenNodesPerThread;
    DividedSearch<TreeNode>* giver = &taker;
    for (std::int32_t other = 0; other < size(); ++other) {
      DividedSearch<TreeNode>& search = member(other).run.search;
      if (is_short ? search.open_count() > giver->open_count() : search.share().bound < giver->share().bound)
        giver = &search;
    }
    const std::int64_t surplus = (giver->open_count() - (is_short ? taker.open_count() : kOpenNodesPerThread)) / 2;
    if (giver != &taker)
      plant(give_from(*giver, std::min<std::int64_t>(surplus, is_short ? kNodesForTheIdle : kNodesForTheBusy)), taker);
  }
}

void Team::tell_progress() {
  SearchShare others = outside_;
  std::int64_t memory = run_.search.memory();
  for (const auto& helper : helpers_) {
    others += helper->run.search.share();
    memory += helper->run.search.memory();
  }
  run_.search.set_other_shares(others);
  for (const auto& helper : helpers_) helper->run.search.set_other_shares({.bound = run_.search.bound()});
  run_.budget.fits(memory);
  if (run_.search.node_count() >= run_.budget.control().limits.nodes) run_.budget.stop(StopReason::kNodes);
  if (work() >= run_.budget.control().limits.work) run_.budget.stop(StopReason::kWork);
}

SearchShare Team::share() const {
  SearchShare sum = run_.search.share();
  for (const auto& helper : helpers_) sum += helper->run.search.share();
  return sum;
}

std::int64_t Team::work() const {
  std::int64_t sum = run_.budget.work();
  for (const auto& helper : helpers_) sum += helper->budget.work();
  return sum;
}

void Team::set_outside(const SearchShare& outside) {
  outside_ = outside;
  worker_.forgo_restarts();
  tell_progress();
}

Forest Team::give(std::int32_t count) {
  DividedSearch<TreeNode>* giver = &run_.search;
  for (const auto& helper : helpers_) {
    if (helper->run.search.open_count() > giver->open_count()) giver = &helper->run.search;
  }
  return give_from(*giver, count);
}

void Team::take(const Forest& forest) { plant(forest, run_.search); }

Snapshot Team::snapshot(bool with_open_nodes) {
  Snapshot snapshot{.bound = run_.search.bound(), .nodes = run_.search.node_count()};
  for (const MipSolution& solution : run_.incumbents.pool()) snapshot.solutions.push_back(solution.values.vector());
  if (!is_past_root() || worker_.wants_restart()) return snapshot;
  Snapshot::Tree& tree =
      snapshot.tree.emplace(Snapshot::Tree{.restarts = run_.reformulation.later_bounds(),
                                           .working_hash = hash_of(run_.reformulation.problem().arrays),
                                           .root = worker_.root_legacy()});
  for (std::int32_t number = 0; with_open_nodes && number < size(); ++number) {
    const DividedSearch<TreeNode>& search = member(number).run.search;
    tree.open.push_back(forest_of(search.open_nodes()));
    tree.closed_bound = std::min(tree.closed_bound, search.closed_bound());
  }
  return snapshot;
}

void Team::finish() {
  worker_.report(run_.statistics);
  if (helpers_.empty()) return;
  run_.statistics.set("threads", std::max<double>(size(), run_.statistics["threads"]));
  for (const auto& helper : helpers_) {
    for (const MipSolution& solution : helper->run.incumbents.pool()) {
      if (run_.incumbents.has_room_for(solution.objective)) run_.incumbents.offer(solution.values.vector(), "shared");
    }
    helper->worker->report(run_.statistics);
    run_.budget.charge(helper->budget.work());
    run_.budget.count_iterations(helper->budget.iterations());
    if (const double bound = helper->run.search.closed_bound(); !run_.search.prunes(bound)) {
      run_.search.abandon(bound, StopReason::kNumerics);
    }
  }
}

}  // namespace weir
