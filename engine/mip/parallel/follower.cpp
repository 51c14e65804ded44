#include "engine/mip/parallel/follower.hpp"

#include <stdexcept>

#include "engine/mip/branch_and_cut.hpp"
#include "engine/mip/parallel/ramp_up.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {
namespace {

class Follower {
 public:
  Follower(Team& team, Channel& channel)
      : team_(team), run_(team.run()), channel_(channel), reported_(run_.search.incumbent()) {}

  void serve() {
    run_.search.concede_gap();
    report({});
    while (true) {
      const bool is_busy = team_.play_round(work_between_messages(channel_.size()));
      const std::optional<Channel::Message> message = is_busy ? channel_.poll() : channel_.wait();
      if (!message) continue;
      auto order = from_bytes<Order>(message->bytes);
      if (order.solution) run_.incumbents.offer(std::move(*order.solution), "shared");
      team_.take(order.nodes);
      team_.set_outside({.bound = order.bound});
      report(order);
      if (order.is_last) return;
    }
  }

 private:
  void report(const Order& order) {
    if (team_.must_end()) throw std::runtime_error("rounding has made a node of a bounded search unbounded");
    Report report{.incumbent = run_.search.incumbent(), .work = team_.work(), .nodes = team_.give(order.nodes_wanted)};
    report.share = team_.share();
    if (std::exchange(reported_, report.incumbent) > report.incumbent)
      report.solution = run_.incumbents.pool().front().values.vector();
    if (order.wants_copy) {
      Snapshot::Tree tree = *team_.snapshot().tree;
      report.copy = std::move(tree.open);
      report.closed_bound = tree.closed_bound;
    }
    channel_.send(0, to_bytes(report));
  }

  Team& team_;
  MipRun& run_;
  Channel& channel_;
  double reported_;
};

}  // namespace

void serve_branch_and_cut(Channel& channel, std::string_view invitation) {
  const auto call = from_bytes<Invitation>(invitation);
  Options options;
  for (const auto& [name, value] : call.options) options.set(name, value);
  constexpr std::int32_t kSeedsPerRank = 5000;  // more than it can have threads
  const MipSettings settings = with_later_seed(MipSettings(options), kSeedsPerRank * channel.rank());
  MipTask task{.problem = call.problem, .settings = settings, .limit = call.limit};
  if (call.has_race) {
    const Control control{.limits = {.seconds = call.seconds}};
    Budget budget(control);
    join_race(task, budget, channel);
  }
  auto briefing = from_bytes<Briefing>(channel.wait().bytes);
  if (!briefing.tree) return;

  briefing.bound = -kInfinity;  // which might end the run here, when only the leader may
  bool has_served = false;
  task.resumed = &briefing;
  task.director = [&](Team& team) {
    has_served = team.is_past_root();
    if (has_served) Follower(team, channel).serve();
  };
  const Control unlimited;
  Budget budget(unlimited);
  branch_and_cut(task, budget);
  if (!has_served)
    throw std::runtime_error("the ranks presolve the model differently; they must run the same build of Weir");
}

}  // namespace weir
