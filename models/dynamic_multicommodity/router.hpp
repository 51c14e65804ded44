#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/budget.hpp"
#include "models/dynamic_multicommodity/tariff.hpp"

namespace weir::dynamic_multicommodity {

/// What to look for. Each commodity gets its cheapest path, if it has one, and after it up to `count` - 1 that cost
/// less than its cutoff: the cheapest for other steps of arrival, or of departure if the sweeps run backwards.
struct PathQuery {
  Array<Capacity, double> prices;
  bool counts_costs = true;
  std::int32_t count = 1;
  Array<Commodity, double> cutoffs;  ///< needed if `count` is above 1
};

using FoundPaths = Array<Commodity, std::vector<TimedPath>>;

/// Finds the cheapest timed paths of all commodities that have a demand. Those that see the common tables share a
/// sweep: forwards if they have the same source and release, or backwards for the same sink and deadline, whichever way
/// needs fewer sweeps. Sweeps run in parallel, and neither the paths nor the work depend on the number of threads.
class Router {
 public:
  /// Throws `Interrupted` once the budget is spent.
  Router(const Expansion& expansion, std::int32_t threads, Budget& budget);

  /// Without prices, for a search of the caller's own.
  Tariff& plain_tariff();
  /// About what one `find` costs.
  std::int64_t sweep_work() const { return sweep_work_; }

  /// Stops as soon as `spend`, which is given the work so far, returns false. The result is then empty.
  FoundPaths find(const PathQuery& query, const std::function<bool(std::int64_t)>& spend);
  FoundPaths find(const PathQuery& query, Budget& budget);

 private:
  /// What one thread works with.
  struct Lane {
    Lane(const Expansion& expansion, const std::function<void()>& pause)
        : tariff(expansion, pause), paths(expansion.network()) {}

    Tariff tariff;
    DynamicPaths paths;
  };
  /// Commodities that share a sweep.
  using Group = std::vector<Commodity>;

  /// The end of a commodity at which its sweep starts, and the step from which it does.
  TimedNode root(Commodity commodity, bool forwards) const;
  std::vector<Commodity> sorted_by_root(bool forwards) const;
  std::int32_t count_roots(bool forwards) const;
  std::vector<Group> groups_under(const Tariff& tariff) const;
  Lane& lane(std::int32_t number);
  /// Returns the work.
  std::int64_t serve(const Group& group, const PathQuery& query, Lane& lane, FoundPaths& found) const;
  std::vector<TimedPath> cheapest_paths(Commodity commodity, const PathQuery& query, const DynamicPaths& swept) const;
  bool touches_once(const TimedPath& path, TimedNode far_end) const;

  const Expansion& expansion_;
  bool forwards_;
  std::vector<Commodity> order_;
  std::vector<std::unique_ptr<Lane>> lanes_;  ///< all but the first are made by the first job that needs them
  std::int64_t sweep_work_ = 0;
};

}  // namespace weir::dynamic_multicommodity
