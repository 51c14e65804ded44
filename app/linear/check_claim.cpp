#include "app/linear/check_claim.hpp"

#include <cmath>

#include "core/text/format.hpp"
#include "engine/certify/check.hpp"
#include "engine/certify/sums.hpp"
#include "engine/problem/results.hpp"

namespace weir {
namespace {

Array<Col, double> by_column(JsonValue named, const Problem& problem) {
  Array<Col, double> values(problem.column_count());
  for (const JsonValue value : named.members()) values[column_of(value, problem)] = value.number();
  return values;
}

Array<Row, double> by_row(JsonValue named, const Problem& problem) {
  Array<Row, double> values(problem.row_count());
  for (const JsonValue value : named.members()) values[row_of(value, problem)] = value.number();
  return values;
}

StageResult stage_in(JsonValue stage, const Problem& problem) {
  StageResult result{.objective = stage.at("objective").number(), .values = by_column(stage.at("columns"), problem)};
  if (const auto named = stage.find("duals")) {
    result.duals = by_row(*named, problem);
    for (const double dual : stage.at("stage_duals").numbers()) result.duals.push_back(dual);
  }
  return result;
}

/// A QP never has a crossover.
double tolerance_of(const Claim& claim, const Problem& problem) {
  if (!problem.has_quadratic_objective()) return lp_check_tolerance(claim.options);
  return lp_check_tolerance(Options(claim.options).set("barrier.crossover", "off"));
}

/// Whether the claim's status, objective and bound are consistent.
std::string bound_fault(const Claim& claim, const Problem& problem) {
  const Sense sense = problem.arrays().sense;
  const Outcome& outcome = claim.outcome;
  if (!outcome.has_solution()) return {};
  if (!outcome.objective) return "the result has a solution, but no objective";
  if (!outcome.bound || certify::agrees(*outcome.bound, *outcome.objective)) return {};
  const double gap = (*outcome.objective - *outcome.bound) * (sense == Sense::kMaximize ? -1 : 1);
  if (gap < 0) return fmt::format("the bound {} is beyond the objective {}", *outcome.bound, *outcome.objective);
  const double size = std::abs(*outcome.objective);
  const double allowed = std::max(claim.options.real("absolute_gap") + claim.options.real("gap") * size,
                                  tolerance_of(claim, problem) * std::max(1.0, size));
  // Later stages may move the objective away from its bound.
  if (outcome.status != Status::kOptimal || !problem.objectives().empty() || gap <= allowed) return {};
  return fmt::format("the status is optimal, but the objective and the bound are {} apart", gap);
}

}  // namespace

Col column_of(JsonValue member, const Problem& problem) {
  const std::optional<Variable> variable = problem.find_variable(member.key());
  if (!variable) member.fail("the problem has no such column");
  return variable->column;
}

Row row_of(JsonValue member, const Problem& problem) {
  const std::optional<Row> row = problem.find_row(member.key());
  if (!row) member.fail("the problem has no such row");
  return *row;
}

LpResult certificates_in(const Claim& claim, const Problem& problem) {
  LpResult result{claim.outcome};
  if (const auto named = claim.solution.find("columns")) result.values = by_column(*named, problem);
  if (const auto named = claim.solution.find("ray")) result.ray = by_column(*named, problem);
  if (const auto named = claim.solution.find("duals")) result.duals = by_row(*named, problem);
  if (const auto named = claim.solution.find("farkas")) result.farkas = by_row(*named, problem);
  if (const auto named = claim.solution.find("objectives")) {
    for (const WeightedObjective& objective : problem.objectives()) {
      result.objective_values.push_back(named->at(objective.name).number());
    }
  }
  if (const auto stages = claim.solution.find("stages")) {
    for (const JsonValue stage : stages->elements()) result.stages.push_back(stage_in(stage, problem));
  }
  return result;
}

Verdict check_claim(const Problem& problem, const Claim& claim) {
  const LpResult result = certificates_in(claim, problem);
  if (std::string fault = bound_fault(claim, problem); !fault.empty()) return {.fault = std::move(fault)};
  if (claim.options.is_on("relax") || (!problem.has_integers() && !problem.has_disjunctions())) {
    return check(problem, result, tolerance_of(claim, problem));
  }
  if (result.status == Status::kInfeasible && !result.farkas.empty()) return check(problem, result);
  return check(problem, as_mip_result(result), Tolerances(claim.options));
}

}  // namespace weir
