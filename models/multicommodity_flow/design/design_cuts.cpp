#include "models/multicommodity_flow/design/design_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "core/scoped_timer.hpp"

namespace weir::multicommodity_flow {
namespace {

constexpr double kMinEfficacy = 0.01;
constexpr double kIsZero = 1e-6;

/// sum coefficient_a y_a + slack_factor slack >= least.
struct Rounding {
  std::vector<std::pair<Arc, double>> units;
  double slack_factor = 0;
  double least = 0;
  double efficacy = kMinEfficacy;
};

/// Complemented mixed-integer rounding of  sum over some arcs of capacity_a y_a + slack >= demand.
class MixedIntegerRounding {
 public:
  MixedIntegerRounding(const DesignProblem& problem, const Array<Arc, double>& units, Budget& budget)
      : problem_(problem), units_(units), budget_(budget) {}

  /// Replaces `best` if it finds a cut that is more violated, and says whether it did.
  bool improve(std::span<const Arc> arcs, double slack, double demand, Rounding& best) {
    items_.clear();
    for (const Arc arc : arcs) {
      if (!problem_.is_optional(arc)) demand -= problem_.max_units[arc] * problem_.capacity[arc];
    }
    for (const Arc arc : arcs) {
      if (problem_.is_optional(arc)) items_.push_back({arc, std::min(problem_.capacity[arc], demand), units_[arc]});
    }
    bool is_improved = false;
    for (const Item& item : demand > 0 ? items_ : std::span<const Item>()) {
      if (std::abs(item.value - std::round(item.value)) < kIsZero) continue;
      for (const double threshold : {2.0, 1 - kIsZero, 0.5}) {
        is_improved |= round(slack, demand, item.weight, threshold, best);
      }
    }
    return is_improved;
  }

 private:
  struct Item {
    Arc arc;
    double weight;
    double value;
  };

  /// It complements the arcs that have more than the share `threshold` of their units.
  bool round(double slack, double demand, double divisor, double threshold, Rounding& best) {
    constexpr double kMinFraction = 0.01;
    constexpr double kMaxQuotient = 1e5;
    const auto is_complemented = [&](const Item& item) {
      return item.value > threshold * problem_.max_units[item.arc];
    };
    double scaled = demand / divisor;
    double size = scaled;
    for (const Item& item : items_) {
      const double whole = is_complemented(item) ? item.weight * problem_.max_units[item.arc] / divisor : 0;
      scaled -= whole;
      size += whole;
    }
    budget_.charge(10 + 8 * std::ssize(items_));
    const double fraction = scaled - std::floor(scaled);
    if (fraction < kMinFraction || size > kMaxQuotient) return false;
    const auto rounded = [&](double weight) {
      return std::floor(weight) + std::min(weight - std::floor(weight), fraction) / fraction;
    };
    trial_.units.clear();
    trial_.slack_factor = 1 / (divisor * fraction);
    trial_.least = std::ceil(scaled);
    double activity = trial_.slack_factor * slack;
    double squares = 0;
    for (const Item& item : items_) {
      const double coefficient =
          is_complemented(item) ? -rounded(-item.weight / divisor) : rounded(item.weight / divisor);
      if (is_complemented(item)) trial_.least += coefficient * problem_.max_units[item.arc];
      if (coefficient != 0) trial_.units.emplace_back(item.arc, coefficient);
      activity += coefficient * item.value;
      squares += item.value > kIsZero ? coefficient * coefficient : 0;
    }
    trial_.efficacy = (trial_.least - activity) / std::sqrt(std::max(1.0, squares));
    if (!(trial_.efficacy > best.efficacy)) return false;
    std::swap(best, trial_);
    return true;
  }

  const DesignProblem& problem_;
  const Array<Arc, double>& units_;
  Budget& budget_;
  std::vector<Item> items_;
  Rounding trial_;
};

DesignCut cut_of(const Rounding& rounding) {
  DesignCut cut{.units = rounding.units, .limit = -rounding.least};
  for (auto& [arc, coefficient] : cut.units) coefficient = -coefficient;
  return cut;
}

/// Grows a set from each node, by the neighbour that leaves the least spare capacity in the cut. With `is_reversed` it
/// reads all arcs and commodities backwards, and so cuts what enters the set.
class CutSetSearch {
 public:
  CutSetSearch(const DesignProblem& problem, const FractionalDesign& point, bool is_reversed, Budget& budget)
      : problem_(problem),
        budget_(budget),
        is_reversed_(is_reversed),
        rounder_(problem, point.units, budget),
        edges_(problem.graph.node_count()),
        is_inside_(problem.graph.node_count(), 0),
        changes_(problem.graph.node_count(), 0.0) {
    for (const Arc arc : problem.graph.arcs()) {
      const double capacity = point.units[arc] * problem.capacity[arc];
      if (capacity > 0) add_edge(problem.graph.tail(arc), problem.graph.head(arc), capacity);
    }
    for (const Shipment& shipment : problem.model.commodities) {
      if (!shipment.shortfall_cost) add_edge(shipment.source, shipment.sink, -shipment.demand);
    }
  }

