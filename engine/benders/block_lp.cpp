#include "engine/benders/block_lp.hpp"

#include <algorithm>

#include "engine/linalg/sparse/growth.hpp"
#include "engine/linalg/sparse/vectors.hpp"
#include "engine/lp/driver/native_link.hpp"

namespace weir::benders {
namespace {

/// The master meets a feasibility cut only within its tolerance, so a block may stay infeasible by this much. It is
/// below what `check` allows.
constexpr double kToleratedViolation = 5e-7;

/// Row i gets the columns 2i and 2i + 1 after the block's own, which raise and lower it.
ProblemArrays elastic_form(ProblemArrays arrays) {
  arrays.sense = Sense::kMinimize;
  arrays.types.clear();
  std::ranges::fill(arrays.cost, 0);
  for (std::int32_t row = 0; row < arrays.row_count(); ++row) {
    for (const double direction : {1, -1}) {
      arrays.cost.push_back(1);
      arrays.column_lower.push_back(0);
      arrays.column_upper.push_back(kInfinity);
      append_entry(arrays.matrix, row, direction);
      arrays.matrix.starts.push_back(arrays.matrix.entry_count());
    }
  }
  return arrays;
}

}  // namespace

BlockLp::BlockLp(const ProblemArrays& recourse, const Options& options)
    : recourse_(recourse),
      options_(options),
      loaded_(recourse),
      lp_(recourse, options),
      lower_in_lp_(recourse.row_lower),
      upper_in_lp_(recourse.row_upper) {
  loaded_.matrix = {};
}

/// Copies the costs and column bounds at the places of the changes from `source`.
void BlockLp::set_column_data(std::span<const Change> changes, const ProblemArrays& source) {
  for (const Change& change : changes) {
    const std::int32_t j = to_int(change.column);
    if (change.kind == Change::Kind::kCost) {
      loaded_.cost[j] = source.cost[j];
      lp_.set_cost(change.column, source.cost[j]);
    } else if (change.kind == Change::Kind::kColumnLower || change.kind == Change::Kind::kColumnUpper) {
      loaded_.column_lower[j] = source.column_lower[j];
      loaded_.column_upper[j] = source.column_upper[j];
      lp_.set_bounds(change.column, source.column_lower[j], source.column_upper[j]);
    }
  }
}

void BlockLp::load(const Block& block, const SparseMatrix& technology, std::span<const double> point) {
  const bool is_other_block = changes_.data() != block.changes.data();
  if (is_other_block) set_column_data(changes_, recourse_);
  changes_ = block.changes;
  loaded_.row_lower = recourse_.row_lower;
  loaded_.row_upper = recourse_.row_upper;
  make_changes(changes_, loaded_);
  if (is_other_block) set_column_data(changes_, loaded_);
  for (std::int32_t row = 0; row < loaded_.row_count(); ++row) {
    const double activity = dot(line_of(technology, row), point);
    const double lower = loaded_.row_lower[row] -= activity;
    const double upper = loaded_.row_upper[row] -= activity;
    if (lower == lower_in_lp_[row] && upper == upper_in_lp_[row]) continue;
    lp_.set_bounds(Row{row}, lower, upper);
    lower_in_lp_[row] = lower;
    upper_in_lp_[row] = upper;
  }
}

ProblemArrays BlockLp::arrays() const {
  ProblemArrays arrays = loaded_;
  arrays.matrix = recourse_.matrix;
  return arrays;
}

Status BlockLp::solve(Basis& basis, Budget& budget) {
  if (!basis.rows.empty()) lp_.set_basis(basis);
  Status status = NativeLink::solve(lp_, budget);
  if (status == Status::kInfeasible) {
    if (solve_elastic(budget) != Status::kOptimal) return Status::kUnknown;
    if (elastic_->objective() <= kToleratedViolation) {
      widen_violated_rows();
      status = NativeLink::solve(lp_, budget);
      if (status == Status::kInfeasible) return Status::kUnknown;
    }
  }
  basis = lp_.basis();
  return status;
}

Status BlockLp::solve_elastic(Budget& budget) {
  if (!elastic_) elastic_.emplace(elastic_form(recourse_), options_);
  for (std::int32_t j = 0; j < loaded_.column_count(); ++j) {
    elastic_->set_bounds(Col{j}, loaded_.column_lower[j], loaded_.column_upper[j]);
  }
  for (std::int32_t i = 0; i < loaded_.row_count(); ++i) {
    elastic_->set_bounds(Row{i}, loaded_.row_lower[i], loaded_.row_upper[i]);
  }
  return NativeLink::solve(*elastic_, budget);
}

/// This relaxes the block, so its cut stays valid.
void BlockLp::widen_violated_rows() {
  const std::span<const double> violations = elastic_->values().subspan(loaded_.column_count());
  for (std::int32_t i = 0; i < loaded_.row_count(); ++i) {
    const double activity = elastic_->activity(Row{i}) - violations[2 * i] + violations[2 * i + 1];
    lower_in_lp_[i] = std::min(lower_in_lp_[i], activity);
    upper_in_lp_[i] = std::max(upper_in_lp_[i], activity);
    lp_.set_bounds(Row{i}, lower_in_lp_[i], upper_in_lp_[i]);
  }
}

void BlockLp::lift(const ProblemArrays& first_stage, const SparseMatrix& technology, std::span<const double> point,
                   double weight, std::span<double> slopes) {
  if (!lifting_) lifting_.emplace(recourse_);
  lifting_->lift(lp_, loaded_, first_stage, technology, point, weight, slopes);
}

std::int64_t BlockLp::bytes() const { return NativeLink::memory(lp_) + (elastic_ ? NativeLink::memory(*elastic_) : 0); }

}  // namespace weir::benders
