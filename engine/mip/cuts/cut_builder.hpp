#pragma once

#include <cstdint>
#include <vector>

#include <weir/extend/separator.hpp>

#include "engine/mip/cuts/lp_point.hpp"

namespace weir {

/// A signed variable less its lower bound, or less its variable lower bound. It is never negative.
struct ShiftedVariable {
  Signed variable;
  bool uses_variable_bound = false;
};

/// Undoes the bound substitution: turns an inequality in shifted variables into one in columns.
class CutBuilder {
 public:
  explicit CutBuilder(const LpPoint& point) : point_(point) { sum_.resize(point.column_count()); }

  void add(const ShiftedVariable& shifted, double coefficient);
  /// Offers "the terms added <= rhs", relaxed by the error of their sum, and starts anew. Returns whether the cut was
  /// taken.
  bool finish(double rhs, NodeView& node, CutSink& cuts);

 private:
  const LpPoint& point_;
  RowSum sum_;
  double constant_ = 0;
  double constant_size_ = 0;  ///< the sum of the sizes of its terms
  std::int64_t work_ = 0;
  std::vector<Col> columns_;
  std::vector<double> coefficients_;
};

}  // namespace weir
