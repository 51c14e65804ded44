#pragma once

#include <cstdint>
#include <vector>

#include <weir/extend/separator.hpp>

#include "engine/mip/cuts/lp_point.hpp"

namespace weir {

/// A quantity that is never negative: by how much a signed variable lies above its floor, or above its variable floor.
struct Excess {
  Signed variable;
  bool over_variable_floor = false;
};

/// Turns an inequality in excesses into one in columns.
class CutBuilder {
 public:
  explicit CutBuilder(const LpPoint& point) : point_(point) { sum_.resize(point.column_count()); }

  void add(const Excess& excess, double coefficient);
  /// Offers "the terms added <= limit", and starts anew. Returns whether the cut was taken.
  bool finish(double limit, NodeView& node, CutSink& cuts);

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
