#include "models/multicommodity_flow/design/volume.hpp"

#include <algorithm>
#include <span>

#include <weir/shortest_paths.hpp>

#include "core/scoped_timer.hpp"

namespace weir::multicommodity_flow {
namespace {

/// The knapsack of an arc: the commodities that gain by it.
class ArcKnapsack {
 public:
  struct Item {
    double gain;  ///< of a unit of flow
    std::int32_t commodity;
  };

  explicit ArcKnapsack(std::span<const double> demands) : demands_(demands), items_(demands.size() + 1) {}

  /// Returns what they gain without a capacity.
  double collect(const Link& link, const Potentials& potentials) {
    const double* tail = potentials.at(link.from);
    const double* head = potentials.at(link.to);
    const double cost = link.cost;
    std::size_t count = 0;
    for (std::int32_t commodity = 0; commodity < count_of(demands_); ++commodity) {
      const double gain = head[commodity] - tail[commodity] - cost;
      items_[count] = {gain, commodity};
      count += gain > 0 ? 1 : 0;
    }
    count_ = count;
    double total = 0;
    weight_ = 0;
    for (const Item& item : items()) {
      total += item.gain * demands_[item.commodity];
      weight_ += demands_[item.commodity];
    }
    return total;
  }

  /// Orders the items for `fill`, with this capacity or more. Returns the work.
  std::int64_t prepare(double capacity) {
    if (weight_ <= capacity) return std::ssize(items());
    std::sort(items_.data(), items_.data() + count_, [](const Item& one, const Item& other) {
      return one.gain != other.gain ? one.gain > other.gain : one.commodity < other.commodity;
    });
    return 20 * std::ssize(items());
  }

  /// Returns the greatest gain, and calls `take(item, share of its demand)`.
  double fill(double capacity, const auto& take) const {
    double total = 0;
    for (const Item& item : items()) {
      if (capacity <= 0) break;
      const double demand = demands_[item.commodity];
      const double amount = std::min(demand, capacity);
      capacity -= amount;
      total += amount * item.gain;
      take(item, amount < demand ? amount / demand : 1.0);
    }
    return total;
  }

  /// The number of units that gains most over its fixed cost. That is concave, so a neighbour of the real optimum.
  double best_units(double capacity, double fixed_cost, double max_units) const {
    double paying = 0;
    for (const Item& item : items()) paying += item.gain * capacity > fixed_cost ? demands_[item.commodity] : 0;
    const double below = std::min(std::floor(paying / capacity), max_units - 1);
    const auto profit = [&](double units) { return fill(units * capacity, [](auto&&...) {}) - units * fixed_cost; };
    return profit(below + 1) > profit(below) ? below + 1 : below;
  }

  double weight() const { return weight_; }

 private:
  std::span<const Item> items() const { return {items_.data(), count_}; }

  std::span<const double> demands_;
  std::vector<Item> items_;
  std::size_t count_ = 0;
  double weight_ = 0;
};

std::vector<double> demands_of(const Model& model) {
  std::vector<double> demands;
  for (const Shipment& shipment : model.commodities) demands.push_back(shipment.demand);
  return demands;
}

/// Subgradients are in shares of the demand, and their inner product is weighted by it.
class Volume {
 public:
  Volume(const DesignProblem& problem, Budget& budget)
      : problem_(problem),
        budget_(budget),
        demands_(demands_of(problem.model)),
        knapsack_(demands_),
        trial_(problem.graph.node_count(), count_of(demands_)),
        gradient_(trial_),
        units_(problem.graph.arc_count(), 0.0),
        flows_(problem.graph.arc_count(), count_of(demands_)) {}

  LagrangianBound run(std::int64_t max_work, const VolumeObserver& observer) {
    constexpr std::int64_t kTurn = 100'000'000;
    start_at_distances();
    best_ = {evaluate(), trial_, units_};
    direction_ = gradient_;
    average_flows(1 - 1e-9);
    double earlier_bound = best_.bound;
    std::int64_t turn_start = budget_.work();
    for (std::int32_t step = 1; step <= kMaxSteps && max_work > 0 && !budget_.spent() && take_step(); ++step) {
      if (const std::int64_t turn = budget_.work() - turn_start; turn >= kTurn) {
        if (!observer(best_)) break;
        max_work -= turn;
        turn_start = budget_.work();
      }
      if (step % kStepsPerReview != 0) continue;
      const double progress = best_.bound - std::exchange(earlier_bound, best_.bound);
      if (progress < kSlowProgress * best_.bound) max_weight_ = std::max(kLeastMaxWeight, max_weight_ / 2);
      if (progress <= kNoProgress * best_.bound && step_size_ < kSmallStep) break;
    }
    record_knapsacks();
    for (const Commodity commodity : problem_.model.commodities.indices()) {
      if (!budget_.spent()) record_paths(commodity);
    }
    return std::move(best_);
  }

