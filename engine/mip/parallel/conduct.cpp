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
    unbriefed_ = arrangements.channel;
    tell_all(to_bytes(Invitation{.problem = task.problem,
                                 .options = task.settings.options.settings(),
                                 .limit = task.limit,
                                 .seconds = budget.remaining().limits.seconds,
                                 .has_race = !start_}));
  }

  MipResult solve(MipTask task) {
    const bool is_resumed = start_.has_value();
    if (unbriefed_ != nullptr && !is_resumed) {
      start_ = lead_race(task, budget_, *unbriefed_);
      checkpoints_.save(*start_);
      task.starts = {};
    }
    if (start_) task.resumed = &*start_;
    task.director = [this](Team& team) { direct(team); };
    MipResult result = branch_and_cut(task, budget_);
    if (unbriefed_ != nullptr) tell_all(to_bytes(Briefing{}));
    // A run that ended before its tree began must not replace a checkpoint that has one by less.
    const bool is_proved = result.stop_reason == StopReason::kNone;
    if (!has_saved_last_)
      checkpoints_.save(start_ && start_->tree && !is_proved ? *start_ : snapshot_of(result, task.problem.sense));
    return result;
  }

 private:
  void tell_all(const std::string& bytes) {
    for (std::int32_t rank = 1; rank < unbriefed_->size(); ++rank) unbriefed_->send(rank, bytes);
  }

  void direct(Team& team) {
    for (bool goes_on = !team.must_end(); goes_on; goes_on = team.play_round()) {
      if (unbriefed_ != nullptr && team.is_past_root() && team.share().open_nodes > 0) {
        Leader(team, *std::exchange(unbriefed_, nullptr)).search(checkpoints_);
        has_saved_last_ = true;
        return;
      }
      if (checkpoints_.is_due()) checkpoints_.save(team.snapshot());
    }
    has_saved_last_ = checkpoints_.are_wanted() && team.is_past_root() && team.run().budget.spent();
    if (has_saved_last_) checkpoints_.save(team.snapshot());
  }

  Budget& budget_;
  std::uint64_t hash_;
  Checkpoints checkpoints_;
  std::optional<Snapshot> start_;
  Channel* unbriefed_ = nullptr;  // the followers, while they wait for a briefing
  bool has_saved_last_ = false;
};

}  // namespace

MipResult conduct(const MipTask& task, const Arrangements& arrangements, Budget& budget) {
  if (arrangements.checkpoint_path.empty() && arrangements.resume_path.empty() && arrangements.channel == nullptr) {
    return branch_and_cut(task, budget);
  }
  return Conductor(task, arrangements, budget).solve(task);
}

}  // namespace weir
