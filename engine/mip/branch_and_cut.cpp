#include "engine/mip/branch_and_cut.hpp"

#include <limits>
#include <stdexcept>
#include <utility>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/mip/components.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/lazy_rows.hpp"
#include "engine/mip/parallel/resumption.hpp"
#include "engine/mip/parallel/team.hpp"
#include "engine/mip/sub_mip.hpp"

namespace weir {
namespace {

void configure_search(MipRun& run) {
  const Extensions& extensions = run.task.extensions;
  run.search.set_reported_sense(run.task.problem.sense);
  run.search.set_cutoff(run.task.limit);
  if (extensions.node_selector) run.search.set_selector(extensions.node_selector);
  if (!extensions.callback) return;
  run.search.set_callback([&run](const SearchProgress& progress) {
    Array<Col, double> values;
    if (progress.new_incumbent) {
      values = run.incumbents.pool().front().values;
      values.resize(run.task.user_columns);
    }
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

void play_rounds(MipRun& run, Worker& worker) {
  Team team(run, worker);
  if (run.task.director) {
    run.task.director(team);
  } else {
    while (team.play_round()) continue;
  }
  team.finish();
}

/// Searches the working problem, from its root or from a saved tree. Returns a tightened copy if it is time to restart.
std::optional<Remainder> search_tree(MipRun& run, Experience& experience, const Snapshot::Tree* saved) {
  if (saved != nullptr) experience.cuts = saved->root.cuts;
  Worker worker(run, experience);
  if (saved != nullptr) reopen(*saved, run, worker);
  play_rounds(run, worker);
  if (!worker.wants_restart()) return std::nullopt;

  run.reformulation.count_restart();
  NodeState& state = worker.state();
  Remainder rest{.problem = tightened(state.problem().arrays, {state.root_bounds()})};
  const KnownOptimum& optimum = state.known_optimum();
  if (optimum.is_wanted()) rest.known_optimum.assign(optimum.values().begin(), optimum.values().end());
  experience.cuts = state.relaxation().copy_of_cuts(false);
  return rest;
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

/// Searches and presolves in turns. Returns false if a presolve finds no wanted point.
bool search_with_restarts(MipRun& run, const Snapshot::Tree* saved) {
  const Array<Col, Col>& origins = run.reformulation.last_stage().original_column;
  const Pseudocosts* const inherited = run.task.pseudocosts;
  Experience experience{
      .pseudocosts = inherited != nullptr ? Pseudocosts(*inherited, origins, 1) : Pseudocosts(origins.size()),
      .heuristics = heuristics_of(run)};
  while (true) {
    std::optional<Remainder> rest = saved == nullptr ? solve_components(run) : std::nullopt;
    if (!rest) rest = search_tree(run, experience, std::exchange(saved, nullptr));
    if (!rest) return true;
    run.search.restart();
    run.search.push({});
    if (!presolve(run, rest->problem, rest->known_optimum)) return false;
    carry_over(experience, run.reformulation.last_stage());
  }
}

void solve(MipRun& run) {
  const MipTask& task = run.task;
  run.search.push({});  // until presolve has spoken, an open root keeps the bound honest
  for (const Start& start : task.starts) {
    if (!try_start(run, start) && start.is_users)
      run.budget.log(LogLevel::kWarning, "a start could not be completed to a solution");
  }
  const Snapshot::Tree* const saved = task.resumed != nullptr ? resume(*task.resumed, run) : nullptr;
  if (run.search.open_count() == 0) return;
  if ((saved != nullptr || presolve(run, task.problem, task.known_optimum)) && search_with_restarts(run, saved)) return;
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
