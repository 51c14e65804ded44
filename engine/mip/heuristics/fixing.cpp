#include "engine/mip/heuristics/fixing.hpp"

#include <algorithm>
#include <cmath>

#include "engine/mip/node/node_context.hpp"

namespace weir {
namespace {

constexpr std::int32_t kMaxCompletingIterations = 2000;

bool fix_near(Dive& dive, Col column, double& value) {
  const double lower = dive.lower()[to_int(column)];
  const double upper = dive.upper()[to_int(column)];
  const double wanted = value;
  value = std::clamp(std::rint(wanted), lower, upper);
  if (lower == upper || try_narrow(dive, column, value, value)) return true;
  value += value == upper || (value > lower && wanted < value) ? -1 : 1;
  return try_narrow(dive, column, value, value);
}

}  // namespace

bool complete_by_sub_mip(NodeView& node, HeuristicTools& tools, std::span<const double> point) {
  constexpr std::int64_t kWorkPerEntry = 500;
  const WorkingProblem& problem = node.problem();
  if (std::ranges::count(problem.arrays.types, VariableType::kContinuous) == 0) return tools.submit(point);
  std::vector<double> lower(node.global_lower().begin(), node.global_lower().end());
  std::vector<double> upper(node.global_upper().begin(), node.global_upper().end());
  for (const Col column : integer_columns(problem))
    lower[to_int(column)] = upper[to_int(column)] = point[to_int(column)];
  return tools.solve(SubMip{lower, upper, 1, kWorkPerEntry * problem.rows.entry_count() + node.work() / 4}).improved;
}

bool try_narrow(Dive& dive, Col column, double lower, double upper) {
  const std::int32_t level = dive.level();
  if (dive.narrow(column, lower, upper)) return true;
  dive.backtrack(level);
  return false;
}

bool round_with_propagation(NodeView& node, HeuristicTools& tools, std::span<const Col> order,
                            std::vector<double>& point) {
  Dive& dive = tools.dive();
  bool feasible = std::ranges::all_of(
      order, [&](Col column) { return fix_near(dive, column, point[to_int(column)]) && !node.spent(); });
  node.charge(count_of(order));
  if (feasible && std::ranges::equal(dive.lower(), dive.upper())) {
    tools.submit(dive.lower());
  } else if (feasible) {
    feasible = dive.solve(std::min(2 * node.row_count() + 100, kMaxCompletingIterations)) == Status::kOptimal;
    if (feasible) tools.submit(dive.values());
  }
  dive.backtrack(0);
  return feasible;
}

}  // namespace weir
