#include "engine/mip/distributed/ramp_up.hpp"

#include <algorithm>
#include <utility>

#include "core/nested_solve.hpp"
#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/mip/distributed/messages.hpp"
#include "engine/mip/driver/branch_and_cut.hpp"

namespace weir {
namespace {

Snapshot race(const MipTask& task, Budget& budget, std::int32_t ranks, Mailbox& mailbox) {
  const ScopedTimer timer(budget, "racing ramp-up");
  Control control = successor_control(budget);
  mailbox.attach(control);
  Budget own_budget(control);

  std::optional<Snapshot> snapshot;
  const auto race_until_ready = [&](ParallelSearch& search) {
    const auto is_ready = [&] { return search.has_tree() && ends_ramp_up(search.share().open_nodes, ranks); };
    while (search.run_round(kWorkWorthAThread) && !is_ready()) continue;
    if (search.has_tree() && search.share().open_nodes > 0) snapshot = search.snapshot();
  };
  const MipResult result = branch_and_cut(task, own_budget, {.run_rounds = race_until_ready});
  budget.absorb(result);
  budget.count_iterations(own_budget.iterations());
  return snapshot ? std::move(*snapshot) : snapshot_of(result, task.problem.sense);
}

void merge(Snapshot snapshot, Snapshot& best) {
  if (snapshot.tree && (!best.tree || snapshot.bound > best.bound)) best.tree = std::move(snapshot.tree);
  best.solutions.insert(best.solutions.end(), snapshot.solutions.begin(), snapshot.solutions.end());
  best.bound = std::max(best.bound, snapshot.bound);
  best.nodes = std::max(best.nodes, snapshot.nodes);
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
  const Snapshot snapshot = race(task, budget, channel.size(), mailbox);
  channel.send(0, std::string(kHalt));
  channel.send(0, to_bytes(snapshot));
}

}  // namespace weir
