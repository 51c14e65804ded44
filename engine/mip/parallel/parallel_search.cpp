#include "engine/mip/parallel/parallel_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/mip/parallel/resumption.hpp"
#include "engine/mip/parallel/root_partner.hpp"
#include "engine/problem/fingerprint.hpp"
#include "engine/problem/footprint.hpp"

namespace weir {
namespace {

constexpr std::int32_t kEntriesWorthARootPartner = 5000;
/// While the tree grows, the subtree of an open node seldom has fewer nodes than this.
constexpr std::int64_t kNodesPerOpenNode = 4;
/// A heuristic takes as long as many nodes, so it must begin in the first of so many parts of a round. Otherwise the
/// other threads would wait for it.
constexpr std::int64_t kHeuristicWindowsPerRound = 4;
/// Each node that moves brings its basis and cuts along, so a busy thread takes only a few.
constexpr std::int64_t kNodesForBusyThread = 3;

/// Each thread has a worker of its own, which must fit the memory limit.
std::int64_t max_threads(MipRun& run) {
  if (run.settings.options.integer("threads") == 1) return 1;
  if (!extensions_for_thread(run.task)) {
    run.note("the search uses one thread, since a plug-in or callback has not opted in to threads");
    return 1;
  }
  const std::int64_t bytes = std::max<std::int64_t>(kSearchFootprint.of(run.reformulation.problem().arrays), 1);
  const std::int64_t affordable = std::max<std::int64_t>(run.budget.control().limits.memory / bytes, 1);
  return std::min<std::int64_t>(run.settings.options.integer("threads"), affordable);
}

void submit_incumbent(const MipRun& from, MipRun& to) {
  if (from.search.incumbent() < to.search.incumbent()) to.solutions.submit(from.solutions.incumbent(), "shared");
}

}  // namespace

ParallelSearch::ParallelSearch(MipRun& run, Worker& worker, SubMipSolver sub_mip_solver)
    : run_(run),
      worker_(worker),
      sub_mip_solver_(sub_mip_solver),
      team_(max_threads(run), run.settings.options, run.budget, run.budget.own_work()),
      tree_(run.search, kNodesForBusyThread) {
  members_.push_back({.run = &run});
  const bool is_worth_a_thread = run.reformulation.problem().rows.entry_count() >= kEntriesWorthARootPartner ||
                                 run.budget.own_work() >= run.settings.heuristics.warm_up_work;
  if (!team_.has_room() || !is_worth_a_thread || !run.settings.options.is_on("heuristics")) return;
  worker.set_partner([&run, &worker, sub_mip_solver](const Worker::RootStep& step) {
    search_beside(run, worker, step, sub_mip_solver);
  });
}

bool ParallelSearch::run_round(std::int64_t max_work) {
  add_helpers();
  const SearchShare before = share();
  const std::int64_t work_before = run_.budget.work();
  const std::vector<std::int64_t> max_nodes = divide_node_limit();
  const auto job = [&](std::int32_t number, std::int64_t work) {
    return run_member(members_[number], work, max_nodes[number]);
  };
  team_.run_round(/*is_short=*/false, job, std::min(max_work, std::max(work_in_open_nodes(), kWorkWorthAThread)));
  root_.reset();
  if (members_.front().sharing) {
    const ScopedTimer timer(run_.budget, "exchange");
    share_solutions();
    share_updates();
    balance();
    share_bounds();
  }
  const SearchShare after = share();
  work_per_node_ = (run_.budget.work() - work_before) / std::max<std::int64_t>(after.nodes - before.nodes, 1);
  is_shrinking_ = after.open_nodes < before.open_nodes;
  if (after.open_nodes > 0 && !has_joined_ranks_ && worker_.wants_review())
    worker_.review_tree(after.open_nodes, open_weight());
  return !must_end() && after.open_nodes > 0;
}

/// The others' updates may cut off solutions within the gap, so this run's bound must allow for that too.
void ParallelSearch::begin_sharing() {
  run_.search.concede_gap();
  if (!members_.front().sharing) members_.front().sharing.emplace(worker_.context());
}

void ParallelSearch::add_helpers() {
  const auto wants_helper = [this] { return team_.wants_helper(tree_.open_count(), 1); };
  if (!has_tree() || !wants_helper()) return;
  const ScopedTimer timer(run_.budget, "start threads");
  begin_sharing();
  root_ = worker_.root_state();
  while (wants_helper()) {
    const std::int32_t number = team_.size() + 1;  // the root partner has the number 1
    std::optional<Extensions> extensions = extensions_for_thread(run_.task);
    if (!extensions) throw InputError("a plug-in", "it must make a copy for every thread, or for none");
    members_.push_back({std::make_unique<Helper>(run_, with_later_seed(run_.settings, number), std::move(*extensions),
                                                 sub_mip_solver_, team_.add_helper())});
    tree_.add(members_.back().run->search);
  }
  balance();
  share_bounds();
}

/// The work after which the first thread may run out of nodes. It is 0 while the lead waits for its first helper.
std::int64_t ParallelSearch::work_in_open_nodes() const {
  if (team_.size() == 1 && team_.has_room()) return 0;
  if (work_per_node_ == 0) return kUnlimited;
  const auto open_count = [](const Member& member) { return member.run->search.open_count(); };
  const std::int64_t nodes = open_count(*std::ranges::min_element(members_, {}, open_count));
  return nodes * (is_shrinking_ ? 1 : kNodesPerOpenNode) * work_per_node_;
}

/// The share of the tree that is still open, if each branch halves a subtree.
double ParallelSearch::open_weight() const {
  double weight = 0;
  for (const Member& member : members_) {
    for (const auto& node : member.run->search.open_nodes()) weight += std::exp2(-node.depth);
  }
  return weight;
}

/// Each member's part of the nodes that the limit has left. A search at the limit notices it by asking for one more.
std::vector<std::int64_t> ParallelSearch::divide_node_limit() const {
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

/// Builds a helper's worker in its first round. Null if the run is halted before that is done.
Worker* ParallelSearch::worker_of(Member& member) {
  if (!member.helper) return &worker_;
  Helper& helper = *member.helper;
  if (!helper.worker) {
    helper.run.search.concede_gap();
    if (!helper.build_worker(root_)) return nullptr;
    member.sharing.emplace(helper.worker->context());
  }
  return &*helper.worker;
}

/// One member's round, on any thread. It changes only the member's own state, and returns the work done.
std::int64_t ParallelSearch::run_member(Member& member, std::int64_t work, std::int64_t max_nodes) {
  const std::int64_t start = member.run->budget.own_work();
  Worker* const built = worker_of(member);
  if (built == nullptr) return 0;
  Worker& worker = *built;
  if (member.sharing) {
    for (const Member& other : members_) {
      if (&other != &member) member.sharing->apply(other.sent);
    }
    member.sharing->apply(updates_of_ranks_);
  }
  if (team_.size() > 1) worker.set_heuristic_deadline(worker.context().work() + work / kHeuristicWindowsPerRound);
  worker.process_nodes(start + work, max_nodes);
  if (member.sharing) member.collected = member.sharing->collect();
  if (member.helper) member.run->give_up_on_ray();
  return member.run->budget.own_work() - start;
}

void ParallelSearch::share_solutions() {
  for (const Member& member : members_) submit_incumbent(*member.run, run_);
  for (const Member& member : members_) {
    submit_incumbent(run_, *member.run);
    member.run->search.drop_pruned_nodes();
  }
}

void ParallelSearch::share_updates() {
  updates_of_ranks_ = {};
  for (Member& member : members_) {
    member.sent = std::exchange(member.collected, {});
    if (has_joined_ranks_) updates_for_ranks_.append(member.sent);
  }
}

/// Nodes share their ancestors and cuts without locks, so those that move to another thread are copied in full.
void ParallelSearch::balance() {
  tree_.balance([this](std::vector<Search<TreeNode>::Node>& nodes, std::int32_t taker) {
    nodes = unpack(pack_with_bases(nodes), members_[taker].run->search);
  });
}

void ParallelSearch::share_bounds() {
  tree_.share_bounds(outside_);
  run_.budget.fits(tree_.memory());
  if (run_.search.node_count() >= run_.budget.control().limits.nodes) run_.budget.stop(StopReason::kNodes);
}

std::vector<PackedNodes> ParallelSearch::open_nodes() const {
  std::vector<PackedNodes> packs;
  for (const Member& member : members_) packs.push_back(pack(member.run->search.open_nodes()));
  return packs;
}

Snapshot ParallelSearch::snapshot(bool with_open_nodes) {
  Snapshot snapshot{.bound = run_.search.bound(), .nodes = run_.search.node_count()};
  for (const MipSolution& solution : run_.solutions.all()) snapshot.solutions.push_back(solution.values.vector());
  if (!has_tree()) return snapshot;
  Snapshot::Tree& tree =
      snapshot.tree.emplace(Snapshot::Tree{.conditions = pruning_conditions(run_),
                                           .restarts = run_.reformulation.tightenings(),
                                           .working_hash = hash_of(run_.reformulation.problem().arrays),
                                           .root = worker_.root_state()});
  if (!with_open_nodes) return snapshot;
  tree.open = open_nodes();
  tree.closed_bound = tree_.closed_bound();
  return snapshot;
}

void ParallelSearch::join_ranks() {
  has_joined_ranks_ = true;
  begin_sharing();
}

void ParallelSearch::set_outside(const SearchShare& outside) {
  outside_ = outside;
  share_bounds();
}

void ParallelSearch::take(const NodeBatch& batch) {
  run_.search.take(unpack(batch, run_.search));
  if (batch.size() > 0) balance();
}

void ParallelSearch::finish() {
  if (team_.size() > 1) {
    run_.statistics.set("threads", std::max<double>(team_.size(), run_.statistics["threads"]));
    run_.statistics.add("parallel_work", team_.parallel_work());
  }
  worker_.report(run_.statistics);
  for (const Member& member : members_) {
    if (!member.helper) continue;
    for (const MipSolution& solution : member.run->solutions.all()) {
      if (run_.solutions.has_room_for(solution.objective)) run_.solutions.submit(solution.values.vector(), "shared");
    }
    if (member.helper->worker) member.helper->worker->report(run_.statistics);
  }
}

}  // namespace weir
