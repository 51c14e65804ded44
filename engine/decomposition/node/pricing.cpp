#include "engine/decomposition/node/pricing.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"

namespace weir::bcp {
namespace {

constexpr std::int32_t kPathsPerColumn = 15;  // that labelling returns, to choose varied ones from
constexpr std::int64_t kMaxMeanRepeats = 5;   // of an arc of a path, in those taken before it
constexpr double kClosedDualFactor = 1e3;

/// Takes paths by rising cost, but skips those that mostly repeat the arcs of earlier ones. Varied columns bound the
/// duals in more directions, so the master converges in fewer rounds.
std::vector<const Path<double>*> varied_paths(std::span<const Path<double>* const> paths, std::int32_t arc_count,
                                              std::int32_t most) {
  Array<Arc, std::int32_t> uses(arc_count, 0);
  std::vector<const Path<double>*> chosen;
  for (const Path<double>* path : paths) {
    std::int64_t repeats = 0;
    for (const Arc arc : path->arcs) repeats += uses[arc];
    if (repeats > kMaxMeanRepeats * std::ssize(path->arcs)) continue;
    for (const Arc arc : path->arcs) ++uses[arc];
    chosen.push_back(path);
    if (count_of(chosen) == most) break;
  }
  return chosen;
}

class SetCall final : public SetRequest {
 public:
  SetCall(const Model& model, const NodeState& state, const Prices& prices, Subproblem subproblem, Budget& budget)
      : model_(model), state_(state), prices_(prices), subproblem_(subproblem), budget_(budget) {
    // A dual value far below all others keeps a closed item out of the best set.
    double total = 1;
    for (const double cost : prices[subproblem].element_costs) total += std::abs(duals_[duals_.push_back(-cost)]);
    for (const Row row : duals_.indices()) {
      if (state.is_closed[row] != 0) duals_[row] = -kClosedDualFactor * total;
    }
  }

  const Array<Row, double>& duals() const override { return duals_; }
  double cost_weight() const override { return prices_.cost_weight(); }
  std::span<const RowPair> pairs() const override { return state_.pairs; }
  Control remaining() const override { return budget_.remaining(); }
  bool spend(std::int64_t work) override {
    budget_.charge(work);
    return !budget_.spent();
  }
  void offer(double cost, std::span<const Row> rows) override {
    if (!std::isfinite(cost)) throw InputError("the cost of a set must be finite");
    const ColumnView column{subproblem_, cost, sorted_elements(rows)};
    if (rows.empty() || !state_.allows(model_, column)) return;
    const double reduced_cost = prices_.reduced_cost(column);
    if (reduced_cost >= -prices_.noise()) return;
    least = std::min(least, reduced_cost);
    columns.push_back(column);
  }

  ColumnList columns;
  double least = 0;

 private:
  std::span<const Element> sorted_elements(std::span<const Row> rows) {
    elements_.clear();
    for (const Row row : rows) {
      if (!duals_.indices().contains(row)) throw InputError(fmt::format("there is no row {}", to_int(row)));
      elements_.push_back(Element{to_int(row)});
    }
    std::ranges::sort(elements_);
    if (const auto twice = std::ranges::adjacent_find(elements_); twice != elements_.end()) {
      throw InputError(fmt::format("a set has row {} twice", to_int(*twice)));
    }
    for (const RowPair& pair : state_.pairs) {
      if (obeys(elements_, pair)) continue;
      throw InputError(fmt::format("a set does not keep rows {} and {} {}", to_int(pair.first), to_int(pair.second),
                                   pair.together ? "together" : "apart"));
    }
    return elements_;
  }

