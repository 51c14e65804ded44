#include "engine/decomposition/tree/tree.hpp"

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/decomposition/tree/branching.hpp"
#include "engine/decomposition/tree/capacity_cuts.hpp"
#include "engine/decomposition/tree/heuristics.hpp"
#include "engine/decomposition/tree/reduction.hpp"
#include "engine/decomposition/tree/subset_row_cuts.hpp"
#include "engine/search/divided_search.hpp"

namespace weir::bcp {
namespace {

constexpr std::int32_t kRollbackFactor = 2;  // of `cut_labels` in one direction, at which a round of cuts is undone
constexpr std::int32_t kManyCapacityCuts = 5;
constexpr double kLargeForbiddenShare = 0.2;
constexpr double kObjectiveRounding = 1e-9;  // relative
constexpr double kGuessedGap = 0.02;         // relative, while there is no solution

// Where nothing limits the number of paths, branching could go up on one flow for ever. After so many such branches the
// node is solved as a MIP. That need not end either, so it gets a node limit, which ends the search.
constexpr std::int32_t kMaxUpBranches = 8;
constexpr std::int32_t kMaxUpBranchesWithSolution = 100;  // its cost limits the number, unless some paths are free
constexpr std::int64_t kMaxUnlimitedMipNodes = 20'000;

struct OpenNode {
  std::shared_ptr<const NodeState> parent;
  std::optional<Decision> decision;
};

/// Paths have local search for solutions, and costly nodes, so their tree is searched by best bound.
Options search_options(const Model& model) {
  Options options = model.input.options;
  if (model.has_paths && !options.is_set("search.order")) options.set("search.order", "best-bound");
  return options;
}

/// The share of a solution's paths that the state no longer allows.
double forbidden_share(std::span<const ValuedColumn> solution, const NodeState& state) {
  double forbidden = 0;
  double total = 0;
  for (const ValuedColumn& column : solution) {
    total += column.value;
    if (!state.graphs[column.subproblem]->allows(column.elements)) forbidden += column.value;
  }
  return total > 0 ? forbidden / total : 0;
}

/// How often a node has branched up on the quantity of this decision, if its subproblem has no limit on its columns.
std::int64_t unlimited_up_branches(const Model& model, const NodeState& state, const Decision& decision) {
  const auto* row = std::get_if<std::shared_ptr<const LinearRow>>(&decision);
  if (row == nullptr || model.max_columns[(*row)->terms.front().subproblem] < kInfinity) return 0;
  return std::ranges::count_if(state.rows, [&](const HeldRow<LinearRow>& held) {
    return !held.row->is_cut && held.row->upper == kInfinity && held.row->terms == (*row)->terms;
  });
}

class Tree {
 public:
  Tree(const ModelInput& input, const Control& control)
      : budget_(control),
        model_(input),
        search_(search_options(model_), budget_),
        pricer_(model_, model_.pricing_threads),
        capacity_cuts_(model_),
        branching_(model_),
        heuristics_(model_, [this](std::span<const ValuedColumn> columns) { return submit(columns); }) {
    search_.set_objective_step(model_.objective_step);
  }

  BranchAndPriceResult run() {
    const ScopedTimer timer(budget_, "branch-and-price");
    NodeState root(model_);
    start_ = heuristics_.start(root, budget_);
    search_.push({shared(std::move(root))});
    while (auto node = search_.next()) {
      NodeState state = *std::exchange(node->data.parent, nullptr);
      if (node->data.decision) state.apply(model_, *node->data.decision);
      bound_ = node->bound;
      process(std::move(state));
    }
    search_.report(result_);
    result_.method = "branch-and-price";
    return std::move(result_);
  }

 private:
  /// Counts the state's memory while it lives.
  std::shared_ptr<const NodeState> shared(NodeState state) {
    const std::int64_t bytes = state.bytes();
    open_bytes_ += bytes;
    return {new NodeState(std::move(state)), [this, bytes](const NodeState* old) {
              open_bytes_ -= bytes;
              delete old;
            }};
  }

  bool submit(std::span<const ValuedColumn> columns) {
    if (!model_.is_solution(columns)) return false;
    double cost = 0;
    for (const ValuedColumn& column : columns) cost += column.cost * column.value;
    if (!search_.improve(cost)) return true;
    result_.columns.clear();
    for (const ValuedColumn& column : columns) {
      ChosenColumn& chosen = result_.columns.emplace_back(
          ChosenColumn{column.subproblem, column.cost, static_cast<std::int32_t>(column.value)});
      for (const Element element : column.elements) {
        model_.has_paths ? chosen.arcs.push_back(element) : chosen.rows.push_back(Row{to_int(element)});
      }
    }
    return true;
  }

