#pragma once

#include <cstdint>
#include <vector>

#include <weir/carbon_network.hpp>
#include <weir/piecewise.hpp>

namespace weir::carbon_network {

enum class Form : std::uint8_t {
  kAsPublished,  ///< only a curve without an end of its own ends at the flow bound
  kBounded,      ///< every curve ends there
  kMerged,       ///< and opposite one-way arcs, of which an optimum needs only one, become one two-way arc
};

/// The model as a circulation in which everything is an arc with a piecewise-linear cost. First come the pipes, which
/// keep their numbers unless they are merged. Then come an arc from a super-source to each source, one from each
/// reservoir to a super-sink, and the return arc, which carries the total capture at the cost -credit. The two new
/// nodes come last.
struct Network {
  /// Which arc carries one of the model's, and in which direction.
  struct Carrier {
    Arc arc{};
    bool is_reversed = false;
  };

  Network(const Model& model, Form form);

  const PiecewiseLinear& cost(Arc arc) const { return costs[to_int(arc)]; }
  Arc return_arc() const { return Arc{graph.arc_count() - 1}; }
  /// Whether it is the super-source or the super-sink.
  bool is_terminal(Node node) const { return to_int(node) >= graph.node_count() - 2; }
  std::vector<PieceRange> whole_ranges() const;
  /// For an amount that is the sum of many others.
  double summed_tolerance() const { return 100 * tolerance; }

  Digraph graph;
  std::vector<PiecewiseLinear> costs;
  Array<Arc, Carrier> carriers;
  double flow_bound = 0;  ///< some optimum has no greater amount
  double tolerance = 0;   ///< amounts up to this are rounding errors
  double unit = 1;        ///< the model's `amount_unit`
};

/// The cheapest circulation that has been offered.
class BestDesign {
 public:
  explicit BestDesign(const Network& network) : network_(network) {}

  /// Moves each flow into the cheapest piece within the tolerance. Returns whether the flows then balance, and are
  /// cheaper.
  bool offer(Array<Arc, double> flows, double tolerance);
  /// Takes the design of another, if that is cheaper.
  void adopt(const BestDesign& other);
  /// Infinite while there is none.
  double cost() const { return cost_; }
  const Array<Arc, double>& flows() const { return flows_; }

 private:
  const Network& network_;
  Array<Arc, double> flows_;
  double cost_ = kInfinity;
};

/// Sorts the flows of a `Network`, if there are any, into a result.
Result result_of(const Model& model, const Network& network, Outcome outcome, const Array<Arc, double>& flows);

}  // namespace weir::carbon_network
