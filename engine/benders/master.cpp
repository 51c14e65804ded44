#include "engine/benders/master.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"
#include "engine/linalg/sparse/growth.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/lp/driver/native_link.hpp"
#include "engine/problem/objective_forms.hpp"

namespace weir::benders {
namespace {

/// Relative to the largest slope of a cut: what is mere rounding, and what is better moved into the constant.
constexpr double kRoundedSlope = 1e-13;
constexpr double kTinySlope = 1e-9;
/// A cut may lose this much of its depth for each tiny slope.
constexpr double kLostDepth = 1e-10;

ProblemArrays master_arrays(const Decomposition& parts, const Subproblems& subproblems) {
  ProblemArrays arrays = minimized(parts.first_stage);
  arrays.types.clear();
  for (const Group& group : subproblems.groups()) {
    arrays.cost.push_back(group.weight);
    arrays.column_lower.push_back(0);
    arrays.column_upper.push_back(0);
    arrays.matrix.starts.push_back(arrays.matrix.entry_count());
  }
  return arrays;
}

}  // namespace

double Cut::violation(std::span<const double> point) const {
  double activity = 0;
  for (std::size_t k = 0; k < terms.indices.size(); ++k) activity += terms.values[k] * point[to_int(terms.indices[k])];
  return lower - activity;
}

Constraint Cut::constraint() const {
  Constraint row{.lower = lower};
  for (std::size_t k = 0; k < terms.indices.size(); ++k) {
    row.expression.terms.push_back({terms.indices[k], terms.values[k]});
  }
  return row;
}

Master::Master(const Decomposition& parts, const Subproblems& subproblems, const Options& options)
    : first_stage_(parts.first_stage),
      whole_rows_(parts.row_count()),
      lp_(master_arrays(parts, subproblems), serial_options(options)),
      fixed_thetas_(count_of(subproblems.groups())) {}

double Master::objective_at(std::span<const double> point) const {
  double objective = static_cast<double>(first_stage_.sense) * first_stage_.offset;
  for (std::int32_t j = 0; j < count_of(point); ++j) objective += lp_.cost(Col{j}) * point[j];
  return objective;
}

Cut Master::cut_from(Evaluation& evaluation, std::span<const double> point) const {
  Cut cut{.lower = evaluation.bound, .duals = std::move(evaluation.duals)};
  const double largest = largest_magnitude(evaluation.slopes);
  for (std::int32_t j = 0; j < count_of(evaluation.slopes); ++j) {
    const double slope = evaluation.slopes[j];
    if (std::abs(slope) <= kRoundedSlope * largest) continue;
    const double loss = slope * (point[j] - (slope > 0 ? first_stage_.column_lower[j] : first_stage_.column_upper[j]));
    if (std::abs(slope) <= kTinySlope * std::max(1.0, largest) && loss <= kLostDepth) {
      cut.lower -= loss;
      continue;
    }
    append_entry(cut.terms, Col{j}, -slope);
    cut.lower -= slope * point[j];
  }
  if (evaluation.end == Evaluation::End::kSolved) {
    cut.theta = theta(evaluation.group);
    append_entry(cut.terms, cut.theta, 1);
  }
  return cut;
}

void Master::add(Cut cut) {
  if (cut.theta != kNo<Col> && lp_.lower(cut.theta) == 0) {
    lp_.set_bounds(cut.theta, -kInfinity, kInfinity);
    --fixed_thetas_;
  }
  lp_.add_row(cut.lower, kInfinity, cut.terms.indices, cut.terms.values);
  cuts_.push_back({std::move(cut.duals)});
}

Status Master::solve(Budget& budget) {
  const ScopedTimer timer(budget, "master");
  const Status status = lp_.solve_in_place(job_control(budget));
  budget.charge(lp_.work());
  budget.poll();
  if (lp_.stop_reason() == StopReason::kMemory) budget.stop(StopReason::kMemory);
  for (std::int32_t at = 0; at < count_of(cuts_); ++at) {
    const bool is_slack = lp_.basis_status(Row{first_stage_.row_count() + at}) == BasisStatus::kBasic;
    cuts_[at].idle_solves = is_slack ? cuts_[at].idle_solves + 1 : 0;
  }
  return status;
}

void Master::remove_idle_cuts(std::int32_t solves, bool always) {
  constexpr std::size_t kRemovedOneIn = 8;  // a removal rebuilds the matrix and the factors
  const auto is_idle = [&](const CutRow& cut) { return cut.idle_solves >= solves; };
  std::vector<Row> rows;
  for (std::int32_t at = 0; at < count_of(cuts_); ++at) {
    if (is_idle(cuts_[at])) rows.push_back(Row{first_stage_.row_count() + at});
  }
  if (!always && rows.size() * kRemovedOneIn < cuts_.size()) return;
  lp_.delete_rows(rows);
  std::erase_if(cuts_, is_idle);
}

ProblemArrays Master::as_mip() const {
  ProblemArrays arrays = lp_.arrays();
  arrays.types = first_stage_.types;
  arrays.types.resize(arrays.column_count(), VariableType::kContinuous);
  return arrays;
}

Array<Row, double> Master::expand(std::span<const double> multipliers, double factor) const {
  Array<Row, double> whole(whole_rows_, 0);
  for (std::int32_t i = 0; i < first_stage_.row_count(); ++i) whole[Row{i}] = factor * multipliers[i] + 0.0;
  for (std::int32_t at = 0; at < count_of(cuts_); ++at) {
    const double multiplier = multipliers[first_stage_.row_count() + at];
    if (multiplier <= 0) continue;
    const SparseVector<Row>& duals = cuts_[at].duals;
    for (std::size_t k = 0; k < duals.indices.size(); ++k) {
      whole[duals.indices[k]] += factor * multiplier * duals.values[k];
    }
  }
  return whole;
}

std::int64_t Master::bytes() const {
  std::int64_t bytes = NativeLink::memory(lp_);
  for (const CutRow& cut : cuts_) bytes += std::ssize(cut.duals.values) * std::int64_t{sizeof(Row) + sizeof(double)};
  return bytes;
}

}  // namespace weir::benders
