// Moves each integer column of a new incumbent toward its cheaper bound as far as the rows allow, the costliest first.

#include <algorithm>
#include <cmath>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/moving_point.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

class OneOpt final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& problem) override {
    columns_ = integer_columns(problem);
    std::erase_if(columns_, [&](Col column) { return problem.cost(column) == 0; });
  }

  void search(NodeView& node, HeuristicTools& tools) override {
    if (context_of(node).solutions().all().empty() || node.cutoff() >= polished_cutoff_) return;
    const WorkingProblem& problem = node.problem();
    MovingPoint point(node, node.incumbent());
    std::vector<Col> movable = columns_;
    std::erase_if(movable, [&](Col column) { return step(problem, point, column) == 0; });
    std::ranges::stable_sort(movable, {}, [&](Col column) { return -std::abs(problem.cost(column)); });
    for (const Col column : movable) point.move(column, point[column] + step(problem, point, column));
    if (!movable.empty()) tools.submit(point.values());
    polished_cutoff_ = node.cutoff();
  }

 private:
  double step(const WorkingProblem& problem, const MovingPoint& point, Col column) const {
    const double direction = problem.cost(column) > 0 ? -1 : 1;
    const auto& bounds = direction > 0 ? problem.arrays.column_upper : problem.arrays.column_lower;
    const double to_bound = direction * (bounds[to_int(column)] - point[column]);
    if (to_bound < 1) return 0;
    const double length = std::floor(std::min(to_bound, point.room(column, direction, tolerances_)));
    return length >= 1 && length < kInfinity ? direction * length : 0;
  }

  std::vector<Col> columns_;
  double polished_cutoff_ = kInfinity;
};

}  // namespace

std::shared_ptr<Heuristic> make_one_opt_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<OneOpt>(setup);
}

}  // namespace weir
