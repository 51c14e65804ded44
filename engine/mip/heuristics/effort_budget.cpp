#include "engine/mip/heuristics/effort_budget.hpp"

namespace weir {

std::int64_t work_before_lp(NodeView& node, const HeuristicTools& tools, const HeuristicParameters& parameters) {
  if (tools.nesting() > 0 || tools.restarts() > 0 || context_of(node).has_partner()) return 0;
  const WorkingProblem& problem = node.problem();
  const double work = parameters.before_lp_share * problem.row_count() * problem.rows.entry_count();
  return std::min(static_cast<std::int64_t>(work), parameters.before_lp_work);
}

bool is_warmed_up(NodeView& node, const HeuristicTools& tools, const HeuristicParameters& parameters) {
  constexpr std::int64_t kSoonerWithoutSolution = 10;
  const std::int64_t factor = node.cutoff() == kInfinity ? kSoonerWithoutSolution : 1;
  return tools.nesting() == 0 && !context_of(node).has_partner() && factor * node.work() >= parameters.warm_up_work;
}

}  // namespace weir
