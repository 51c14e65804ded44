#pragma once

#include <optional>

#include "models/robust_dynamic_flow/progress.hpp"

namespace weir::robust_dynamic_flow {

/// With one budget G, the optimum is the least value over V >= 0 of the convex, piecewise linear function
///     Z(V) = G V + min over flows x of [c'x + sum of max(0, d x - V)].
/// Each value is a min-cost flow in which an edge's slope rises by d at the flow V / d. The flow and the tree stay
/// warm.
///
/// The potentials of a solve give a tangent. With r an edge's rise in potential less its cost, its slope is G less the
/// sum of min(1, max(0, r / d)) over the edges with V < u d. Where the innermost falling and rising tangents cross is a
/// bound; the same blend of their potentials is its witness. Flows and bounds go to `progress`.
class ThresholdFunction {
 public:
  ThresholdFunction(const Expansion& expansion, Progress& progress, Budget& budget);

  /// Solves the nominal flow x0, or the flow at the costs c + d if the budget covers every edge. Returns the greatest
  /// d x0, beyond which Z is the line c'x0 + G V; or nothing, if there is no more to do.
  std::optional<double> start();
  /// Z(V), or nothing after a limit.
  std::optional<double> evaluate(double threshold);

  /// Where the innermost tangents cross, once there is a falling one.
  std::optional<double> crossing() const;
  /// The least V that is known to have a rising tangent.
  double rising_from() const { return rising_.threshold; }

 private:
  struct Tangent {
    double threshold = 0;
    double intercept = 0;
    double slope = 0;
    Array<Node, double> potentials;
  };

  std::optional<MinCostFlowResult<double>> solve_with_kinks(double threshold);
  double slope(double threshold, const Array<Node, double>& potentials) const;
  void add_tangent(Tangent tangent);

  const Expansion& expansion_;
  double budget_of_overruns_;
  Progress& progress_;
  Budget& budget_;
  MinCostFlowSolver<double> solver_;
  std::optional<Tangent> falling_;
  Tangent rising_{.threshold = kInfinity};
};

}  // namespace weir::robust_dynamic_flow