  bool is_spent() { return !budget_.fits(open_bytes_) || search_.spent(); }
  void abandon() { search_.abandon(bound_, budget_.spent() ? budget_.stop_reason() : StopReason::kNumerics); }
  double gap(const NodeLp& lp) const { return search_.cutoff() - lp.bound(); }

  /// Solves the LP with exact pricing. Null if that failed.
  std::unique_ptr<NodeLp> solve_exactly(std::unique_ptr<NodeLp> lp, std::int32_t max_labels) {
    search_.set_activity("pricing");
    const bool is_solved = lp->solve(
        pricer_, {.cutoff = search_.gap_cutoff(), .max_labels = max_labels, .start = std::exchange(start_, {})},
        budget_);
    count(*lp);
    labels_ = lp->labels();
    bound_ = std::max(bound_, lp->bound());
    search_.raise_bound(bound_);
    log_round(*lp);
    return is_solved ? std::move(lp) : nullptr;
  }

  /// Cuts need no exact LP to be separated from. So this adds up to `rounds` further rounds with quick pricing alone,
  /// and returns how many.
  std::int32_t add_heuristic_rounds(std::unique_ptr<NodeLp>& lp, std::int32_t rounds) {
    for (std::int32_t round = 0; round < rounds; ++round) {
      if (!lp->solve(pricer_, {.level = PricingLevel::kQuick}, budget_) || lp->objective() >= search_.gap_cutoff())
        return round;
      NodeState next = lp->next_state(kInfinity, budget_);
      if (!tighten(*lp, next)) return round;
      count(*lp);
      lp = std::make_unique<NodeLp>(model_, std::move(next), budget_);
    }
    return rounds;
  }

  void count(const NodeLp& lp) {
    for (const auto& [name, value] : lp.statistics().entries()) result_.statistics.add(name, value);
  }

  void log_round(const NodeLp& lp) const {
    if (!budget_.logs(LogLevel::kDetail)) return;
    const NodeState& state = lp.state();
    std::size_t arcs = 0;
    for (const auto& graph : state.graphs) arcs += graph->open_arcs().size();
    budget_.log(
        LogLevel::kDetail,
        fmt::format("node {}: bound {:.9g}, best {:.9g}, {} rows, {} subset-row cuts, {} arcs, {} {}, {} labels, {} "
                    "pricings, {} pivots, {:.3g} work",
                    search_.node_count(), lp.bound(), search_.incumbent(), state.rows.size(), state.cuts.size(), arcs,
                    state.pool->size(), state.is_enumerated ? "enumerated" : "pooled", lp.labels(),
                    lp.statistics()["pricings"], lp.statistics()["iterations"], static_cast<double>(budget_.work())));
  }

  /// Whether the node is finished by its bound, perhaps with a solution that comes from its LP.
  bool is_closed(const NodeLp& lp) {
    const bool is_integral = lp.objective() < kInfinity && submit(lp.solution());
    if (is_integral && lp.objective() <= lp.bound() + kObjectiveRounding * std::abs(lp.bound())) return true;
    if (search_.prunes(bound_)) return true;
    search_.set_activity("heuristics");
    heuristics_.run_if_due(lp, search_.cutoff(), pricer_, budget_);
    return search_.prunes(bound_);
  }

  /// Rounds of column generation, reductions and cuts, until the node is closed or has to branch.
  void process(NodeState state) {
    const BranchAndPriceParameters& parameters = model_.parameters;
    std::unique_ptr<NodeLp> lp =
        solve_exactly(std::make_unique<NodeLp>(model_, std::move(state), budget_), NodeLp::Goal().max_labels);
    if (!lp) return abandon();
    for (std::int32_t weak_rounds = 0; !is_closed(*lp);) {
      if (is_spent()) return abandon();
      NodeState next = lp->next_state(gap(*lp), budget_);
      if (const auto effort = due_reduction(model_, next, gap(*lp))) reduce(*lp, *effort, next);
      if (next.is_enumerated && next.pool->size() <= parameters.mip_columns) return solve_enumerated(next);
      NodeState tighter = next;
      // Enumeration tightens the LP by itself: no path has a cycle, and cuts remember every arc.
      const bool is_new_pool = next.is_enumerated && !lp->state().is_enumerated;
      if (!is_new_pool && (weak_rounds >= parameters.weak_rounds || !tighten(*lp, tighter)))
        return branch(*lp, std::move(next));
      auto tighter_lp = std::make_unique<NodeLp>(model_, std::move(tighter), budget_);
      const bool has_room = !next.is_enumerated && 2 * lp->labels() < parameters.cut_labels;
      const std::int32_t rounds = 1 + add_heuristic_rounds(tighter_lp, has_room ? parameters.inexact_rounds : 0);
      tighter_lp = solve_exactly(std::move(tighter_lp), kRollbackFactor * parameters.cut_labels);
      if (!tighter_lp) return is_spent() ? abandon() : branch(*lp, std::move(next));
      const double open = std::min(gap(*lp), kGuessedGap * std::abs(lp->bound()));
      if (tighter_lp->bound() - lp->bound() <= parameters.tailing_off * open * rounds) weak_rounds += rounds;
      if (is_new_pool) weak_rounds = 0;
      lp = std::move(tighter_lp);
    }
  }

