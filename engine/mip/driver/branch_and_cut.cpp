#include "engine/mip/driver/branch_and_cut.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/lp/driver/column_shift.hpp"
#include "engine/mip/driver/components.hpp"
#include "engine/mip/driver/mip_start.hpp"
#include "engine/mip/driver/sub_mip.hpp"
#include "engine/mip/parallel/resumption.hpp"
#include "engine/problem/footprint.hpp"

namespace weir {
namespace {

void configure_search(MipRun& run) {
  const Extensions& extensions = run.task.extensions;
  run.search.set_reported_sense(run.task.problem.sense);
  run.search.set_cutoff(run.task.cutoff);
  if (extensions.node_selector) run.search.set_selector(extensions.node_selector);
  if (!extensions.callback) return;
  run.search.set_callback([&run](const SearchProgress& progress) {
    Array<Col, double> values;
    if (progress.new_incumbent) {
      values = Array<Col, double>(run.solutions.incumbent());
      values.resize(run.task.user_columns);
      add_shift({values.begin(), values.end()}, 1, run.task.shift);
    }
    const ScopedTimer timer(run.budget, "callback");
    return run.task.extensions.callback(progress, values);
  });
}

/// Returns false if the problem is infeasible.
bool presolve(MipRun& run, const ProblemArrays& problem, std::span<const double> known_optimum) {
  const double start = run.budget.seconds();
  const bool feasible = run.reformulation.presolve(problem, known_optimum, run.budget);
  run.presolve_seconds += run.budget.seconds() - start;
  const Presolved& stage = run.reformulation.last_stage();
  if (!known_optimum.empty() && (!feasible || !stage.lost_optimum.empty())) {
    throw std::logic_error("the known optimum is lost by presolve: " + stage.lost_optimum);
  }
  for (const Statistics::Entry& entry : stage.statistics.entries()) run.statistics.add(entry.name, entry.value);
  if (!feasible) return false;

  run.use_objective_step();
  if (run.logs()) run.note("presolved to {}", size_text(run.reformulation.problem().arrays));
  return true;
}

void run_rounds(MipRun& run, Worker& worker, const RunExtras& extras) {
  ParallelSearch search(run, worker, solve_sub_mip);
  if (extras.run_rounds) {
    extras.run_rounds(search);
  } else {
    while (search.run_round()) continue;
  }
  search.finish();
}

/// Searches the working problem, from its root or from a saved tree. Returns a tightened copy if it is time to restart.
std::optional<Remainder> search_tree(MipRun& run, RestartState& kept, const Snapshot::Tree* saved,
                                     const RunExtras& extras) {
  begin_stage(run.budget, kSearchFootprint.of(run.reformulation.problem().arrays));
  if (saved != nullptr) kept.cuts = saved->root.cuts;
  Worker worker(run, kept);
  if (saved != nullptr) reopen(*saved, run, worker);
  run_rounds(run, worker, extras);
  if (!worker.wants_restart()) return std::nullopt;

  run.reformulation.count_restart();
  run.note("restart {}, after {} nodes", run.reformulation.restart_count(), run.search.node_count());
  NodeContext& context = worker.context();
  Remainder rest{.problem = tightened(context.problem().arrays, {context.global_bounds()})};
  const KnownOptimum& optimum = context.known_optimum();
  if (optimum.is_wanted()) rest.known_optimum.assign(optimum.values().begin(), optimum.values().end());
  worker.prepare_restart();
  return rest;
}

/// The conflicts all of whose columns are left, in their new numbers.
std::vector<std::vector<BoundLiteral>> translated(std::vector<std::vector<BoundLiteral>> conflicts,
                                                  const Array<Col, Col>& columns) {
  const auto new_column = [&](const BoundLiteral& literal) { return columns[Col{column_index(literal.variable)}]; };
  std::erase_if(conflicts,
                [&](const auto& conflict) { return std::ranges::count(conflict, kNo<Col>, new_column) > 0; });
  for (std::vector<BoundLiteral>& conflict : conflicts) {
    for (BoundLiteral& literal : conflict)
      literal.variable = signed_like(to_int(new_column(literal)), sign_of(literal.variable));
  }
  return conflicts;
}

/// Translates what the last tree has learned into the columns of the next.
void carry_over(RestartState& kept, const Presolved& stage) {
  kept.knowledge.restart(stage);
  if (const Basis old = std::exchange(kept.basis, {}); !old.columns.empty()) {
    for (const Col column : stage.original_column) kept.basis.columns.push_back(old.columns[column]);
    for (const Row row : stage.original_row) kept.basis.rows.push_back(old.rows[row]);
  }
  std::vector<Inequality> cuts;
  for (Inequality& cut : kept.cuts) {
    if (translate(stage, cut)) cuts.push_back(std::move(cut));
  }
  kept.cuts = std::move(cuts);
  kept.clauses = translated(std::move(kept.clauses), stage.unchanged_columns());
}

/// Searches and presolves in turns. Returns false if a presolve finds the problem infeasible.
bool search_with_restarts(MipRun& run, const Snapshot::Tree* saved, const RunExtras& extras) {
  RestartState kept{.knowledge = GlobalKnowledge(run.reformulation.last_stage(), extras.pseudocosts),
                    .heuristics = heuristics_of(run.task, solve_sub_mip)};
  while (true) {
    begin_stage(run.budget);
    std::optional<Remainder> rest = saved == nullptr ? solve_components(run) : std::nullopt;
    if (!rest) rest = search_tree(run, kept, std::exchange(saved, nullptr), extras);
    if (!rest) return true;
    run.reopen_root();
    if (!presolve(run, rest->problem, rest->known_optimum)) return false;
    carry_over(kept, run.reformulation.last_stage());
  }
}

void solve(MipRun& run, const RunExtras& extras) try {
  const MipTask& task = run.task;
  run.search.push({});  // an open root keeps the bound at minus infinity during presolve
  for (const MipStart& start : task.starts) {
    if (!try_start(run, start) && start.is_users)
      run.budget.log(LogLevel::kWarning, "a MIP start could not be completed to a solution");
  }
  const Snapshot::Tree* const saved = extras.resumed != nullptr ? resume(*extras.resumed, run) : nullptr;
  if (run.search.open_count() == 0) return;
  if ((saved != nullptr || presolve(run, task.problem, task.known_optimum)) && search_with_restarts(run, saved, extras))
    return;
  run.reopen_root(kInfinity);
} catch (const Interrupted&) {
  return;  // during set-up, so the root is open
}

MipResult result_of(MipRun& run) {
  MipResult result;
  result.method = "branch-and-cut";
  run.search.report(result);
  result.pool = run.solutions.all();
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
  if (run.task.lazy_constraints != nullptr)
    result.statistics.set("lazy_rows", run.task.lazy_constraints->known().size());
  for (const Statistics::Entry& entry : run.statistics.entries()) result.statistics.set(entry.name, entry.value);
  return result;
}

void log_summary(MipRun& run, const MipResult& result) {
  if (!run.logs()) return;
  const Statistics& statistics = result.statistics;
  run.note("{:.0f} nodes, {:.0f} simplex iterations, {:.0f} sub-MIPs, {:.0f} restarts", statistics["nodes"],
           statistics["iterations"], statistics["sub_mips"], statistics["restarts"]);
  run.note("cuts found: {}", counts_text(statistics, "cuts."));
  run.note("solutions: {}", counts_text(statistics, "solutions."));
  run.note("seconds: presolve {:.2f}, root {:.2f}, tree {:.2f}", run.presolve_seconds, run.root_seconds,
           std::max(0.0, run.budget.seconds() - run.presolve_seconds - run.root_seconds));
}

}  // namespace

MipResult branch_and_cut(const MipTask& task, Budget& budget, const RunExtras& extras) {
  const ScopedTimer timer(budget, "branch-and-cut");
  MipRun run(task, budget);
  configure_search(run);
  solve(run, extras);
  MipResult result = result_of(run);
  log_summary(run, result);
  return result;
}

}  // namespace weir
