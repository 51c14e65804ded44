#include "models/multicommodity_flow/design/annealing.hpp"

#include <algorithm>
#include <cmath>

#include "core/hasher.hpp"
#include "core/scoped_timer.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr double kMetricTolerance = 1e-9;
constexpr std::size_t kMaxRequirements = 64;
constexpr double kRoutingShare = 0.15;  // of the work

}  // namespace

Annealing::Annealing(const DesignProblem& problem, const Result& flow, const Design& first, const DesignEffort& effort,
                     std::uint64_t seed, Budget& budget, PlanSink sink)
    : problem_(problem),
      effort_(effort),
      budget_(budget),
      sink_(std::move(sink)),
      random_(seed),
      flow_(problem, flow, effort, budget) {
  set_guide(Array<Arc, double>(first.size(), 0.0));
  start(first);
}

void Annealing::set_guide(const Array<Arc, double>& guide) {
  constexpr double kLeastWeight = 0.005;
  weights_ = {};
  weight_sums_.clear();
  double sum = 0;
  for (const Arc arc : guide.indices()) {
    weights_.push_back(problem_.is_optional(arc) ? kLeastWeight + std::sqrt(std::clamp(guide[arc], 0.0, 1.0)) : 0);
    weight_sums_.push_back(sum += weights_[arc]);
  }
}

/// Also builds paths for the parcels that have none.
void Annealing::start(const Design& first) {
  for (const Arc arc : first.indices()) {
    if (problem_.is_optional(arc)) flow_.set_units(arc, std::min(first[arc], problem_.max_units[arc]));
  }
  flow_.sweep(random_);
  for (std::int32_t position = 0; position < count_of(flow_.parcels()) && !budget_.spent(); ++position) {
    const ParcelFlow::Parcel& parcel = flow_.parcels()[position];
    if (!parcel.path.empty() || problem_.model.commodities[parcel.commodity].shortfall_cost) continue;
    opened_.clear();
    add_path(position, problem_.model.commodities[parcel.commodity].demand, kNo<Arc>);
    if (!opened_.empty()) flow_.attract(opened_.front());
    flow_.commit();
  }
  sweep();
  routing_work_ = 10 * sweep_work_;  // a guess, so that the first routing waits for a better design
}

void Annealing::start_cycle() {
  constexpr std::int64_t kFirstMovesPerArc = 30;
  constexpr std::int32_t kMaxDoublings = 7;
  double sum = 0;
  for (const Arc arc : built_) sum += problem_.model.arcs[arc].fixed_cost;
  if (!built_.empty()) mean_fixed_cost_ = sum / count_of(built_);
  const std::int64_t length = (kFirstMovesPerArc * (std::ssize(built_) + 1)) << std::min(cycles_, kMaxDoublings);
  cycle_end_ = moves_ + length;
  // The first cycle is too short to cool down, so it starts at the final temperature.
  temperature_ = effort_.temperature * mean_fixed_cost_ * (cycles_++ == 0 ? effort_.cooling : 1);
  cooling_ = 1 + std::log(effort_.cooling) / static_cast<double>(length + 100);
}

void Annealing::run(std::int64_t work) {
  constexpr std::int64_t kSweepsAfterMove = 3;  // the work between sweeps, in sweeps
  constexpr std::int64_t kSweepsAtRest = 15;
  const ScopedTimer timer(budget_, "annealing");
  for (const std::int64_t end = work_ + work; work_ < end && !budget_.spent();) {
    const std::int64_t before = budget_.work();
    if (static_cast<double>(routing_work_) <= kRoutingShare * static_cast<double>(work_) &&
        candidate_.value < kInfinity) {
      route_candidate();
      routing_work_ += budget_.work() - before;
    } else if (work_since_sweep_ >= (has_moved_ ? kSweepsAfterMove : kSweepsAtRest) * sweep_work_) {
      sweep();
    } else {
      if (moves_ >= cycle_end_) start_cycle();
      try_move();
      work_since_sweep_ += budget_.work() - before;
    }
    work_ += budget_.work() - before;
  }
}

void Annealing::try_move() {
  ++moves_;
  temperature_ *= cooling_;
  budget_.charge(200);
  const double limit = -temperature_ * std::log(1 - random_.uniform());
  opened_.clear();
  if (!make_move(limit)) return flow_.undo();
  flow_.trim();
  const auto is_rebuilt = [&](const ParcelFlow::Touched& entry) { return entry.units != flow_.design()[entry.arc]; };
  if (std::ranges::none_of(flow_.touched(), is_rebuilt)) return flow_.undo();
  const double allowed = limit - requirements_change();
  flow_.settle(allowed);
  if (!(flow_.change() <= allowed)) return flow_.undo();
  flow_.commit();
  note_design();
  has_moved_ = true;
}

