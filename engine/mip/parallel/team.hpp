#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/mip/parallel/helper.hpp"
#include "engine/mip/parallel/snapshot.hpp"

namespace weir {

/// The threads that search one tree: the lead, on the thread that solves, and helpers that join once the tree is large
/// enough. Each has open nodes of its own. In a *round* all do the same amount of counted work without a word; between
/// rounds they share solutions and pseudocosts, and even out their nodes. No clock has a say, so a run repeats.
class Team {
 public:
  Team(MipRun& run, Experience& experience, Worker& worker);

  /// Plays a round of at most about this much work a thread. Returns whether there is more to do.
  bool play_round(std::int64_t most_work = kUnlimited);
  /// Whether the lead wants no more rounds, even if it were given nodes.
  bool must_end();
  /// Hands the helpers' solutions, counts and bound to the lead's run.
  void finish();

  // Between rounds.

  MipRun& run() { return run_; }
  bool is_past_root() const { return worker_.is_past_root(); }
  /// Of all threads together.
  SearchShare share() const;
  std::int64_t work() const;
  /// What others search of this tree, in other processes. Since a restart would
  /// lose their part, there is none after this.
  void set_outside(const SearchShare& outside);
  /// Removes up to so many nodes, but no more than every second: those with the best bounds.
  Forest give(std::int32_t count);
  void take(const Forest& forest);
  /// The tree with the open nodes of these threads only, or without any.
  Snapshot snapshot(bool with_open_nodes = true);

 private:
  struct Member {
    MipRun& run;
    Experience& experience;
    Worker& worker;
  };

  std::int32_t size() const { return count_of(helpers_) + 1; }
  Member member(std::int32_t number);
  void recruit();
  std::int64_t round_work();
  void work_on(Member member, std::int64_t work, std::int64_t nodes);
  void share_solutions();
  void share_pseudocosts();
  void even_out();
  void tell_progress();

  MipRun& run_;
  Experience& experience_;
  Worker& worker_;
  std::int32_t threads_;
  std::int64_t root_work_ = 0;
  std::int64_t next_pseudocost_exchange_ = 0;  ///< in the lead's work
  std::vector<std::unique_ptr<Helper>> helpers_;
  std::vector<Pseudocosts::Mean> common_gains_;  ///< as of the last exchange
  SearchShare outside_;
};

}  // namespace weir
