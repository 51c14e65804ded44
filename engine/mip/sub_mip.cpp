#include "engine/mip/sub_mip.hpp"

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"
#include "engine/mip/branch_and_cut.hpp"

namespace weir {
namespace {

constexpr std::int32_t kSubMipCutRounds = 5;  // it wants solutions, not a bound
constexpr std::int64_t kSetupWork = 200'000;  // what building a solver takes, however small its problem
// If cuts have closed this share of the gap, a sub-MIP without them has no hope; if less, it is quicker without.
constexpr double kClosedByCuts = 0.75;
constexpr std::int64_t kStartNodes = 500;

MipSettings light_settings(MipSettings settings) {
  settings.presolve.effort = PresolveEffort::kQuick;
  settings.cuts.root_rounds = std::min(settings.cuts.root_rounds, kSubMipCutRounds);
  settings.cuts.in_tree = false;
  settings.pool_size = 1;
  settings.restarts = false;
  return settings;
}

void append_rows(ProblemArrays& problem, SparseMatrix rows, std::span<const std::shared_ptr<Cut>> cuts,
                 bool with_binding) {
  for (const std::shared_ptr<Cut>& cut : cuts) {
    if (!cut->lazy && !(with_binding && cut->age == 0)) continue;
    rows.indices.insert(rows.indices.end(), cut->columns.begin(), cut->columns.end());
    rows.values.insert(rows.values.end(), cut->coefficients.begin(), cut->coefficients.end());
    rows.starts.push_back(rows.entry_count());
    problem.row_lower.push_back(-kInfinity);
    problem.row_upper.push_back(cut->limit);
  }
  problem.matrix = transposed(rows, problem.column_count());
}

bool is_solution(const Incumbents::Receipt& receipt) { return receipt.objective < kInfinity; }

/// Searches with the start's integer columns fixed, and perhaps its continuous ones too.
bool complete_start(MipRun& run, const Start& start, bool fixes_continuous) {
  const MipTask& task = run.task;
  ProblemArrays problem = task.problem;
  for (std::size_t k = 0; k < start.columns.size(); ++k) {
    const std::int32_t column = to_int(start.columns[k]);
    if (!problem.is_integer(column) && !fixes_continuous) continue;
    const double value = problem.is_integer(column) ? std::round(start.values[k]) : start.values[k];
    if (value < problem.column_lower[column] || value > problem.column_upper[column]) continue;
    problem.column_lower[column] = problem.column_upper[column] = value;
  }
  const MipSettings settings = light_settings(run.settings);
  const MipResult found = solve_nested({.problem = problem,
                                        .settings = settings,
                                        .user_columns = task.user_columns,
                                        .nesting = task.nesting + 1,
                                        .lazy_rows = task.lazy_rows,
                                        .disjunctions = task.disjunctions,
                                        .access = task.access},
                                       run.budget, kStartNodes, kUnlimited);
  return !found.values.empty() && is_solution(run.incumbents.offer(found.values.vector(), "start"));
}

}  // namespace

MipResult solve_nested(const MipTask& task, Budget& outer, std::int64_t nodes, std::int64_t work) {
  Control control = outer.remaining();
  control.limits.nodes = nodes;
  control.limits.work = std::min(control.limits.work, work);
  control.profile = nullptr;
  Budget budget(control);
  MipResult result = branch_and_cut(task, budget);
  outer.absorb(result);
  return result;
}

MipResult solve_sub_mip(NodeState& state, const SubMip& sub_mip) {
  MipRun& run = state.run();
  ProblemArrays problem = state.problem().arrays;
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    problem.column_lower[column] = std::max(state.global_lower()[column], sub_mip.lower[column]);
    problem.column_upper[column] = std::min(state.global_upper()[column], sub_mip.upper[column]);
  }
  const bool needs_cuts = state.global_bound() - run.first_bound > kClosedByCuts * (state.cutoff() - run.first_bound);
  if (run.task.lazy_rows != nullptr || needs_cuts) {
    append_rows(problem, state.problem().rows, state.relaxation().cuts(), needs_cuts);
  }
  run.budget.charge(kSetupWork + 10 * std::int64_t{problem.matrix.entry_count()} +
                    100 * std::int64_t{problem.column_count()});
  run.statistics.add("sub_mips", 1);
  const MipSettings settings = light_settings(run.settings);
  return solve_nested({.problem = problem,
                       .settings = settings,
                       .nesting = run.task.nesting + 1,
                       .limit = run.search.gap_cutoff(),
                       .pseudocosts = &state.pseudocosts()},
                      run.budget, sub_mip.nodes, sub_mip.work);
}

bool try_start(MipRun& run, const Start& start) {
  const ScopedTimer timer(run.budget, "starts");
  const MipTask& task = run.task;
  if (count_of(start.columns) == task.problem.column_count()) {
    std::vector<double> values(start.values.size());
    for (std::size_t k = 0; k < values.size(); ++k) values[to_int(start.columns[k])] = start.values[k];
    if (is_solution(run.incumbents.offer(std::move(values), "start"))) return true;
    return complete_start(run, start, false);
  }
  const auto is_integer = [&](Col column) { return task.problem.is_integer(to_int(column)); };
  return complete_start(run, start, true) ||
         (!std::ranges::all_of(start.columns, is_integer) && complete_start(run, start, false));
}

}  // namespace weir
