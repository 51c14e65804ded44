#pragma once

#include <cstdint>

#include "engine/mip/cuts/flow_cover.hpp"
#include "engine/mip/cuts/mir.hpp"
#include "engine/mip/model/settings.hpp"

namespace weir {

/// Generates MIR, cover and flow cover cuts from an aggregation of rows. Most separators differ only in how they choose
/// the multipliers. Since the aggregation is computed from the rows, it is valid however inexact its multipliers are.
/// Each cut is relaxed by the error of that computation, as its derivation magnifies it.
class RowCutter {
 public:
  RowCutter(const LpPoint& point, CutFamilies families)
      : point_(point), families_(families), builder_(point), flow_cover_(point) {}

  /// Starts an empty sum.
  void clear();
  void add_row(std::int32_t row, double multiplier, NodeView& node);
  /// Over the variables of the `LpPoint`; it equals 0 at every point.
  const RowSum& sum() const { return sum_; }
  /// Offers the cuts that follow from the base inequality sign * sum <= 0. Returns whether one was taken.
  bool cut(double sign, NodeView& node, CutSink& cuts);

 private:
  bool cut_with_derivation(double sign, std::int64_t work, NodeView& node, CutSink& cuts);
  bool offer_knapsack_cut(NodeView& node, CutSink& cuts);

  const LpPoint& point_;
  CutFamilies families_;
  RowSum sum_;
  RowSum scratch_;
  Knapsack knapsack_;
  KnapsackCut cut_;
  CutBuilder builder_;
  MirSearch mir_;
  CoverSearch cover_;
  FlowCoverSearch flow_cover_;
};

}  // namespace weir
