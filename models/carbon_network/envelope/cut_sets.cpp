#include "models/carbon_network/envelope/cut_sets.hpp"

#include <utility>

#include "algorithms/flow/max/bottlenecks.hpp"
#include "core/scoped_timer.hpp"

namespace weir::carbon_network {
namespace {

constexpr double kLeastViolation = 0.02;  // of the cap
constexpr double kLeastCap = 1e-4;        // of the greatest flow; a smaller one would make the LP ill-conditioned
constexpr double kCapacityNoise = 1e-6;   // of the cap
constexpr double kMostPeriods = 32;       // within the flow bound
constexpr std::size_t kMostTrunkSizes = 6;
constexpr std::int32_t kMostTrunkCuts = 10;  // of one size
constexpr double kImportanceOfTrunks = 10;   // a missing trunk is the largest part of a gap

/// Minimum cuts in the support: the arcs that have a mixture, numbered as those are.
class Separation {
 public:
  Separation(const Network& network, const std::vector<FlowMixture>& mixtures, Budget& budget)
      : network_(network),
        mixtures_(mixtures),
        budget_(budget),
        support_(support_of(network, mixtures)),
        bottlenecks_(support_),
        capacities_(support_.arc_count()),
        origin_(network.graph.arc_count(), 0),
        is_inside_(network.graph.node_count(), 0) {
    for (const FlowMixture& mixture : mixtures) least_cap_ = std::max(least_cap_, kLeastCap * std::abs(mixture.mean));
  }

  std::vector<CutSet> run() && {
    separate_trunks();
    separate_sites();
    separate_spreads();
    std::ranges::stable_sort(found_, std::greater{}, &Found::score);
    std::vector<CutSet> cuts;
    for (Found& found : found_) cuts.push_back(std::move(found.cut));
    return cuts;
  }

 private:
  /// The one arc of a cut set, as an arc of the support.
  struct Question {
    Capping capping;
    Arc arc{};
    bool is_forward = true;
  };
  struct Found {
    CutSet cut;
    double score = 0;
  };

  static Digraph support_of(const Network& network, const std::vector<FlowMixture>& mixtures) {
    std::vector<ArcEnds> ends;
    for (const FlowMixture& mixture : mixtures) ends.push_back(network.graph.ends()[mixture.arc]);
    return {network.graph.node_count(), std::move(ends)};
  }

  /// The periods are the greatest capacities of the arcs whose flows are mixed.
  void separate_trunks() {
    if (mixtures_.empty() || mixtures_.back().arc != network_.return_arc()) return;
    const double target = network_.cost(network_.return_arc()).piece(0).lower;
    std::vector<double> sizes;
    for (const FlowMixture& mixture : mixtures_) {
      const double size = network_.cost(mixture.arc).pieces().back().upper;
      if (mixture.atoms.size() > 1 && size < target && kMostPeriods * size >= network_.flow_bound)
        sizes.push_back(size);
    }
    std::ranges::sort(sizes, std::greater{});
    sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
    sizes.resize(std::min(sizes.size(), kMostTrunkSizes));
    for (const double size : sizes) {
      const Capping capping{target - size * std::floor(target / size), size};
      if (capping.cap > least_cap_) ask_repeatedly({capping, Arc{support_.arc_count() - 1}});
    }
  }

  /// A violation is greatest where the cap is one of the site's own amounts.
  void separate_sites() {
    for (const Arc arc : support_.arcs()) {
      if (!network_.is_terminal(support_.tail(arc)) && !network_.is_terminal(support_.head(arc))) continue;
      for (const auto [flow, weight] : mixtures_[to_int(arc)].atoms) {
        if (flow > least_cap_ && weight > kLeastViolation) ask({{flow}, arc});
      }
    }
  }

  /// From the means, with each arc's greatest deviation either way as the cap.
  void separate_spreads() {
    for (const FlowMixture& mixture : mixtures_) origin_[mixture.arc] = mixture.mean;
    capping_ = {};
    for (const Arc arc : support_.arcs()) {
      const FlowMixture& mixture = mixtures_[to_int(arc)];
      for (const bool is_forward : {false, true}) {
        double most = 0;
        for (const auto [flow, weight] : mixture.atoms) {
          if (weight > kLeastViolation) most = std::max(most, is_forward ? flow - mixture.mean : mixture.mean - flow);
        }
        if (most > least_cap_) ask({{most}, arc, is_forward});
      }
    }
  }

