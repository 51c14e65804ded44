#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "engine/decomposition/node/entries.hpp"
#include "engine/decomposition/node/pricing.hpp"
#include "engine/decomposition/rounds.hpp"

namespace weir::bcp {

/// The LP relaxation of a node, solved by column generation. Its rows never change: a round of cuts, a branching or a
/// step of a dive takes `next_state`, changes that, and makes a new one.
class NodeLp {
 public:
  struct Goal {
    PricingLevel level = PricingLevel::kExact;
    double cutoff = kInfinity;  ///< stops once the bound is above this
    std::int32_t max_labels = std::numeric_limits<std::int32_t>::max();
    Array<Row, double> start{};  ///< a guess at the duals
  };

  NodeLp(const Model& model, NodeState state, Budget& budget);

  /// Prices at each level up to the goal's until that finds no column. A later call goes on with the next level. False
  /// if it ended early, other than by the cutoff: at a limit of the budget or of the labels, or for numerical reasons.
  bool solve(Pricer& pricer, Goal goal, Budget& budget);

  /// Proved, also after an early end. Infinite if the node is infeasible.
  double bound() const { return bound_; }
  /// Of the master, which may lack columns. Infinite if it has no solution.
  double objective() const { return result_.objective.value_or(kInfinity); }
  /// Each column occurs once, and values that are nearly integers are rounded. It lasts as long as this object.
  const std::vector<ValuedColumn>& solution() const { return solution_; }
  /// After an exact solve: a solution with a column of reduced cost r costs at least `bound()` + r.
  Prices prices() const { return {model_, state_, result_.duals, 1}; }
  const NodeState& state() const { return state_; }
  const Statistics& statistics() const { return statistics_; }
  /// Of the last exact pricing.
  std::int64_t labels() const { return labels_; }

  /// The state with the present basis and the best columns, and without slack cuts. Drops the columns whose reduced
  /// cost exceeds `gap`.
  NodeState next_state(double gap, Budget& budget) const;
  /// The objective after a decision, without pricing. Several threads may call it, each with a copy of the master.
  double estimate(const Decision& decision, Master master, const Control& control, std::int64_t& work) const;
  const Master& master() const { return master_; }

 private:
  void load_columns(BasisStatuses& basis);
  RoundSettings settings_for(PricingLevel level, double cutoff) const;
  bool generate(Pricer& pricer, PricingLevel level, Goal& goal, Budget& budget);
  double price(Pricer& pricer, PricingLevel level, const Goal& goal, PricingRequest& request, Budget& budget);
  /// Returns how many the master took.
  std::int32_t offer(const ColumnList& columns, PricingRequest& request);
  double columns_term(const Priced& priced) const;
  void note_bound(const PricingRequest& request, const Priced& priced);
  void set_bound();
  void collect_solution();
  void keep_best_columns(double gap, NodeState& next, Budget& budget) const;

  const Model& model_;
  NodeState state_;
  ColumnEntries entries_;
  Master master_;
  ColumnList columns_;  ///< by their numbers in the master; the fixed ones come first
  ColumnGenerationResult result_;
  std::vector<ValuedColumn> solution_;
  double bound_ = -kInfinity;
  double safe_bound_ = -kInfinity;  ///< the best Lagrangian bound, less what pricing may have taken for noise
  Array<Row, double> safe_duals_;
  double column_count_ = 0;  ///< a guess at the sum of all values, while pricing is heuristic
  std::int32_t levels_done_ = 0;
  std::int32_t pool_pause_ = 0;   ///< the pricings that skip the pool, after a scan that found little
  bool tries_heuristic_ = false;  ///< before an exact pricing; not before the first, since it has just failed
  bool pricing_gave_up_ = false;
  std::int64_t labels_ = 0;
  Statistics statistics_;
};

}  // namespace weir::bcp
