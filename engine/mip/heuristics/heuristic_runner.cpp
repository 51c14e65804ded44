#include "engine/mip/heuristics/heuristic_runner.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/lp/driver/native_link.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/problem/huge_bounds.hpp"
#include "engine/problem/objective.hpp"

namespace weir {

HeuristicSet heuristics_of(const MipTask& task, SubMipSolver sub_mip_solver) {
  HeuristicSet heuristics{task.extensions.heuristics, sub_mip_solver};
  std::ranges::move(builtin_heuristics(task.settings), std::back_inserter(heuristics.members));
  return heuristics;
}

HeuristicRunner::HeuristicRunner(NodeContext& context, HeuristicSet& heuristics)
    : context_(context), heuristics_(heuristics), dive_(context) {
  for (const Named<Heuristic>& heuristic : heuristics_.members) heuristic.plugin->start(context.problem());
}

void HeuristicRunner::run(HeuristicTiming timing) {
  const ScopedTimer all(context_.budget(), "heuristics");
  timing_ = timing;
  for (const Named<Heuristic>& heuristic : heuristics_.members) {
    // Before the first LP the partner reports no progress, so the lead would wait for its whole turn.
    if (context_.has_partner() && timing != HeuristicTiming::kBeforeLp) {
      const ScopedTimer timer(context_.budget(), "partner");
      context_.collect_from_partner();
    }
    if (context_.budget().spent() || context_.objective() > context_.gap_cutoff()) return;
    const ScopedTimer timer(context_.budget(), heuristic.name.c_str());
    const std::int64_t start = context_.work();
    const std::int64_t solutions = context_.solutions().improvement_count();
    const ShownActivity activity(context_.search(), heuristic.name);
    running_ = &heuristic;
    heuristic.plugin->search(context_, *this);
    dive_.finish();
    heuristics_.work += context_.work() - start;
    if (context_.solutions().improvement_count() > solutions)
      context_.statistics().add("heuristics." + heuristic.name, context_.solutions().improvement_count() - solutions);
  }
}

void HeuristicRunner::require_point(std::span<const double> values) const {
  if (count_of(values) != context_.problem().column_count())
    throw InputError("values", "need one for each working column");
}

bool HeuristicRunner::submit(std::span<const double> values) {
  require_point(values);
  // Huge values hide violations and costs in roundoff, so they are accepted only if the LP solution has them too.
  constexpr double kMaxGrowth = 10;
  if (has_huge(values) && largest_magnitude(values) > kMaxGrowth * largest_magnitude(context_.values())) return false;
  return context_.solutions().has_room_for(objective_value(context_.problem().arrays, values)) &&
         context_.submit(values, running_->name).verdict == SubmitResult::Verdict::kNewIncumbent;
}

bool HeuristicRunner::complete(std::span<const double> values) {
  require_point(values);
  std::vector<double> point(values.begin(), values.end());  // they may be the LP's own
  const WorkingProblem& problem = context_.problem();
  dive_.backtrack(0);
  bool feasible = true;
  for (const Col column : problem.columns()) {
    const std::int32_t j = to_int(column);
    if (!feasible || !problem.is_integer(column)) continue;
    point[j] = std::clamp(std::round(point[j]), dive_.lower()[j], dive_.upper()[j]);
    if (dive_.lower()[j] < dive_.upper()[j]) feasible = dive_.narrow(column, point[j], point[j]);
  }
  if (feasible && std::ranges::count(problem.arrays.types, VariableType::kContinuous) > 0) {
    feasible = dive_.solve(kUnlimited) == Status::kOptimal;
    if (feasible) point.assign(dive_.values().begin(), dive_.values().end());
  }
  dive_.backtrack(0);
  return feasible && submit(point);
}

SubMipResult HeuristicRunner::solve(const SubMip& sub_mip) {
  require_point(sub_mip.lower);
  require_point(sub_mip.upper);
  if (!sub_mip.cost.empty()) require_point(sub_mip.cost);
  for (const RowView& row : sub_mip.rows) {
    const auto is_column = [this](std::int32_t j) { return context_.problem().columns().contains(Col{j}); };
    if (row.columns.size() != row.coefficients.size() || !std::ranges::all_of(row.columns, is_column))
      throw InputError("a row of a sub-MIP", "needs working columns, with one coefficient for each");
  }
  const MipResult found = heuristics_.sub_mip_solver(context_, sub_mip);
  return {.improved = found.has_solution() && submit(found.values.vector()),
          .exhausted = found.stop_reason == StopReason::kNone || found.stop_reason == StopReason::kCutoff,
          .nodes = static_cast<std::int64_t>(found.statistics["nodes"])};
}

Status HeuristicRunner::solve(LpSolver& lp, std::int64_t iteration_limit) {
  return NativeLink::solve(lp, context_.budget(), iteration_limit);
}

}  // namespace weir
