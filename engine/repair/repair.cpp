// The elastic program (Brown and Graves, 1975): each soft bound gets a column for the distance by which it is violated.
// Their weighted sum is the objective of highest priority, and the problem's own objectives follow as later stages.

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/repair.hpp>
#include <weir/solve_lp.hpp>
#include <weir/solve_mip.hpp>
#include <weir/solve_qp.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/problem/classes.hpp"
#include "engine/problem/objective.hpp"
#include "engine/problem/results.hpp"
#include "engine/repair/fewest_changes.hpp"

namespace weir {
namespace {

/// The last columns are the distances, one for each of the bounds.
Problem elastic_problem(const Problem& problem, std::span<const SoftBound> bounds) {
  Problem elastic = problem;
  elastic.minimize(0);
  // All bounds move before any row is added, which would make each move a pass over the matrix.
  for (const SoftBound& bound : bounds) {
    if (std::holds_alternative<Col>(bound.owner))
      move_bound(elastic, bound.owner, bound.is_upper, bound.outward() * kInfinity);
  }
  for (const SoftBound& bound : bounds) {
    const double inward = -bound.outward();
    if (const Row* row = std::get_if<Row>(&bound.owner)) {
      elastic.add_column(0, 0, kInfinity, {row, 1}, {&inward, 1});
    } else {
      const Expression side = Variable{std::get<Col>(bound.owner)} + inward * elastic.add_variable();
      elastic.add_row(bound.is_upper ? side <= bound.value : side >= bound.value);
    }
  }
  return elastic;
}

/// The problem's linear objectives, at the priorities -1, -2 and so on.
std::vector<WeightedObjective> own_stages(const Problem& problem) {
  const ProblemArrays& arrays = problem.arrays();
  std::vector<ObjectiveStage> stages = stages_of(problem.objectives());
  if (stages.empty()) {
    Expression& sum = stages.emplace_back().sum = arrays.offset;
    for (std::int32_t column = 0; column < arrays.column_count(); ++column)
      sum.terms.push_back({Col{column}, arrays.cost[column]});
  }
  std::vector<WeightedObjective> objectives;
  for (ObjectiveStage& stage : stages) {
    objectives.push_back(
        {std::move(stage.sum), -1 - count_of(objectives), 1, stage.absolute_tolerance, stage.relative_tolerance});
    objectives.back().name =
        stages.size() == 1 ? "the objective" : fmt::format("the objectives of priority {}", stage.priority);
  }
  return objectives;
}

class RepairSearch {
 public:
  RepairSearch(const Problem& problem, const RepairRequest& request, const Options& options, const Control& control)
      : problem_(problem),
        request_(request),
        options_(options),
        budget_(control),
        bounds_(soft_bounds_of(problem, request)) {}

  RepairResult run() {
    const ScopedTimer timer(budget_, "repair");
    if (request_.optimizes && is_discrete(problem_, options_))
      require_linear_objective(problem_.arrays(), "a problem with integers or disjunctions");
    request_.measure == RepairMeasure::kSum ? minimize_sum(next_solve()) : minimize_count();
    if (request_.optimizes && problem_.has_quadratic_objective() && result_.has_solution()) optimize_quadratic();
    budget_.report(result_);
    return std::move(result_);
  }

 private:
  Control next_solve() const {
    Control rest = main_control(budget_);
    rest.limits.nodes = budget_.control().limits.nodes;
    return rest;
  }

  /// The search leaves a share of the limits to the elastic program, which finds how far the chosen bounds must move.
  /// If the search has chosen none by then, the least sum over all bounds is still a repair.
  void minimize_count() {
    constexpr double kSearchShare = 0.8;
    Control share = next_solve();
    share.limits.seconds *= kSearchShare;
    for (std::int64_t* limit : {&share.limits.work, &share.limits.iterations}) {
      if (*limit < kUnlimited) *limit = std::llround(kSearchShare * static_cast<double>(*limit));
    }
    Budget search_budget(share);
    DroppedBounds dropped = fewest_changes(problem_, bounds_, options_, search_budget);
    search_budget.report(dropped);
    budget_.count_iterations(search_budget.iterations());
    budget_.absorb(dropped);
    if (dropped.has_solution()) bounds_ = std::move(dropped.bounds);
    if (dropped.status != Status::kInfeasible) minimize_sum(next_solve());
    Outcome& outcome = result_;
    const Outcome elastic = std::exchange(outcome, dropped);
    outcome.method = "hitting-set";
    outcome.objective.reset();
    if (elastic.has_solution()) {
      outcome.objective = weight_of_changes_;
      outcome.bound = std::min(dropped.bound.value_or(0), weight_of_changes_);
      const bool is_least = dropped.status == Status::kOptimal || outcome.bound == weight_of_changes_;
      outcome.status = is_least ? Status::kOptimal : Status::kFeasible;
    } else if (dropped.has_solution()) {
      outcome.status = Status::kUnknown;
      outcome.stop_reason = elastic.stop_reason == StopReason::kNone ? StopReason::kNumerics : elastic.stop_reason;
    } else if (dropped.status == Status::kInfeasible) {
      outcome.bound.reset();
    }
  }

