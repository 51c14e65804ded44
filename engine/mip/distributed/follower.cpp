#include "engine/mip/distributed/follower.hpp"

#include <stdexcept>
#include <utility>

#include "engine/mip/distributed/messages.hpp"
#include "engine/mip/distributed/ramp_up.hpp"
#include "engine/mip/driver/branch_and_cut.hpp"

namespace weir {
namespace {

class Follower {
 public:
  Follower(ParallelSearch& search, Channel& channel, Mailbox& mailbox)
      : search_(search), run_(search.run()), channel_(channel), mailbox_(mailbox), reported_(run_.search.incumbent()) {}

  void serve() {
    search_.join_ranks();
    report({});
    while (true) {
      const bool is_busy = !search_.must_end() && search_.run_round(work_between_messages(channel_.size()));
      const std::optional<Channel::Message> message = is_busy ? mailbox_.poll() : mailbox_.wait();
      if (!message) continue;
      auto request = from_bytes<Request>(message->bytes);
      if (request.solution) run_.solutions.submit(std::move(*request.solution), "shared");
      search_.apply_updates(request.updates);
      search_.take(request.nodes);
      search_.set_outside({.bound = request.bound});
      report(request);
      if (request.is_last) return;
    }
  }

 private:
  void report(const Request& request) {
    run_.give_up_on_ray();
    Report report{.incumbent = run_.search.incumbent(),
                  .work = run_.budget.work(),
                  .iterations = run_.budget.iterations(),
                  .updates = search_.take_updates(),
                  .nodes = search_.give(request.nodes_wanted)};
    report.share = search_.share();
    report.closed_bound = search_.tree().closed_bound();
    if (run_.budget.stop_reason() != StopReason::kInterrupt) report.stop_reason = run_.budget.stop_reason();
    if (std::exchange(reported_, report.incumbent) > report.incumbent) report.solution = run_.solutions.incumbent();
    if (request.wants_copy) report.copy = search_.open_nodes();
    channel_.send(0, to_bytes(report));
  }

  ParallelSearch& search_;
  MipRun& run_;
  Channel& channel_;
  Mailbox& mailbox_;
  double reported_;  ///< the incumbent as of the last report
};

void serve_tree(const MipTask& task, TreeSetup tree_setup, std::int64_t memory, Channel& channel, Mailbox& mailbox) {
  tree_setup.bound = -kInfinity;  // a bound might end the run here, which only the leader may do
  Control control;
  bool has_served = false;
  const auto serve = [&](ParallelSearch& search) {
    if (!search.has_tree()) return;
    has_served = true;
    control.limits.memory = memory;  // only from here on can it report a stop
    mailbox.attach(control);
    Follower(search, channel, mailbox).serve();
  };
  Budget budget(control);
  branch_and_cut(task, budget, {.resumed = &tree_setup, .run_rounds = serve});
  if (!has_served)
    throw std::runtime_error("the ranks presolve the model differently; they must run the same build of Weir");
}

}  // namespace

void serve_branch_and_cut(Channel& channel, std::string_view run_setup) {
  const auto setup = from_bytes<RunSetup>(run_setup);
  Options options;
  for (const auto& [name, value] : setup.options) options.set(name, value);
  constexpr std::int32_t kSeedsPerRank = 5000;  // more than it can have threads
  MipSettings settings = with_later_seed(MipSettings(options), kSeedsPerRank * channel.rank());
  const MipTask task{.problem = setup.problem, .settings = settings, .cutoff = setup.cutoff};
  Mailbox mailbox(channel);
  if (setup.has_race) {
    const Control control{.limits = {.memory = setup.memory}};
    Budget budget(control);
    // Ranks race by unlike methods: every second one puts its effort into solutions.
    const Emphasis emphasis = settings.emphasis;
    if (channel.rank() % 2 == 1) settings.emphasis = Emphasis::kSolutions;
    join_race(task, budget, channel, mailbox);
    settings.emphasis = emphasis;
  }
  settings.restarts = false;  // only the leader may restart a shared tree
  while (true) {
    auto tree_setup = from_bytes<TreeSetup>(mailbox.wait().bytes);
    if (!tree_setup.tree) return;
    mailbox.forget_halts();
    serve_tree(task, std::move(tree_setup), setup.memory, channel, mailbox);
  }
}

}  // namespace weir
