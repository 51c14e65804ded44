#include "engine/mip/branch_and_cut.hpp"

#include <limits>
#include <stdexcept>
#include <utility>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/mip/components.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/lazy_rows.hpp"
#include "engine/mip/parallel/team.hpp"
#include "engine/mip/sub_mip.hpp"
#include "engine/problem/fingerprint.hpp"

namespace weir {
namespace {

void configure_search(MipRun& run) {
  const Extensions& extensions = run.task.extensions;
  run.search.set_reported_sense(run.task.problem.sense);
  run.search.set_objective_limit(run.task.limit);
  if (extensions.node_selector) run.search.set_selector(extensions.node_selector);
  if (!extensions.callback) return;
  run.search.set_callback([&run](const SearchProgress& progress) {
    std::span<const double> values;
    if (progress.new_incumbent)
      values = std::span(run.incumbents.pool().front().values.vector()).first(run.task.user_columns);
    return run.task.extensions.callback(progress, values);
  });
}

/// Returns false if the problem holds no wanted point.
bool presolve(MipRun& run, const ProblemArrays& problem, std::span<const double> known_optimum) {
  const bool feasible = run.reformulation.presolve(problem, known_optimum, run.budget);
  const Presolved& stage = run.reformulation.last_stage();
  if (!known_optimum.empty() && (!feasible || !stage.lost_optimum.empty())) {
    throw std::logic_error("the known optimum is lost by presolve: " + stage.lost_optimum);
  }
  for (const Statistics::Entry& entry : stage.statistics.entries()) run.statistics.add(entry.name, entry.value);
  if (!feasible) return false;

  const ProblemArrays& working = run.reformulation.problem().arrays;
  run.use_objective_step();
  run.budget.log(LogLevel::kDetail, fmt::format("presolved to {} rows, {} columns and {} nonzeros", working.row_count(),
                                                working.column_count(), working.matrix.entry_count()));
  return true;
}

std::vector<Named<Heuristic>> heuristics_of(const MipRun& run) {
  std::vector<Named<Heuristic>> heuristics = run.task.extensions.heuristics;
  for (Named<Heuristic>& heuristic : builtin_heuristics(run.settings.options))
    heuristics.push_back(std::move(heuristic));
  return heuristics;
}

void play_rounds(MipRun& run, Experience& experience, Worker& worker) {
  Team team(run, experience, worker);
  if (run.task.director) {
    run.task.director(team);
  } else {
    while (team.play_round()) continue;
  }
  team.finish();
}

/// Repeats the presolves of a saved tree, and returns whether they lead to its working problem.
bool repeat_presolves(MipRun& run, const Snapshot::Tree& tree) {
  if (!presolve(run, run.task.problem, {})) return false;
  for (const ColumnBounds& bounds : tree.restarts) {
    ProblemArrays tightened = run.reformulation.problem().arrays;
    if (!bounds.fits(tightened.column_count())) return false;
    tightened.column_lower = bounds.lower;
    tightened.column_upper = bounds.upper;
    if (!presolve(run, tightened, {})) return false;
  }
  const ProblemArrays& working = run.reformulation.problem().arrays;
  return hash_of(working) == tree.working_hash && is_well_formed(tree, working.column_count());
}

/// Takes the snapshot's solutions and bound, and searches its tree. Returns false if a new tree is needed.
bool resume(MipRun& run, const Snapshot& snapshot) {
  for (const std::vector<double>& values : snapshot.solutions) {
    if (count_of(values) == run.task.problem.column_count()) run.incumbents.offer(values, "resumed");
  }
  run.search.set_other_shares({.nodes = snapshot.nodes});
  run.search.restart();
  run.search.push({}, snapshot.bound);
  if (run.search.open_count() == 0) return true;
  if (!snapshot.tree) return false;
  if (!repeat_presolves(run, *snapshot.tree)) {
    if (run.budget.spent()) return true;
    run.budget.log(LogLevel::kWarning,
                   "the saved tree needs other presolve options or another version of Weir; only its solutions and "
                   "bound are used");
    run.reformulation.copy_from(Reformulation(run.task));
    return false;
  }

  const Snapshot::Tree& tree = *snapshot.tree;
  Experience experience{.pseudocosts = Pseudocosts(run.reformulation.problem().column_count()),
                        .cuts = tree.root.cuts,
                        .heuristics = heuristics_of(run)};
  Worker worker(run, experience);
  worker.take_over_root(tree.root);
  run.search.restart();
  run.search.push({}, kInfinity);  // marks the root as done
  if (!run.search.prunes(tree.closed_bound)) run.search.abandon(tree.closed_bound, StopReason::kNone);
  for (const Forest& forest : tree.open) plant(forest, run.search);
  play_rounds(run, experience, worker);
  return true;
}

/// Searches the working problem. Returns a tightened copy if it is time to restart.
std::optional<Remainder> search_tree(MipRun& run, Experience& experience) {
  Worker worker(run, experience);
  play_rounds(run, experience, worker);
  if (!worker.wants_restart()) return std::nullopt;

  run.reformulation.count_restart();
  NodeState& state = worker.state();
  Remainder legacy{.problem = state.problem().arrays};
  legacy.problem.column_lower.assign(state.global_lower().begin(), state.global_lower().end());
  legacy.problem.column_upper.assign(state.global_upper().begin(), state.global_upper().end());
  const KnownOptimum& optimum = state.known_optimum();
  if (optimum.is_wanted()) legacy.known_optimum.assign(optimum.values().begin(), optimum.values().end());
  experience.cuts.clear();
  for (const std::shared_ptr<Cut>& cut : state.relaxation().cuts()) {
    if (!cut->lazy) experience.cuts.push_back(*cut);
  }
  return legacy;
}

void carry_over(Experience& experience, const Presolved& stage) {
  experience.pseudocosts =
      Pseudocosts(experience.pseudocosts, stage.original_column, std::numeric_limits<std::int32_t>::max());
  std::vector<Col> columns;
  for (Inequality& cut : std::exchange(experience.cuts, {})) {
    columns.clear();
    for (const std::int32_t column : cut.columns) columns.push_back(Col{column});
    double constant = 0;
    if (!stage.reduce_row(columns, cut.coefficients, constant)) continue;
    cut.columns.clear();
    for (const Col column : columns) cut.columns.push_back(to_int(column));
    cut.limit -= constant;
    experience.cuts.push_back(std::move(cut));
  }
}

void solve(MipRun& run) {
  const MipTask& task = run.task;
  run.search.push({});  // until presolve has spoken, an open root keeps the bound honest
  for (const Start& start : task.starts) {
    if (!try_start(run, start) && start.is_users)
      run.budget.log(LogLevel::kWarning, "a start could not be completed to a solution");
  }
  if (task.resumed != nullptr && resume(run, *task.resumed)) return;
  bool feasible = presolve(run, task.problem, task.known_optimum);
  if (feasible) {
    const Array<Col, Col>& origins = run.reformulation.last_stage().original_column;
    Experience experience{.pseudocosts = task.pseudocosts != nullptr ? Pseudocosts(*task.pseudocosts, origins, 1)
                                                                     : Pseudocosts(origins.size()),
                          .heuristics = heuristics_of(run)};
    while (feasible) {
      std::optional<Remainder> legacy = solve_components(run);
      if (!legacy) legacy = search_tree(run, experience);
      if (!legacy) return;
      run.search.restart();
      run.search.push({});
      feasible = presolve(run, legacy->problem, legacy->known_optimum);
      if (feasible) carry_over(experience, run.reformulation.last_stage());
    }
  }
  run.search.restart();
  run.search.push({}, kInfinity);
}

MipResult result_of(MipRun& run) {
  MipResult result;
  result.method = "branch-and-cut";
  run.search.report(result);
  result.pool = run.incumbents.pool();
  for (MipSolution& solution : result.pool)
    solution.objective = static_cast<double>(run.task.problem.sense) * solution.objective + 0.0;
  if (!result.pool.empty()) result.values = result.pool.front().values;
  if (!run.ray.empty()) {
    result.status = Status::kUnbounded;
    result.stop_reason = StopReason::kNone;
    result.objective = result.bound = std::nullopt;
    result.ray = Array<Col, double>(std::move(run.ray));
    if (!run.ray_start.empty()) result.values = Array<Col, double>(std::move(run.ray_start));
  }
  result.statistics.set("iterations", run.budget.iterations());
  result.statistics.set("restarts", run.reformulation.restart_count());
  if (run.task.lazy_rows != nullptr) result.statistics.set("lazy_rows", run.task.lazy_rows->known().size());
  for (const Statistics::Entry& entry : run.statistics.entries()) result.statistics.set(entry.name, entry.value);
  return result;
}

}  // namespace

MipResult branch_and_cut(const MipTask& task, Budget& budget) {
  const ScopedTimer timer(budget, "branch-and-cut");
  MipRun run(task, budget);
  configure_search(run);
  solve(run);
  return result_of(run);
}

}  // namespace weir
