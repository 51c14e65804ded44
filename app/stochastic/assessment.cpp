#include "app/stochastic/assessment.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "engine/benders/scenarios.hpp"
#include "engine/benders/solve.hpp"
#include "engine/benders/subproblems.hpp"

namespace weir::stochastic {
namespace {

using Change = Scenario::Change;

double value_in_core(const ProblemArrays& core, Change::Kind kind, std::int32_t row, std::int32_t column) {
  switch (kind) {
    case Change::Kind::kRowLower: return core.row_lower[row];
    case Change::Kind::kRowUpper: return core.row_upper[row];
    case Change::Kind::kColumnLower: return core.column_lower[column];
    case Change::Kind::kColumnUpper: return core.column_upper[column];
    case Change::Kind::kCost: return core.cost[column];
    case Change::Kind::kCoefficient: break;
  }
  for (std::int32_t k = core.matrix.starts[column]; k < core.matrix.starts[column + 1]; ++k) {
    if (core.matrix.indices[k] == row) return core.matrix.values[k];
  }
  return 0;
}

Scenario mean_of(const TwoStageProblem& problem, Budget& budget) {
  constexpr double kCertain = 1 - 1e-9;
  struct Sum {
    double value = 0;
    double probability = 0;
  };
  std::map<std::tuple<Change::Kind, Row, Col>, Sum> sums;
  for (const Scenario& scenario : problem.scenarios) {
    throw_if_halted(budget);
    if (scenario.probability == 0) continue;
    for (const auto& [kind, row, column, value] : scenario.changes) {
      Sum& sum = sums[{kind, row, column}];
      sum.value += scenario.probability * value;
      sum.probability += scenario.probability;
    }
  }
  Scenario mean;
  for (auto [place, sum] : sums) {
    const auto [kind, row, column] = place;
    if (sum.probability < kCertain) {
      sum.value += (1 - sum.probability) * value_in_core(problem.core.arrays(), kind, to_int(row), to_int(column));
    }
    mean.changes.push_back({kind, row, column, sum.value});
  }
  return mean;
}

}  // namespace

MeanValuePlan try_mean_value_plan(const TwoStageProblem& problem, const Options& options, Budget& budget,
                                  Channel* channel) {
  using Result = MeanValuePlan::Result;
  const ScopedTimer timer(budget, "mean-value plan");
  const TwoStageProblem mean{problem.core, problem.first_stage, {mean_of(problem, budget)}};
  const BendersResult plan =
      benders::solve(benders::Stages(mean).decompose(), benders::serial_options(options), budget.remaining(), nullptr);
  budget.absorb(plan);
  if (plan.status == Status::kInfeasible || plan.status == Status::kUnbounded) return {Result::kNoPlan};
  if (plan.status != Status::kOptimal) return {};
  const benders::Recourse recourse =
      benders::solve_recourse(benders::Stages(problem).decompose(),
                              std::span(plan.values).first(problem.first_stage.size()), options, budget, channel);
  if (recourse.status != Status::kOptimal) {
    return {recourse.status == Status::kInfeasible ? Result::kInfeasible : Result::kUnknown};
  }
  double expected = 0;
  for (std::size_t at = 0; at < problem.scenarios.size(); ++at) {
    expected += problem.scenarios[at].probability * recourse.objectives[at];
  }
  return {Result::kEvaluated, expected};
}

std::optional<Estimate> estimate_objective(const smps::Model& model, std::span<const double> first_stage,
                                           const Options& options, Budget& budget, Channel* channel) {
  constexpr double kNormalQuantile = 1.959964;  // at 97.5%
  const ScopedTimer timer(budget, "fresh scenarios");
  // A refusal now would lose the answer.
  const std::int64_t count = std::min(options.integer("stochastic.fresh_scenarios"), smps::max_scenarios(model));
  if (count < 2) return std::nullopt;
  // No option can give this seed.
  const TwoStageProblem fresh = smps::sample(model, count, ~options.integer("seed"), budget);
  const benders::Recourse recourse =
      benders::solve_recourse(benders::Stages(fresh).decompose(), first_stage, options, budget, channel);
  if (recourse.status == Status::kInfeasible) return Estimate{.scenarios = count, .is_feasible = false};
  if (recourse.status != Status::kOptimal) return std::nullopt;
  const auto size = static_cast<double>(count);
  const double mean = std::accumulate(recourse.objectives.begin(), recourse.objectives.end(), 0.0) / size;
  double squares = 0;
  for (const double objective : recourse.objectives) squares += (objective - mean) * (objective - mean);
  return Estimate{
      .scenarios = count, .mean = mean, .half_width = kNormalQuantile * std::sqrt(squares / (size - 1) / size)};
}

}  // namespace weir::stochastic
