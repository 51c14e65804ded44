#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/flow/convex/convex_circulation.hpp"
#include "engine/piecewise/range_relaxation.hpp"
#include "models/carbon_network/envelope/envelopes.hpp"
#include "models/carbon_network/envelope/windows.hpp"

namespace weir::carbon_network {

/// A flow that a relaxation prices as a mixture of points of its curve, from `low` to `high`.
struct MixedFlow {
  double flow = 0;
  double cost = 0;
  Breakpoint low;
  Breakpoint high;
};

/// A split that parts `low` from `high`, if the flow is underpriced: "zero or not" if one of them is the zero piece,
/// and else at the end of a piece that is nearest to the flow.
std::optional<Split> split_of(const Network& network, Arc arc, PieceRange range, const MixedFlow& mixed);

/// Prices each arc by the convex envelope of its window, which makes the bound a min-cost flow.
class FlowRelaxation final : public RangeRelaxation {
 public:
  FlowRelaxation(Envelopes& envelopes, BestDesign& best, Budget& budget);

  double solve(double cutoff) override;
  std::optional<double> round(double incumbent) override;
  double narrow(double slack, std::vector<Restriction>& narrower) override;
  void find_splits(std::vector<Split>& splits) override;

  Array<Arc, double> flows() const { return circulation_.flows(); }
  /// As of the last `solve`.
  const Windows& windows() const { return windows_; }
  /// Offers the best design within the pieces that hold these flows, up to a tolerance. Returns whether it was taken.
  bool polish(const Array<Arc, double>& flows, double tolerance);

 private:
  void on_restrict(const Restriction& restriction) override {
    windows_.restrict(Arc{restriction.function}, restriction.range);
  }
  void on_save() override;
  void on_restore() override;
  std::span<const Breakpoint> envelope_of(Arc arc);
  void update_costs();

  const Network& network_;
  Envelopes& envelopes_;
  BestDesign& best_;
  Budget& budget_;
  Windows windows_;
  ConvexCirculation circulation_;
  /// The envelopes of windows that end inside a piece: a stack, whose entries past `clipped_count_` are spare.
  std::vector<std::vector<Breakpoint>> clipped_;
  std::size_t clipped_count_ = 0;
  std::vector<std::size_t> saved_counts_;
};

}  // namespace weir::carbon_network
