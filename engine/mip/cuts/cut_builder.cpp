#include "engine/mip/cuts/cut_builder.hpp"

#include <cmath>
#include <utility>

namespace weir {
namespace {

constexpr double kSumError = 1e-13;  // relative to the sizes of the terms

}  // namespace

void CutBuilder::add(const Excess& excess, double coefficient) {
  if (coefficient == 0) return;
  const LpPoint::Below& below = point_.below(excess.variable);
  const std::int32_t variable = column_index(excess.variable);
  const double factor = sign_of(excess.variable) * coefficient;
  if (variable < point_.column_count()) {
    sum_.add(variable, factor);
  } else {
    const RowView& row = point_.row(variable - point_.column_count());
    sum_.add(row, factor);
    work_ += std::ssize(row.columns);
  }
  if (excess.over_variable_floor) sum_.add(below.variable_floor.controller, -coefficient * below.variable_floor.slope);
  const double shift = coefficient * (excess.over_variable_floor ? below.variable_floor.intercept : below.floor);
  constant_ -= shift;
  constant_size_ += std::abs(shift);
  work_ += 3;
}

bool CutBuilder::finish(double limit, NodeView& node, CutSink& cuts) {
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
  sum_.clear();
  node.charge(3 * std::exchange(work_, 0));
  limit += kSumError * std::exchange(constant_size_, 0) - std::exchange(constant_, 0);
  return finite && cuts.add(columns_, coefficients_, limit);
}

}  // namespace weir
