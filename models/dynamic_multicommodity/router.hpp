#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/budget.hpp"
#include "models/dynamic_multicommodity/tariff.hpp"

namespace weir::dynamic_multicommodity {

/// Finds every commodity's cheapest timed paths under a tariff. Commodities that see the common tables share a sweep:
/// forwards if they have the same source and release, or backwards for the same sink and deadline, whichever way needs
/// fewer sweeps.
class Router {
 public:
  explicit Router(const Expansion& expansion);

  Tariff& tariff() { return tariff_; }

  /// Sweeps for each commodity that has a demand, and calls `visit`, which may use the queries below. Stops as soon as
  /// `spend`, which is given the work of each sweep, returns false.
  void for_each_commodity(const std::function<void(Commodity)>& visit, const std::function<bool(std::int64_t)>& spend);
  void for_each_commodity(const std::function<void(Commodity)>& visit, Budget& budget);

  /// About what it costs to sweep for all commodities.
  std::int64_t sweep_work() const;

  /// The cheapest path, if there is one, and after it up to `count` - 1 that cost less than `cutoff`: the cheapest for
  /// other steps of arrival, or of departure if the sweep ran backwards.
  std::vector<TimedPath> cheapest_paths(Commodity commodity, std::int32_t count, double cutoff) const;

 private:
  /// The end of a commodity at which its sweep starts, and the step from which it does.
  TimedNode root(Commodity commodity, bool forwards) const;
  std::vector<Commodity> sorted_by_root(bool forwards) const;
  std::int32_t count_roots(bool forwards) const;
  void sweep(Commodity commodity);
  bool touches_once(const TimedPath& path, TimedNode far_end) const;

  const Expansion& expansion_;
  Tariff tariff_;
  DynamicPaths paths_;
  bool forwards_;
  std::vector<Commodity> order_;
};

}  // namespace weir::dynamic_multicommodity
