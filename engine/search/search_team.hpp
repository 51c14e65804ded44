#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <utility>

#include <weir/options.hpp>

#include "core/budget.hpp"
#include "core/options/expert.hpp"

namespace weir {

/// Long rounds lose less at their ends, where all wait for the slowest node. Short ones spread solutions sooner.
struct TeamParameters : ExpertParameters {
  using ExpertParameters::ExpertParameters;

  std::int64_t helper_work = int64("search.helper_work", 1e7, "The work of a tree search before more threads join");
  std::int64_t rounds = int64("search.rounds", 16, "A parallel round is the work so far divided by this", 1);
  std::int64_t round_work = int64("search.round_work", 2e8, "The usual limit on a thread's work in a parallel round");
};

/// A search with fewer open nodes may soon be idle.
inline constexpr std::int64_t kOpenNodesPerMember = 4;

/// The threads of any tree search: the lead, member 0, on the thread that solves, and helpers that join once the search
/// has proved long. In a round all do the same amount of counted work, each on its own state. Between rounds the caller
/// shares their solutions and synchronises each `SharedTree`. Nothing depends on the clock, so a run repeats exactly.
///
///     while (tree.open_count() > 0 && !budget.spent()) {
///       team.run_round(tree.has_idle_member(), [&](member, work) { ... nodes of that member ... });
///       while (team.wants_helper(tree.open_count())) tree.add(... a search on team.add_helper() ...);
///       ... share the best solution ...
///       tree.synchronise();
///     }
class SearchTeam {
 public:
  /// Does about so much work, in a unit that is the same for all members, and returns how much it did.
  using Job = std::function<std::int64_t(std::int32_t member, std::int64_t work)>;

  /// `prior_work`, such as that of presolve or of the search before a restart, counts as that of earlier rounds.
  SearchTeam(std::int64_t max_members, const Options& options, Budget& budget, std::int64_t prior_work = 0)
      : parameters_(options), budget_(budget), max_members_(max_members), critical_work_(prior_work) {}
  /// With as many members as the option `threads` allows. There are no helpers with plug-ins, which only the thread
  /// that solves may call, nor under a node limit, which no member could tell from its own count.
  SearchTeam(const Options& options, Budget& budget);

  std::int32_t size() const { return count_of(helpers_) + 1; }
  bool has_room() const { return size() < max_members_; }
  /// The work of the busiest member, summed over the rounds.
  std::int64_t critical_work() const { return critical_work_; }
  /// The work of the other members, which has cost no time.
  std::int64_t parallel_work() const { return parallel_work_; }
  bool wants_helper(std::int64_t open_nodes, std::int64_t nodes_per_member = kOpenNodesPerMember) const;
  /// Returns the new member's budget, which lasts as long as the team.
  Budget& add_helper();

  /// Runs the job once for each member. Then it charges the helpers' work to the lead's budget, which stops if any of
  /// theirs has. Ask for a short round while a member is about to run out of nodes.
  void run_round(bool is_short, const Job& job, std::int64_t max_work = kUnlimited);

 private:
  struct HelperBudget {
    explicit HelperBudget(Control own) : control(std::move(own)), budget(control) {}

    Control control;
    Budget budget;
    std::int64_t charged_work = 0;
    std::int64_t charged_iterations = 0;
  };

  std::int64_t round_length(bool is_short) const;

  TeamParameters parameters_;
  Budget& budget_;
  std::int64_t max_members_;
  std::int64_t critical_work_;
  std::int64_t parallel_work_ = 0;
  std::int64_t overrun_ = 0;  ///< by how much the recent rounds exceeded their length, on average
  std::deque<HelperBudget> helpers_;
};

}  // namespace weir
