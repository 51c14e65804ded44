#include "engine/mip/distributed/leader.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <thread>
#include <utility>
#include <vector>

#include "core/scoped_timer.hpp"
#include "engine/mip/distributed/messages.hpp"

namespace weir {
namespace {

constexpr std::int64_t kNodesForIdleRank = 16;
constexpr std::int32_t kNodesForBusyRank = 3;
/// Every so many requests, a few of the best nodes move towards the rank with the worse bound.
constexpr std::int64_t kRequestsBetweenTrades = 8;
/// A rank with fewer nodes may run out of them before the next request reaches it.
constexpr std::int64_t kReserve = 16;
constexpr std::chrono::microseconds kPollInterval(50);

/// How many nodes one rank should give to each of so many takers, so that all have equally many.
std::int32_t even_share(std::int64_t givers_nodes, std::int64_t takers_nodes, std::int64_t takers) {
  if (givers_nodes < takers_nodes + 2) return 0;
  return static_cast<std::int32_t>(
      std::clamp<std::int64_t>((givers_nodes - takers_nodes) / (takers + 1), 1, kNodesForIdleRank));
}

/// Rank 0 between its own rounds. It passes on solutions and updates, gives its own nodes to idle ranks, asks busy
/// ranks for nodes, and keeps the bound of the whole search.
class Leader {
 public:
  Leader(ParallelSearch& search, Channel& channel)
      : search_(search), channel_(channel), followers_(channel.size() - 1) {
    search.join_ranks();
    tell_followers(channel, to_bytes(TreeSetup{search.snapshot(/*with_open_nodes=*/false)}));
    update_outside();
  }

  Snapshot search(Checkpoints& checkpoints) {
    MipRun& run = search_.run();
    // The first nodes take long, so wait until every rank can take some.
    while (awaits_reports() && !has_halted_) wait_for_report();
    while (!search_.must_end()) {
      if (checkpoints.is_due()) checkpoints.save(gather(/*wants_copy=*/true, /*is_last=*/false));
      send_requests();
      if (search_.share().open_nodes > 0) {
        search_.run_round(work_between_messages(channel_.size()));
      } else if (awaits_reports()) {
        wait_for_report();
      } else {
        break;
      }
      const ScopedTimer timer(run.budget, "messages");
      while (const std::optional<Channel::Message> message = channel_.poll()) receive(*message);
    }
    halt();
    Snapshot last = gather(checkpoints.are_wanted(), /*is_last=*/true);

    run.statistics.set("ranks", channel_.size());
    for (const Peer& follower : followers_) {
      run.search.allow_for(follower.last.closed_bound);
      run.budget.charge_parallel(follower.last.work);
      run.budget.count_iterations(follower.last.iterations);
      run.statistics.add("nodes_of_other_ranks", follower.last.share.nodes);
      run.statistics.add("orders", follower.requests);  // the released name of the statistic
    }
    return last;
  }

 private:
  /// What the leader knows of a follower.
  struct Peer {
    bool owes_report = true;
    Report last;  ///< with the nodes that it was given since
    std::int64_t requests = 0;
    std::size_t updates_sent = 0;
  };
  struct RankUpdates {
    std::int32_t rank;
    SharedUpdates updates;
  };

  /// A follower may be in a long node, and the limits must be watched meanwhile.
  void wait_for_report() {
    const ScopedTimer timer(search_.run().budget, "waiting");
    for (; !search_.must_end(); std::this_thread::sleep_for(kPollInterval)) {
      if (const std::optional<Channel::Message> message = channel_.poll()) return receive(*message);
    }
    halt();
    receive(channel_.wait());
  }

  void halt() {
    if (!std::exchange(has_halted_, true)) tell_followers(channel_, kHalt);
  }

  void receive(const Channel::Message& message) {
    MipRun& run = search_.run();
    Peer& follower = followers_[message.sender - 1];
    auto report = from_bytes<Report>(message.bytes);
    if (report.solution) run.solutions.submit(*std::exchange(report.solution, std::nullopt), "shared");
    if (report.stop_reason != StopReason::kNone) run.budget.stop(report.stop_reason);
    search_.apply_updates(report.updates);
    if (!report.updates.empty()) updates_.push_back({message.sender, std::exchange(report.updates, {})});
    search_.take(std::exchange(report.nodes, {}));
    follower.last = std::move(report);
    follower.owes_report = false;
    update_outside();
  }