  void separate(Node seed, std::vector<DesignCut>& cuts) {
    constexpr std::size_t kMaxSetSize = 6;
    Rounding best;
    members_.clear();
    for (Node next = seed; next != kNo<Node> && members_.size() < kMaxSetSize; next = tightest_neighbour()) {
      members_.push_back(next);
      is_inside_[next] = 1;
      round_cut(best);
    }
    for (const Node node : members_) is_inside_[node] = 0;
    if (best.units.empty()) return;
    std::ranges::sort(best.units);
    DesignCut cut = cut_of(best);
    if (std::ranges::count(cuts, cut.units, &DesignCut::units) == 0) cuts.push_back(std::move(cut));
  }

 private:
  /// An arc with its capacity, or a commodity with minus its demand.
  struct Edge {
    Node other;
    bool leaves;
    double amount;
  };

  void add_edge(Node tail, Node head, double amount) {
    edges_[tail].push_back({head, !is_reversed_, amount});
    edges_[head].push_back({tail, is_reversed_, amount});
    changes_[is_reversed_ ? head : tail] += amount;
  }

  void round_cut(Rounding& best) {
    double demand = 0;
    arcs_.clear();
    for (const Node node : members_) {
      for (const auto& [other, leaves, amount] : edges_[node])
        demand -= leaves && !is_inside_[other] ? std::min(amount, 0.0) : 0;
      for (const Arc arc : is_reversed_ ? problem_.graph.in_arcs(node) : problem_.graph.out_arcs(node)) {
        if (!is_inside_[is_reversed_ ? problem_.graph.tail(arc) : problem_.graph.head(arc)]) arcs_.push_back(arc);
      }
      budget_.charge(6 * std::ssize(edges_[node]));
    }
    rounder_.improve(arcs_, 0, demand, best);
  }

  /// A node that joins adds all that leaves it, and takes away all that it shares with the members.
  Node tightest_neighbour() {
    saved_.clear();
    for (const Node node : members_) {
      for (const auto& [other, leaves, amount] : edges_[node]) {
        if (is_inside_[other]) continue;
        saved_.push_back({other, amount > 0, changes_[other]});
        changes_[other] -= amount;
      }
    }
    Node best = kNo<Node>;
    for (const auto& [node, is_adjacent, change] : saved_) {
      if (is_adjacent && (best == kNo<Node> || changes_[node] < changes_[best])) best = node;
    }
    for (; !saved_.empty(); saved_.pop_back()) changes_[saved_.back().node] = saved_.back().change;
    return best;
  }

  struct SavedChange {
    Node node;
    bool is_adjacent;
    double change;
  };

  const DesignProblem& problem_;
  Budget& budget_;
  bool is_reversed_;
  MixedIntegerRounding rounder_;
  Array<Node, std::vector<Edge>> edges_;
  Array<Node, std::uint8_t> is_inside_;
  Array<Node, double> changes_;  ///< of the spare capacity, if the node joins an empty set
  std::vector<Node> members_;
  std::vector<Arc> arcs_;
  std::vector<SavedChange> saved_;
};

/// The slack is the demand of the chosen commodities that does not use the chosen arcs.
class FlowCoverSearch {
 public:
  FlowCoverSearch(const DesignProblem& problem, const FractionalDesign& point, Budget& budget)
      : problem_(problem),
        units_(point.units),
        budget_(budget),
        rounder_(problem, point.units, budget),
        flows_(problem.graph.arc_count()),
        shares_(problem.model.commodities.size(), 0.0) {
    for (const Path& path : point.paths) {
      for (const Arc arc : path.arcs) flows_[arc].emplace_back(path.commodity, path.amount);
    }
  }

