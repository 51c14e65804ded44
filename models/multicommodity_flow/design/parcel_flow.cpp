#include "models/multicommodity_flow/design/parcel_flow.hpp"

#include <algorithm>
#include <numeric>

namespace weir::multicommodity_flow {
namespace {

constexpr double kMinSaving = 1e-9;  // relative, for which a parcel changes its path
constexpr std::int64_t kWorkPerLabel = 12;

double square(double value) { return value * value; }

}  // namespace

ParcelFlow::ParcelFlow(const DesignProblem& problem, const Result& plan, const DesignEffort& effort, Budget& budget)
    : problem_(problem),
      budget_(budget),
      design_(problem.graph.arc_count(), 0),
      users_(problem.graph.arc_count()),
      open_out_(problem.graph.node_count()),
      open_in_(open_out_),
      all_out_(open_out_),
      forward_{Array<Node, double>(open_out_.size(), kInfinity), Array<Node, Arc>(open_out_.size(), kNo<Arc>), {}},
      backward_(forward_) {
  constexpr double kSteepness = 100;  // of the penalties, in mean costs of an arc
  const Array<Arc, double> loads = loads_of(problem.model, plan.paths);
  double moved = 0;
  double units_filled = 0;
  double paid = 0;
  for (const Arc arc : loads.indices()) {
    const Link& link = problem.model.arcs[arc];
    moved += loads[arc];
    units_filled += loads[arc] / problem.capacity[arc];
    paid += loads[arc] * (link.cost + link.fixed_cost / problem.capacity[arc]);
  }
  const double cost = std::max(costs_of(problem.model, plan).total(), 1e-9);
  const double mean_cost = paid > 0 ? paid / moved : cost / std::max(total_demand(problem.model), 1e-9);
  unsplittable_penalty_ = kSteepness * mean_cost;
  for (const Arc arc : loads.indices()) {
    const Link& link = problem.model.arcs[arc];
    const double typical_capacity = std::max(problem.capacity[arc], problem.capacity[arc] * problem.min_units(arc));
    arcs_.push_back({.cost = link.cost, .rho = effort.stiffness * mean_cost / typical_capacity});
    if (problem.max_units[arc] > 0) all_out_[link.from].push_back({arc, link.to});
    build(arc, problem.min_units(arc));
  }
  cut_parcels(moved > 0 ? moved / units_filled / effort.parcels : kInfinity, 10 * cost);
}

/// `penalty` is for each parcel that must be delivered and is not.
void ParcelFlow::cut_parcels(double size, double penalty) {
  constexpr double kUsualParcels = 2000;  // in all; a commodity gets more than a few only within this
  const double most = std::max(4.0, std::floor(kUsualParcels / problem_.model.commodities.size()));
  for (const Commodity commodity : problem_.model.commodities.indices()) {
    const Shipment& shipment = problem_.model.commodities[commodity];
    if (shipment.demand == 0) continue;
    const double count =
        shipment.single_path ? 1 : std::clamp(std::round(shipment.demand / size), 1.0, std::min(most, 32.0));
    const double amount = shipment.demand / count;
    const double shortfall_cost = shipment.shortfall_cost.value_or(penalty / amount + 100 * unsplittable_penalty_);
    parcels_.insert(
        parcels_.end(), static_cast<std::size_t>(count),
        {commodity, shipment.source, shipment.sink, shipment.single_path, amount, shortfall_cost, shortfall_cost});
  }
}

double ParcelFlow::value_of(Arc arc) const {
  const ArcState& state = arcs_[arc];
  const double linear = state.cost * state.load + problem_.model.arcs[arc].fixed_cost * design_[arc];
  if (design_[arc] == 0) return linear;
  return linear + (square(state.price()) - square(state.multiplier)) / (2 * state.rho) +
         unsplittable_penalty_ * std::max(0.0, state.unsplittable_load - state.capacity);
}

double ParcelFlow::value() const {
  double sum = 0;
  for (const Arc arc : arcs_.indices()) sum += value_of(arc);
  for (const Parcel& parcel : parcels_) sum += parcel.path.empty() ? parcel.amount * parcel.shortfall_cost : 0;
  return sum;
}

/// What the parcel, which is not on the arc, would add to its value, for each unit.
inline double ParcelFlow::length_of(const ArcState& arc, const Parcel& parcel) const {
  const double over = arc.load + parcel.amount - arc.breakpoint;
  if (over <= 0) return arc.cost;
  const double priced = std::min(over, parcel.amount);
  double penalty = arc.rho * priced * (over - priced / 2);
  if (parcel.is_unsplittable) {
    penalty +=
        unsplittable_penalty_ * std::clamp(arc.unsplittable_load + parcel.amount - arc.capacity, 0.0, parcel.amount);
  }
  return arc.cost + penalty / parcel.amount;
}

/// Dijkstra's method on the open arcs, which change too often for a `Digraph`. It labels only what is below `limit`.
template <class Length>
void ParcelFlow::search(const Array<Node, std::vector<Neighbour>>& stars, Node root, Node goal, double limit,
                        const Length& length, Labels& labels) {
  for (const Node node : labels.reached) labels.distances[node] = kInfinity;
  labels.reached.assign(1, root);
  labels.distances[root] = 0;
  queue_.clear();
  queue_.push(0, root);
  std::int64_t work = 0;
  while (!queue_.empty()) {
    const auto [distance, node] = queue_.pop();
    if (distance >= limit) break;
    if (distance > labels.distances[node]) continue;
    work += kWorkPerLabel + 3 * std::ssize(stars[node]);
    for (const auto [arc, next] : stars[node]) {
      const double through = distance + length(arc);
      if (through >= std::min(limit, labels.distances[next])) continue;
      if (labels.distances[next] == kInfinity) labels.reached.push_back(next);
      labels.distances[next] = through;
      labels.tree[next] = arc;
      if (next == goal) {
        limit = through;
      } else {
        queue_.push(through, next);
      }
    }
  }
  budget_.charge(work);
}

void ParcelFlow::touch(Arc arc) {
  ArcState& state = arcs_[arc];
  if (!std::exchange(state.is_touched, true)) touched_.push_back({arc, state.load, state.price(), design_[arc]});
}

void ParcelFlow::build(Arc arc, std::int32_t units) {
  const auto [tail, head] = problem_.graph.ends()[arc];
  if (design_[arc] == 0 && units > 0) {
    open_out_[tail].push_back({arc, head});
    open_in_[head].push_back({arc, tail});
  } else if (design_[arc] > 0 && units == 0) {
    for (auto* star : {&open_out_[tail], &open_in_[head]}) star->erase(std::ranges::find(*star, arc, &Neighbour::arc));
  }
  design_[arc] = units;
  ArcState& state = arcs_[arc];
  state.capacity = units * problem_.capacity[arc];
  state.breakpoint = units > 0 ? state.capacity - state.multiplier / state.rho : kInfinity;
}

void ParcelFlow::set_units(Arc arc, std::int32_t units) {
  touch(arc);
  change_ -= value_of(arc);
  build(arc, units);
  change_ += value_of(arc);
}

void ParcelFlow::shift_load(const Parcel& parcel, double sign) {
  for (const Arc arc : parcel.path) {
    arcs_[arc].load += sign * parcel.amount;
    if (parcel.is_unsplittable) arcs_[arc].unsplittable_load += sign * parcel.amount;
  }
}

/// Leaves the loads alone.
void ParcelFlow::set_path(std::int32_t parcel, std::span<const Arc> path) {
  for (const Arc arc : parcels_[parcel].path) {
    std::vector<std::int32_t>& users = users_[arc];
    *std::ranges::find(users, parcel) = users.back();
    users.pop_back();
    budget_.charge(10 + std::ssize(users) / 2);
  }
  parcels_[parcel].path.assign(path.begin(), path.end());
  for (const Arc arc : path) users_[arc].push_back(parcel);
}

void ParcelFlow::reroute(std::int32_t position) {
  Parcel& parcel = parcels_[position];
  for (const Arc arc : parcel.path) touch(arc);
  shift_load(parcel, -1);
  double old_length = parcel.path.empty() ? parcel.shortfall_cost : 0;
  bool is_blocked = false;
  for (const Arc arc : parcel.path) {
    old_length += length_of(arcs_[arc], parcel);
    is_blocked = is_blocked || design_[arc] == 0;
  }
  const bool may_stay = !is_blocked && old_length <= parcel.shortfall_cost;
  search(
      open_out_, parcel.source, parcel.sink, may_stay ? old_length * (1 - kMinSaving) : parcel.shortfall_cost,
      [&](Arc arc) { return length_of(arcs_[arc], parcel); }, forward_);
  const bool is_found = forward_.distances[parcel.sink] < kInfinity;
  if (is_found || !may_stay) {
    rerouted_.push_back({position, parcel.length, old_paths_.size()});
    old_paths_.insert(old_paths_.end(), parcel.path.begin(), parcel.path.end());
    new_path_.clear();
    for (Node at = parcel.sink; is_found && at != parcel.source; at = problem_.graph.tail(new_path_.back())) {
      new_path_.push_back(forward_.tree[at]);
      touch(new_path_.back());
    }
    std::ranges::reverse(new_path_);
    set_path(position, new_path_);
    parcel.length = is_found ? forward_.distances[parcel.sink] : parcel.shortfall_cost;
    change_ += parcel.amount * (parcel.length - old_length);
  }
  shift_load(parcel, 1);
}

void ParcelFlow::attract(Arc arc) {
  const auto length = [&](Arc other) { return other == arc ? kInfinity : arcs_[other].cost + arcs_[other].price(); };
  search(open_in_, problem_.graph.tail(arc), kNo<Node>, kInfinity, length, backward_);
  search(open_out_, problem_.graph.head(arc), kNo<Node>, kInfinity, length, forward_);
  const ArcState& state = arcs_[arc];
  gainers_.clear();
  for (std::int32_t position = 0; position < count_of(parcels_); ++position) {
    const Parcel& parcel = parcels_[position];
    const double gain = parcel.length * (1 - kMinSaving) - state.cost - backward_.distances[parcel.source] -
                        forward_.distances[parcel.sink];
    if (gain > state.price() && std::ranges::count(parcel.path, arc) == 0) gainers_.emplace_back(gain, position);
  }
  budget_.charge(2 * std::ssize(parcels_));
  std::ranges::sort(gainers_, std::greater());
  for (const auto& [gain, position] : gainers_) {
    if (gain <= state.price() || budget_.spent()) break;
    reroute(position);
  }
}

bool ParcelFlow::relieve(Arc arc, double limit) {
  movers_ = users_[arc];
  if (movers_.empty()) return true;
  if (design_[arc] > 0) {
    const auto found = std::ranges::find(touched_, arc, &Touched::arc);
    const double old_price = found == touched_.end() ? 0 : found->price;
    for (const std::int32_t position : movers_) {
      if (arcs_[arc].price() <= old_price || budget_.spent()) break;
      reroute(position);
    }
    return true;
  }
  // Arcs that carry nothing else become free as well.
  for (const Arc other : parcels_[movers_.front()].path) {
    if (other != arc && users_[other].size() <= movers_.size()) limit += problem_.model.arcs[other].fixed_cost / 2;
  }
  for (const std::int32_t position : movers_) {
    if (budget_.spent()) return false;
    reroute(position);
    if (change_ <= limit) continue;
    double congestion = 0;
    for (const Touched& entry : touched_) {
      congestion += square(arcs_[entry.arc].price() - entry.price) / (2 * arcs_[entry.arc].rho);
    }
    if (change_ - congestion > limit) return false;
  }
  return true;
}

// If the price of an arc has moved by d, rerouting the other parcels can save at most about d^2 / (2 rho).
void ParcelFlow::settle(double limit) {
  constexpr std::int32_t kMaxRounds = 12;
  constexpr double kSavedShare = 0.5;
  for (std::int32_t round = 0; round < kMaxRounds && change_ > limit; ++round) {
    double total = 0;
    double most = 0;
    Touched worst;
    for (const Touched& entry : touched_) {
      const ArcState& state = arcs_[entry.arc];
      if (state.is_settled || design_[entry.arc] == 0 || design_[entry.arc] > entry.units) continue;
      const double saving = square(state.price() - entry.price) / (2 * state.rho);
      total += saving;
      if (saving > most) std::tie(most, worst) = std::pair(saving, entry);
    }
    budget_.charge(3 * std::ssize(touched_));
    if (change_ - kSavedShare * total > limit) return;
    arcs_[worst.arc].is_settled = true;
    if (arcs_[worst.arc].price() > worst.price) {
      relieve(worst.arc, kInfinity);
    } else {
      attract(worst.arc);
    }
  }
}

void ParcelFlow::trim() {
  for (const Touched& entry : touched_) {
    const Arc arc = entry.arc;
    if (design_[arc] <= problem_.min_units(arc)) continue;
    const double needed = users_[arc].empty() ? 0 : std::max(1.0, std::ceil(arcs_[arc].load / problem_.capacity[arc]));
    if (needed < design_[arc]) set_units(arc, static_cast<std::int32_t>(needed));
  }
}

std::vector<Arc> ParcelFlow::missing_units(std::int32_t position, const std::function<double(Arc)>& charge) {
  const Parcel& parcel = parcels_[position];
  const auto as_built = [&](Arc arc) { return design_[arc] > 0 ? length_of(arcs_[arc], parcel) : kInfinity; };
  const auto length = [&](Arc arc) {
    const double present = as_built(arc);
    if (design_[arc] == problem_.max_units[arc] || present == arcs_[arc].cost) return present;
    return std::min(present, arcs_[arc].cost + charge(arc));
  };
  shift_load(parcel, -1);
  search(all_out_, parcel.source, parcel.sink, kInfinity, length, forward_);
  std::vector<Arc> missing;
  for (Node at = parcel.sink; forward_.distances[at] < kInfinity && at != parcel.source;) {
    const Arc arc = forward_.tree[at];
    if (length(arc) < as_built(arc)) missing.push_back(arc);
    at = problem_.graph.tail(arc);
  }
  shift_load(parcel, 1);
  return missing;
}

void ParcelFlow::commit() {
  for (const Touched& entry : touched_) arcs_[entry.arc].is_touched = arcs_[entry.arc].is_settled = false;
  touched_.clear();
  rerouted_.clear();
  old_paths_.clear();
  change_ = 0;
}

void ParcelFlow::undo() {
  for (; !rerouted_.empty(); rerouted_.pop_back()) {
    const auto [position, length, first] = rerouted_.back();
    shift_load(parcels_[position], -1);
    set_path(position, std::span(old_paths_).subspan(first));
    shift_load(parcels_[position], 1);
    parcels_[position].length = length;
    old_paths_.resize(first);
  }
  for (const Touched& entry : touched_) {
    if (design_[entry.arc] != entry.units) build(entry.arc, entry.units);
  }
  commit();
}

void ParcelFlow::sweep(Random& random) {
  constexpr double kMultiplierStep = 0.15;
  movers_.resize(parcels_.size());
  std::iota(movers_.begin(), movers_.end(), 0);
  random.shuffle(movers_);
  for (const std::int32_t position : movers_) {
    if (!budget_.spent()) reroute(position);
  }
  trim();
  commit();
  // Adding up afresh keeps rounding errors from growing.
  for (ArcState& state : arcs_) state.load = state.unsplittable_load = 0;
  for (const Parcel& parcel : parcels_) shift_load(parcel, 1);
  for (const Arc arc : arcs_.indices()) {
    ArcState& state = arcs_[arc];
    state.multiplier += kMultiplierStep * (state.price() - state.multiplier);
    if (state.multiplier < kMinSaving * unsplittable_penalty_) state.multiplier = 0;
    build(arc, design_[arc]);
  }
  for (Parcel& parcel : parcels_) {
    parcel.length = parcel.path.empty() ? parcel.shortfall_cost : 0;
    for (const Arc arc : parcel.path) parcel.length += arcs_[arc].cost + arcs_[arc].price();
  }
  budget_.charge(5 * std::int64_t{arcs_.size()} + 20 * std::ssize(parcels_));
}

}  // namespace weir::multicommodity_flow