  const Model& model_;
  const NodeState& state_;
  const Prices& prices_;
  Subproblem subproblem_;
  Budget& budget_;
  Array<Row, double> duals_;
  std::vector<Element> elements_;
};

}  // namespace

Priced Pricer::scan_pool(const NodeState& state, const Prices& prices, std::int32_t most, Budget& budget) const {
  const ScopedTimer timer(budget, "pool");
  const ColumnList& pool = *state.pool;
  std::vector<std::pair<double, std::int32_t>> negative;
  for (std::int32_t number = 0; number < pool.size(); ++number) {
    const double reduced_cost = prices.reduced_cost(pool[number], 0);
    if (reduced_cost < -prices.noise()) negative.emplace_back(reduced_cost, number);
  }
  budget.charge(prices.work_for(pool));
  Priced priced{.least = Array<Subproblem, double>(model_.subproblems().size(), 0.0)};
  for (const auto& [reduced_cost, number] : negative) {
    double& least = priced.least[pool[number].subproblem];
    if (reduced_cost < least && state.allows(model_, pool[number])) least = reduced_cost;
  }
  std::ranges::make_heap(negative, std::greater());
  for (auto end = negative.end(); end != negative.begin() && priced.columns.size() < most; --end) {
    const ColumnView column = pool[negative.front().second];
    if (state.allows(model_, column)) priced.columns.push_back(column);
    std::ranges::pop_heap(negative.begin(), end, std::greater());
  }
  return priced;
}

Pricer::Answer Pricer::solve_sets(const NodeState& state, const Prices& prices, Subproblem subproblem,
                                  Budget& budget) const {
  SetCall call(model_, state, prices, subproblem, budget);
  model_.source(subproblem).pricing(call);
  budget.poll();  // a limit may have interrupted a solver that pricing called
  return {.columns = std::move(call.columns), .least = call.least, .is_complete = !budget.spent()};
}

Pricer::Answer Pricer::solve_paths(NodeState& state, const Prices& prices, Subproblem subproblem, PricingLevel level,
                                   std::int32_t max_labels, Budget& budget) {
  const BranchAndPriceParameters& parameters = model_.parameters;
  const auto& [constant, costs, penalties] = prices[subproblem];
  LabelEffort effort;
  if (level == PricingLevel::kQuick) effort = {parameters.quick_labels, parameters.quick_arcs};
  if (level == PricingLevel::kThorough) effort = {parameters.thorough_labels, parameters.thorough_arcs};
  const std::int32_t most = effort.is_exact() ? parameters.exact_columns : parameters.heuristic_columns;
  while (true) {
    const LabelGraph& graph = *state.graphs[subproblem];
    const LabelTask task{.graph = graph,
                         .costs = costs,
                         .penalties = penalties,
                         .threshold = -constant - prices.noise(),
                         .max_labels = max_labels,
                         .threads = threads_,
                         .may_forbid_cycles = true};
    const auto paths = labeller(subproblem).best_paths(task, effort, kPathsPerColumn * most, budget);
    if (!paths) return {};
    std::vector<const Path<double>*> feasible;
    for (const Path<double>& path : *paths) {
      if (graph.violated_resource(path.arcs) < 0) feasible.push_back(&path);
    }
    // While the best path breaks a relaxed resource, the bound cannot meet the master's objective.
    if (const std::int32_t violated = paths->empty() ? -1 : graph.violated_resource(paths->front().arcs);
        violated >= 0) {
      state.own_graph(subproblem).enforce(violated);
      continue;
    }
    Answer answer{.least = paths->empty() ? 0 : paths->front().length + constant,
                  .labels = labeller(subproblem).label_count(),
                  .is_complete = true};
    for (const Path<double>* path : varied_paths(feasible, graph.arc_count(), most)) {
      answer.columns.push_back({subproblem, model_.path_cost(subproblem, path->arcs), path->arcs});
    }
    return answer;
  }
}

std::optional<Priced> Pricer::solve(NodeState& state, const Prices& prices, PricingLevel level, std::int32_t max_labels,
                                    Budget& budget) {
  constexpr std::array kPhases{"quick", "thorough", "exact"};
  const ScopedTimer timer(budget, kPhases[static_cast<std::size_t>(level)]);
  const std::int32_t count = model_.subproblems().size();
  const Control control = job_control(budget);
  std::vector<Budget> budgets(count, Budget(control));
  std::vector<Answer> answers(count);
  run_jobs(count, threads_, [&](std::int32_t job) {
    answers[job] = model_.has_paths ? solve_paths(state, prices, Subproblem{job}, level, max_labels, budgets[job])
                                    : solve_sets(state, prices, Subproblem{job}, budgets[job]);
  });
  Priced priced;
  for (const Budget& own : budgets) budget.charge(own.work());
  for (const Budget& own : budgets) budget.stop(own.stop_reason());
  for (const Answer& answer : answers) {
    if (!answer.is_complete) return std::nullopt;
    for (std::int32_t k = 0; k < answer.columns.size(); ++k) priced.columns.push_back(answer.columns[k]);
    priced.least.push_back(answer.least);
    priced.labels = std::max(priced.labels, answer.labels);
  }
  return priced;
}

}  // namespace weir::bcp
