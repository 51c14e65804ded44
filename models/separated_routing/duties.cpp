// Models with duties: vehicles that take room while they stand, stops, deadlines, revisits and replanning. Planning
// one vehicle at a time may then fail, as those before it can shut it in. It goes first in the next attempt, and the
// others keep clear of its place for longer.

#include <algorithm>

#include "core/interruption.hpp"
#include "core/scoped_timer.hpp"
#include "models/separated_routing/duty_bounds.hpp"
#include "models/separated_routing/progress.hpp"
#include "models/separated_routing/safe_intervals.hpp"

namespace weir::separated_routing {
namespace {

constexpr std::int32_t kAttemptsPerVehicle = 30;
constexpr std::int32_t kWorkForAPlan = 10;  // in multiples of the work of one heuristic
constexpr std::int32_t kMaxReservedTrips = 3;

/// Whether `later` appears too close to `earlier`, however fast that leaves its origin.
bool is_overrun(const Proximity& proximity, Vehicle earlier, Vehicle later) {
  const Fleet& fleet = proximity.fleet();
  const Node origin = fleet.origin(earlier);
  if (fleet.appearance(later) < fleet.appearance(earlier) ||
      !proximity.are_close(origin, fleet.type(earlier), fleet.origin(later), fleet.type(later))) {
    return false;
  }
  const Route& driven = fleet.driven(earlier);
  const double time = *fleet.appearance(later) -
                      (driven.arcs.empty() ? std::max(fleet.release(earlier), fleet.now()) : driven.leave.front());
  const double apart =
      length({point_of(fleet.model().nodes[origin]), point_of(fleet.model().nodes[fleet.origin(later)])});
  const double room = fleet.separation(fleet.type(earlier), fleet.type(later)) - apart;
  return std::ranges::all_of(fleet.graph().out_arcs(origin), [&](Arc arc) {
    const double share = (time + fleet.tolerance()) / fleet.timing(earlier).duration[arc];
    return share < 1 && share * length(fleet.segments()[arc]) < room;
  });
}

/// Two vehicles that appear too close together, or end so for good.
std::vector<Vehicle> forced_overlap(const Proximity& proximity) {
  const Fleet& fleet = proximity.fleet();
  for (const Vehicle one : fleet.vehicles()) {
    for (const Vehicle other : IndexRange<Vehicle>(fleet.appearance(one) ? to_int(one) : 0)) {
      if (!fleet.appearance(other)) continue;
      const bool both_stay = fleet.parking_time(one) == kInfinity && fleet.parking_time(other) == kInfinity;
      if (is_overrun(proximity, one, other) || is_overrun(proximity, other, one) ||
          (both_stay &&
           proximity.are_close(fleet.destination(one), fleet.type(one), fleet.destination(other), fleet.type(other)))) {
        return {other, one};
      }
    }
  }
  return {};
}

/// The rest of an earlier route as well, if it is whole and open.
std::optional<Route> earlier_route(const Fleet& fleet, Vehicle vehicle) {
  Route route;
  for (const auto& [arc, leave] : fleet.model().vehicles[vehicle].planned) {
    if (leave >= *fleet.model().now && fleet.model().arcs[arc].closed) return std::nullopt;
    route.arcs.push_back(arc);
    route.leave.push_back(leave - fleet.epoch());
  }
  if (route.arcs.empty() || fleet.graph().head(route.arcs.back()) != fleet.destination(vehicle)) return std::nullopt;
  fleet.complete(vehicle, route);
  return route;
}

class FirstPlan {
 public:
  explicit FirstPlan(Progress& progress)
      : progress_(progress),
        fleet_(progress.fleet()),
        traffic_(progress.proximity()),
        search_(progress.proximity(), traffic_),
        order_(fleet_.everybody()),
        failures_(fleet_.size(), 0) {
    fleet_.sort_by_urgency(order_);
    std::ranges::stable_sort(order_, {}, [&](Vehicle vehicle) {
      return std::pair(fleet_.driven(vehicle).arcs.empty(), fleet_.latest_finish(vehicle));
    });
  }

