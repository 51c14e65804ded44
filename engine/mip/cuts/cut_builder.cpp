#include "engine/mip/cuts/cut_builder.hpp"

#include <cmath>
#include <utility>

namespace weir {
namespace {

constexpr double kSumError = 1e-13;  // relative to the sizes of the terms

}  // namespace

void CutBuilder::add(const ShiftedVariable& shifted, double coefficient) {
  if (coefficient == 0) return;
  const LpPoint::Lower& lower = point_.lower(shifted.variable);
  const std::int32_t variable = column_index(shifted.variable);
  const double factor = sign_of(shifted.variable) * coefficient;
  if (variable < point_.column_count()) {
    sum_.add(variable, factor);
  } else {
    const RowView& row = point_.row(variable - point_.column_count());
    sum_.add(row, factor);
    work_ += std::ssize(row.columns);
  }
  if (shifted.uses_variable_bound) sum_.add(lower.variable_bound.controller, -coefficient * lower.variable_bound.slope);
  const double shift = coefficient * (shifted.uses_variable_bound ? lower.variable_bound.intercept : lower.bound);
  constant_ -= shift;
  constant_size_ += std::abs(shift);
  work_ += 3;
}

bool CutBuilder::finish(double rhs, NodeView& node, CutSink& cuts) {
  columns_.clear();
  coefficients_.clear();
  bool finite = true;
  for (const std::int32_t column : sum_.support()) {
    const double coefficient = sum_[column];
    if (coefficient == 0) continue;
    finite &= std::isfinite(coefficient);
    columns_.push_back(Col{column});
    coefficients_.push_back(coefficient);
  }
  rhs += point_.error_of(sum_);
  sum_.clear();
  node.charge(3 * std::exchange(work_, 0));
  rhs += kSumError * std::exchange(constant_size_, 0) - std::exchange(constant_, 0);
  return finite && cuts.add(columns_, coefficients_, rhs);
}

}  // namespace weir
