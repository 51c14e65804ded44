#include "engine/mip/parallel/leader.hpp"

#include <algorithm>

#include "core/scoped_timer.hpp"

namespace weir {
namespace {

constexpr std::int32_t kNodesForTheIdle = 8;
constexpr std::int32_t kNodesForTheBusy = 3;
/// Every so many orders, a few of the best nodes move towards the rank with the worse bound.
constexpr std::int64_t kOrdersBetweenTrades = 8;
/// The leader calls for nodes when it has fewer than this for each idle rank, and for itself.
constexpr std::int64_t kReservePerRank = 4;

}  // namespace

Leader::Leader(Team& team, Channel& channel) : team_(team), channel_(channel), followers_(channel.size() - 1) {
  const std::string briefing = to_bytes(Briefing{team.snapshot(false)});
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) channel.send(rank, briefing);
  update_outside();
}

void Leader::search(Checkpoints& checkpoints) {
  while (true) {
    const bool is_busy = team_.play_round(work_between_messages(channel_.size()));
    if (!is_busy && !team_.must_end() && awaits_reports()) receive(channel_.wait());
    const ScopedTimer timer(team_.run().budget, "messages");
    while (const std::optional<Channel::Message> message = channel_.poll()) receive(*message);
    if (team_.must_end()) break;
    if (checkpoints.is_due()) checkpoints.save(gather(true, false));
    give_orders();
    if (team_.share().open_nodes == 0 && !awaits_reports()) break;
  }
  checkpoints.save(gather(checkpoints.are_wanted(), true));

  MipRun& run = team_.run();
  run.statistics.set("ranks", channel_.size());
  for (const Follower& follower : followers_) {
    run.budget.charge(follower.last.work);
    run.statistics.add("nodes_of_other_ranks", follower.last.share.nodes);
    run.statistics.add("orders", follower.orders);
  }
}

bool Leader::awaits_reports() const { return std::ranges::any_of(followers_, &Follower::owes_report); }

void Leader::receive(const Channel::Message& message) {
  Follower& follower = followers_[message.sender - 1];
  auto report = from_bytes<Report>(message.bytes);
  if (report.solution) team_.run().incumbents.offer(*std::exchange(report.solution, std::nullopt), "shared");
  team_.take(std::exchange(report.nodes, {}));
  follower.last = std::move(report);
  follower.owes_report = false;
  update_outside();
}

void Leader::send(std::int32_t rank, Order order) {
  Follower& follower = followers_[rank - 1];
  const MipRun& run = team_.run();
  if (run.search.incumbent() < follower.last.incumbent) order.solution = run.incumbents.pool().front().values.vector();
  SearchShare& share = follower.last.share;
  share.bound = std::min(share.bound, order.nodes.bound());
  share.open_nodes += std::ssize(order.nodes.leaves);
  if (!order.nodes.leaves.empty()) update_outside();
  order.bound = run.search.bound();
  follower.owes_report = true;
  ++follower.orders;
  channel_.send(rank, to_bytes(order));
}

/// An idle rank hears nothing until there are nodes for it.
void Leader::give_orders() {
  const auto is_idle = [](const Follower& follower) { return follower.last.share.open_nodes == 0; };
  const std::int64_t idle = std::ranges::count_if(followers_, is_idle);
  for (std::int32_t rank = 1; rank < channel_.size(); ++rank) {
    const Follower& follower = followers_[rank - 1];
    if (follower.owes_report) continue;
    const SearchShare own = team_.share();
    Order order;
    if (is_idle(follower)) {
      order.nodes = team_.give(
          static_cast<std::int32_t>(std::clamp<std::int64_t>(own.open_nodes / (idle + 1), 1, kNodesForTheIdle)));
      if (order.nodes.leaves.empty()) continue;
    } else if (own.open_nodes < kReservePerRank * (idle + 1)) {
      order.nodes_wanted = kNodesForTheIdle;
    } else if (follower.orders % kOrdersBetweenTrades == 0) {
      if (follower.last.share.bound < own.bound) order.nodes_wanted = kNodesForTheBusy;
      if (follower.last.share.bound > own.bound) order.nodes = team_.give(kNodesForTheBusy);
    }
    send(rank, std::move(order));
  }
}

void Leader::update_outside() {
  SearchShare outside;
  std::int64_t work = team_.work();
  for (const Follower& follower : followers_) {
    outside += follower.last.share;
    work += follower.last.work;
  }
  team_.set_outside(outside);
  if (Budget& budget = team_.run().budget; work >= budget.control().limits.work) budget.stop(StopReason::kWork);
}

Snapshot Leader::gather(bool wants_copy, bool is_last) {
  while (awaits_reports()) receive(channel_.wait());
  for (std::int32_t rank = 1; rank < channel_.size(); ++rank)
    send(rank, {.wants_copy = wants_copy, .is_last = is_last});
  while (awaits_reports()) receive(channel_.wait());
  Snapshot snapshot = team_.snapshot(wants_copy);
  for (Follower& follower : followers_) {
    for (Forest& forest : std::exchange(follower.last.copy, {})) snapshot.tree->open.push_back(std::move(forest));
    snapshot.tree->closed_bound = std::min(snapshot.tree->closed_bound, follower.last.closed_bound);
  }
  return snapshot;
}

}  // namespace weir
