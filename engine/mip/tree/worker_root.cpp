// The worker at the root: the first LP, rounds of cuts, the decision to restart, and handing the solved root to other
// workers.

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "engine/mip/tree/root_cut_policy.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {

Worker::Result Worker::work_at_root() {
  const double start = run_.budget.seconds();
  Result result = beside_partner(&Worker::solve_first_lp);
  if (result == Result::kOpen) result = beside_partner(&Worker::improve_root);
  if (current_.bound > -kInfinity) run_.statistics.set("root_bound", run_.reported(current_.bound));
  run_.root_seconds += run_.budget.seconds() - start;
  if (result != Result::kOpen || restart_.check(run_.settings.tree.root_restart_share)) return Result::kDone;
  restart_.leave_root(search_work());
  separation_.leave_root();
  keep_root_lp();
  return Result::kChanged;
}

/// Takes a step of the root while the partner, if there is one, looks for solutions.
Worker::Result Worker::beside_partner(Result (Worker::*step)()) {
  if (!partner_) return (this->*step)();
  Result result = Result::kDone;
  partner_([&](const std::function<void()>& collect) {
    context_.set_partner(collect);
    result = (this->*step)();
    context_.set_partner(nullptr);
    return result == Result::kOpen || wants_restart() || run_.budget.spent();
  });
  if (result != Result::kOpen) return result;
  return run_.search.prunes(current_.bound) || !path_.tighten({}) ? Result::kDone : solve_node_lp();
}

Worker::Result Worker::run_root_heuristics(HeuristicTiming timing) {
  const Result result = run_heuristics(timing);
  return result == Result::kChanged ? solve_node_lp() : result;
}

Worker::Result Worker::solve_first_lp() {
  if (run_heuristics(HeuristicTiming::kBeforeLp) == Result::kDone) return Result::kDone;
  const Options& options = run_.settings.options;
  const std::string_view method = options.text("mip.root_method");
  const bool has_own_method = method != "auto" && run_.task.nesting == 0 && kept_.basis.columns.empty();
  const std::int64_t iterations = run_.budget.iterations();
  Relaxation& relaxation = context_.relaxation();
  relaxation.show_progress(run_.logs());
  if (has_own_method) {
    relaxation.lp().set_options(Options(options).set("method", method));
    relaxation.solve(context_.cutoff());
    relaxation.lp().set_options(options);
  }
  const Result result = solve_node_lp();
  relaxation.show_progress(false);
  if (current_.bound == -kInfinity || current_.is_interrupted) return result;
  run_.note("root LP: objective {:.10g}, {} iterations, {} fractional columns, at {:.2f} s",
            run_.reported(current_.bound), run_.budget.iterations() - iterations, context_.fractional().size(),
            run_.budget.seconds());
  if (context_.knowledge().first_lp_bound == -kInfinity) {
    context_.knowledge().first_lp_bound = current_.bound;
    run_.statistics.set("first_lp_bound", run_.reported(current_.bound));
  }
  return result;
}

Worker::Result Worker::improve_root() {
  const Result result = cut_at_root();
  return result == Result::kOpen ? run_root_heuristics(HeuristicTiming::kAfterCuts) : result;
}

Worker::Result Worker::cut_at_root() {
  if (run_root_heuristics(HeuristicTiming::kFirstLp) == Result::kDone) return Result::kDone;
  const ShownActivity activity(run_.search, "cuts");
  RootCutPolicy policy(context_, kept_.extra_work);
  const std::int64_t first_work = search_work();
  std::int32_t rounds = 0;
  for (bool goes_on = true; goes_on && rounds < run_.settings.root_cut_rounds;) {
    if (restart_.check(run_.settings.tree.cut_restart_share)) return Result::kDone;
    const std::int64_t start = context_.work();
    if (!separation_.separate_at_root(rounds)) break;
    if (!path_.tighten({}) || solve_node_lp() == Result::kDone) return Result::kDone;
    const std::int64_t round_work = context_.work() - start;
    const bool is_full = !separation_.was_partial();
    const bool wants_heuristics = is_full || context_.cutoff() == kInfinity;
    if (wants_heuristics && run_root_heuristics(HeuristicTiming::kCutRound) == Result::kDone) return Result::kDone;
    if (is_full) goes_on = policy.goes_on(round_work);
    ++rounds;
    if (run_.budget.logs(LogLevel::kDetail)) log_cuts(fmt::format("cut round {}", rounds));
  }
  kept_.extra_work -= search_work() - first_work;
  if (rounds > 0) log_cuts(fmt::format("after {} rounds of cuts", rounds));
  return Result::kOpen;
}

