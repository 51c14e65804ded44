// Checks the trajectories directly, without the solvers' forbidden intervals.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <set>

#include <weir/separated_routing.hpp>
#include <weir/shortest_paths.hpp>

#include "core/text/words.hpp"
#include "models/common/summary.hpp"
#include "models/common/timed_network.hpp"
#include "models/common/verdict.hpp"
#include "models/separated_routing/kind.hpp"

namespace weir::separated_routing {
namespace {

constexpr double kTolerance = 1e-6;
constexpr double kTimeRoundoff = 2 * std::numeric_limits<double>::epsilon();  // of a time, which may be a Unix time

constexpr double kClockError = 2e-14;  // relative to the time since the first release: the methods' rounding error

/// The time tolerances of a model.
struct Clock {
  Clock(const Model& model, const Array<Vehicle, double>& shortest) {
    double latest = 0;
    for (const Vehicle vehicle : model.vehicles.indices()) {
      const double release = model.vehicles[vehicle].release;
      start = std::min(start, release);
      latest = std::max(latest, release + shortest[vehicle]);
    }
    error = kClockError * (latest - start);
    slack = std::max(kTolerance * std::ranges::min(shortest), 2 * kTimeRoundoff * latest + error);
  }

  double start = kInfinity;  ///< the first release
  double error = 0;          ///< of any time, beyond its own rounding
  double slack = 0;          ///< allowed in a drive or a wait
};

using Position = std::array<double, 3>;

Position position_of(const Waypoint& node) { return {node.x, node.y, node.z}; }

double distance_between(const Position& one, const Position& other) {
  return std::hypot(one[0] - other[0], one[1] - other[1], one[2] - other[2]);
}

/// Uniform motion or rest, at `origin` at the time `start`. It needs separation between `first` and `last`.
struct Piece {
  double start;
  double first;
  double last;
  Position origin;
  Position velocity{};
};

/// One vehicle's view of the network.
class Driver {
 public:
  Driver(const Model& model, const Mission& mission) : model_(model) {
    for (const Waypoint& node : model.nodes) waits_.push_back({node.min_wait, node.max_wait});
    for (const OwnWait& own : mission.waits) waits_[own.node] = {own.min_wait, own.max_wait};
    std::map<Node, double> services;
    for (const Stop& stop : mission.stops) services[stop.node] = std::max(services[stop.node], stop.service);
    for (const auto& [node, service] : services) waits_[node].second += service;
    for (const Link& link : model.arcs) speeds_.push_back(std::min(mission.speed, link.speed_limit));
    for (const ArcSpeed& own : mission.arc_speeds) speeds_[own.arc] = own.speed;
  }

  double duration(Arc arc) const {
    const Link& link = model_.arcs[arc];
    return distance_between(position_of(model_.nodes[link.from]), position_of(model_.nodes[link.to])) / speeds_[arc];
  }
  double min_wait(Node node) const { return waits_[node].first; }
  double max_wait(Node node) const { return waits_[node].second; }

