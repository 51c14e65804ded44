#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "engine/mip/parallel/helper.hpp"
#include "engine/mip/parallel/snapshot.hpp"

namespace weir {

/// The threads that search one tree: the lead, on the thread that solves, and helpers that join as nodes open. Each has
/// open nodes of its own. In a *round* all do the same amount of counted work without a word; between rounds they share
/// solutions and lessons, and even out their nodes. No clock has a say, so a run repeats.
class Team {
 public:
  Team(MipRun& run, Worker& worker);

  /// Plays a round of at most about this much work a thread. Returns whether there is more to do.
  bool play_round(std::int64_t most_work = kUnlimited);
  /// Whether the lead wants no more rounds, even if it were given nodes.
  bool must_end();
  /// Hands the helpers' solutions, counts and bound to the lead's run.
  void finish();

  // Between rounds, and of all threads together.

  MipRun& run() { return run_; }
  /// Whether the root is done, and the open nodes are all that is left to search.
  bool has_tree() const;
  SearchShare share() const;
  std::int64_t work() const;
  std::int64_t iterations() const;
  double closed_bound() const;
  std::vector<Forest> open_nodes() const;
  Snapshot snapshot(bool with_open_nodes = true);

  // With other processes on the same tree.

  /// Before any of the others here.
  void join_ranks();
  /// What the others search.
  void set_outside(const SearchShare& outside);
  /// Removes up to so many nodes, but no more than every second: those with the best bounds.
  Parcel give(std::int32_t count);
  void take(const Parcel& parcel);
  /// Those since the last call.
  Lessons take_lessons() { return std::exchange(lessons_for_ranks_, {}); }
  void learn(const Lessons& lessons) { lessons_of_ranks_.append(lessons); }

 private:
  struct Member {
    MipRun* run;
    Worker* worker;    ///< null until the member's first round
    Lessons taught;    ///< in the last round
    Lessons teaching;  ///< in this one
  };

  std::int32_t size() const { return count_of(members_); }
  bool shares_tree() const { return size() > 1 || has_joined_ranks_; }
  void begin_sharing();
  void recruit();
  std::int64_t round_work() const;
  std::vector<std::int64_t> deal_nodes() const;
  void play(std::int32_t number, std::int64_t work, std::int64_t nodes);
  void process(Member& member, const Search<TreeNode>::Node& node);
  void share_solutions();
  void share_lessons();
  DividedSearch<TreeNode>& richest() const;
  void even_out();
  void tell_progress();

  MipRun& run_;
  Worker& worker_;
  std::int32_t threads_;
  std::vector<std::unique_ptr<Helper>> helpers_;
  std::vector<Member> members_;       ///< the lead, and then the helpers
  std::optional<RootLegacy> legacy_;  ///< for those who join in this round
  std::int64_t work_per_node_ = 0;    ///< in the last round
  bool is_shrinking_ = false;         ///< the last round closed more nodes than it opened
  bool has_joined_ranks_ = false;
  SearchShare outside_;
  Lessons lessons_of_ranks_;
  Lessons lessons_for_ranks_;
};

/// Ends a run whose parts together have met its limit of work or iterations.
void stop_at_limits(Budget& budget, std::int64_t work, std::int64_t iterations);

}  // namespace weir