/// Returns false if the move is given up.
bool Annealing::make_move(double limit) {
  constexpr double kOpeningFirst = 0.4;  // the share of the moves that begin by building
  if (built_.empty() || random_.chance(kOpeningFirst)) return open_and_close(limit);
  return close_and_open(built_[random_.below(count_of(built_))], limit);
}

bool Annealing::add_unit(Arc arc) {
  if (arc == kNo<Arc> || flow_.design()[arc] == problem_.max_units[arc]) return false;
  flow_.set_units(arc, flow_.design()[arc] + 1);
  opened_.push_back(arc);
  return true;
}

/// Removes a unit, and builds nothing, an arc or two beside it, or a path for one of its parcels.
bool Annealing::close_and_open(Arc closed, double limit) {
  const auto [tail, head] = problem_.graph.ends()[closed];
  // Of these moves 30% build at the tail, 10% at both ends, 30% at the head, 10% nothing, and 20% a path.
  const double kind = random_.uniform();
  const bool from_tail = kind < 0.4;
  const bool into_head = kind >= 0.3 && kind < 0.7;
  const Arc first = from_tail ? drawn_arc(problem_.graph.out_arcs(tail)) : kNo<Arc>;
  const Arc second = into_head ? drawn_arc(problem_.graph.in_arcs(head)) : kNo<Arc>;
  if (first == closed || second == closed) return false;
  flow_.set_units(closed, flow_.design()[closed] - 1);
  add_unit(first);
  add_unit(second);
  if (const auto users = flow_.users(closed); kind >= 0.8 && !users.empty()) {
    add_path(users[random_.below(count_of(users))], flow_.load(closed) * random_.uniform(0.5, 3), closed);
  }
  for (const Arc arc : opened_) flow_.attract(arc);
  if (!flow_.relieve(closed, limit)) return false;
  if (opened_.empty() || flow_.change() <= limit || !random_.chance(0.3)) return true;
  const Arc further = relieved_arc();
  if (further == kNo<Arc>) return true;
  flow_.set_units(further, flow_.design()[further] - 1);
  return flow_.relieve(further, limit);
}

/// Builds an arc or a path, and then removes units that it has relieved, until that pays.
bool Annealing::open_and_close(double limit) {
  if (weight_sums_.back() == 0 || flow_.parcels().empty()) return false;
  if (random_.chance(0.3)) {
    const std::int32_t parcel = random_.chance(0.5) ? congested_parcel() : random_.below(count_of(flow_.parcels()));
    add_path(parcel, flow_.parcels()[parcel].amount * std::exp2(random_.between(1, 6)), kNo<Arc>);
  } else {
    for (std::int32_t tries = 0; tries < 5 && opened_.empty(); ++tries) {
      const auto drawn = std::ranges::upper_bound(weight_sums_, random_.uniform() * weight_sums_.back());
      if (drawn != weight_sums_.end()) add_unit(Arc{static_cast<std::int32_t>(drawn - weight_sums_.begin())});
    }
  }
  for (const Arc arc : opened_) flow_.attract(arc);
  flow_.trim();
  for (std::int32_t closings = 0; closings < 2 && flow_.change() > limit; ++closings) {
    const Arc closed = relieved_arc();
    if (closed == kNo<Arc>) break;
    flow_.set_units(closed, flow_.design()[closed] - 1);
    if (!flow_.relieve(closed, limit)) return false;
    if (random_.chance(0.5)) break;
  }
  return !opened_.empty();
}

/// Builds the parcel's best path, if each fixed cost is perturbed, and spread over this amount.
void Annealing::add_path(std::int32_t parcel, double amount, Arc avoided) {
  const std::uint64_t salt = random_.bits();
  const auto charge = [&](Arc arc) {
    if (arc == avoided) return kInfinity;
    const double noise = Random(salt + to_int(arc)).uniform(0.5, 1.5) / (0.5 + weights_[arc]);
    return noise * problem_.model.arcs[arc].fixed_cost / std::min(amount, problem_.capacity[arc]);
  };
  for (const Arc arc : flow_.missing_units(parcel, charge)) add_unit(arc);
}

/// The one that pays most for congestion, in a sample.
std::int32_t Annealing::congested_parcel() {
  const std::int32_t count = count_of(flow_.parcels());
  std::pair<double, std::int32_t> worst{-1, 0};
  for (std::int32_t left = 2 + count / 50; left > 0; --left) {
    const std::int32_t position = random_.below(count);
    double price = flow_.parcels()[position].length;
    for (const Arc arc : flow_.parcels()[position].path) price -= problem_.model.arcs[arc].cost;
    worst = std::max(worst, {price, position});
    budget_.charge(20);
  }
  return worst.second;
}

