// Two ways to round an LP solution (Berthold, 2006). The first moves each fractional column to an integer that the
// slack of the rows allows, and costs so little that it runs at most nodes. The second fixes the integer columns one by
// one with propagation, and solves an LP for the others.

#include <algorithm>
#include <cmath>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/moving_point.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

class Rounding final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& problem) override { integers_ = integer_columns(problem); }

  void search(NodeView& node, HeuristicTools& tools) override {
    slack_effort_.earn(node, tools);
    propagation_effort_.earn(node, tools);
    if (node.values().empty() || node.fractional().empty()) return;
    const bool milestone = tools.timing() == HeuristicTiming::kFirstLp || tools.timing() == HeuristicTiming::kAfterCuts;
    if (milestone || slack_effort_.is_due()) slack_effort_.run(node, [&] { round_within_slack(node, tools); });
    // Where its LP is slow, it has long overdrawn its share.
    if ((milestone && (tools.restarts() == 0 || !has_incumbent(node))) || propagation_effort_.is_due()) {
      propagation_effort_.run(node, [&] {
        // Rounding by locks seldom fails, and rounding to the nearest gives better solutions.
        if (milestone) {
          if (!round(node, tools, 0)) round(node, tools, 1);
        } else {
          round(node, tools, random_.uniform());
        }
      });
    }
  }

 private:
  void round_within_slack(NodeView& node, HeuristicTools& tools) const {
    MovingPoint point(node);
    double objective = node.objective();
    for (const Col column : node.fractional()) {
      const double cost = node.problem().cost(column);
      double target = cost > 0 ? std::floor(point[column]) : std::ceil(point[column]);
      const auto fits = [&] {
        return point.room(column, target - point[column], tolerances_) >= std::abs(target - point[column]);
      };
      if (!fits()) {
        target += cost > 0 ? 1 : -1;
        if (!fits()) return;
      }
      objective += cost * (target - point[column]);
      point.move(column, target);
    }
    if (objective <= node.cutoff()) tools.submit(point.values());
  }

  /// A `lock_weight` of 1 rounds each column toward fewer locks, and one of 0 to the nearest integer. The columns at
  /// large values go first: they say what the solution uses, and propagation then clears most of the rest.
  bool round(NodeView& node, HeuristicTools& tools, double lock_weight) {
    const WorkingProblem& problem = node.problem();
    const std::span<const double> values = node.values();
    point_.assign(values.begin(), values.end());
    order_ = integers_;
    const auto height = [&](Col column) {
      return std::min(1.0, values[to_int(column)] - node.lower()[to_int(column)]);
    };
    const auto unused =
        std::ranges::stable_partition(order_, [&](Col column) { return height(column) > tolerances_.integrality; });
    std::stable_sort(order_.begin(), unused.begin(), [&](Col left, Col right) { return height(left) > height(right); });
    for (const Col column : node.fractional()) {
      const std::int32_t excess = problem.down_locks[column] - problem.up_locks[column];
      const double direction = excess != 0 ? excess : problem.cost(column);
      point_[to_int(column)] += std::copysign(lock_weight * (0.5 - tolerances_.integrality), direction);
    }
    node.charge(2 * count_of(order_));
    return round_with_propagation(node, tools, order_, point_);
  }

  EffortBudget slack_effort_{parameters_.simple_rounding_share};
  EffortBudget propagation_effort_{parameters_.rounding_share};
  std::vector<Col> integers_;
  std::vector<Col> order_;
  std::vector<double> point_;
};

}  // namespace

std::shared_ptr<Heuristic> make_rounding_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<Rounding>(setup);
}

}  // namespace weir