  void reduce(const NodeLp& lp, ReductionEffort effort, NodeState& next) {
    search_.set_activity("arc fixing");
    reduce_by_gap(model_, lp, gap(lp), effort, pricer_, next, budget_);
    result_.statistics.add("enumerations", next.is_enumerated ? 1 : 0);
  }

  /// Forbids cycles and adds cuts against the LP's solution. Returns whether it changed the state.
  bool tighten(const NodeLp& lp, NodeState& state) {
    const BranchAndPriceParameters& parameters = model_.parameters;
    const Options& options = model_.input.options;
    if (!model_.has_paths) return false;
    const bool is_cheap = labels_ <= parameters.cut_labels;
    const bool grew = is_cheap && forbid_cycles(lp.solution(), parameters.max_ng_size, state);
    std::int32_t cuts = options.is_on("bcp.capacity_cuts") ? capacity_cuts_.separate(lp.solution(), state, budget_) : 0;
    // Subset-row cuts make pricing slower, so they wait until the cheaper means have done their work.
    const bool has_cheaper_progress =
        cuts >= kManyCapacityCuts || forbidden_share(lp.solution(), state) > kLargeForbiddenShare;
    if (is_cheap && !has_cheaper_progress && options.is_on("bcp.subset_row_cuts")) {
      cuts += separate_subset_rows(model_, lp.solution(), labels_ < parameters.node_memory_labels, state, budget_);
    }
    result_.statistics.add("cuts", cuts);
    return grew || cuts > 0;
  }

  void solve_enumerated(const NodeState& state, std::int64_t max_nodes = kUnlimited) {
    search_.set_activity("enumerated MIP");
    const MipResult mip = solve_as_mip(model_, state, search_.cutoff(), max_nodes, budget_);
    std::vector<ValuedColumn> columns;
    for (const Col column : mip.values.indices()) {
      if (mip.values[column] > 0) columns.push_back({(*state.pool)[to_int(column)], mip.values[column]});
    }
    if (mip.has_solution() && !submit(columns)) return abandon();
    if (mip.status == Status::kOptimal || mip.status == Status::kInfeasible || mip.stop_reason == StopReason::kCutoff)
      return;
    bound_ = std::max(bound_, std::min(search_.cutoff(), mip.bound.value_or(-kInfinity)));
    if (mip.stop_reason == StopReason::kNodes) {
      budget_.log(LogLevel::kWarning,
                  "the search may never end, since nothing limits the number of paths; give ColumnCount::most");
      budget_.stop(StopReason::kNoProgress);
    }
    abandon();
  }

  void branch(const NodeLp& lp, NodeState next) {
    search_.set_activity("strong branching");
    const auto sides = branching_.choose(lp, next, search_.cutoff(), budget_);
    const std::int32_t max_up_branches = search_.cutoff() < kInfinity ? kMaxUpBranchesWithSolution : kMaxUpBranches;
    if (sides && unlimited_up_branches(model_, next, sides->front()) < max_up_branches) {
      const std::shared_ptr<const NodeState> parent = shared(std::move(next));
      for (const Decision& side : *sides) search_.push({parent, side}, bound_);
      return;
    }
    // Whole flows on all arcs need not split into whole paths, if several paths may share a node.
    if (model_.has_paths && !next.is_enumerated) {
      next = lp.next_state(gap(lp), budget_);
      reduce(lp, ReductionEffort(), next);
    }
    next.is_enumerated ? solve_enumerated(next, sides ? kMaxUnlimitedMipNodes : kUnlimited) : abandon();
  }

  Budget budget_;
  Model model_;
  std::int64_t open_bytes_ = 0;
  DividedSearch<OpenNode> search_;
  Pricer pricer_;
  CapacityCuts capacity_cuts_;
  Branching branching_;
  Heuristics heuristics_;
  Array<Row, double> start_;   ///< a guess at the duals of the root
  double bound_ = -kInfinity;  ///< of the current node
  std::int64_t labels_ = 0;    ///< of its last exact pricing
  BranchAndPriceResult result_;
};

}  // namespace

BranchAndPriceResult search_tree(const ModelInput& input, const Control& control) { return Tree(input, control).run(); }

}  // namespace weir::bcp
