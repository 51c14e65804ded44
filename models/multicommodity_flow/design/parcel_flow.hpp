#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "algorithms/paths/node_queue.hpp"
#include "core/budget.hpp"
#include "core/random.hpp"
#include "models/multicommodity_flow/design/design_problem.hpp"
#include "models/multicommodity_flow/design/options.hpp"

namespace weir::multicommodity_flow {

/// A design with an approximate flow, which tells within microseconds what a change of the design would cost.
///
/// Each commodity is cut into a few equal *parcels*, each of which takes one path or is left behind. Capacities are
/// soft, by an augmented Lagrangian: an arc with the multiplier w that is overloaded by z has the price
/// p = max(0, w + rho z), and adds (p^2 - w^2) / (2 rho) to the value. As the multipliers settle, the value tends to
/// that of the design's best flow. What single paths alone overload also has a steep linear penalty.
///
/// All changes since the last `commit` can be undone, and `change()` is what they have added to the value.
class ParcelFlow {
 public:
  struct Parcel {
    Commodity commodity{};
    Node source{};
    Node sink{};
    bool is_unsplittable = false;  ///< it is all of a commodity on a single path
    double amount = 0;
    double shortfall_cost = 0;  ///< the cost of a unit that is left behind
    double length = 0;          ///< the cost of a unit when it was last routed
    std::vector<Arc> path{};
  };

  /// Nothing is built or routed at first. `plan` is a flow that gives the scale of costs and capacities.
  ParcelFlow(const DesignProblem& problem, const Result& plan, const DesignEffort& effort, Budget& budget);

  const Design& design() const { return design_; }
  std::span<const Parcel> parcels() const { return parcels_; }
  std::span<const std::int32_t> users(Arc arc) const { return users_[arc]; }
  double load(Arc arc) const { return arcs_[arc].load; }
  double value() const;

  /// Moves no parcel. If the arc is now closed, `relieve` must follow before `commit`.
  void set_units(Arc arc, std::int32_t units);
  /// Reroutes the parcels that may gain by this arc, the most promising first.
  void attract(Arc arc);
  /// Reroutes the arc's parcels: all if it is closed, and else until its price is what it was at the last `commit`.
  /// Gives up, and returns false, once the change is sure to stay above `limit`.
  bool relieve(Arc arc, double limit);
  /// Reroutes round the arcs whose prices have moved most, while that may bring the change below `limit`.
  void settle(double limit);
  /// Removes the units that changed arcs no longer need.
  void trim();
  /// The arcs on which the parcel's best path needs another unit, if that adds `charge(arc)` to a unit of flow.
  std::vector<Arc> missing_units(std::int32_t position, const std::function<double(Arc)>& charge);

  double change() const { return change_; }
  /// The arcs whose load or units have changed, and the load that each had.
  struct Touched {
    Arc arc{};
    double load = 0;
    double price = 0;
    std::int32_t units = 0;
  };
  std::span<const Touched> touched() const { return touched_; }
  void commit();
  void undo();

  /// Reroutes every parcel, moves the multipliers towards the prices, and commits.
  void sweep(Random& random);

 private:
  struct ArcState {
    double cost = 0;
    double load = 0;
    double breakpoint = kInfinity;  ///< the load at which the price starts: capacity - w / rho; infinite if closed
    double rho = 0;
    double unsplittable_load = 0;
    double capacity = 0;  ///< of the built units
    double multiplier = 0;
    bool is_touched = false;
    bool is_settled = false;

    double price() const { return rho * std::max(0.0, load - breakpoint); }
  };
  struct Neighbour {
    Arc arc;
    Node node;
  };
  struct Labels {
    Array<Node, double> distances;
    Array<Node, Arc> tree;
    std::vector<Node> reached;
  };
  struct Rerouted {
    std::int32_t parcel;
    double length;
    std::size_t first;  ///< of its old path in `old_paths_`
  };

  void cut_parcels(double size, double penalty);
  double value_of(Arc arc) const;
  double length_of(const ArcState& arc, const Parcel& parcel) const;
  void touch(Arc arc);
  void build(Arc arc, std::int32_t units);
  void shift_load(const Parcel& parcel, double sign);
  void set_path(std::int32_t parcel, std::span<const Arc> path);
  void reroute(std::int32_t position);
  template <class Length>
  void search(const Array<Node, std::vector<Neighbour>>& stars, Node root, Node goal, double limit,
              const Length& length, Labels& labels);

  const DesignProblem& problem_;
  Budget& budget_;
  double unsplittable_penalty_ = 0;
  Design design_;
  Array<Arc, ArcState> arcs_;
  Array<Arc, std::vector<std::int32_t>> users_;
  std::vector<Parcel> parcels_;
  Array<Node, std::vector<Neighbour>> open_out_;
  Array<Node, std::vector<Neighbour>> open_in_;
  Array<Node, std::vector<Neighbour>> all_out_;

  double change_ = 0;
  std::vector<Touched> touched_;
  std::vector<Rerouted> rerouted_;
  std::vector<Arc> old_paths_;

  NodeQueue<double> queue_;
  Labels forward_;
  Labels backward_;
  std::vector<Arc> new_path_;
  std::vector<std::int32_t> movers_;
  std::vector<std::pair<double, std::int32_t>> gainers_;
};

}  // namespace weir::multicommodity_flow
