#include "engine/mip/parallel/ramp_up.hpp"

#include <algorithm>

#include "core/scoped_timer.hpp"
#include "engine/mip/branch_and_cut.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {
namespace {

constexpr std::int32_t kPivotsBetweenPolls = 64;

/// Ends a racer's run at the first message, or when the host asks for that.
class Listener final : public Observer {
 public:
  Listener(Channel& channel, std::stop_token host) : channel_(channel), host_(std::move(host)) {}

  void iteration(const Iteration& /*iteration*/) override {
    if (++pivots_ % kPivotsBetweenPolls == 0) listen();
  }
  void node(const SearchProgress& /*progress*/) override { listen(); }
  std::stop_token token() const { return stop_.get_token(); }
  /// The message that it heard, and after that any.
  Channel::Message next_message() { return heard_ ? *std::exchange(heard_, std::nullopt) : channel_.wait(); }

 private:
  void listen() {
    if (!heard_) heard_ = channel_.poll();
    if (heard_ || host_.stop_requested()) stop_.request_stop();
  }

  Channel& channel_;
  std::stop_token host_;
  std::stop_source stop_;
  std::optional<Channel::Message> heard_;
  std::int64_t pivots_ = 0;
};

Snapshot race(const MipTask& task, Budget& budget, const Channel& channel, Listener& listener) {
  const ScopedTimer timer(budget, "racing ramp-up");
  Control control = budget.remaining();
  control.limits.nodes = budget.control().limits.nodes;
  control.limits.solutions = budget.control().limits.solutions;
  control.log_level = budget.control().log_level;
  control.stop = listener.token();
  control.observer = &listener;
  Budget own_budget(control);

  std::optional<Snapshot> entry;

  MipTask racer = task;
  racer.director = [&](Team& team) {
    while (team.play_round(work_between_messages(channel.size()))) {
      if (!team.is_past_root() || !ends_ramp_up(team.share().nodes, team.share().open_nodes, channel.size())) continue;
      entry = team.snapshot();
      return;
    }
  };
  const MipResult result = branch_and_cut(racer, own_budget);
  budget.absorb(result);
  budget.count_iterations(own_budget.iterations());
  return entry ? std::move(*entry) : snapshot_of(result, task.problem.sense);
}

void merge(Snapshot entry, Snapshot& best) {
  if (entry.tree && (!best.tree || entry.bound > best.bound)) best.tree = std::move(entry.tree);
  best.solutions.insert(best.solutions.end(), entry.solutions.begin(), entry.solutions.end());
  best.bound = std::max(best.bound, entry.bound);
  best.nodes = std::max(best.nodes, entry.nodes);
}

}  // namespace

Snapshot lead_race(const MipTask& task, Budget& budget, Channel& channel) {
  Listener listener(channel, budget.control().stop);
  Snapshot best = race(task, budget, channel, listener);
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) channel.send(rank, "stop racing");
  for (std::int32_t rank = 1; rank < channel.size(); ++rank)
    merge(from_bytes<Snapshot>(listener.next_message().bytes), best);
  return best;
}

void join_race(const MipTask& task, Budget& budget, Channel& channel) {
  Listener listener(channel, {});
  channel.send(0, to_bytes(race(task, budget, channel, listener)));
  listener.next_message();
}

}  // namespace weir