  void set_capacities(const Capping& capping) {
    if (std::exchange(capping_, capping) == capping) return;
    for (const Arc arc : support_.arcs()) {
      const FlowMixture& mixture = mixtures_[to_int(arc)];
      TwoWayCapacity& capacity = capacities_[arc] = {};
      for (const auto [flow, weight] : mixture.atoms) {
        const double deviation = flow - origin_[mixture.arc];
        (deviation > 0 ? capacity.forward : capacity.backward) += weight * capping.of(std::abs(deviation));
      }
    }
    budget_.charge(4 * std::int64_t{support_.arc_count()});
  }

  /// Returns whether it found a cut, which is then the last one.
  bool ask(const Question& question, double importance = 1) {
    if (budget_.spent()) return false;
    set_capacities(question.capping);
    const double cap = question.capping.cap;
    auto [sink, source] = support_.ends()[question.arc];
    if (!question.is_forward) std::swap(source, sink);
    const TwoWayCapacity own = std::exchange(capacities_[question.arc], {});
    const double demand = question.is_forward ? own.forward : own.backward;
    const double wanted = demand - kLeastViolation * cap;
    const double sent = bottlenecks_.send(capacities_, source, sink, wanted, kCapacityNoise * cap, budget_);
    capacities_[question.arc] = own;
    if (sent >= wanted) return false;

    const Arc one = mixtures_[to_int(question.arc)].arc;
    CutSet cut = cut_around(bottlenecks_.side_of(source, true, budget_), true, one);
    CutSet other = cut_around(bottlenecks_.side_of(sink, false, budget_), false, one);
    if (other.terms.size() < cut.terms.size()) cut = std::move(other);
    const double score = importance * (demand - sent) / std::sqrt(cap * count_of(cut.terms));
    found_.push_back({std::move(cut), score});
    return true;
  }

  /// After each cut its arcs get room to spare, so that the next one lies elsewhere.
  void ask_repeatedly(const Question& question) {
    for (std::int32_t count = 0; count < kMostTrunkCuts && ask(question, kImportanceOfTrunks); ++count) {
      for (const CutSet::Term& term : found_.back().cut.terms) {
        const auto mixture = std::ranges::lower_bound(mixtures_, term.arc, {}, &FlowMixture::arc);
        if (mixture == mixtures_.end() || mixture->arc != term.arc || term.weight < 0) continue;
        TwoWayCapacity& capacity = capacities_[static_cast<Arc>(mixture - mixtures_.begin())];
        double& room = term.direction > 0 ? capacity.forward : capacity.backward;
        if (room > 0) room += question.capping.cap;
      }
    }
    capping_ = {};
  }

  /// The one arc's deviation enters the side of the source, and leaves that of the sink.
  CutSet cut_around(std::span<const Node> side, bool is_source, Arc one) {
    const Digraph& graph = network_.graph;
    CutSet cut{capping_};
    double imbalance = 0;
    const auto add = [&](Arc arc, Node other, double direction) {
      if (is_inside_[other] != 0) return;
      imbalance += direction * origin_[arc];
      const std::span<const Piece> pieces = network_.cost(arc).pieces();
      if (arc == one) {
        cut.terms.push_back({arc, origin_[arc], -direction, -1});
      } else if (direction > 0 ? pieces.back().upper > origin_[arc] : pieces.front().lower < origin_[arc]) {
        cut.terms.push_back({arc, origin_[arc], direction, 1});
      }
    };
    for (const Node node : side) is_inside_[node] = 1;
    for (const Node node : side) {
      for (const Arc arc : graph.out_arcs(node)) add(arc, graph.head(arc), is_source ? 1 : -1);
      for (const Arc arc : graph.in_arcs(node)) add(arc, graph.tail(arc), is_source ? -1 : 1);
    }
    for (const Node node : side) is_inside_[node] = 0;
    budget_.charge(16 * std::int64_t{count_of(side)});
    std::ranges::sort(cut.terms, {}, &CutSet::Term::arc);
    cut.least = -std::abs(imbalance);
    return cut;
  }

  const Network& network_;
  const std::vector<FlowMixture>& mixtures_;
  Budget& budget_;
  Digraph support_;
  Bottlenecks bottlenecks_;
  Capping capping_;  ///< of `capacities_`
  Array<Arc, TwoWayCapacity> capacities_;
  Array<Arc, double> origin_;
  Array<Node, std::uint8_t> is_inside_;
  double least_cap_ = 0;
  std::vector<Found> found_;
};

}  // namespace

std::vector<CutSet> violated_cut_sets(const Network& network, const std::vector<FlowMixture>& mixtures,
                                      Budget& budget) {
  const ScopedTimer timer(budget, "cut sets");
  return Separation(network, mixtures, budget).run();
}

}  // namespace weir::carbon_network