  void send(std::int32_t rank, Request request) {
    Peer& follower = followers_[rank - 1];
    const MipRun& run = search_.run();
    if (run.search.incumbent() < follower.last.incumbent) request.solution = run.solutions.incumbent();
    for (; follower.updates_sent < updates_.size(); ++follower.updates_sent) {
      const RankUpdates& from = updates_[follower.updates_sent];
      if (from.rank != rank) request.updates.append(from.updates);
    }
    SearchShare& share = follower.last.share;
    share.bound = std::min(share.bound, request.nodes.packed.bound());
    share.open_nodes += request.nodes.size();
    if (request.nodes.size() > 0) update_outside();
    request.bound = run.search.bound();
    follower.owes_report = true;
    ++follower.requests;
    channel_.send(rank, to_bytes(request));
  }

  /// An idle rank hears nothing until there are nodes for it.
  void send_requests() {
    const ScopedTimer timer(search_.run().budget, "messages");
    if (SharedUpdates own = search_.take_updates(); !own.empty()) updates_.push_back({0, std::move(own)});
    const auto is_idle = [](const Peer& follower) { return follower.last.share.open_nodes == 0; };
    const std::int64_t idle = std::ranges::count_if(followers_, is_idle);
    for (std::int32_t rank = 1; rank < channel_.size(); ++rank) {
      const Peer& follower = followers_[rank - 1];
      if (follower.owes_report) continue;
      Request request = trade_with(follower, idle);
      if (!is_idle(follower) || request.nodes.size() > 0) send(rank, std::move(request));
    }
  }

  /// The leader keeps a reserve for itself and for each idle rank.
  Request trade_with(const Peer& follower, std::int64_t idle) {
    const SearchShare own = search_.share();
    const SearchShare& other = follower.last.share;
    const std::int64_t own_part = own.open_nodes / (idle + 1);
    if (other.open_nodes == 0) return {.nodes = search_.give(even_share(own.open_nodes, 0, idle))};
    if (own_part < kReserve && own_part < other.open_nodes)
      return {.nodes_wanted = even_share(other.open_nodes, own_part, 1)};
    if (other.open_nodes < kReserve) return {.nodes = search_.give(even_share(own_part, other.open_nodes, 1))};
    if (follower.requests % kRequestsBetweenTrades != 0 || other.bound == own.bound) return {};
    return other.bound < own.bound ? Request{.nodes_wanted = kNodesForBusyRank}
                                   : Request{.nodes = search_.give(kNodesForBusyRank)};
  }

  void update_outside() {
    SearchShare outside;
    Budget& budget = search_.run().budget;
    std::int64_t work = budget.work();
    std::int64_t iterations = budget.iterations();
    for (const Peer& follower : followers_) {
      outside += follower.last.share;
      work += follower.last.work;
      iterations += follower.last.iterations;
    }
    search_.set_outside(outside);
    if (work >= budget.control().limits.work) budget.stop(StopReason::kWork);
    if (iterations >= budget.control().limits.iterations) budget.stop(StopReason::kIterations);
  }

  bool awaits_reports() const { return std::ranges::any_of(followers_, &Peer::owes_report); }

  /// The state of all ranks at one moment. Without `wants_copy` it lacks the open nodes.
  Snapshot gather(bool wants_copy, bool is_last) {
    while (awaits_reports()) wait_for_report();
    for (std::int32_t rank = 1; rank < channel_.size(); ++rank)
      send(rank, {.wants_copy = wants_copy, .is_last = is_last});
    while (awaits_reports()) wait_for_report();
    Snapshot snapshot = search_.snapshot(wants_copy);
    if (!snapshot.tree) return snapshot;
    for (Peer& follower : followers_) {
      for (PackedNodes& packed : std::exchange(follower.last.copy, {}))
        snapshot.tree->open.push_back(std::move(packed));
      snapshot.tree->closed_bound = std::min(snapshot.tree->closed_bound, follower.last.closed_bound);
    }
    return snapshot;
  }

  ParallelSearch& search_;
  Channel& channel_;
  std::vector<Peer> followers_;  ///< rank r at r - 1
  std::vector<RankUpdates> updates_;
  bool has_halted_ = false;
};

}  // namespace

Snapshot lead_tree_search(ParallelSearch& search, Channel& channel, Checkpoints& checkpoints) {
  return Leader(search, channel).search(checkpoints);
}

}  // namespace weir
