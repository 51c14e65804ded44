#include "models/frame/verdict.hpp"

#include <algorithm>
#include <cmath>

#include <weir/index.hpp>

namespace weir {
namespace {

constexpr double kCheckTolerance = 1e-6;

double slack(double value) { return kCheckTolerance * std::max(1.0, std::abs(value)); }

}  // namespace

Verdict verdict_of(const std::function<std::string()>& audit) {
  try {
    return {.proved = audit()};
  } catch (const Fault& fault) {
    return {.fault = fault.what()};
  }
}

bool exceeds(double value, double limit) { return !(value <= limit + slack(limit)); }

bool differs(double value, double wanted) { return !(std::abs(value - wanted) <= slack(wanted)); }

void require_objective(const Outcome& outcome, double true_objective) {
  if (!outcome.objective) throw Fault("the result has a solution, but no objective");
  if (differs(*outcome.objective, true_objective)) {
    throw Fault("the solution is worth {}, not {}", true_objective, *outcome.objective);
  }
}

std::string judge_bound(const Outcome& outcome, double proved_bound) {
  if (!outcome.bound) {
    if (outcome.status == Status::kOptimal) throw Fault("the status is optimal, but there is no bound");
    return "no bound is claimed";
  }
  if (exceeds(*outcome.bound, proved_bound)) {
    throw Fault("the witness proves the bound {}, not {}", proved_bound, *outcome.bound);
  }
  if (outcome.objective && !exceeds(*outcome.objective, proved_bound)) return "the witness proves it optimal";
  return fmt::format("the witness proves that nothing costs less than {:.10g}", proved_bound);
}

std::string judge_search(const Outcome& outcome, const Options& options) {
  if (outcome.status == Status::kUnbounded) throw Fault("this model is never unbounded");
  if (!outcome.has_solution()) return "nothing, as there is no solution and a search has no witness";
  const double objective = outcome.objective.value_or(0);
  const double bound = outcome.bound.value_or(-kInfinity);
  if (exceeds(bound, objective)) throw Fault("the bound {} is above the objective {}", bound, objective);
  const double gap = std::max(options.real("absolute_gap"), options.real("gap") * std::abs(objective));
  if (outcome.status == Status::kOptimal && objective - bound > gap + slack(objective)) {
    throw Fault("the status is optimal, but the bound is {}", bound);
  }
  return "a search's bound has no witness";
}

}  // namespace weir
