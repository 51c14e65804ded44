#include "models/separated_routing/duty_bounds.hpp"

#include <algorithm>
#include <map>

#include "models/common/methods.hpp"
#include "models/separated_routing/kind.hpp"

namespace weir::separated_routing {
namespace {

constexpr std::int32_t kMaxQueue = 300;
constexpr std::int32_t kBisections = 50;

/// How long it must be under way too close to its destination for another to stand there, at least.
double approach_time(const Fleet& fleet, Vehicle vehicle) {
  const Model& model = fleet.model();
  if (std::ranges::any_of(model.nodes, &Waypoint::sheltered)) return 0;
  const Mission& mission = model.vehicles[vehicle];
  double speed = mission.speed;
  for (const ArcSpeed& own : mission.arc_speeds) speed = std::max(speed, own.speed);
  const double way = length({point_of(model.nodes[mission.origin]), point_of(model.nodes[mission.destination])});
  return std::min(model.distance + mission.size / 2, way) / speed;
}

/// For a min-max objective. Vehicles that stand at one destination do so in turn, like jobs on a machine: those that
/// cannot start before some time, and must finish by another, must fit between the two.
double queue_bound(const Fleet& fleet, std::span<const Vehicle> queue, double low, double high) {
  struct Job {
    Vehicle vehicle;
    double start;
    double length;
  };
  std::vector<Job> jobs;
  for (const Vehicle vehicle : queue.first(std::min<std::size_t>(queue.size(), kMaxQueue))) {
    const double length = fleet.timing(vehicle).min_wait[fleet.destination(vehicle)] + approach_time(fleet, vehicle);
    jobs.push_back({vehicle, earliest_finish(fleet, vehicle) - length, length});
  }
  const auto fits = [&](double score) {
    const auto due = [&](const Job& job) {
      return std::min(fleet.deadline(job.vehicle, score), fleet.latest_finish(job.vehicle));
    };
    std::ranges::sort(jobs, {}, due);
    for (const Job& first : jobs) {
      double end = first.start;
      for (const Job& job : jobs) {
        if (job.start < first.start) continue;
        end += job.length;
        if (end > due(job) + fleet.tolerance()) return false;
      }
    }
    return true;
  };
  for (std::int32_t round = 0; round < kBisections; ++round) {
    const double middle = (low + high) / 2;
    (fits(middle) ? high : low) = middle;
  }
  return low;
}

void bound_by_queues(Progress& progress) {
  const Fleet& fleet = progress.fleet();
  std::map<Node, std::vector<Vehicle>> queues;
  for (const Vehicle vehicle : fleet.vehicles()) {
    const Node node = fleet.destination(vehicle);
    const bool takes_room =
        fleet.separation(fleet.type(vehicle), fleet.type(vehicle)) > 0 && !fleet.model().nodes[node].sheltered;
    if (takes_room && fleet.parking_time(vehicle) > 0 && fleet.timing(vehicle).min_wait[node] > 0)
      queues[node].push_back(vehicle);
  }
  for (const auto& [node, queue] : queues)
    progress.raise_bound(queue_bound(fleet, queue, progress.bound(), progress.value()), queue);
}

/// Without presences and deadlines the model is a relaxation, and the exact method takes it.
void bound_by_relaxation(Progress& progress) {
  Model relaxed = progress.fleet().model();
  relaxed.presence = Presence::kEnRoute;
  for (Mission& mission : relaxed.vehicles) {
    mission.presence.reset();
    mission.deadline = kInfinity;
  }
  if (has_duties(relaxed)) return;
  Control control = progress.budget().remaining();
  control.limits.work = std::min(control.limits.work, progress.effort().serial_work);
  const Result result = solve(relaxed, inner_options(progress.options()).set("threads", 1), control);
  progress.budget().charge(static_cast<std::int64_t>(result.statistics["work"]));
  const double offset = progress.fleet().reported(0);
  if (result.bound) progress.raise_bound(*result.bound - offset, result.critical);
}

}  // namespace

double earliest_finish(const Fleet& fleet, Vehicle vehicle) {
  const Route& driven = fleet.driven(vehicle);
  if (driven.arcs.empty())
    return std::max(fleet.release(vehicle), fleet.now()) + fleet.to_go(vehicle)[fleet.origin(vehicle)];
  if (fleet.is_done(vehicle)) return fleet.finish(vehicle, driven);
  const Node node = fleet.graph().head(driven.arcs.back());
  std::int32_t made = fleet.stops_made(vehicle, driven).back();
  const bool is_at_stop = made < count_of(fleet.stops(vehicle)) && fleet.stops(vehicle)[made].node == node;
  const double stay = is_at_stop ? fleet.service(vehicle, made++) : fleet.timing(vehicle).min_wait[node];
  return std::max(fleet.now(), driven.arrive.back() + stay) + fleet.to_go(vehicle, made)[node];
}

void raise_bound_with_duties(Progress& progress) {
  if (!progress.fleet().sums_scores()) bound_by_queues(progress);
  if (!progress.is_over()) bound_by_relaxation(progress);
}

}  // namespace weir::separated_routing