 private:
  static constexpr std::int32_t kMaxSteps = 4000;
  static constexpr std::int32_t kStepsPerReview = 50;
  static constexpr double kSlowProgress = 1e-2;  // of the bound between reviews, relative
  static constexpr double kNoProgress = 5e-5;
  static constexpr double kSmallStep = 1e-2;
  static constexpr double kLeastMaxWeight = 0.02;
  static constexpr double kTargetShare = 0.1;  // by which a step aims above the bound
  static constexpr std::int32_t kPatience = 10;
  static constexpr double kRoundingError = 1e-12;  // of the dual function, relative to the size of its terms

  /// With each fixed cost spread over its capacity.
  void start_at_distances() {
    Array<Arc, double> lengths;
    for (const Arc arc : problem_.graph.arcs()) {
      const Link& link = problem_.model.arcs[arc];
      const double length = std::min(link.cost + link.fixed_cost / problem_.capacity[arc], 1e100);
      lengths.push_back(problem_.max_units[arc] > 0 ? length : kInfinity);
    }
    Dijkstra<double> search(problem_.graph, lengths);
    Node root = kNo<Node>;
    for (const Commodity commodity : problem_.model.commodities.indices()) {
      const Shipment& shipment = problem_.model.commodities[commodity];
      if (shipment.demand == 0 || budget_.spent()) continue;
      const std::int64_t before = search.work();
      if (std::exchange(root, shipment.source) != shipment.source) search.run(root);
      budget_.charge(search.work() - before + problem_.graph.node_count());
      const double top = std::min(search.distances()[shipment.sink], shipment.shortfall_cost.value_or(1e100));
      for (const Node node : problem_.graph.nodes()) {
        trial_.at(node)[to_int(commodity)] = std::min(search.distances()[node], top);
      }
    }
  }

  /// The dual function at `trial_`. Sets `gradient_` and `units_`.
  double evaluate() {
    std::ranges::fill(gradient_.all(), 0.0);
    taken_.clear();
    double value = 0;
    size_ = 0;
    for (const Commodity commodity : problem_.model.commodities.indices()) {
      const Shipment& shipment = problem_.model.commodities[commodity];
      const std::int32_t k = to_int(commodity);
      const double earned = trial_.at(shipment.sink)[k] - trial_.at(shipment.source)[k];
      const double shortfall_cost = shipment.shortfall_cost.value_or(kInfinity);
      value += shipment.demand * std::min(earned, shortfall_cost);
      size_ += shipment.demand * (std::abs(trial_.at(shipment.sink)[k]) + std::abs(trial_.at(shipment.source)[k]));
      if (earned >= shortfall_cost || shipment.demand == 0) continue;
      gradient_.at(shipment.sink)[k] = 1;
      gradient_.at(shipment.source)[k] = -1;
    }
    for (const Arc arc : problem_.graph.arcs()) value -= profit_of(arc);
    budget_.charge(std::ssize(demands_) * (problem_.graph.arc_count() + 4 * problem_.graph.node_count()));
    return value - kRoundingError * size_;
  }

  double profit_of(Arc arc) {
    const Link& link = problem_.model.arcs[arc];
    const double capacity = problem_.capacity[arc];
    units_[arc] = 0;
    if (problem_.max_units[arc] == 0 || knapsack_.collect(link, trial_) <= link.fixed_cost) return 0;
    budget_.charge(knapsack_.prepare(capacity));
    units_[arc] = knapsack_.best_units(capacity, link.fixed_cost, problem_.max_units[arc]);
    double* tail = gradient_.at(link.from);
    double* head = gradient_.at(link.to);
    const double gain = knapsack_.fill(units_[arc] * capacity, [&](const ArcKnapsack::Item& item, double share) {
      tail[item.commodity] += share;
      head[item.commodity] -= share;
      taken_.emplace_back(flows_.at(arc) + item.commodity, share);
    });
    size_ += gain;
    return gain - units_[arc] * link.fixed_cost;
  }

  double dot(const Potentials& one, const Potentials& other) {
    sums_.assign(demands_.size(), 0.0);
    for (const Node node : problem_.graph.nodes()) {
      const double* first = one.at(node);
      const double* second = other.at(node);
      for (std::size_t k = 0; k < sums_.size(); ++k) sums_[k] += first[k] * second[k];
    }
    double sum = 0;
    for (std::size_t k = 0; k < sums_.size(); ++k) sum += sums_[k] * demands_[k];
    return sum;
  }

