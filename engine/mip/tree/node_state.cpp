#include "engine/mip/tree/node_state.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/integrality.hpp"
#include "engine/mip/lazy_rows.hpp"

namespace weir {

NodeState::NodeState(MipRun& run, Pseudocosts& pseudocosts)
    : run_(run),
      pseudocosts_(pseudocosts),
      optimum_(run.reformulation.last_stage().known_optimum, problem().arrays, run.search),
      propagator_(problem(), run.reformulation.whole(), run.settings, optimum_, run.budget),
      relaxation_(problem(), propagator_.domain(), run.settings.options, run.budget),
      integers_(integer_columns(problem())) {}

ColumnBounds NodeState::root_bounds() const {
  return {{global_lower().begin(), global_lower().end()}, {global_upper().begin(), global_upper().end()}};
}

void NodeState::enter(std::int32_t depth) {
  depth_ = depth;
  objective_ = -kInfinity;
  values_.clear();
  original_values_.clear();
  fractional_.clear();
}

bool NodeState::choose(const Floor& statement) {
  relaxation_.follow(column_index(statement.variable));
  return propagator_.choose(statement);
}

bool NodeState::propagate() {
  const ScopedTimer timer(run_.budget, "propagate");
  propagator_.set_cutoff(cutoff());
  if (propagator_.propagate()) return true;
  pseudocosts_.record_conflict(propagator_.learn_from_contradiction());
  return false;
}

LpVerdict NodeState::solve_lp(std::int64_t iteration_limit) {
  const LpVerdict verdict = relaxation_.solve(cutoff(), iteration_limit);
  if (verdict == LpVerdict::kClosed && domain().trail_size() > 0 &&
      (run_.settings.conflicts || run_.settings.dual_proofs)) {
    const ScopedTimer timer(run_.budget, "conflicts");
    if (relaxation_.build_proof(cutoff(), proof_)) pseudocosts_.record_conflict(propagator_.learn_from_proof(proof_));
  }
  return verdict;
}

void NodeState::adopt_lp_point() {
  const std::span<const double> point = lp().values();
  values_.assign(point.begin(), point.end());
  objective_ = lp().status() == Status::kOptimal ? lp().objective() : -kInfinity;
  original_values_.clear();
  fractional_.clear();
  for (const Col column : integers_) {
    double& value = values_[to_int(column)];
    if (value == lower()[to_int(column)]) continue;
    value = std::min(std::max(value, lower()[to_int(column)]), upper()[to_int(column)]);
    if (is_fractional(value)) fractional_.push_back(column);
  }
  charge(std::ssize(values_));
}

bool NodeState::take_lazy_rows() {
  if (run_.task.lazy_rows == nullptr) return false;
  const std::vector<Inequality>& known = run_.task.lazy_rows->known();
  if (lazy_rows_taken_ == known.size()) return false;
  for (; lazy_rows_taken_ < known.size(); ++lazy_rows_taken_) {
    auto row = std::make_shared<Cut>(Cut{run_.reformulation.reduce(known[lazy_rows_taken_])});
    row->lazy = true;
    propagator_.add_row(row->view(), RowStore::Origin::kDerived);
    relaxation_.add(std::move(row));
  }
  return true;
}

Incumbents::Receipt NodeState::offer(std::span<const double> values, std::string_view source) {
  std::vector<double> point(values.begin(), values.end());
  // Rounding first keeps postsolve from spreading the noise; if it breaks a row, the gate solves for the rest again.
  for (const Col column : integers_) point[to_int(column)] = std::round(point[to_int(column)]);
  return run_.incumbents.offer(run_.reformulation.restore(point), source);
}

bool NodeState::is_integral(std::span<const double> values) const {
  return std::ranges::none_of(integers_, [&](Col column) { return is_fractional(values[to_int(column)]); });
}

std::span<const double> NodeState::original_values() {
  if (original_values_.empty() && count_of(values_) == problem().column_count()) {
    original_values_ = run_.reformulation.restore(values_);
    charge(std::ssize(original_values_));
  }
  return original_values_;
}

RowView NodeState::row(Row row) const {
  if (!IndexRange<Row>(row_count()).contains(row)) throw InputError("row", "is not in the LP");
  return relaxation_.row(to_int(row));
}

const LpSolver::TableauRow& NodeState::tableau_row(std::int32_t position) {
  const LpSolver::TableauRow& row = relaxation_.lp().tableau_row(position);
  charge(4 * (std::ssize(row.columns.indices) + std::ssize(row.rows.indices)) + 50);
  return row;
}

std::span<const double> NodeState::incumbent() const {
  if (incumbent_number_ != run_.incumbents.improvement_count()) {
    incumbent_number_ = run_.incumbents.improvement_count();
    incumbent_ = run_.reformulation.reduce(run_.incumbents.pool().front().values.vector());
  }
  return incumbent_;
}

double NodeState::pseudocost(Col column, Direction direction) const {
  return pseudocosts_.cost(direction == Direction::kUp ? plus(to_int(column)) : minus(to_int(column)));
}

}  // namespace weir