 private:
  const Model& model_;
  Array<Node, std::pair<double, double>> waits_;
  Array<Arc, double> speeds_;
};

Array<Vehicle, double> shortest_times(const Model& model) {
  const Digraph graph = graph_of(model.nodes.size(), model.arcs);
  Array<Arc, double> times(graph.arc_count());
  Dijkstra<double> search(graph, times);
  Array<Vehicle, double> shortest;
  for (const Mission& mission : model.vehicles) {
    const Driver driver(model, mission);
    for (const Arc arc : graph.arcs()) {
      times[arc] =
          model.arcs[arc].closed && !model.now ? kInfinity : driver.duration(arc) + driver.min_wait(graph.head(arc));
    }
    Node at = mission.origin;
    const auto time_to = [&](Node node) {
      const std::optional<Path<double>> path = search.find(std::exchange(at, node), node);
      return path ? path->length : kInfinity;
    };
    double time = 0;
    for (const auto& [node, service] : mission.stops)
      time += time_to(node) + std::max(0.0, service - driver.min_wait(node));
    shortest.push_back(time + time_to(mission.destination));
  }
  return shortest;
}

/// Returns whether the route can be followed.
bool audit_path(const Model& model, const Mission& mission, const Route& route, Violations& violations) {
  const std::string name = in_quotes(mission.id);
  if (route.leave.size() != route.arcs.size() || route.arrive.size() != route.arcs.size()) {
    throw Fault("vehicle {} needs one time to leave and one to arrive for each arc", name);
  }
  Node at = mission.origin;
  std::set<Node> seen{at};
  for (const Arc arc : route.arcs) {
    if (!model.arcs.indices().contains(arc))
      throw Fault("vehicle {} takes arc {}, which does not exist", name, to_int(arc));
    if (model.arcs[arc].from != at) {
      violations.add("vehicle {} is at {}, where arc {} does not start", name, in_quotes(model.nodes[at].id),
                     to_int(arc));
      return false;
    }
    at = model.arcs[arc].to;
    if (!seen.insert(at).second && !may_revisit(model, mission))
      violations.add("vehicle {} visits {} twice", name, in_quotes(model.nodes[at].id));
  }
  if (at == mission.destination && !route.arcs.empty()) return true;
  violations.add("vehicle {} does not end at its destination", name);
  return false;
}

/// Verifies the stops, the closed arcs, and what is kept of an earlier plan. If the model holds none for any vehicle,
/// the past is unknown, and any legs before `now` pass.
void audit_duties(const Model& model, const Mission& mission, const Route& route, bool knows_past, double slack,
                  Violations& violations) {
  const std::string name = in_quotes(mission.id);
  const double now = model.now.value_or(-kInfinity);
  const std::size_t kept =
      std::ranges::count_if(mission.planned, [&](const PlannedLeg& leg) { return leg.leave < now; });
  auto stop = mission.stops.begin();
  bool keeps_plan = route.arcs.size() >= kept;
  for (std::size_t step = 0; step < route.arcs.size(); ++step) {
    const Link& link = model.arcs[route.arcs[step]];
    const double leave = route.leave[step];
    if (link.closed && leave >= now && step >= kept)
      violations.add("vehicle {} takes {}, which is closed", name, arc_text(model, route.arcs[step]));
    keeps_plan &= step < kept ? route.arcs[step] == mission.planned[step].arc &&
                                    std::abs(leave - mission.planned[step].leave) <= slack
                              : !knows_past || leave >= now - slack;
    if (step > 0 && stop != mission.stops.end() && link.from == stop->node &&
        leave - route.arrive[step - 1] >= stop->service - slack)
      ++stop;
  }
  if (!keeps_plan) violations.add("vehicle {} does not do as planned before the time {}", name, now);
  if (stop != mission.stops.end())
    violations.add("vehicle {} does not make its stop of {} at {}", name, stop->service,
                   in_quotes(model.nodes[stop->node].id));
}

/// Verifies the times of a route, and adds the pieces on which it needs separation. Returns its finish.
double trace(const Model& model, const Mission& mission, const Route& route, const Clock& clock,
             std::vector<Piece>& pieces, Violations& violations) {
  const double slack = clock.slack;
  const Presence presence = presence_of(model, mission);
  const auto park = [&](Node node, double first, double last) {
    if (presence != Presence::kEnRoute && !model.nodes[node].sheltered && first < last)
      pieces.push_back({first, first, last, position_of(model.nodes[node])});
  };
  park(mission.origin, (presence == Presence::kAlways ? clock.start : mission.release) + slack, route.leave.front());
  const Driver driver(model, mission);
  const std::string name = in_quotes(mission.id);

  if (!(route.leave.front() >= mission.release - slack)) violations.add("vehicle {} leaves before its release", name);
  for (std::size_t step = 0; step < route.arcs.size(); ++step) {
    const Link& link = model.arcs[route.arcs[step]];
    const Waypoint& tail = model.nodes[link.from];
    const Waypoint& head = model.nodes[link.to];
    const double leave = route.leave[step];
    const double duration = driver.duration(route.arcs[step]);
    if (!(std::abs(route.arrive[step] - leave - duration) <= slack)) {
      violations.add("vehicle {} needs {} for arc {}, not {}", name, duration, to_int(route.arcs[step]),
                     route.arrive[step] - leave);
    }
    if (step > 0) {
      const double came = route.arrive[step - 1];
      if (leave - came < driver.min_wait(link.from) - slack || leave - came > driver.max_wait(link.from) + slack) {
        violations.add("vehicle {} waits {} at {}, outside its limits", name, leave - came, in_quotes(tail.id));
      }
      if (!tail.sheltered && came < leave) pieces.push_back({came, came, leave, position_of(tail)});
    }
    if (tail.sheltered && head.sheltered) continue;
    // Where it appears or vanishes, rounding must not count as an overlap.
    const bool appears = step == 0 || tail.sheltered;
    const bool vanishes = step + 1 == route.arcs.size() || head.sheltered;
    pieces.push_back({leave,
                      leave + (appears ? slack : 0),
                      leave + duration - (vanishes ? slack : 0),
                      position_of(tail),
                      {(head.x - tail.x) / duration, (head.y - tail.y) / duration, (head.z - tail.z) / duration}});
  }
  const double finish = route.arrive.back() + driver.min_wait(mission.destination);
  park(mission.destination, route.arrive.back(), presence == Presence::kAlways ? kInfinity : finish - slack);
  if (finish > mission.deadline + slack)
    violations.add("vehicle {} finishes at {}, after its deadline of {}", name, finish, mission.deadline);
  return finish;
}

struct Approach {
  double distance = kInfinity;
  double time = 0;
  double blur = 0;  ///< the error in the distance that rounding of the times can cause
};

Approach closest_approach(const Piece& one, const Piece& other, const Clock& clock) {
  const double first = std::max(one.first, other.first);
  const double last = std::min(one.last, other.last);
  if (first >= last) return {};
  Position gap;
  Position drift;
  for (std::size_t axis = 0; axis < gap.size(); ++axis) {
    gap[axis] = one.origin[axis] - other.origin[axis] + (first - one.start) * one.velocity[axis] -
                (first - other.start) * other.velocity[axis];
    drift[axis] = one.velocity[axis] - other.velocity[axis];
  }
  const auto dot = [](const Position& a, const Position& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const double later = dot(drift, drift) > 0 ? std::clamp(-dot(gap, drift) / dot(drift, drift), 0.0, last - first) : 0;
  for (std::size_t axis = 0; axis < gap.size(); ++axis) gap[axis] += later * drift[axis];
  const double speeds = std::sqrt(dot(one.velocity, one.velocity)) + std::sqrt(dot(other.velocity, other.velocity));
  return {std::sqrt(dot(gap, gap)), first + later, speeds > 0 ? (kTimeRoundoff * last + clock.error) * speeds : 0};
}

void audit_pair(const Model& model, const Array<Vehicle, std::vector<Piece>>& pieces, const Clock& clock, Vehicle one,
                Vehicle other, Violations& violations) {
  const double distance = model.distance + (model.vehicles[one].size + model.vehicles[other].size) / 2;
  auto mine = pieces[one].begin();
  auto theirs = pieces[other].begin();
  while (mine != pieces[one].end() && theirs != pieces[other].end()) {
    const Approach approach = closest_approach(*mine, *theirs, clock);
    if (approach.distance + approach.blur < distance * (1 - kTolerance)) {
      return violations.add("vehicles {} and {} are {:.9g} apart at time {:.9g}, and {} is required",
                            in_quotes(model.vehicles[one].id), in_quotes(model.vehicles[other].id), approach.distance,
                            approach.time, distance);
    }
    ++(mine->last <= theirs->last ? mine : theirs);
  }
}

/// Checks only the pairs of vehicles that take room at the same time.
void audit_separation(const Model& model, const Array<Vehicle, std::vector<Piece>>& pieces, const Clock& clock,
                      Violations& violations) {
  std::vector<Vehicle> by_start(model.vehicles.indices().begin(), model.vehicles.indices().end());
  std::erase_if(by_start, [&](Vehicle vehicle) { return pieces[vehicle].empty(); });
  const auto start = [&](Vehicle vehicle) { return pieces[vehicle].front().start; };
  std::ranges::stable_sort(by_start, {}, start);
  for (auto one = by_start.begin(); one != by_start.end(); ++one) {
    for (auto other = one + 1; other != by_start.end() && start(*other) < pieces[*one].back().last; ++other) {
      audit_pair(model, pieces, clock, *one, *other, violations);
    }
  }
}

/// Returns the finishes, which are infinite for routes that cannot be followed.
Array<Vehicle, double> audit_routes(const Model& model, const Array<Vehicle, Route>& routes, const Clock& clock,
                                    Violations& violations) {
  Array<Vehicle, std::vector<Piece>> pieces(model.vehicles.size());
  Array<Vehicle, double> finishes(model.vehicles.size(), kInfinity);
  const bool knows_past = std::ranges::any_of(model.vehicles, [](const Mission& one) { return !one.planned.empty(); });
  for (const Vehicle vehicle : model.vehicles.indices()) {
    const Mission& mission = model.vehicles[vehicle];
    if (!audit_path(model, mission, routes[vehicle], violations)) continue;
    finishes[vehicle] = trace(model, mission, routes[vehicle], clock, pieces[vehicle], violations);
    audit_duties(model, mission, routes[vehicle], knows_past, clock.slack, violations);
  }
  audit_separation(model, pieces, clock, violations);
  return finishes;
}

/// A result may leave out its finishes and stretches, which follow from the routes.
void require_scores(const Model& model, const Result& result, Vehicle vehicle, double finish, double shortest) {
  const Mission& mission = model.vehicles[vehicle];

  const double trip = finish - mission.release;
  const double slack = kTolerance * trip + 2 * kTimeRoundoff * finish;
  if (result.finishes.size() == model.vehicles.size() && !(std::abs(result.finishes[vehicle] - finish) <= slack)) {
    throw Fault("vehicle {} finishes at {}, not {}", in_quotes(mission.id), finish, result.finishes[vehicle]);
  }
  if (result.stretches.size() == model.vehicles.size() &&
      !(std::abs(result.stretches[vehicle] * shortest - trip) <= slack)) {
    throw Fault("vehicle {} has the stretch {}, not {}", in_quotes(mission.id), trip / shortest,
                result.stretches[vehicle]);
  }
}

struct Value {
  double value;
  double slack;
};

/// A makespan counts from the first release, and a stretch is only as exact as the finish that it comes from.
Value value_of(const Model& model, const Array<Vehicle, double>& finishes, const Array<Vehicle, double>& shortest,
               const Clock& clock) {
  const bool is_makespan = model.objective == Objective::kMakespan;
  const auto combined = [&](double total, double part) {
    return model.objective == Objective::kTotalStretch ? total + part : std::max(total, part);
  };
  double value = 0;
  double rounding = 0;
  for (const Vehicle vehicle : model.vehicles.indices()) {
    const double unit = is_makespan ? 1 : shortest[vehicle];
    value = combined(value, (finishes[vehicle] - (is_makespan ? 0 : model.vehicles[vehicle].release)) / unit);
    rounding = combined(rounding, 2 * kTimeRoundoff * finishes[vehicle] / unit);
  }
  return {value, kTolerance * (value - (is_makespan ? clock.start : 0)) + rounding};
}

void require_value(const Result& result, double value, double slack) {
  if (!result.objective) throw Fault("the result has a plan, but no objective");
  if (!(std::abs(*result.objective - value) <= slack))
    throw Fault("the solution is worth {}, not {}", value, *result.objective);
  if (result.bound && !(*result.bound <= value + slack))
    throw Fault("the bound {} exceeds the plan's own value", *result.bound);
}

std::string audit(const Model& model, const Result& result, const Options& options) {
  const Array<Vehicle, double> shortest = shortest_times(model);
  const bool is_stranded = std::ranges::max(shortest) == kInfinity;
  if (result.status == Status::kInfeasible && is_stranded) return "a vehicle has no path, so there is no plan";
  if (!result.has_solution() && has_duties(model)) return judge_search(result, options);
  if (result.status == Status::kInfeasible) throw Fault("every vehicle has a path, so there is a plan");
  if (!result.has_solution()) throw Fault("the result has no plan");
  if (result.routes.size() != model.vehicles.size()) {
    throw Fault("there are {} routes for {} vehicles", result.routes.size(), model.vehicles.size());
  }
  const Clock clock(model, shortest);
  Violations fail_fast;
  const Array<Vehicle, double> finishes = audit_routes(model, result.routes, clock, fail_fast);
  const auto [value, slack] = value_of(model, finishes, shortest, clock);
  require_value(result, value, slack);
  for (const Vehicle vehicle : model.vehicles.indices())
    require_scores(model, result, vehicle, finishes[vehicle], shortest[vehicle]);
  const double unit = std::min(1.0, *result.objective);
  return "the plan keeps all vehicles apart and has this objective; " + judge_search(result, options, unit);
}

}  // namespace

std::string assess(const Model& model, const Result& plan, Violations& violations) {
  const Array<Vehicle, double> shortest = shortest_times(model);
  if (std::ranges::max(shortest) == kInfinity) throw Fault("a vehicle has no path, so there is no plan");
  Array<Vehicle, Route> routes = plan.routes;
  for (const Vehicle vehicle : routes.indices()) {
    const Driver driver(model, model.vehicles[vehicle]);
    auto& [arcs, leave, arrive] = routes[vehicle];
    for (std::size_t step = 0; step < arcs.size(); ++step) {
      if (std::isnan(arrive[step])) arrive[step] = leave[step] + driver.duration(arcs[step]);
    }
  }
  const Clock clock(model, shortest);
  const double value = value_of(model, audit_routes(model, routes, clock, violations), shortest, clock).value;
  return value < kInfinity ? fmt::format("has the objective {:.10g}", value) : "has no objective";
}

Verdict check(const Model& model, const Result& result, const Options& options) {
  validate(model);
  return verdict_of([&] { return audit(model, result, options); });
}

}  // namespace weir::separated_routing
