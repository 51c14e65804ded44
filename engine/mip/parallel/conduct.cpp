#include "engine/mip/parallel/conduct.hpp"

#include "core/hasher.hpp"
#include "engine/mip/branch_and_cut.hpp"
#include "engine/mip/parallel/leader.hpp"
#include "engine/mip/parallel/ramp_up.hpp"

namespace weir {
namespace {

class Conductor {
 public:
  Conductor(const MipTask& task, const Arrangements& arrangements, Budget& budget)
      : budget_(budget),
        // A cutoff prunes what a run without it would want.
        hash_(Hasher().add(arrangements.problem_hash).add(task.limit).value()),
        checkpoints_(arrangements.checkpoint_path, arrangements.checkpoint_interval, hash_, budget) {
    if (!arrangements.resume_path.empty()) start_ = read_checkpoint(arrangements.resume_path, hash_);
    if (arrangements.channel == nullptr || arrangements.channel->size() == 1) return;
    if (!may_use_threads(task) || task.disjunctions != nullptr || !task.access.empty()) {
      budget.log(LogLevel::kWarning, "a search with callbacks, plug-ins or disjunctions uses rank 0 only");
      return;
    }
    channel_ = arrangements.channel;
    tell_followers(*channel_, to_bytes(Invitation{.problem = task.problem,
                                                  .options = task.settings.options.settings(),
                                                  .limit = task.limit,
                                                  .memory = budget.control().limits.memory,
                                                  .has_race = !start_}));
  }

  MipResult solve(MipTask task) {
    if (channel_ != nullptr && !start_) {
      start_ = lead_race(task, budget_, *channel_);
      checkpoints_.save(*start_);
      task.starts = {};
    }
    if (start_) task.resumed = &*start_;
    task.director = [this](Team& team) { direct(team); };
    MipResult result = branch_and_cut(task, budget_);
    if (channel_ != nullptr) tell_followers(*channel_, to_bytes(Briefing{}));
    if (checkpoints_.are_wanted()) checkpoints_.save(last_state(result, task.problem.sense));
    return result;
  }

 private:
  void direct(Team& team) {
    for (bool goes_on = !team.must_end(); goes_on; goes_on = team.play_round()) {
      if (channel_ != nullptr && team.has_tree() && team.share().open_nodes > 0) {
        keep_tree(Leader(team, *channel_).search(checkpoints_));
        return;
      }
      if (checkpoints_.is_due()) checkpoints_.save(team.snapshot());
    }
    if (checkpoints_.are_wanted()) keep_tree(team.snapshot());
  }

  void keep_tree(Snapshot snapshot) {
    if (snapshot.tree) last_tree_ = std::move(snapshot.tree);
  }

  /// A run that a limit has ended before its own tree began passes on the one that it was given.
  Snapshot last_state(const MipResult& result, Sense sense) {
    Snapshot last = snapshot_of(result, sense);
    if (result.stop_reason == StopReason::kNone || result.stop_reason == StopReason::kCutoff) return last;
    if (!last_tree_ && start_) keep_tree(std::move(*start_));
    last.tree = std::move(last_tree_);
    return last;
  }

  Budget& budget_;
  std::uint64_t hash_;
  Checkpoints checkpoints_;
  std::optional<Snapshot> start_;
  std::optional<Snapshot::Tree> last_tree_;
  Channel* channel_ = nullptr;  // to the followers, if there are any
};

}  // namespace

MipResult conduct(const MipTask& task, const Arrangements& arrangements, Budget& budget) {
  if (arrangements.checkpoint_path.empty() && arrangements.resume_path.empty() && arrangements.channel == nullptr) {
    return branch_and_cut(task, budget);
  }
  return Conductor(task, arrangements, budget).solve(task);
}

}  // namespace weir
