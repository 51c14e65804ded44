#include "engine/decomposition/tree/reduction.hpp"

#include <algorithm>
#include <cmath>

#include <weir/mip_solver.hpp>
#include <weir/problem.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"

namespace weir::bcp {
namespace {

constexpr double kRetryShare = 0.6;  // of the gap, at which a failed attempt is repeated
constexpr double kNoiseMargin = 1e3;

}  // namespace

bool forbid_cycles(std::span<const ValuedColumn> solution, std::int32_t most, NodeState& state) {
  std::vector<ValuedColumn> columns(solution.begin(), solution.end());
  std::ranges::stable_sort(columns, std::greater(), &ValuedColumn::value);
  bool grew = false;
  for (const Subproblem subproblem : state.graphs.indices()) {
    LabelGraph* graph = nullptr;
    for (const ValuedColumn& column : columns) {
      if (column.subproblem != subproblem || state.graphs[subproblem]->is_elementary(column.elements)) continue;
      if (graph == nullptr) graph = &state.own_graph(subproblem);
      grew = graph->forbid_cycles(column.elements, most) || grew;
    }
  }
  return grew;
}

std::optional<ReductionEffort> due_reduction(const Model& model, const NodeState& state, double gap) {
  const BranchAndPriceParameters& parameters = model.parameters;
  const Options& options = model.input.options;
  if (!model.has_paths || state.is_enumerated || !options.is_on("bcp.arc_fixing")) return std::nullopt;
  if (!(gap < parameters.fixing_progress * state.fixing_gap)) return std::nullopt;
  const bool enumerates = gap < state.enumeration_gap && options.is_on("bcp.enumeration");
  return ReductionEffort{parameters.fixing_labels, enumerates ? parameters.enumeration_labels : 0};
}

void reduce_by_gap(const Model& model, const NodeLp& lp, double gap, ReductionEffort effort, Pricer& pricer,
                   NodeState& next, Budget& budget) {
  next.fixing_gap = gap;
  const Prices prices = lp.prices();
  bool enumerates = effort.enumeration_labels > 0;
  ColumnList pool;
  for (const Subproblem subproblem : model.subproblems()) {
    const auto& [constant, costs, penalties] = prices[subproblem];
    const LabelTask task{.graph = *lp.state().graphs[subproblem],
                         .costs = costs,
                         .penalties = penalties,
                         .threshold = std::nextafter(gap + kNoiseMargin * prices.noise() - constant, kInfinity),
                         .max_labels = effort.fixing_labels,
                         .threads = model.threads,
                         .may_forbid_cycles = true};
    Labeller& labeller = pricer.labeller(subproblem);
    std::optional<Array<Arc, ResourceWindow>> arrivals = labeller.fix_arcs(task, budget);
    if (!arrivals) {
      next.fixing_gap *= kRetryShare / std::max(kRetryShare, model.parameters.fixing_progress);
      return;
    }
    next.own_graph(subproblem).set_arrivals(std::move(*arrivals));
    if (!enumerates) continue;
    const auto add = [&](std::span<const Arc> arcs, double) {
      pool.push_back({subproblem, model.path_cost(subproblem, arcs), arcs});
    };
    enumerates = labeller.enumerate(model.has_arc_rows ? nullptr : &model.source(subproblem).costs,
                                    effort.enumeration_labels, add, budget) &&
                 budget.fits(pool.bytes());
    if (!enumerates) next.enumeration_gap = kRetryShare * gap;
  }
  if (!enumerates) return;
  next.is_enumerated = true;
  next.pool = std::make_shared<const ColumnList>(std::move(pool));
}

MipResult solve_as_mip(const Model& model, const NodeState& state, double cutoff, std::int64_t max_nodes,
                       Budget& budget) {
  const ScopedTimer timer(budget, "enumerated MIP");
  Problem problem;
  for (const HeldRow<LinearRow>& held : state.rows) problem.add_row(held.row->lower, held.row->upper);
  for (const HeldRow<SubsetRowCut>& held : state.cuts) problem.add_row(-kInfinity, held.row->limit());
  ColumnEntries entries(model, state);
  for (std::int32_t k = 0; k < state.pool->size(); ++k) {
    const ColumnView column = (*state.pool)[k];
    const SparseVector<Row>& its = entries.of(column);
    const double upper = state.allows(model, column) ? model.max_columns[column.subproblem] : 0;
    problem.set_type(problem.add_column(column.cost, 0, upper, its.indices, its.values), VariableType::kInteger);
  }
  MipSolver solver(std::move(problem), inner_options(model.master_options).set("gap", 0).set("absolute_gap", 0));
  if (cutoff < kInfinity) solver.set_cutoff(cutoff);
  Control control = budget.remaining();
  control.limits.nodes = max_nodes;
  MipResult result = solver.solve(control);
  budget.absorb(result);
  return result;
}

}  // namespace weir::bcp
