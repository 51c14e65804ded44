#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/separated_routing/progress.hpp"
#include "models/separated_routing/safe_intervals.hpp"

namespace weir::separated_routing {

/// Fits vehicles within the deadlines of one score, by ripping up and routing again. A vehicle that finds no clear
/// route evicts the cheapest few in its way. Each eviction raises the victim's price, which breaks cycles. A failure
/// proves nothing.
class Repair {
 public:
  struct Eviction {
    Vehicle intruder;
    Vehicle victim;
  };

  explicit Repair(Progress& progress);

  /// Starts afresh with these vehicles, none of them placed.
  void reset(std::vector<Vehicle> group);
  /// Places a route of one of them, at this price, and evicts whoever is in its way.
  void impose(Vehicle vehicle, const Route& route, double price);
  /// Starts afresh from a valid plan, without the routes that exceed the score.
  void resume(const Plan& plan, double score);
  /// Returns whether all are placed. It gives up after `patience` evictions in a row that leave no fewer waiting.
  /// The score never falls between two calls without a fresh start.
  bool run(double score, std::int32_t patience);

  const Plan& plan() const { return traffic_.plan(); }
  /// Those that used up the patience of the last run.
  const std::vector<Eviction>& evictions() const { return evictions_; }

 private:
  void fit(Vehicle vehicle, double deadline);
  void evict(Vehicle intruder, std::span<const Vehicle> victims);

  Progress& progress_;
  const Fleet& fleet_;
  Traffic traffic_;
  SafeIntervalSearch search_;
  std::vector<Vehicle> waiting_;  ///< a stack, so that a quarrel is settled before others are placed
  Array<Vehicle, double> prices_;
  std::vector<Eviction> evictions_;
};

/// Looks for better plans of a maximum, by repairs that aim between the bound and the best plan.
class Squeeze {
 public:
  explicit Squeeze(Progress& progress) : progress_(progress), repair_(progress) {}

  /// One repair. Returns whether it improved the plan.
  bool attempt();

 private:
  Progress& progress_;
  Repair repair_;
  double share_ = 0.5;  ///< of the gap, which the next attempt tries to close
  std::int32_t failures_ = 0;
};

}  // namespace weir::separated_routing
