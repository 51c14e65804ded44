#include "engine/mip/parallel/ramp_up.hpp"

#include <algorithm>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/mip/branch_and_cut.hpp"
#include "engine/mip/parallel/team.hpp"

namespace weir {
namespace {

Snapshot race(const MipTask& task, Budget& budget, std::int32_t ranks, Mailbox& mailbox) {
  const ScopedTimer timer(budget, "racing ramp-up");
  Control control = budget.control();
  control.limits.seconds = budget.remaining().limits.seconds;
  control.limits.work = budget.remaining().limits.work;
  mailbox.govern(control);
  Budget own_budget(control);

  std::optional<Snapshot> entry;
  MipTask racer = task;
  racer.director = [&](Team& team) {
    const auto is_ready = [&] { return team.has_tree() && ends_ramp_up(team.share().open_nodes, ranks); };
    while (team.play_round(kWorkWorthAThread) && !is_ready()) continue;
    if (team.has_tree() && team.share().open_nodes > 0) entry = team.snapshot();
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
  Mailbox mailbox(channel, budget.control().stop);
  Snapshot best = race(task, budget, channel.size(), mailbox);
  tell_followers(channel, kHalt);
  for (std::int32_t rank = 1; rank < channel.size(); ++rank) merge(from_bytes<Snapshot>(mailbox.wait().bytes), best);
  return best;
}

void join_race(const MipTask& task, Budget& budget, Channel& channel, Mailbox& mailbox) {
  const Snapshot entry = race(task, budget, channel.size(), mailbox);
  channel.send(0, std::string(kHalt));
  channel.send(0, to_bytes(entry));
}

}  // namespace weir
