#include "engine/mip/solver_parts.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <weir/error.hpp>
#include <weir/version.hpp>

#include "core/text/format.hpp"
#include "engine/certify/sums.hpp"
#include "engine/lp/driver/column_shift.hpp"
#include "engine/lp/driver/false_ray.hpp"
#include "engine/mip/driver/sub_mip.hpp"
#include "engine/mip/model/big_m.hpp"
#include "engine/problem/fingerprint.hpp"
#include "engine/problem/objective.hpp"
#include "engine/stages/stages.hpp"

namespace weir {
namespace {

void restrict_access(std::span<const Col> columns, ColumnAccess level, std::span<ColumnAccess> access) {
  for (const Col column : columns) access[to_int(column)] = std::max(access[to_int(column)], level);
}

void restrict_access(const DeclaredSource& source, ColumnAccess level, const Problem& problem,
                     std::span<ColumnAccess> access) {
  restrict_access(checked_columns(source.columns, problem), level, access);
  if (!source.columns.empty()) return;
  for (ColumnAccess& entry : access) entry = std::max(entry, level);
}

/// Gives the starts that have a value for each of the user's columns one for the hidden columns too.
std::vector<MipStart> extended(std::vector<MipStart> starts, std::int32_t user_columns, const Linearisation& linear) {
  for (MipStart& start : starts) {
    if (count_of(start.columns) != user_columns) continue;
    std::vector<double> values(user_columns);
    for (std::int32_t k = 0; k < user_columns; ++k) values[to_int(start.columns[k])] = start.values[k];
    linear.extend(values);
    start = {start_from(values).columns, values, start.is_users};
  }
  return starts;
}

/// Huge values that remain would hide in roundoff what the start violates, so the search is left to fill them in.
MipStart shifted(const MipStart& start, std::span<const double> shift) {
  MipStart kept{.is_users = start.is_users};
  for (std::size_t k = 0; k < start.columns.size(); ++k) {
    const double value = start.values[k] - (shift.empty() ? 0 : shift[to_int(start.columns[k])]);
    if (is_huge(value)) continue;
    kept.columns.push_back(start.columns[k]);
    kept.values.push_back(value);
  }
  return kept;
}

/// Adds those that the options select. A branching rule that was set on the solver itself comes first.
Extensions with_plugins(Extensions extensions, const Options& options) {
  for (auto& slot : chosen_plugins<Separator>(options)) extensions.separators.push_back({slot.name(), slot.instance()});
  for (auto& slot : chosen_plugins<Heuristic>(options)) extensions.heuristics.push_back({slot.name(), slot.instance()});
  for (auto& slot : chosen_plugins<PropagationRule>(options))
    extensions.propagators.push_back({slot.name(), slot.instance()});
  if (auto slot = chosen_plugin<BranchingRule>(options); slot && !extensions.branching_rule) {
    extensions.branching_rule = slot.instance();
  }
  return extensions;
}

std::vector<Col> columns_to_keep(const Extensions& extensions, const Problem& problem) {
  std::vector<Col> columns;
  const auto ask = [&](MipPlugin& plugin) {
    std::ranges::copy(plugin.columns_to_keep(problem), std::back_inserter(columns));
  };
  for (const auto& named : extensions.separators) ask(*named.plugin);
  for (const auto& named : extensions.heuristics) ask(*named.plugin);
  for (const auto& named : extensions.propagators) ask(*named.plugin);
  if (extensions.branching_rule) ask(*extensions.branching_rule);
  return columns;
}

void log_problem(const Problem& problem, const Options& options, MipLog& log, const Budget& budget) {
  if (!log.is_wanted()) return;
  const std::int64_t threads = options.integer("threads");
  log.note(fmt::format("Weir {}, branch-and-cut on up to {} thread{}", version(), threads, threads == 1 ? "" : "s"),
           budget);
  log.note("the problem has " + size_text(problem.arrays()), budget);
  log.note("coefficient ranges: " + ranges_text(problem.arrays()), budget);
}

/// Undoes the shift, and drops the hidden columns.
void restore_user_columns(MipResult& result, const ColumnShift& shift, std::int32_t user_columns) {
  shift.restore(result.values);
  for (MipSolution& solution : result.pool) shift.restore(solution.values);
  if (!result.values.empty()) result.values.resize(user_columns);
  if (!result.ray.empty()) result.ray.resize(user_columns);
  for (MipSolution& solution : result.pool) solution.values.resize(user_columns);
  const auto point = [](const MipSolution& solution) -> const auto& { return solution.values.vector(); };
  result.pool.erase(std::ranges::unique(result.pool, {}, point).begin(), result.pool.end());
}

/// Undoing a shift rounds the values. If that changes the objective, the point that is left proves no optimum.
void withdraw_rounded_optimum(const ProblemArrays& problem, MipResult& result) {
  if (!result.has_solution() || !result.objective) return;
  if (certify::is_worth(problem, result.values.vector(), *result.objective)) return;
  const double worth = certify::worth_of(problem, result.values.vector());
  result.status = Status::kFeasible;
  if (result.stop_reason == StopReason::kNone) result.stop_reason = StopReason::kNumerics;
  result.objective = worth;
  if (!result.pool.empty()) result.pool.front().objective = worth;
  if (result.bound && static_cast<double>(problem.sense) * (*result.bound - worth) > 0) result.bound = worth;
}

}  // namespace

std::vector<Col> checked_columns(std::span<const Col> columns, const Problem& problem) {
  std::vector<Col> sorted(columns.begin(), columns.end());
  std::ranges::sort(sorted);
  sorted.erase(std::ranges::unique(sorted).begin(), sorted.end());
  for (const Col column : sorted) {
    if (!IndexRange<Col>(problem.column_count()).contains(column)) {
      throw InputError("columns", fmt::format("there is no column {}", to_int(column)));
    }
  }
  return sorted;
}

/// Empty if presolve may do what it likes.
std::vector<ColumnAccess> MipSolver::Parts::access(std::int32_t column_count, const Disjunctions* disjunctions) const {
  std::vector<ColumnAccess> access(column_count);
  // The problem may have been replaced by a smaller one since these columns were named.
  restrict_access(checked_columns(kept, problem), ColumnAccess::kKept, access);
  restrict_access(checked_columns(kept_by_plugins, problem), ColumnAccess::kKept, access);
  for (const DeclaredSource& cuts : extensions.user_cuts) restrict_access(cuts, ColumnAccess::kKept, problem, access);
  for (const DeclaredSource& rows : lazy_sources) restrict_access(rows, ColumnAccess::kLocked, problem, access);
  if (disjunctions != nullptr) disjunctions->lock(access);
  if (std::ranges::count(access, ColumnAccess::kFree) == std::ssize(access)) access.clear();
  return access;
}

/// Has `search` solve the task. Its best solution then replaces the starts.
MipResult MipSolver::Parts::run(const std::optional<Linearisation>& linear, const MipSettings& with,
                                LazyConstraints& lazy_constraints, Budget& budget, const SearchTask& search) {
  const std::int32_t columns = problem.column_count();
  const ProblemArrays& arrays = linear ? linear->arrays() : problem.arrays();
  const Disjunctions* disjunctions = linear && !linear->branched().empty() ? &linear->branched() : nullptr;
  const std::vector<ColumnAccess> allowed = access(arrays.column_count(), disjunctions);
  const ColumnShift shift(arrays, allowed, with.options, budget);
  lazy_constraints.set_shift(shift.amounts());
  std::vector<MipStart> all_starts = linear ? extended(starts, columns, *linear) : starts;
  for (MipStart& start : all_starts) start = shifted(start, shift.amounts());
  MipResult result = search(MipTask{.problem = shift.shifted(),
                                    .settings = with,
                                    .user_columns = columns,
                                    .cutoff = cutoff ? static_cast<double>(arrays.sense) * *cutoff : kInfinity,
                                    .lazy_constraints = lazy_sources.empty() ? nullptr : &lazy_constraints,
                                    .disjunctions = disjunctions,
                                    .access = allowed,
                                    .priorities = priorities,
                                    .starts = all_starts,
                                    .shift = shift.amounts()});
  restore_user_columns(result, shift, columns);
  if (!shift.amounts().empty()) withdraw_rounded_optimum(problem.arrays(), result);
  withdraw_false_ray(problem, result);
  starts.clear();
  if (!result.values.empty()) {
    starts.push_back(start_from(result.values.vector()));
    starts.back().is_users = false;
  }
  return result;
}

/// Where the rows imply no finite M, the objective of any solution often implies one for all solutions that are as
/// good. So a short search for a solution comes first.
void MipSolver::Parts::linearise(std::optional<Linearisation>& linear, LazyConstraints& lazy_constraints,
                                 Budget& budget) {
  constexpr std::int64_t kBaseNodes = 200;
  constexpr std::int64_t kNodesPerDisjunction = 4;  // enough for a few plunges
  linear.emplace(problem, settings, std::nullopt, budget);
  if (!linear->lacks_ranges() || !settings.options.is_on("mip.disjunction_rows")) return;
  MipSettings first_solution = settings;
  // One thread, so that a resumed run finds the same rows with any number of them.
  first_solution.options.set("gap", 1).set("threads", 1);
  const std::int64_t nodes =
      std::min(budget.control().limits.nodes, kBaseNodes + kNodesPerDisjunction * linear->branched().size());
  const MipResult first = run(linear, first_solution, lazy_constraints, budget,
                              [&](const MipTask& task) { return solve_nested(task, budget, nodes, kUnlimited); });
  if (first.has_solution()) linear.emplace(problem, settings, first.objective, budget);
}

/// Presolve combines rows and so magnifies their roundoff. If a search has ended in numerical trouble, one without
/// presolve may still give a proof. It gets about as much work again, and replaces the result only if it does.
void MipSolver::Parts::retry_without_presolve(MipResult& result, const std::optional<Linearisation>& linear,
                                              LazyConstraints& lazy_constraints, Budget& budget) {
  constexpr std::int64_t kBaseWork = 100'000'000;
  if (result.stop_reason != StopReason::kNumerics || settings.presolve.rules == 0 || budget.spent()) return;
  budget.log(LogLevel::kProgress, "numerical trouble: searching again without presolve");
  const MipSettings plain(Options(settings.options).set("presolve", "off"));
  const std::int64_t nodes = budget.control().limits.nodes - static_cast<std::int64_t>(result.statistics["nodes"]);
  MipResult second = run(linear, plain, lazy_constraints, budget, [&](const MipTask& task) {
    return solve_nested(task, budget, nodes, kBaseWork + budget.work());
  });
  second.statistics.add("nodes", result.statistics["nodes"]);
  if (second.stop_reason == StopReason::kNone) result = std::move(second);
  budget.report(result);
}

/// Puts each stage's problem in the place of the user's. A solve leaves its solution as the start of the next.
MipResult MipSolver::Parts::solve_stages(const Control& control) {
  if (!coordination.checkpoint_path.empty() || !coordination.resume_path.empty() || coordination.channel != nullptr) {
    require_plain_objective(problem, "a run with checkpoints or ranks");
  }
  struct Saved {
    Parts& parts;
    Problem problem = std::move(parts.problem);
    std::optional<double> cutoff = parts.cutoff;
    ~Saved() { parts.problem = std::move(problem), parts.cutoff = cutoff; }
  } saved{*this};
  return solve_in_stages<MipResult>(saved.problem, control, [&](const Problem& stage, const Control& rest) {
    problem = stage;
    MipResult found = solve(rest);
    cutoff.reset();
    return found;
  });
}

Coordination MipSolver::Parts::next_coordination() {
  Coordination next = coordination;
  coordination.resume_path.clear();
  if (!next.checkpoint_path.empty() || !next.resume_path.empty()) next.problem_hash = hash_of(problem);
  return next;
}

MipResult MipSolver::Parts::solve(const Control& control) {
  require_linear_objective(problem.arrays(), "branch-and-cut, which solves problems with integers or disjunctions,");
  if (!problem.objectives().empty()) return solve_stages(control);
  MipLog log(control);
  Budget budget(log.control());
  log_problem(problem, settings.options, log, budget);
  const Extensions all_extensions = with_plugins(extensions, settings.options);
  kept_by_plugins = columns_to_keep(all_extensions, problem);
  const std::int32_t columns = problem.column_count();
  std::erase_if(starts, [&](const MipStart& start) {
    return std::ranges::any_of(start.columns, [&](Col column) { return to_int(column) >= columns; });
  });
  std::vector<double> optimum = std::exchange(known_optimum, {});
  if (count_of(optimum) != columns) optimum.clear();
  LazyConstraints lazy_constraints(lazy_sources, columns, settings.tolerances.feasibility);
  std::optional<Linearisation> linear;
  if (problem.has_disjunctions() || !rows_with_huge_m(problem.arrays()).empty()) {
    linearise(linear, lazy_constraints, budget);
  }
  if (linear && !optimum.empty()) linear->extend(optimum);
  const auto search = [&](MipTask task) {
    task.extensions = all_extensions;
    task.log = &log;
    add_shift(optimum, -1, task.shift);
    task.known_optimum = optimum;
    return coordinate(task, next_coordination(), budget);
  };
  MipResult result = run(linear, settings, lazy_constraints, budget, search);
  retry_without_presolve(result, linear, lazy_constraints, budget);
  return result;
}

}  // namespace weir
