#include "engine/stages/stages.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

#include <weir/check.hpp>
#include <weir/lp_solver.hpp>
#include <weir/solve_lp.hpp>

#include "core/nested_solve.hpp"
#include "core/text/format.hpp"
#include "engine/problem/objective.hpp"

namespace weir {
namespace {

template <class Result>
class StagedSolve {
 public:
  StagedSolve(const Problem& problem, const Control& control, const StageSolver<Result>& solve_stage)
      : problem_(problem), solve_stage_(solve_stage), budget_(control), stage_problem_(problem) {}

  Result run() {
    const Sense sense = problem_.arrays().sense;
    const std::vector<ObjectiveStage> stages = stages_of(problem_.objectives());
    for (const ObjectiveStage& stage : stages) {
      budget_.log(LogLevel::kProgress, fmt::format("stage {} of {}: optimising {}", result_.stages.size() + 1,
                                                   stages.size(), names_in(stage)));
      sense == Sense::kMinimize ? stage_problem_.minimize(stage.sum) : stage_problem_.maximize(stage.sum);
      Result found = solve_stage();
      if (found.status == Status::kInfeasible && !result_.stages.empty()) {
        loosen_kept_optima();
        found = solve_stage();
      }
      record(stage, std::move(found));
      if (result_.status != Status::kOptimal) break;
      stage_problem_.add_row(stage.keeping(result_.stages.back().objective, sense));
    }
    complete(stages.front().absolute_tolerance > 0 || stages.front().relative_tolerance > 0);
    return std::move(result_);
  }

 private:
  static constexpr bool kIsLp = std::is_same_v<Result, LpResult>;

  std::string names_in(const ObjectiveStage& stage) const {
    std::string names;
    for (const WeightedObjective& objective : problem_.objectives()) {
      if (objective.priority == stage.priority) names += (names.empty() ? "" : ", ") + objective.name;
    }
    return names;
  }

  Result solve_stage() {
    const Limits& limits = budget_.control().limits;
    const auto left = [&](std::int64_t limit, std::string_view counter) {
      if (limit == kUnlimited) return limit;
      return std::max<std::int64_t>(0, limit - static_cast<std::int64_t>(counts_[counter]));
    };
    Control rest = successor_control(budget_);
    rest.limits.iterations = left(limits.iterations, "iterations");
    rest.limits.nodes = left(limits.nodes, "nodes");
    Result found = solve_stage_(stage_problem_, rest);
    budget_.absorb(found);
    for (const auto& [name, count] : found.statistics.entries()) {
      if (name == "nodes" || name.ends_with("iterations")) counts_.add(name, count);
    }
    return found;
  }

  /// The last solution meets these rows, so only rounding can make them look infeasible.
  void loosen_kept_optima() {
    constexpr double kRounding = 1e-9;
    const ProblemArrays& arrays = stage_problem_.arrays();
    const auto room = [](double bound) { return kRounding * std::max(1.0, std::abs(bound)); };
    for (std::int32_t row = problem_.row_count(); row < arrays.row_count(); ++row) {
      const double lower = arrays.row_lower[row];
      const double upper = arrays.row_upper[row];
      stage_problem_.set_bounds(Row{row}, lower - room(lower), upper + room(upper));
    }
  }

  /// The first stage gives the bound and the certificates. A later one replaces only the status and the point.
  void record(const ObjectiveStage& stage, Result found) {
    if (result_.stages.empty()) {
      result_ = found;
    } else if (found.status == Status::kInfeasible || found.status == Status::kUnknown) {
      result_.status = Status::kFeasible;
      result_.stop_reason = found.status == Status::kInfeasible ? StopReason::kNumerics : found.stop_reason;
    } else {
      result_.status = found.status;
      result_.stop_reason = found.stop_reason;
      result_.values = found.values;
      result_.ray = std::move(found.ray);
      if constexpr (kIsLp) result_.activities = std::move(found.activities);
    }
    if (!found.has_solution()) return;
    result_.stages.push_back({stage.priority, *found.objective, found.bound, std::move(found.values)});
    if constexpr (kIsLp) result_.stages.back().duals = std::move(found.duals);
  }

  void complete(bool first_stage_has_tolerance) {
    if (result_.has_solution()) {
      result_.objective = objective_value(problem_.arrays(), result_.values);
      // Later stages may use up that tolerance, which would then look like a gap.
      if (first_stage_has_tolerance && result_.stages.size() > 1) result_.bound.reset();
      for (const WeightedObjective& objective : problem_.objectives()) {
        result_.objective_values.push_back(value_at(objective.expression, result_.values));
      }
    } else if (result_.status == Status::kUnbounded) {
      result_.objective = result_.bound = std::nullopt;
    }
    if constexpr (kIsLp) {
      result_.basis = {};
      if (!result_.activities.empty()) result_.activities.resize(problem_.row_count());
      if (result_.status != Status::kOptimal) result_.duals = {}, result_.reduced_costs = {};
    } else {
      result_.pool.clear();
      if (result_.has_solution()) result_.pool.push_back({*result_.objective, result_.values});
    }
    for (const auto& [name, count] : counts_.entries()) result_.statistics.set(name, count);
    budget_.report(result_);
  }

  const Problem& problem_;
  const StageSolver<Result>& solve_stage_;
  Budget budget_;
  Problem stage_problem_;
  Statistics counts_;  ///< of all stages together
  Result result_;
};

/// The new row is basic and holds, so the primal simplex goes on from the last optimum.
LpResult solve_from(const Basis& basis, const Problem& stage, const Options& options, const Control& control) {
  Budget budget(control);
  LpSolver solver(stage, inner_options(options));
  solver.set_basis(basis);
  LpResult warm = solver.solve(control);
  const bool has_met_limit = warm.stop_reason != StopReason::kNone && warm.stop_reason != StopReason::kNumerics;
  if (has_met_limit || (warm.status == Status::kOptimal && check(stage, warm).passed())) return warm;
  // Any other answer is found again, with the checks and retries of a solve from scratch.
  absorb_counted(budget, warm);
  LpResult cold = solve_lp(stage, options, main_control(budget));
  for (const char* counter : {"iterations", "work"}) cold.statistics.add(counter, warm.statistics[counter]);
  return cold;
}

}  // namespace

template <class Result>
Result solve_in_stages(const Problem& problem, const Control& control, const StageSolver<Result>& solve_stage) {
  return StagedSolve<Result>(problem, control, solve_stage).run();
}

template MipResult solve_in_stages(const Problem&, const Control&, const StageSolver<MipResult>&);

LpResult solve_lp_in_stages(const Problem& problem, const Options& options, const Control& control, Basis basis) {
  return solve_in_stages<LpResult>(problem, control, [&](const Problem& stage, const Control& rest) {
    basis.rows.resize(stage.row_count(), BasisStatus::kBasic);
    LpResult found = basis.columns.empty() ? solve_lp(stage, options, rest) : solve_from(basis, stage, options, rest);
    basis = found.basis;
    return found;
  });
}

}  // namespace weir
