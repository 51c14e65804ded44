#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <utility>

#include <weir/options.hpp>

#include "core/budget.hpp"

namespace weir {

/// The threads of a search: the lead, member 0, on the thread that solves, and helpers that join once the search has
/// proved long. In a *round* all do the same amount of counted work, each on state of its own. Between rounds the
/// caller passes their solutions on, and lets each `SharedTree` meet. No clock has a say, so a run repeats.
///
///     while (tree.open_count() > 0 && !budget.spent()) {
///       team.play_round(tree.has_idle_member(), [&](member, work) { ... nodes of that member ... });
///       while (team.wants_helper(tree.open_count())) tree.add(... a search on team.add_helper() ...);
///       ... pass the best solution on ...
///       tree.meet();
///     }
class SearchTeam {
 public:
  /// Does about so much work, in a unit that is the same for all members, and returns how much it did.
  using Job = std::function<std::int64_t(std::int32_t member, std::int64_t work)>;

  /// Takes the option `threads`. There are no helpers with plug-ins, which only the thread that solves may call, nor
  /// under a node limit, which no member could tell from its own count.
  SearchTeam(const Options& options, Budget& budget);

  std::int32_t size() const { return count_of(helpers_) + 1; }
  /// The work of the busiest member, summed over the rounds.
  std::int64_t work_played() const { return work_played_; }
  bool wants_helper(std::int64_t open_nodes) const;
  /// Returns the new member's account, which lasts as long as the team.
  Budget& add_helper();

  /// Runs the job once for each member. Then it charges the helpers' work to the lead's account, which stops if any of
  /// theirs has. A round is short while a member is about to run out of nodes.
  void play_round(bool is_short, const Job& job);

 private:
  struct Helper {
    explicit Helper(Control own) : control(std::move(own)), budget(control) {}

    Control control;
    Budget budget;
    std::int64_t booked_work = 0;
    std::int64_t booked_iterations = 0;
  };

  std::int64_t round_length(bool is_short) const;

  Budget& budget_;
  std::int32_t most_members_;
  std::int64_t work_played_ = 0;
  std::int64_t overrun_ = 0;  ///< of the recent rounds, on average
  std::deque<Helper> helpers_;
};

}  // namespace weir
