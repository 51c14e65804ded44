#include "engine/mip/parallel/team.hpp"

#include <algorithm>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/mip/parallel/resumption.hpp"
#include "engine/problem/fingerprint.hpp"

namespace weir {
namespace {

/// A helper must first load the problem and solve an LP, which a shorter search does not repay.
constexpr std::int64_t kWorkBeforeHelpers = 10 * kWorkWorthAThread;
constexpr std::int32_t kEntriesWorthAScout = 5000;
// Long rounds lose less at their ends, where all wait for the slowest node; short ones spread news sooner.
constexpr std::int64_t kRoundsInTheWorkSoFar = 16;
constexpr std::int64_t kLongRound = 100 * kWorkWorthAThread;
constexpr std::int64_t kNodesInALongRound = 100;  // if those take more
/// While the tree grows, an open node lasts for this many nodes' work, or seldom less.
constexpr std::int64_t kNodesPerOpenNode = 4;
/// A heuristic takes as long as many nodes, so it must begin in this first part of a round, or keep the others waiting.
constexpr std::int64_t kRoundsPerHeuristicWindow = 4;
constexpr std::int64_t kNodesForTheShort = 32;
constexpr std::int64_t kNodesForTheBusy = 3;

/// Every second of the best nodes, so that both sides keep good ones.
Parcel give_from(DividedSearch<TreeNode>& search, std::int64_t count) {
  search.drop_pruned_nodes();
  std::vector<Search<TreeNode>::Node> kept;
  std::vector<Search<TreeNode>::Node> given;
  while (std::ssize(given) < count && search.open_count() >= 2) {
    kept.push_back(*search.give());
    given.push_back(*search.give());
  }
  for (Search<TreeNode>::Node& node : kept) search.take(std::move(node));
  return parcel_of(given);
}

void offer_best(const MipRun& from, MipRun& to) {
  if (from.search.incumbent() < to.search.incumbent())
    to.incumbents.offer(from.incumbents.pool().front().values.vector(), "shared");
}

}  // namespace

void stop_at_limits(Budget& budget, std::int64_t work, std::int64_t iterations) {
  if (work >= budget.control().limits.work) budget.stop(StopReason::kWork);
  if (iterations >= budget.control().limits.iterations) budget.stop(StopReason::kIterations);
}

Team::Team(MipRun& run, Worker& worker)
    : run_(run),
      worker_(worker),
      threads_(may_use_threads(run.task) ? static_cast<std::int32_t>(run.settings.options.integer("threads")) : 1),
      members_{{&run, &worker}} {}

bool Team::must_end() { return worker_.wants_restart() || !run_.ray.empty() || run_.budget.spent(); }
bool Team::has_tree() const { return worker_.is_past_root() && !worker_.wants_restart() && run_.ray.empty(); }

bool Team::play_round(std::int64_t most_work) {
  recruit();
  const SearchShare before = share();
  const std::int64_t work_before = work();
  const std::int64_t round = std::min(most_work, round_work());
  const std::vector<std::int64_t> nodes = deal_nodes();
  run_jobs(size(), size(), [&](std::int32_t number) { play(number, round, nodes[number]); });
  legacy_.reset();
  if (shares_tree()) {
    const ScopedTimer timer(run_.budget, "exchange");
    share_solutions();
    share_lessons();
    even_out();
    tell_progress();
  }
  const SearchShare after = share();
  work_per_node_ = (work() - work_before) / std::max<std::int64_t>(after.nodes - before.nodes, 1);
  is_shrinking_ = after.open_nodes < before.open_nodes;
  return !must_end() && after.open_nodes > 0;
}

/// What the others teach may rest on the gap, so this run's bound must allow for that too.
void Team::begin_sharing() {
  run_.search.concede_gap();
  worker_.keep_lessons();
}

void Team::recruit() {
  const auto wanted = static_cast<std::int32_t>(std::min<std::int64_t>(threads_, share().open_nodes));
  if (wanted <= size() || !has_tree() || run_.budget.work() < kWorkBeforeHelpers) return;
  const ScopedTimer timer(run_.budget, "start threads");
  begin_sharing();
  legacy_ = worker_.root_legacy();
  while (size() < wanted) {
    helpers_.push_back(std::make_unique<Helper>(run_, size() + 1));
    members_.push_back({&helpers_.back()->run, nullptr});
  }
  even_out();
  tell_progress();
}

/// Short enough that no thread runs out of nodes, and none waits long to be recruited.
std::int64_t Team::round_work() const {
  std::int64_t round = std::min(run_.budget.work() / kRoundsInTheWorkSoFar,
                                std::max(kLongRound, size() > 1 ? kNodesInALongRound * work_per_node_ : 0));
  for (const Member& member : members_) {
    const std::int64_t nodes = member.run->search.open_count() * (is_shrinking_ ? 1 : kNodesPerOpenNode);
    if (work_per_node_ > 0 && nodes < round / work_per_node_) round = nodes * work_per_node_;
  }
  if (size() == 1 && threads_ > 1) round = 0;
  const std::int64_t work_left = (run_.budget.control().limits.work - work()) / size();
  return std::clamp<std::int64_t>(work_left, 1, std::max(round, kWorkWorthAThread));
}

/// Each member's part of what the node limit has left. A search at that limit finds it out by asking for one more.
std::vector<std::int64_t> Team::deal_nodes() const {
  const auto is_busy = [](const Member& member) { return member.run->search.open_count() > 0; };
  std::int64_t left = std::max<std::int64_t>(run_.budget.control().limits.nodes - run_.search.node_count(), 1);
  std::int64_t takers = std::ranges::count_if(members_, is_busy);
  std::vector<std::int64_t> parts;
  for (const Member& member : members_) {
    parts.push_back(is_busy(member) ? left / takers-- : 0);
    left -= parts.back();
  }
  return parts;
}

/// One member's round, on any thread. It changes nothing but its own.
void Team::play(std::int32_t number, std::int64_t work, std::int64_t nodes) {
  Member& member = members_[number];
  MipRun& run = *member.run;
  const std::int64_t end = run.budget.work() + work;
  if (member.worker == nullptr) member.worker = &helpers_[number - 1]->start_from(*legacy_);
  Worker& worker = *member.worker;
  for (const Member& other : members_) {
    if (&other != &member) worker.learn(other.taught);
  }
  worker.learn(lessons_of_ranks_);
  if (size() > 1) worker.set_heuristic_deadline(run.budget.work() + work / kRoundsPerHeuristicWindow);

  while (nodes-- > 0 && !worker.wants_restart() && run.ray.empty()) {
    const std::optional<Search<TreeNode>::Node> node = run.search.next();
    if (!node) break;
    process(member, *node);
    if (run.budget.work() >= end) break;
  }
  run.search.close_node();
  if (shares_tree()) member.teaching = worker.take_lessons();
}

void Team::process(Member& member, const Search<TreeNode>::Node& node) {
  const Reformulation& reformulation = member.run->reformulation;
  if (node.depth == 0 && threads_ > 1 && reformulation.restart_count() == 0 &&
      reformulation.problem().rows.entry_count() >= kEntriesWorthAScout) {
    process_root_with_scout(*member.run, *member.worker, node);
  } else {
    member.worker->process(node);
  }
}

void Team::share_solutions() {
  for (const auto& helper : helpers_) offer_best(helper->run, run_);
  for (const auto& helper : helpers_) {
    offer_best(run_, helper->run);
    helper->run.disown_ray();
    if (helper->budget.stop_reason() != StopReason::kNone) run_.budget.stop(helper->budget.stop_reason());
  }
  for (const Member& member : members_) member.run->search.drop_pruned_nodes();
}

void Team::share_lessons() {
  lessons_of_ranks_ = {};
  for (Member& member : members_) {
    member.taught = std::exchange(member.teaching, {});
    if (has_joined_ranks_) lessons_for_ranks_.append(member.taught);
  }
}

DividedSearch<TreeNode>& Team::richest() const {
  const auto open_count = [](const Member& member) { return member.run->search.open_count(); };
  return std::ranges::max_element(members_, {}, open_count)->run->search;
}

/// A thread that is short of nodes gets many from the one that has most. Any other gets a few from the one with the
/// best bound, so that none digs where the best solution cannot be.
void Team::even_out() {
  const auto bound = [](const Member& member) { return member.run->search.share().bound; };
  for (const Member& member : members_) {
    DividedSearch<TreeNode>& taker = member.run->search;
    DividedSearch<TreeNode>& rich = richest();
    DividedSearch<TreeNode>& best = std::ranges::min_element(members_, {}, bound)->run->search;
    if (rich.open_count() > 2 * taker.open_count()) {
      plant(give_from(rich, std::min(kNodesForTheShort, (rich.open_count() - taker.open_count()) / 2)), taker);
    } else if (best.share().bound < taker.share().bound) {
      plant(give_from(best, std::min(kNodesForTheBusy, best.open_count() / (2 * kNodesPerOpenNode))), taker);
    }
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
  stop_at_limits(run_.budget, work(), iterations());
}

SearchShare Team::share() const {
  SearchShare sum;
  for (const Member& member : members_) sum += member.run->search.share();
  return sum;
}

std::int64_t Team::work() const {
  std::int64_t sum = 0;
  for (const Member& member : members_) sum += member.run->budget.work();
  return sum;
}

std::int64_t Team::iterations() const {
  std::int64_t sum = 0;
  for (const Member& member : members_) sum += member.run->budget.iterations();
  return sum;
}

double Team::closed_bound() const {
  double least = kInfinity;
  for (const Member& member : members_) least = std::min(least, member.run->search.closed_bound());
  return least;
}

std::vector<Forest> Team::open_nodes() const {
  std::vector<Forest> forests;
  for (const Member& member : members_) forests.push_back(forest_of(member.run->search.open_nodes()));
  return forests;
}

Snapshot Team::snapshot(bool with_open_nodes) {
  Snapshot snapshot{.bound = run_.search.bound(), .nodes = run_.search.node_count()};
  for (const MipSolution& solution : run_.incumbents.pool()) snapshot.solutions.push_back(solution.values.vector());
  if (!has_tree()) return snapshot;
  Snapshot::Tree& tree =
      snapshot.tree.emplace(Snapshot::Tree{.premises = premises_of(run_),
                                           .restarts = run_.reformulation.tightenings(),
                                           .working_hash = hash_of(run_.reformulation.problem().arrays),
                                           .root = worker_.root_legacy()});
  if (!with_open_nodes) return snapshot;
  tree.open = open_nodes();
  tree.closed_bound = closed_bound();
  return snapshot;
}

void Team::join_ranks() {
  has_joined_ranks_ = true;
  begin_sharing();
}

void Team::set_outside(const SearchShare& outside) {
  outside_ = outside;
  tell_progress();
}

Parcel Team::give(std::int32_t count) { return give_from(richest(), count); }

void Team::take(const Parcel& parcel) {
  plant(parcel, run_.search);
  if (parcel.size() > 0) even_out();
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
    run_.allow_for(helper->run.search.closed_bound());
  }
}

}  // namespace weir
