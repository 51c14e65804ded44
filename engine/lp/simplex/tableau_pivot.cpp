// The linear algebra of one iteration, the same for the primal and the dual method.
#include <cassert>
#include <cmath>

#include "engine/lp/simplex/tableau.hpp"

namespace weir {
namespace {

// A smaller pivot, or a larger disagreement between its two values, calls for a check of the answer.
constexpr double kSmallPivot = 1e-4;
constexpr double kNotableDisagreement = 1e-11;
constexpr std::int64_t kWorkPerIteration = 200;

}  // namespace

void Tableau::compute_inverse_row(Position position) {
  work += factors.take_work();
  factors.btran_leaving(position, rho);
  work += last_work.inverse_row = factors.take_work();
}

void Tableau::compute_row() { work += last_work.row = row.compute(model.matrix, rho); }

void Tableau::compute_column(Var var, bool with_tau) {
  work += factors.take_work();
  if (with_tau) {
    factors.ftran_entering(model.matrix.column(var), rho, alpha, tau);
  } else {
    factors.ftran_entering(model.matrix.column(var), alpha);
  }
  work += last_work.column = factors.take_work();
}

void Tableau::step_primal(double step) {
  if (step == 0) return;
  if (alpha.is_dense()) {
    kernels().add_multiple(vertex.basic.value.data(), alpha.data(), -step, alpha.size());
  } else {
    for (const Position at : alpha.support()) vertex.basic.value[at] += -step * alpha[at];
  }
  work += alpha.count();
}

void Tableau::step_duals(double step) {
  if (step == 0) return;
  if (row.is_dense()) {
    kernels().add_multiple(vertex.reduced_cost.data(), row.data(), -step, row.size());
  } else {
    for (const Var var : row.support()) vertex.reduced_cost[var] += -step * row[var];
  }
  work += row.pass_work();
}

void Tableau::exchange(const Pivot& pivot, ActiveBound leaving_side) {
  const Position position = pivot.position;
  const Var leaving = vertex.basic.variable[position];
  assert(state_.factors_valid && vertex.is_nonbasic[pivot.entering] != 0);
  place(leaving, leaving_side);
  const double primal_step = (vertex.basic.value[position] - vertex.value[leaving]) / pivot.by_column;
  const double dual_step = vertex.reduced_cost[pivot.entering] / pivot.by_row;
  vertex.objective.add(vertex.reduced_cost[pivot.entering] * primal_step);
  step_primal(primal_step);
  step_duals(dual_step);
  vertex.reduced_cost[leaving] = -dual_step;
  vertex.value[pivot.entering] += primal_step;
  enter_basis(pivot.entering, position);

  factors.replace_column(pivot.by_column);
  work += kWorkPerIteration + model.matrix.start_pricing(leaving) + model.matrix.stop_pricing(pivot.entering);
  state_.needs_check =
      state_.needs_check || std::abs(pivot.by_column) < kSmallPivot || pivot.disagreement() > kNotableDisagreement;
}

void Tableau::charge(Budget& budget) {
  const std::int64_t done = std::exchange(work, 0) + factors.take_work();
  state_.unchecked_work += done;
  budget.charge(done);
}

}  // namespace weir
