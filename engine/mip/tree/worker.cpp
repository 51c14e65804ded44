#include "engine/mip/tree/worker.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "engine/lp/driver/native_link.hpp"
#include "engine/mip/branching/builtin.hpp"
#include "engine/mip/symmetry/detection.hpp"

namespace weir {
namespace {

constexpr std::int64_t kNodesBetweenMemoryCounts = 256;

/// Whether the LP has an optimum whose objective has lost digits to huge values. Its point can still guide the
/// branching, and its bound allows for the error.
bool has_rough_optimum(const LpSolver& lp) {
  return lp.status() == Status::kFeasible && lp.stop_reason() == StopReason::kNumerics;
}

}  // namespace

Worker::Worker(MipRun& run, RestartState& kept)
    : run_(run),
      kept_(kept),
      context_(run.task, run.reformulation, kept.knowledge, run.solutions, run.search, run.budget, run.statistics),
      path_(context_),
      separation_(context_, kept.cuts),
      heuristics_(context_, kept.heuristics),
      branching_rule_(builtin_branching_rule(context_)),
      bases_(run.search, context_.relaxation(), run.settings.tree.basis_bytes),
      restart_(context_) {
  if (run.task.extensions.branching_rule) run.task.extensions.branching_rule->start(context_.problem());
  branching_rule_->start(context_.problem());
  if (context_.proof() != nullptr) context_.proof()->attach(context_);
  for (const std::vector<BoundLiteral>& conflict : std::exchange(kept.clauses, {})) {
    throw_if_halted(run.budget);
    context_.propagation().adopt_clause(conflict);
  }
  if (kept.basis.columns.empty()) return;
  kept.basis.rows.resize(context_.row_count(), BasisStatus::kAtUpper);
  context_.relaxation().lp().set_basis(kept.basis);
}

Worker::~Worker() { run_.search.count_memory(-counted_memory_); }

void Worker::report(Statistics& statistics) {
  statistics.add("conflicts", context_.propagation().conflict_count());
  statistics.add("strong_branching_trials", trial_count_);
  separation_.report(statistics);
}

void Worker::process_nodes(std::int64_t work_limit, std::int64_t max_nodes) {
  while (max_nodes-- > 0 && !ends_tree()) {
    const std::optional<Search<TreeNode>::Node> node = run_.search.next();
    if (!node) break;
    process(*node);
    if (context_.work() >= work_limit) break;
  }
  run_.search.close_node();
}

void Worker::process(const Search<TreeNode>::Node& node) {
  const ScopedTimer timer(run_.budget, node.depth == 0 ? "root" : "tree");
  if (nodes_++ % kNodesBetweenMemoryCounts == 0) {
    const std::int64_t memory = NativeLink::memory(context_.lp()) + context_.propagation().memory();
    run_.search.count_memory(memory - std::exchange(counted_memory_, memory));
  }
  // A search that ends within a few nodes proves the exact optimum at no extra cost.
  // A proof can cut off only what is no better than the incumbent.
  const bool is_long = run_.search.node_count() > run_.settings.tree.exact_nodes || run_.task.nesting > 0;
  if (is_long && context_.proof() == nullptr) run_.search.concede_gap();

  Result result = enter(node);
  if (result != Result::kDone) result = node.depth == 0 ? work_at_root() : work_in_tree();
  while (result != Result::kDone) result = result == Result::kChanged ? solve_node_lp() : branch();
  if (context_.proof() != nullptr) close_in_proof(node.data);
  // A node that is left unfinished stays open, and so keeps the bound valid.
  if (current_.is_interrupted || wants_restart()) {
    Search<TreeNode>::Node again = node;
    again.bound = current_.bound;
    run_.search.take(std::move(again));
  } else if (node.depth == 0) {
    is_past_root_ = current_.bound > -kInfinity;
    root_work_ = context_.work();
  }
}

Worker::Result Worker::enter(const Search<TreeNode>::Node& node) {
  const TreeNode& data = node.data;
  context_.enter(node.depth);
  current_ = {.bound = node.bound, .starts_plunge = !bases_.continues_plunge(data)};
  ProofListener* const proof = context_.proof();
  if (proof != nullptr && !proof->enter(data.fork ? data.fork->proof_node() : -1, data.branch)) return Result::kDone;
  if (!path_.move_to(data.fork) || (node.depth > 0 && restart_.check_in_tree(nodes_))) return Result::kDone;
  if (data.branch.variable != kNo<Signed>) {
    const std::int32_t trail_size = context_.domain().trail_size();
    const bool consistent = path_.tighten({&data.branch, 1});
    current_.inferences = std::max(0, context_.domain().trail_size() - trail_size - 1);
    if (!consistent) {
      context_.knowledge().pseudocosts.record_effect(data.branch.variable, current_.inferences, true);
      return Result::kDone;
    }
    current_.unrecorded = &data;
  }
  if (!break_symmetry()) return Result::kDone;
  if (current_.starts_plunge && node.depth > 0) load_basis(data);
  return Result::kChanged;
}

void Worker::load_basis(const TreeNode& node) {
  if (bases_.restore_parent(node)) {
    current_.starts_plunge = false;
    return;
  }
  Relaxation& relaxation = context_.relaxation();
  if (node.basis && node.basis->is_foreign) {
    relaxation.set_basis(separation_.adopt(*node.basis));
  } else if (node.basis) {
    relaxation.set_basis(*node.basis);
  }
  separation_.clean_up(nodes_);
}

/// Returns false if the node's points all have symmetric images elsewhere in the tree.
bool Worker::break_symmetry() {
  std::optional<SymmetryGroup>& group = context_.knowledge().symmetry;
  if (!group && nodes_ > run_.settings.tree.symmetry_nodes) {
    group = detect_symmetry(context_);
    if (group->element_count() > 0) run_.statistics.set("symmetries", group->element_count());
  }
  while (group && group->element_count() > 0) {
    const std::span<const BoundLiteral> bounds =
        symmetry_.implied_bounds(*group, path_.branched_columns(), context_.domain(), run_.budget);
    if (bounds.empty()) break;
    if (!path_.tighten(bounds)) return false;
  }
  return true;
}

Worker::Result Worker::work_in_tree() {
  const bool is_time_for_heuristics = context_.work() <= heuristic_deadline_;
  Result result = solve_node_lp();
  if (result == Result::kOpen && current_.starts_plunge) result = cut_in_tree();
  if (result == Result::kOpen && is_time_for_heuristics) result = run_heuristics(HeuristicTiming::kNode);
  return result;
}

Worker::Result Worker::cut_in_tree() {
  const double before = context_.objective();
  if (!separation_.separate_in_tree()) return Result::kOpen;
  const Result result = solve_node_lp();
  const double gain = result == Result::kDone ? kInfinity : context_.objective() - before;
  return separation_.keeps_round(gain) ? result : solve_node_lp();
}

Worker::Result Worker::run_heuristics(HeuristicTiming timing) {
  const double cutoff = context_.cutoff();
  heuristics_.run(timing);
  if (run_.search.prunes(current_.bound)) return Result::kDone;
  const bool has_news =
      context_.cutoff() < cutoff || (context_.depth() == 0 && context_.propagation().has_global_changes());
  if (has_news && !path_.tighten({})) return Result::kDone;
  return has_news ? Result::kChanged : Result::kOpen;
}

/// Solves the LP until its point respects all bounds and lazy constraints. Never returns `kChanged`.
Worker::Result Worker::solve_node_lp() {
  Result result = Result::kChanged;
  while (result == Result::kChanged) {
    result = solve_and_tighten();
    if (result == Result::kOpen) result = judge_lp_point();
  }
  return result;
}

Worker::Result Worker::solve_and_tighten() {
  context_.take_lazy_constraints();
  const bool held_optimum = context_.known_optimum().lies_in(context_.domain());
  LpOutcome outcome = context_.solve_lp();
  // Scaling can hide a violation of the user's rows within the tolerance, so the last resort is to do without.
  for (const bool with_scaling : {true, false}) {
    if (outcome != LpOutcome::kUnknown || run_.budget.spent() || has_rough_optimum(context_.lp())) break;
    run_.statistics.add("cold_solves", 1);
    outcome = context_.relaxation().solve_afresh(context_.cutoff(), with_scaling);
  }
  update_pseudocosts(outcome);
  if (outcome == LpOutcome::kCutOff) {
    current_.is_cut_off = true;
    if (held_optimum) context_.known_optimum().report_loss("the LP of a node");
    return Result::kDone;
  }
  if (outcome == LpOutcome::kUnknown) {
    if (context_.proof() != nullptr) return split_or_give_up();
    current_.bound = std::max(current_.bound, context_.lp().bound());
    if (has_rough_optimum(context_.lp())) {
      context_.adopt_lp_point();
      if (context_.fractional().empty()) context_.submit(context_.values(), "relaxation");
      if (run_.search.prunes(current_.bound)) return Result::kDone;
    }
    return split_or_give_up();
  }

  context_.adopt_lp_point();
  if (outcome == LpOutcome::kUnbounded) return judge_ray();
  const double bound = context_.proof() != nullptr ? context_.proof()->prove_lp_bound() : context_.objective();
  if (bound == kInfinity) return Result::kDone;
  current_.bound = std::max(current_.bound, bound);
  run_.search.raise_bound(current_.bound);
  if (run_.search.prunes(current_.bound)) return Result::kDone;
  context_.relaxation().age_cuts();
  const bool consistent = path_.tighten_by_reduced_costs();
  if (held_optimum && !(consistent && context_.known_optimum().lies_in(context_.domain()))) {
    context_.known_optimum().report_loss("reduced-cost fixing");
  }
  if (!consistent) return Result::kDone;
  return lp_point_is_cut_off() ? Result::kChanged : Result::kOpen;
}

void Worker::update_pseudocosts(LpOutcome outcome) {
  const TreeNode* const node = std::exchange(current_.unrecorded, nullptr);
  if (node == nullptr) return;
  Pseudocosts& pseudocosts = context_.knowledge().pseudocosts;
  pseudocosts.record_effect(node->branch.variable, current_.inferences, outcome == LpOutcome::kCutOff);
  const bool has_objective = outcome == LpOutcome::kOptimal ||
                             (outcome == LpOutcome::kCutOff && context_.lp().status() != Status::kInfeasible);
  if (has_objective && node->distance > context_.tolerances().integrality && node->parent_objective > -kInfinity) {
    const double objective = std::min(context_.lp().objective(), context_.cutoff());
    pseudocosts.record_gain(node->branch.variable, objective - node->parent_objective, node->distance);
    separation_.record_branching_gain(objective - node->parent_objective);
  }
}

/// It takes the same difference as `is_fractional`, so that the two agree on a value like 0.999999.
bool Worker::lp_point_is_cut_off() const {
  const Domain& domain = context_.domain();
  const std::span<const double> values = context_.values();
  const double tolerance = context_.tolerances().integrality;
  return std::ranges::any_of(domain.changed(), [&](std::int32_t column) {
    return domain.is_integral(column) &&
           std::max(domain.lower()[column] - values[column], values[column] - domain.upper()[column]) > tolerance;
  });
}

}  // namespace weir