  /// Offers a plan, or returns the vehicle that failed most often. The first attempt ignores limits on counted effort.
  std::optional<Vehicle> run() {
    Budget& budget = progress_.budget();
    const ScopedTimer timer(budget, "first plan");
    const std::int64_t last_work = budget.work() + kWorkForAPlan * progress_.effort().heuristic_work;
    for (std::int32_t attempt = 0; attempt < kAttemptsPerVehicle * fleet_.size(); ++attempt) {
      const std::optional<Vehicle> failed = try_order(attempt % 2 == 0);
      if (!failed) {
        progress_.offer(traffic_.plan());
        return std::nullopt;
      }
      ++failures_[*failed];
      if (budget.spent() || budget.work() > last_work) break;
      if (attempt % (2 * fleet_.size()) == 2 * fleet_.size() - 1) progress_.random().shuffle(order_);
      const auto position = std::ranges::find(order_, *failed);
      std::rotate(order_.begin(), position, position + 1);
    }
    return Vehicle{static_cast<std::int32_t>(std::ranges::max_element(failures_) - failures_.begin())};
  }

 private:
  std::optional<Vehicle> try_order(bool keeps_earlier_routes) {
    double all_gone = fleet_.now();
    for (const Vehicle vehicle : order_) {
      const std::optional<Route> earlier = keeps_earlier_routes ? earlier_route(fleet_, vehicle) : std::nullopt;
      const double longer =
          progress_.random().uniform() * std::min(failures_[vehicle], kMaxReservedTrips) * fleet_.shortest(vehicle);
      earlier ? traffic_.reserve(vehicle, *earlier)
              : traffic_.reserve(vehicle, progress_.random().chance(0.5) ? longer : 0);
      all_gone = std::max(
          {all_gone, earliest_finish(fleet_, vehicle) + longer, earlier ? fleet_.finish(vehicle, *earlier) : 0});
    }
    for (const Vehicle vehicle : order_) {
      std::optional<Route> route = is_halted(progress_.budget()) ? std::nullopt : find(vehicle, all_gone);
      if (!route) return vehicle;
      all_gone = std::max(all_gone, fleet_.finish(vehicle, *route));
      traffic_.place(vehicle, *std::move(route));
    }
    return std::nullopt;
  }

  /// Tight deadlines make for quick searches. The last leaves time for a detour round those that stay for good.
  std::optional<Route> find(Vehicle vehicle, double all_gone) {
    const double earliest = earliest_finish(fleet_, vehicle);
    const double trip = std::max(fleet_.shortest(vehicle), earliest - fleet_.release(vehicle));
    const double last = std::min(fleet_.latest_finish(vehicle), all_gone + 20 * trip);
    for (double slack = trip / 4;; slack *= 4) {
      std::optional<Route> route = search_.find(vehicle, std::min(earliest + slack, last));
      if (route || earliest + slack >= last) return route;
    }
  }

  Progress& progress_;
  const Fleet& fleet_;
  Traffic traffic_;
  SafeIntervalSearch search_;
  std::vector<Vehicle> order_;
  Array<Vehicle, std::int32_t> failures_;
};

}  // namespace

Result solve_duties(Progress& progress) {
  const Fleet& fleet = progress.fleet();
  Result failure{{.status = Status::kInfeasible}};
  double alone = 0;
  for (const Vehicle vehicle : fleet.vehicles()) {
    const double finish = earliest_finish(fleet, vehicle);
    if (finish == kInfinity) failure.stranded.push_back(vehicle);
    if (finish > fleet.latest_finish(vehicle) + fleet.tolerance()) failure.unplaced = {vehicle};
    alone = fleet.combine(alone, fleet.score(vehicle, finish));
  }
  if (!failure.stranded.empty()) failure.unplaced.clear();
  if (failure.stranded.empty() && failure.unplaced.empty()) failure.unplaced = forced_overlap(progress.proximity());
  if (!failure.stranded.empty() || !failure.unplaced.empty()) return failure;

  if (const std::optional<Vehicle> failed = FirstPlan(progress).run()) {
    progress.budget().stop(StopReason::kNoProgress);
    return {.unplaced = {*failed}};
  }
  progress.raise_bound(alone);
  raise_bound_with_duties(progress);
  improve_by_shuffling(progress);
  return {{.status = Status::kFeasible}};
}

}  // namespace weir::separated_routing