void Worker::log_cuts(std::string_view when) {
  run_.note("{}: bound {:.10g}, {} cuts, {} nonzeros, {} fractional, work {}", when,
            run_.reported(context_.objective()), context_.relaxation().cuts().size(),
            context_.relaxation().entry_count(), context_.fractional().size(), context_.work());
}

bool Worker::search_for_solutions(bool has_lp) {
  constexpr std::int64_t kGrant = 2'000'000;
  constexpr std::int64_t kGrantPerEntry = 20;
  const bool is_first_turn = !std::exchange(has_searched_for_solutions_, true);
  if (is_first_turn) {
    context_.enter(0);
    if (!path_.move_to(nullptr)) return false;
    if (!has_lp) return run_heuristics(HeuristicTiming::kBeforeLp) != Result::kDone;
    if (context_.solve_lp() != LpOutcome::kOptimal) return false;
    context_.adopt_lp_point();
  }
  heuristics_.grant(kGrant + kGrantPerEntry * context_.problem().rows.entry_count());
  context_.charge(context_.problem().column_count());
  return run_heuristics(HeuristicTiming::kNode) != Result::kDone && context_.objective() <= context_.gap_cutoff();
}

void Worker::keep_root_lp() {
  if (!run_.settings.restarts) return;
  context_.relaxation().remove_cuts(0);
  kept_.cuts = context_.relaxation().copy_of_cuts(false);
  kept_.basis = context_.lp().basis();
}

void Worker::prepare_restart() {
  if (!is_past_root_) keep_root_lp();
  // A clause on another column may rest on implied integrality, which the next presolve need not find again.
  const auto is_integer = [this](const BoundLiteral& literal) {
    return context_.problem().is_integer(Col{column_index(literal.variable)});
  };
  kept_.clauses = context_.propagation().learned_clauses();
  std::erase_if(kept_.clauses, [&](const auto& conflict) { return !std::ranges::all_of(conflict, is_integer); });
}

void Worker::review_tree(std::int64_t open_nodes, double open_weight) {
  if (!restart_.review(search_work(), open_nodes, open_weight, kept_.large_tree_work)) return;
  kept_.large_tree_work = search_work();
  kept_.extra_work = static_cast<std::int64_t>(run_.settings.cuts.restart_share * static_cast<double>(search_work()));
}

RootState Worker::root_state() {
  return {.bounds = context_.global_bounds(),
          .cuts = context_.relaxation().copy_of_cuts(true),
          .basis = context_.lp().basis(),
          .pseudocosts = context_.knowledge().pseudocosts.means(),
          .first_lp_bound = context_.knowledge().first_lp_bound,
          .work = root_work_,
          .nodes = nodes_};
}

/// If the root turns out to be infeasible here, each node will find that for itself.
void Worker::start_from(const RootState& root) {
  is_past_root_ = true;
  root_work_ = root.work;
  nodes_ = root.nodes;
  context_.inherit_root_work(root.work);
  context_.knowledge().pseudocosts.set_means(root.pseudocosts);
  context_.knowledge().first_lp_bound = root.first_lp_bound;
  const auto& [lower, upper] = root.bounds;
  std::vector<BoundLiteral> bounds;
  for (std::int32_t column = 0; column < count_of(lower); ++column) {
    if (lower[column] > context_.lower()[column]) bounds.push_back({plus(column), lower[column]});
    if (upper[column] < context_.upper()[column]) bounds.push_back({minus(column), -upper[column]});
  }
  context_.enter(0);
  if (!path_.move_to(nullptr) || !path_.tighten(bounds)) return;
  Basis basis = root.basis;
  basis.rows.resize(context_.row_count(), BasisStatus::kBasic);  // a cut that has become redundant is left out
  context_.relaxation().lp().set_basis(basis);
  if (context_.solve_lp() != LpOutcome::kOptimal) return;
  context_.adopt_lp_point();
  if (path_.tighten_by_reduced_costs()) separation_.leave_root();
}

}  // namespace weir
