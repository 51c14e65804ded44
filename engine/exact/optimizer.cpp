#include "engine/exact/optimizer.hpp"

#include <algorithm>
#include <optional>

#include <weir/lp_solver.hpp>
#include <weir/solve_lp.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"

namespace weir::exact {
namespace {

/// Magnified bounds and costs are clamped to this size. Larger ones decide no pivot, and would swamp the sums.
constexpr double kMaxMagnified = 1e9;
/// The power of two for a side, primal or dual, that has no violation. It keeps the violations that a round may
/// introduce well below the tolerances.
constexpr std::int64_t kFirstMagnification = 10;

/// Each round gains some seven digits. After this many, rational pivots are the quicker way.
constexpr std::int32_t kMaxRefinements = 20;

/// A sound solve needs a few iterations for each variable. One that takes this many has stalled in rounding.
constexpr std::int64_t kIterationsPerVariable = 30;
constexpr std::int64_t kSpareIterations = 1000;

Control floating_control(const RationalLp& lp, const Budget& budget) {
  Control rest = counted_control(budget);
  rest.limits.iterations =
      std::min(rest.limits.iterations, kSpareIterations + kIterationsPerVariable * count_of(lp.variables));
  return rest;
}

/// Powers of two.
struct Magnification {
  std::int64_t primal = kFirstMagnification;
  std::int64_t dual = kFirstMagnification;
};

/// A side that has no violation keeps its last magnification.
Magnification magnification_for(const Simplex& simplex, Magnification last) {
  std::optional<std::int64_t> primal;
  std::optional<std::int64_t> dual;
  const auto note = [](std::optional<std::int64_t>& least, const Rational& violation, const Integer& denominator) {
    const std::int64_t power = std::max<std::int64_t>(0, -binary_order(violation, denominator));
    least = std::min(least.value_or(power), power);
  };
  const Fractions& reduced_costs = simplex.reduced_costs();
  for (std::int32_t var = 0; var < count_of(simplex.statuses()); ++var) {
    if (const Rational excess = simplex.excess(var); excess != 0) note(primal, excess, simplex.values().denominator);
    if (simplex.has_wrong_sign(var)) note(dual, reduced_costs.scaled[var], reduced_costs.denominator);
  }
  return {primal.value_or(last.primal), dual.value_or(last.dual)};
}

/// The rows [A  -I] z = 0. Logicals become columns, since they are to have costs.
ProblemArrays equations_of(const RationalLp& lp) {
  ProblemArrays arrays{.row_lower = std::vector<double>(lp.row_count),
                       .row_upper = std::vector<double>(lp.row_count),
                       .matrix = rounded(lp).matrix};
  for (std::int32_t row = 0; row < lp.row_count; ++row) {
    arrays.matrix.indices.push_back(row);
    arrays.matrix.values.push_back(-1);
    arrays.matrix.starts.push_back(arrays.matrix.entry_count());
  }
  return arrays;
}

ProblemArrays magnified(const Simplex& simplex, ProblemArrays arrays, Magnification by) {
  const Fractions& values = simplex.values();
  const Fractions& reduced_costs = simplex.reduced_costs();
  const auto clamped = [](double number) { return std::clamp(number, -kMaxMagnified, kMaxMagnified); };
  for (std::int32_t var = 0; var < count_of(simplex.statuses()); ++var) {
    const auto moved = [&](const Rational& bound) {
      return clamped(approximate(bound * values.denominator - values.scaled[var], values.denominator, by.primal));
    };
    const LpVariable& variable = simplex.lp().variables[var];
    const double lower = variable.lower ? moved(*variable.lower) : -kInfinity;
    arrays.column_lower.push_back(lower);
    arrays.column_upper.push_back(variable.upper ? std::max(lower, moved(*variable.upper)) : kInfinity);
    arrays.cost.push_back(clamped(approximate(reduced_costs.scaled[var], reduced_costs.denominator, by.dual)));
  }
  return arrays;
}

/// The optimal basis of the magnified problem, if floating point finds one.
std::optional<std::vector<BasisStatus>> better_basis(const Simplex& simplex, const ProblemArrays& problem,
                                                     const Options& options, Budget& budget) {
  const ScopedTimer timer(budget, "refinement");
  LpSolver solver(problem, inner_options(options));
  solver.set_basis({Array<Col, BasisStatus>(simplex.statuses()),
                    Array<Row, BasisStatus>(problem.row_count(), BasisStatus::kAtLower)});
  solver.solve_in_place(floating_control(simplex.lp(), budget));
  budget.count_iterations(solver.iterations());
  spend(budget, solver.work());
  if (solver.status() != Status::kOptimal) return std::nullopt;
  Basis basis = solver.basis();
  for (const Row row : basis.rows.indices()) {
    // The solver's own logical has the same column as ours.
    const Col logical{simplex.lp().column_count() + to_int(row)};
    if (basis.rows[row] == BasisStatus::kBasic) basis.columns[logical] = BasisStatus::kBasic;
  }
  return basis.columns.vector();
}

std::vector<BasisStatus> statuses_of(const Basis& basis) {
  std::vector<BasisStatus> statuses = basis.columns.vector();
  statuses.insert(statuses.end(), basis.rows.begin(), basis.rows.end());
  return statuses;
}

}  // namespace

std::optional<Basis> Optimizer::guess(const RationalLp& lp, const Basis& start) {
  const ScopedTimer timer(budget_, "floating point");
  Control rest = floating_control(lp, budget_);
  rest.log_level = budget_.control().log_level;
  LpResult result;
  if (start == Basis()) {
    result = solve_lp(Problem(rounded(lp)), Options(options_).set("barrier.crossover", "on"), rest);
  } else {
    LpSolver solver(rounded(lp), options_);
    solver.set_basis(start);
    result = solver.solve(rest);
  }
  budget_.count_iterations(static_cast<std::int64_t>(result.statistics["iterations"]));
  budget_.absorb(result);
  spend(budget_, 0);
  return result.status == Status::kOptimal ? std::optional(std::move(result.basis)) : std::nullopt;
}

void Optimizer::refine(Simplex& simplex, const std::optional<Basis>& guess) {
  // If all are nonbasic, basis repair makes the logicals basic.
  simplex.set_basis(guess ? statuses_of(*guess) : std::vector(simplex.lp().variables.size(), BasisStatus::kAtLower));
  std::optional<ProblemArrays> equations;
  Magnification by;
  for (std::int32_t left = options_.is_on("exact.refinement") ? kMaxRefinements : 0; left > 0 && !simplex.is_optimal();
       --left) {
    ++refinements_;
    if (!equations) equations = equations_of(simplex.lp());
    by = magnification_for(simplex, by);
    budget_.log(LogLevel::kDetail,
                fmt::format("the basis is not exactly optimal; magnifying values by 2^{} and costs by 2^{}", by.primal,
                            by.dual));
    auto statuses = better_basis(simplex, magnified(simplex, *equations, by), options_, budget_);
    if (!statuses || *statuses == simplex.statuses()) return;
    simplex.set_basis(std::move(*statuses));
  }
}

void Optimizer::finish(Simplex& simplex) {
  const ScopedTimer timer(budget_, "rational pivots");
  pivots_ += simplex.pivot_to_optimum();
}

Simplex Optimizer::optimum_of(const RationalLp& lp) {
  Simplex simplex(lp, budget_);
  refine(simplex, guess(lp));
  finish(simplex);
  return simplex;
}

ExactSolution Optimizer::solve(const RationalLp& lp, const std::optional<Basis>& guess) {
  Simplex simplex(lp, budget_);
  if (guess) refine(simplex, guess);
  if (!guess || !simplex.is_optimal()) {
    const RationalLp elastic = least_violation(lp);
    const Simplex closest = optimum_of(elastic);
    if (closest.objective() > 0) return {.status = Status::kInfeasible, .reduced_costs = closest.reduced_costs()};
    const RationalLp cone = steepest_ray(lp);
    const Simplex steepest = optimum_of(cone);
    if (steepest.objective() < 0)
      return {.status = Status::kUnbounded, .values = closest.values(), .ray = steepest.values()};
    if (!guess) refine(simplex, std::nullopt);
    finish(simplex);
  }
  return {Status::kOptimal, simplex.values(), simplex.reduced_costs(), {}, simplex.objective(), simplex.statuses()};
}

void Optimizer::report(Statistics& statistics) const {
  statistics.set("iterations", budget_.iterations());
  statistics.set("refinements", refinements_);
  statistics.set("exact_pivots", pivots_);
}

}  // namespace weir::exact