/// One that may get another unit, by weight.
Arc Annealing::drawn_arc(std::span<const Arc> arcs) {
  const auto weight = [&](Arc arc) { return flow_.design()[arc] < problem_.max_units[arc] ? weights_[arc] : 0; };
  double left = 0;
  for (const Arc arc : arcs) left += weight(arc);
  left *= random_.uniform();
  budget_.charge(2 * std::ssize(arcs));
  for (const Arc arc : arcs) {
    left -= weight(arc);
    if (left < 0) return arc;
  }
  return kNo<Arc>;
}

/// A built arc that has lost load in this move; the greater the share, the likelier.
Arc Annealing::relieved_arc() {
  Arc chosen = kNo<Arc>;
  double sum = 0;
  for (const auto& [arc, load, price, units] : flow_.touched()) {
    if (units != flow_.design()[arc] || units <= problem_.min_units(arc) || !(flow_.load(arc) < 0.999 * load)) continue;
    const double share = 1 - flow_.load(arc) / load;
    sum += share * share;
    if (random_.uniform() * sum < share * share) chosen = arc;
  }
  return chosen;
}

/// Each metric inequality that is violated costs as much as a unit.
double Annealing::requirements_change() const {
  std::vector<std::pair<Arc, std::int32_t>> changes;
  for (const ParcelFlow::Touched& entry : flow_.touched()) {
    if (const std::int32_t more = flow_.design()[entry.arc] - entry.units; more != 0)
      changes.emplace_back(entry.arc, more);
  }
  bool was_violated = false;
  bool is_violated = false;
  for (const auto& [inequality, activity] : requirements_) {
    double now = activity;
    for (const auto& [arc, more] : changes) now += more * inequality.weights[arc];
    was_violated = was_violated || activity < 1 - kMetricTolerance;
    is_violated = is_violated || now < 1 - kMetricTolerance;
  }
  return mean_fixed_cost_ * ((is_violated ? 1 : 0) - (was_violated ? 1 : 0));
}

void Annealing::note_design() {
  built_.clear();
  for (Requirement& requirement : requirements_) requirement.activity = 0;
  for (const Arc arc : problem_.graph.arcs()) {
    const std::int32_t units = flow_.design()[arc];
    if (units == 0) continue;
    if (problem_.is_optional(arc)) built_.push_back(arc);
    for (auto& [inequality, activity] : requirements_) activity += units * inequality.weights[arc];
  }
  budget_.charge(problem_.graph.arc_count() + std::ssize(built_) * std::ssize(requirements_));
}

/// Also keeps the design as the candidate, if it is new and the best since the last one was routed.
void Annealing::sweep() {
  const std::int64_t before = budget_.work();
  flow_.sweep(random_);
  note_design();
  sweep_work_ = budget_.work() - before;
  work_since_sweep_ = 0;
  has_moved_ = false;
  const double value = flow_.value();
  const auto is_violated = [](const Requirement& entry) { return entry.activity < 1 - kMetricTolerance; };
  if (value >= candidate_.value || std::ranges::any_of(requirements_, is_violated)) return;
  Candidate candidate{value, flow_.design()};
  for (const ParcelFlow::Parcel& parcel : flow_.parcels()) {
    if (parcel.is_unsplittable && !parcel.path.empty())
      candidate.single_paths.push_back({parcel.commodity, parcel.amount, parcel.path});
  }
  if (!routed_.contains(candidate.hash())) candidate_ = std::move(candidate);
}

std::uint64_t Annealing::Candidate::hash() const {
  Hasher hasher;
  for (const std::int32_t units : design) hasher.add(units);
  for (const Path& path : single_paths) {
    for (const Arc arc : path.arcs) hasher.add(to_int(arc));
  }
  return hasher.value();
}

void Annealing::route_candidate() {
  Candidate candidate = std::exchange(candidate_, {});
  routed_.insert(candidate.hash());
  // Those that must be delivered come first.
  std::ranges::stable_sort(candidate.single_paths, std::greater(), [&](const Path& path) {
    return problem_.model.commodities[path.commodity].shortfall_cost.value_or(kInfinity);
  });
  RoutedDesign routed = route_design(problem_, candidate.design, candidate.single_paths, false, budget_);
  if (routed.violated) {
    if (requirements_.size() == kMaxRequirements) requirements_.erase(requirements_.begin());
    requirements_.push_back({std::move(*routed.violated)});
    note_design();
  }
  if (!routed.plan && candidate.value + 2 * mean_fixed_cost_ < best_cost_) {
    routed = route_design(problem_, candidate.design, candidate.single_paths, true, budget_);
  }
  if (!routed.plan) return;
  best_cost_ = std::min(best_cost_, *routed.plan->objective);
  if (sink_(std::move(*routed.plan))) useful_cycle_ = cycles_;
}

}  // namespace weir::multicommodity_flow
