#include "engine/mip/parallel/follower.hpp"

#include <stdexcept>

#include "engine/mip/branch_and_cut.hpp"
#include "engine/mip/parallel/ramp_up.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {
namespace {

class Follower {
 public:
  Follower(Team& team, Channel& channel, Mailbox& mailbox)
      : team_(team), run_(team.run()), channel_(channel), mailbox_(mailbox), reported_(run_.search.incumbent()) {}

  void serve() {
    team_.join_ranks();
    report({});
    while (true) {
      const bool is_busy = !team_.must_end() && team_.play_round(work_between_messages(channel_.size()));
      const std::optional<Channel::Message> message = is_busy ? mailbox_.poll() : mailbox_.wait();
      if (!message) continue;
      auto order = from_bytes<Order>(message->bytes);
      if (order.solution) run_.incumbents.offer(std::move(*order.solution), "shared");
      team_.learn(order.lessons);
      team_.take(order.nodes);
      team_.set_outside({.bound = order.bound});
      report(order);
      if (order.is_last) return;
    }
  }

 private:
  void report(const Order& order) {
    run_.disown_ray();
    Report report{.incumbent = run_.search.incumbent(),
                  .work = team_.work(),
                  .iterations = team_.iterations(),
                  .lessons = team_.take_lessons(),
                  .nodes = team_.give(order.nodes_wanted)};
    report.share = team_.share();
    report.closed_bound = team_.closed_bound();
    if (run_.budget.stop_reason() != StopReason::kInterrupt) report.stop_reason = run_.budget.stop_reason();
    if (std::exchange(reported_, report.incumbent) > report.incumbent)
      report.solution = run_.incumbents.pool().front().values.vector();
    if (order.wants_copy) report.copy = team_.open_nodes();
    channel_.send(0, to_bytes(report));
  }

  Team& team_;
  MipRun& run_;
  Channel& channel_;
  Mailbox& mailbox_;
  double reported_;
};

void serve_tree(MipTask task, Briefing briefing, std::int64_t memory, Channel& channel, Mailbox& mailbox) {
  briefing.bound = -kInfinity;  // which might end the run here, when only the leader may
  Control control;
  bool has_served = false;
  task.resumed = &briefing;
  task.director = [&](Team& team) {
    if (!team.has_tree()) return;
    has_served = true;
    control.limits.memory = memory;  // only from here on can it report a stop
    mailbox.govern(control);
    Follower(team, channel, mailbox).serve();
  };
  Budget budget(control);
  branch_and_cut(task, budget);
  if (!has_served)
    throw std::runtime_error("the ranks presolve the model differently; they must run the same build of Weir");
}

}  // namespace

void serve_branch_and_cut(Channel& channel, std::string_view invitation) {
  const auto call = from_bytes<Invitation>(invitation);
  Options options;
  for (const auto& [name, value] : call.options) options.set(name, value);
  constexpr std::int32_t kSeedsPerRank = 5000;  // more than it can have threads
  MipSettings settings = with_later_seed(MipSettings(options), kSeedsPerRank * channel.rank());
  const MipTask task{.problem = call.problem, .settings = settings, .limit = call.limit};
  Mailbox mailbox(channel);
  if (call.has_race) {
    const Control control{.limits = {.memory = call.memory}};
    Budget budget(control);
    join_race(task, budget, channel, mailbox);
  }
  settings.restarts = false;  // of a shared tree; those are for the leader to call
  while (true) {
    auto briefing = from_bytes<Briefing>(mailbox.wait().bytes);
    if (!briefing.tree) return;
    mailbox.forget_halts();
    serve_tree(task, std::move(briefing), call.memory, channel, mailbox);
  }
}

}  // namespace weir