  /// Returns false if the direction has vanished.
  bool take_step() {
    const double norm = dot(direction_, direction_);
    const double length = step_size_ * kTargetShare * best_.bound / norm;
    if (!(length > 0 && length < 1e100)) return false;
    std::vector<double>& direction = direction_.all();
    for (std::size_t at = 0; at < direction.size(); ++at) {
      trial_.all()[at] = best_.potentials.all()[at] + length * direction[at];
    }
    const double value = evaluate();
    const double agreement = dot(gradient_, direction_);
    // The weight that gives the shortest direction, within limits.
    const double shortest = (norm - agreement) / (norm - 2 * agreement + dot(gradient_, gradient_));
    const double weight = shortest > max_weight_ / 10 ? std::min(shortest, max_weight_) : max_weight_ / 10;
    for (std::size_t at = 0; at < direction.size(); ++at)
      direction[at] += weight * (gradient_.all()[at] - direction[at]);
    for (const Arc arc : units_.indices()) best_.units[arc] += weight * (units_[arc] - best_.units[arc]);
    average_flows(weight);
    if (value > best_.bound) {
      best_.bound = value;
      std::swap(best_.potentials, trial_);
      failures_ = 0;
      if (agreement >= 0) step_size_ = std::min(2.0, step_size_ * 1.1);
    } else if (++failures_ % kPatience == 0) {
      step_size_ *= 0.66;
    }
    return true;
  }

  void average_flows(double weight) {
    flow_scale_ *= 1 - weight;
    for (const auto& [flow, share] : taken_) *flow += weight * share / flow_scale_;
    budget_.charge(8 * std::ssize(taken_));
    if (flow_scale_ > 1e-100) return;
    for (double& flow : flows_.all()) flow = flow * flow_scale_ > 1e-20 ? flow * flow_scale_ : 0;
    flow_scale_ = 1;
  }

  /// The average flow is only nearly conserved, so this takes paths along its greatest shares while there are any.
  void record_paths(Commodity commodity) {
    constexpr double kLeastShare = 0.005;
    constexpr double kTight = 0.8;  // of the arc's units
    const Shipment& shipment = problem_.model.commodities[commodity];
    const auto share_on = [&](Arc arc) { return flows_.at(arc)[to_int(commodity)] * flow_scale_; };
    Array<Arc, double> lengths;
    for (const Arc arc : problem_.graph.arcs())
      lengths.push_back(share_on(arc) > kLeastShare ? 1 / share_on(arc) : kInfinity);
    Dijkstra<double> search(problem_.graph, lengths);
    std::vector<Arc> used;
    while (std::optional<weir::Path<double>> path = search.find(shipment.source, shipment.sink)) {
      double share = 1;
      for (const Arc arc : path->arcs) share = std::min(share, 1 / lengths[arc]);
      for (const Arc arc : path->arcs) {
        const double left = 1 / lengths[arc] - share;
        lengths[arc] = left > kLeastShare ? 1 / left : kInfinity;
        if (std::ranges::count(used, arc) == 0) used.push_back(arc);
      }
      best_.paths.push_back({commodity, share, std::move(path->arcs)});
    }
    for (const Arc arc : used) {
      const bool is_tight = share_on(arc) > kTight * best_.units[arc] && best_.units[arc] < 1 - kLeastShare;
      if (is_tight && problem_.is_optional(arc)) best_.tight.emplace_back(commodity, arc);
    }
    budget_.charge(search.work() + 5 * std::int64_t{lengths.size()});
  }

  void record_knapsacks() {
    for (const Arc arc : problem_.graph.arcs()) {
      const double capacity = problem_.capacity[arc];
      knapsack_.collect(problem_.model.arcs[arc], best_.potentials);
      knapsack_.prepare(capacity);
      double last = 0;
      best_.gains.push_back(knapsack_.fill(capacity, [&](const ArcKnapsack::Item& item, double) { last = item.gain; }));
      best_.critical_gains.push_back(knapsack_.weight() > capacity ? last : 0);
    }
  }

  const DesignProblem& problem_;
  Budget& budget_;
  std::vector<double> demands_;
  ArcKnapsack knapsack_;
  Potentials trial_;
  Potentials gradient_;
  Potentials direction_;  ///< an average of the subgradients
  Array<Arc, double> units_;
  std::vector<std::pair<double*, double>> taken_;  ///< the shares in the knapsacks, with their places in `flows_`
  CommodityTable<Arc> flows_;                      ///< times `flow_scale_`, the average of those shares
  double flow_scale_ = 1;
  double size_ = 0;  ///< of the terms of the dual function
  std::vector<double> sums_;
  LagrangianBound best_;
  double step_size_ = 0.1;
  double max_weight_ = 0.1;  ///< of a new subgradient in the average
  std::int32_t failures_ = 0;
};

}  // namespace

LagrangianBound lagrangian_bound(const DesignProblem& problem, std::int64_t max_work, const VolumeObserver& observer,
                                 Budget& budget) {
  constexpr std::int64_t kMaxNumbers = 25'000'000;
  const std::int64_t numbers =
      problem.model.commodities.size() * (problem.graph.arc_count() + 4 * std::int64_t{problem.graph.node_count()});
  const std::int64_t bytes = numbers * std::int64_t{sizeof(double)};
  if (max_work == 0 || numbers > kMaxNumbers || bytes > budget.control().limits.memory / 2) return {};
  const ScopedTimer timer(budget, "volume algorithm");
  return Volume(problem, budget).run(max_work, observer);
}

}  // namespace weir::multicommodity_flow