  /// Tries all subsets of the few arcs of a star that have the least spare capacity.
  void separate_star(std::span<const Arc> star, std::vector<DesignCut>& cuts) {
    constexpr std::size_t kMaxCoverArcs = 6;
    std::vector<std::pair<double, Arc>> ranked;
    for (const Arc arc : star) {
      double spare = units_[arc] * problem_.capacity[arc];
      for (const auto& [commodity, share] : flows_[arc]) spare -= share * problem_.model.commodities[commodity].demand;
      if (!flows_[arc].empty()) ranked.emplace_back(spare, arc);
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), kMaxCoverArcs));
    best_ = {};
    for (std::uint32_t subset = 1; subset < 1U << ranked.size(); ++subset) {
      arcs_.clear();
      for (std::size_t at = 0; at < ranked.size(); ++at) {
        if ((subset >> at & 1) != 0) arcs_.push_back(ranked[at].second);
      }
      if (arcs_.size() > 1 && std::ranges::any_of(arcs_, [&](Arc arc) { return fraction(arc) > 0; })) {
        try_arcs({0.99, 0.7, 0.4});
      }
    }
    if (!best_.units.empty()) cuts.push_back(best_cut_);
  }

  /// With one unit at most, the strong inequalities leave nothing to find.
  void separate_arc(Arc arc, std::vector<DesignCut>& cuts) {
    if (problem_.max_units[arc] <= 1 || fraction(arc) == 0) return;
    best_ = {};
    arcs_.assign(1, arc);
    try_arcs({fraction(arc) + kIsZero, 0.99});
    if (!best_.units.empty()) cuts.push_back(best_cut_);
  }

 private:
  double fraction(Arc arc) const {
    const double part = units_[arc] - std::floor(units_[arc]);
    return part > kIsZero && part < 1 - kIsZero ? part : 0;
  }

  /// For each threshold, takes the commodities that send at least this share over `arcs_`.
  void try_arcs(std::initializer_list<double> thresholds) {
    senders_.clear();
    for (const Arc arc : arcs_) {
      for (const auto& [commodity, share] : flows_[arc]) {
        if (shares_[commodity] == 0) senders_.push_back(commodity);
        shares_[commodity] += share;
      }
      budget_.charge(10 * std::ssize(flows_[arc]));
    }
    double last_demand = 0;
    for (const double threshold : thresholds) {
      double demand = 0;
      double slack = 0;
      for (const Commodity commodity : senders_) {
        if (shares_[commodity] < threshold) continue;
        demand += problem_.model.commodities[commodity].demand;
        slack += problem_.model.commodities[commodity].demand * (1 - shares_[commodity]);
      }
      if (std::exchange(last_demand, demand) != demand && rounder_.improve(arcs_, slack, demand, best_))
        keep(threshold);
    }
    for (const Commodity commodity : senders_) shares_[commodity] = 0;
  }

  void keep(double threshold) {
    best_cut_ = cut_of(best_);
    best_cut_.arcs = arcs_;
    for (const Commodity commodity : senders_) {
      if (shares_[commodity] < threshold) continue;
      const double weight = best_.slack_factor * problem_.model.commodities[commodity].demand;
      best_cut_.commodities.emplace_back(commodity, weight);
      best_cut_.limit += weight;
    }
  }

  const DesignProblem& problem_;
  const Array<Arc, double>& units_;
  Budget& budget_;
  MixedIntegerRounding rounder_;
  Array<Arc, std::vector<std::pair<Commodity, double>>> flows_;
  Array<Commodity, double> shares_;  ///< 0 between uses
  std::vector<Commodity> senders_;
  std::vector<Arc> arcs_;
  Rounding best_;
  DesignCut best_cut_;
};

}  // namespace

std::vector<DesignCut> separate_cuts(const DesignProblem& problem, const FractionalDesign& point, Budget& budget) {
  const ScopedTimer timer(budget, "cuts");
  std::vector<DesignCut> cuts;
  for (const bool is_reversed : {false, true}) {
    CutSetSearch cut_sets(problem, point, is_reversed, budget);
    for (const Node node : problem.graph.nodes()) {
      if (!budget.spent()) cut_sets.separate(node, cuts);
    }
  }
  FlowCoverSearch covers(problem, point, budget);
  for (const Node node : problem.graph.nodes()) {
    if (budget.spent()) break;
    covers.separate_star(problem.graph.out_arcs(node), cuts);
    covers.separate_star(problem.graph.in_arcs(node), cuts);
    for (const Arc arc : problem.graph.out_arcs(node)) covers.separate_arc(arc, cuts);
  }
  return cuts;
}

}  // namespace weir::multicommodity_flow
