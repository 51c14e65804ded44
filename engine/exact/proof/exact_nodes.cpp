// Where the prover needs an exact LP: for the continuous columns of a solution, and for a node that safe bounds do not
// decide.

#include <algorithm>
#include <cmath>

#include "core/scoped_timer.hpp"
#include "engine/exact/proof/prover.hpp"

namespace weir::exact {
namespace {

constexpr std::int64_t kWorkPerRationalEntry = 300;  // for building and copying the LP

/// A power of two that brings a row near its size in the search, where floating point can guide the exact solver.
Rational row_factor(const ProvedRow& row) { return std::isnormal(row.scale) ? std::exp2(-std::ilogb(row.scale)) : 1; }

}  // namespace

/// Nothing at a limit.
std::optional<ExactSolution> Prover::solve_exactly(const RationalLp& lp, const Basis& start, bool is_optimal) {
  const ScopedTimer timer(budget_, "exact LP");
  Control quiet = budget_.remaining();
  quiet.log = nullptr;
  quiet.profile = nullptr;
  quiet.observer = nullptr;
  Budget budget(quiet);
  Optimizer optimizer(options_, budget);
  std::optional<ExactSolution> solution;
  try {
    solution = optimizer.solve(lp, is_optimal ? start : optimizer.guess(lp, start));
  } catch (const OutOfBudget&) {
    budget_.stop(budget.stop_reason());
  }
  for (const LpVariable& variable : lp.variables)
    budget.charge(kWorkPerRationalEntry * (1 + count_of(variable.entries)));
  budget_.charge(budget.work());
  return solution;
}

/// Gives the continuous columns their best values, and offers the solution. Returns false if there is none.
bool Prover::complete(std::vector<Rational>& values) {
  const RationalLp& model = data_.lp;
  RationalLp rest{.row_count = model.row_count};
  std::vector<Rational> activities(model.row_count);
  for (std::int32_t j = 0; j < model.column_count(); ++j) {
    const LpVariable& column = model.variables[j];
    if (!trail_.is_integer(j)) {
      rest.variables.push_back(column);
    } else if ((column.lower && values[j] < *column.lower) || (column.upper && values[j] > *column.upper)) {
      return false;
    } else if (values[j] != 0) {
      for (const auto& [row, coefficient] : column.entries) activities[row] += coefficient * values[j];
    }
  }
  const bool is_pure = rest.variables.empty();
  for (std::int32_t row = 0; row < model.row_count; ++row) {
    LpVariable& logical = rest.variables.emplace_back(model.logical(row));
    if (logical.lower) *logical.lower -= activities[row];
    if (logical.upper) *logical.upper -= activities[row];
    if (is_pure && (logical.lower.value_or(0) > 0 || logical.upper.value_or(0) < 0)) return false;
  }
  if (!is_pure) {
    const std::optional<ExactSolution> solution = solve_exactly(rest, {}, false);
    if (!solution || solution->status == Status::kInfeasible) return false;
    for (std::int32_t j = 0, k = 0; j < model.column_count(); ++j) {
      if (!trail_.is_integer(j)) values[j] = solution->values[k++];
    }
  }
  objective_.offer(values);
  return true;
}

bool Prover::make_exact(std::vector<double>& values) {
  const ScopedTimer timer(budget_, "certificate");
  std::vector<Rational> exact(values.begin(), values.end());
  bool is_known = objective_.incumbent().has_value();
  for (std::int32_t j = 0; j < count_of(values) && is_known; ++j)
    is_known = !trail_.is_integer(j) || exact[j] == objective_.solution()[j];
  if (is_known) exact = objective_.solution();
  if (!is_known && !complete(exact)) return false;
  for (std::int32_t j = 0; j < count_of(values); ++j) {
    if (!trail_.is_integer(j)) values[j] = nearest_double(exact[j]);
  }
  return true;
}

/// With the rows of the search's LP, and the bounds of the trail.
RationalLp Prover::node_lp() {
  RationalLp lp{.variables = std::vector<LpVariable>(data_.lp.column_count()), .row_count = context_->row_count()};
  for (std::int32_t j = 0; j < data_.lp.column_count(); ++j) {
    if (const ProvedBound* const lower = trail_.bound(plus(j), trail_.size())) lp.variables[j].lower = lower->value;
    if (const ProvedBound* const upper = trail_.bound(minus(j), trail_.size())) lp.variables[j].upper = -upper->value;
    lp.variables[j].cost = data_.lp.variables[j].cost;
  }
  for (std::int32_t row = 0; row < lp.row_count; ++row) {
    const std::shared_ptr<ProvedRow> lower = lp_row(row, true);
    const std::shared_ptr<ProvedRow> upper = lp_row(row, false);
    const ProvedRow* const side = lower ? lower.get() : upper.get();
    LpVariable& logical = lp.variables.emplace_back(LpVariable{.entries = {{row, -1}}});
    if (side == nullptr) continue;
    const Rational factor = row_factor(*side);
    if (lower) logical.lower = lower->rhs * factor;
    if (upper) logical.upper = -upper->rhs * factor;
    const Rational signed_factor = lower ? factor : -factor;
    for (std::int32_t k = 0; k < side->size(); ++k)
      lp.variables[side->columns[k]].entries.push_back({row, side->coefficients[k] * signed_factor});
  }
  return lp;
}

Conclusion Prover::conclusion_from(const ExactSolution& solution) {
  // The multiplier of a row is its dual value, and that of the cutoff row is 1 over its scale. All are made integers.
  std::vector<const ProvedRow*> rows;
  std::vector<Rational> weights;
  const Rational head_weight = solution.reduced_costs.denominator / objective_.scale();
  Integer multiple = head_weight.get_den();
  const auto duals = std::span(solution.reduced_costs.scaled).last(context_->row_count());
  for (std::int32_t row = 0; row < count_of(duals); ++row) {
    const ProvedRow* const side = duals[row] == 0 ? nullptr : lp_row(row, duals[row] > 0).get();
    if (side == nullptr) continue;
    rows.push_back(side);
    weights.emplace_back(abs(duals[row]) * row_factor(*side));
    multiple = lcm(multiple, weights.back().get_den());
  }
  std::vector<ExactMultiple> multiples;
  for (std::size_t k = 0; k < rows.size(); ++k)
    multiples.push_back({rows[k], Rational(weights[k] * multiple).get_num()});
  if (solution.status == Status::kInfeasible) {
    const Combination farkas = adder_.add({}, 0, std::move(multiples));
    return {trail_.refute(farkas.sum, farkas.citations())};
  }
  LpProof proof{adder_.add(*objective_.cutoff(), Rational(head_weight * multiple).get_num(), std::move(multiples))};
  return bound_objective(proof, 0);
}

/// Closes the node, or raises its bound and returns a branch that cuts off its exact optimum.
std::optional<BoundLiteral> Prover::solve_node_exactly(bool has_optimal_basis) {
  ++exact_lps_;
  // The search may have lost some of the node's decisions.
  const std::int32_t trail_size = trail_.size();
  for (const Signed variable : IndexRange<Signed>(2 * data_.lp.column_count())) {
    const Decision& decision = tree_.tightest(variable, false);
    if (decision.literal.value == -kInfinity) continue;
    const ProvedBound* const known = trail_.bound(variable, trail_size);
    if (known == nullptr || known->value < decision.literal.value) trail_.push(decision);
  }
  std::optional<ExactSolution> solution;
  if (!close_if_proved({model_.find_contradiction()}))
    solution = solve_exactly(node_lp(), context_->lp().basis(), has_optimal_basis);
  std::optional<BoundLiteral> branch;
  if (solution && solution->status != Status::kInfeasible) branch = branch_or_keep(*solution);
  if (solution && solution->status != Status::kUnbounded) close_if_proved(conclusion_from(*solution));
  trail_.truncate(trail_size);
  return tree_.has_current() ? branch : std::nullopt;
}

/// Branches on the most fractional column. If there is none, the point is a solution.
std::optional<BoundLiteral> Prover::branch_or_keep(const ExactSolution& solution) {
  std::vector<Rational> values(data_.lp.column_count());
  std::optional<BoundLiteral> branch;
  Rational largest;
  for (std::int32_t j = 0; j < count_of(values); ++j) {
    if (!trail_.is_integer(j)) continue;
    values[j] = solution.values[j];
    if (values[j].get_den() == 1) continue;
    const Integer above = ceiling(values[j]);
    const Rational distance = std::min<Rational>(above - values[j], values[j] - above + 1);
    if (distance <= largest) continue;
    largest = distance;
    branch = {plus(j), above.get_d()};
  }
  if (!branch) complete(values);
  return branch && std::abs(branch->value) < kMaxSummableInteger ? branch : std::nullopt;
}

}  // namespace weir::exact
