#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/mip/clause_search/activity_order.hpp"
#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Conflict-driven clause learning (CDCL) over the whole working problem, as in a SAT solver: it decides the most
/// active column at its saved value, propagates, learns a clause from each conflict, backjumps, and restarts by the
/// Luby sequence. It solves an LP only for the continuous columns, once all integer ones are fixed.
///
/// It has a domain and clauses of its own. The worker gets its solutions, its global bounds and its shortest clauses.
class ClauseSearch {
 public:
  /// Throws `Interrupted` if the run is halted.
  explicit ClauseSearch(NodeContext& context);

  /// Goes on for about so much work.
  void run(std::int64_t work);
  /// Whether it has exhausted the problem, or has given up on numerical trouble.
  bool is_over() const { return is_over_; }
  std::int64_t conflict_count() const { return conflicts_; }
  /// The share of *glue clauses* among the recent ones. They span few decision levels, and so propagate often.
  double glue_share() const { return glue_share_; }

 private:
  const Domain& domain() const { return propagation_.domain(); }
  std::int32_t level() const { return count_of(trail_sizes_); }
  std::int32_t level_of(const BoundLiteral& literal) const;

  void restart();
  void save_values(std::span<const double> values);
  void backtrack(std::int32_t level);
  void step();
  std::optional<BoundLiteral> next_decision();
  void complete();
  void backjump(std::span<const BoundLiteral> clause);
  void exclude_decisions();

  NodeContext& context_;
  MipSettings settings_;
  Propagation propagation_;
  std::optional<Relaxation> relaxation_;  ///< once it is needed
  ActivityOrder order_;
  std::vector<double> saved_values_;
  std::vector<std::int32_t> trail_sizes_;  ///< before each decision
  std::vector<std::int32_t> levels_;       ///< of the literals of a clause
  Inequality proof_;
  double cutoff_ = kInfinity;  ///< at the last restart
  double glue_share_ = 0;
  std::int64_t conflicts_ = 0;
  std::int64_t restarts_ = 0;
  std::int64_t next_restart_ = 0;  ///< in conflicts
  bool is_over_ = false;
};

}  // namespace weir
