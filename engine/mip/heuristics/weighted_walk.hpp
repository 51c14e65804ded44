#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <weir/extend/node_view.hpp>

#include "core/numerics/tolerances.hpp"
#include "engine/mip/heuristics/index_set.hpp"

namespace weir {

/// Local search with weights on the rows (Luteberget and Sartor, 2023; Lin, Zou and Cai, 2024). A move shifts one
/// column until a violated row is tight, or toward its cheaper bound. Of a row's weight, it scores one half for
/// repairing or breaking the row, and the other in proportion to the part of its change that lies in the violation. At
/// a local minimum the violated rows get heavier, or else the objective does, and a move is forced. Undoing a move is
/// tabu for a few steps.
class WeightedWalk {
 public:
  /// Walks within the global bounds, from 0 if `start` is empty. The node and the generator must outlive this.
  WeightedWalk(NodeView& node, std::span<const double> start, const Tolerances& tolerances, Random& random);

  /// Goes on for so much work, or without a cutoff until it is feasible. Returns whether it met a solution within the
  /// cutoff.
  bool run(std::int64_t work);
  /// The best such solution.
  std::span<const double> best() const { return best_; }

 private:
  struct RowState {
    double activity;
    double lower;  ///< both widened by the tolerance
    double upper;
    double weight = 1;

    double violation(double change) const { return std::max(lower - activity - change, activity + change - upper); }
  };
  struct ColumnState {
    std::int64_t may_rise = 0;  ///< from this step on
    std::int64_t may_fall = 0;
    std::int64_t last_move = 0;
  };
  struct Move {
    std::int32_t column = -1;
    double step = 0;
    double score = -kInfinity;
  };

  void take_step();
  void offer_row_moves(std::int32_t row, Move& best);
  void offer_objective_moves(Move& best);
  double objective_step(std::int32_t column, double direction) const;
  void offer(std::int32_t column, double step, Move& best);
  void apply(std::int32_t column, double step);
  void note_cost(std::int32_t column);

  NodeView& node_;
  const WorkingProblem& problem_;
  const Tolerances& tolerances_;
  Random& random_;
  std::span<const double> lower_;
  std::span<const double> upper_;
  std::vector<double> values_;
  std::vector<double> best_;
  std::vector<RowState> rows_;
  std::vector<ColumnState> columns_;
  IndexSet violated_;
  IndexSet costly_;  ///< the columns that are off their cheaper bound
  double objective_;
  double target_ = kInfinity;
  double cost_unit_ = 1;  ///< the mean size of a cost
  double objective_weight_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t work_ = 0;  ///< not charged yet
};

}  // namespace weir