  void minimize_sum(const Control& control) {
    const Sense sense = problem_.arrays().sense;
    const auto sign = static_cast<double>(sense);
    const bool has_own_stages = request_.optimizes && !problem_.has_quadratic_objective();
    std::vector<WeightedObjective> objectives =
        has_own_stages ? own_stages(problem_) : std::vector<WeightedObjective>();
    Expression& distances = objectives.emplace_back(WeightedObjective{.weight = sign, .name = "the repair"}).expression;
    for (std::int32_t at = 0; at < count_of(bounds_); ++at)
      distances.terms.push_back({distance_column(at), bounds_[at].weight});
    Problem elastic = elastic_problem(problem_, bounds_);
    elastic.set_sense(sense);
    elastic.set_objectives(std::move(objectives));

    LpResult found = is_discrete(problem_, options_) ? as_lp_result(solve_mip(elastic, options_, control))
                                                     : solve_lp(elastic, options_, control);
    absorb_counted(budget_, found);
    static_cast<Outcome&>(result_) = {found.status, found.stop_reason, {}, {}, found.method, 0, found.statistics};
    if (found.stages.empty()) return;
    if (const std::optional<double> bound = found.stages.front().bound) result_.bound = std::max(0.0, sign * *bound);
    read_changes(found.values);
    // A limit in a later stage leaves the repair as small as it was.
    const bool is_least = found.status != Status::kFeasible || found.stages.size() > 1 || is_within_gap();
    result_.status = is_least ? Status::kOptimal : Status::kFeasible;
    if (has_own_stages) read_optimum(found);
  }

  bool is_within_gap() const {
    return result_.bound && *result_.objective - *result_.bound <= options_.real("absolute_gap");
  }

  Col distance_column(std::int32_t at) const { return Col{problem_.column_count() + at}; }

  void read_changes(const Array<Col, double>& values) {
    constexpr double kRounding = 1e-9;
    double sum = 0;
    for (std::int32_t at = 0; at < count_of(bounds_); ++at) {
      const SoftBound& bound = bounds_[at];
      const double distance = values[distance_column(at)];
      if (distance <= kRounding) continue;
      result_.changes.push_back({bound.owner, bound.is_upper, bound.value, bound.value + bound.outward() * distance});
      sum += bound.weight * distance;
      weight_of_changes_ += bound.weight;
    }
    result_.objective = sum;
    if (result_.bound) result_.bound = std::min(*result_.bound, sum);
    result_.values = values;
    result_.values.resize(problem_.column_count());
  }

  void read_optimum(const LpResult& found) {
    result_.optimum = {.status = found.status, .stop_reason = found.stop_reason, .method = found.method};
    if (found.status == Status::kUnbounded) return;
    result_.optimum.objective = objective_value(problem_.arrays(), result_.values);
    if (found.stages.size() > 1) result_.optimum.bound = found.stages[1].bound;
  }

  void optimize_quadratic() {
    LpResult found = solve_qp(repaired(problem_, result_), options_, next_solve());
    absorb_counted(budget_, found);
    result_.optimum = found;
    if (!found.values.empty()) result_.values = std::move(found.values);
  }

  const Problem& problem_;
  const RepairRequest& request_;
  const Options& options_;
  Budget budget_;
  std::vector<SoftBound> bounds_;
  RepairResult result_;
  double weight_of_changes_ = 0;
};

}  // namespace

RepairResult find_repair(const Problem& problem, const RepairRequest& request, const Options& options,
                         const Control& control) {
  return RepairSearch(problem, request, options, control).run();
}

Problem repaired(const Problem& problem, const RepairResult& repair) {
  Problem changed = problem;
  for (const MovedBound& change : repair.changes) move_bound(changed, change.owner, change.is_upper, change.to);
  return changed;
}

}  // namespace weir
