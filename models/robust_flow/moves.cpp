// The whole flows are a lattice, and a good one is a lattice point near the LP's optimum, in a norm that counts how the
// binding scenarios drift apart and what the reduced costs add. Short cycles generate the lattice. Adding those whose
// changes nearly cancel, as a lattice sieve does, gives vectors that are shorter than any cycle.

#include "models/robust_flow/moves.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <unordered_set>
#include <utility>

#include <weir/flow_rounding.hpp>
#include <weir/shortest_paths.hpp>

#include "algorithms/graph/both_ways.hpp"
#include "core/scoped_timer.hpp"
#include "models/robust_flow/rating.hpp"

namespace weir::robust_flow {
namespace {

constexpr double kLeastImportance = 1e-3;  // of a scenario, relative to the greatest
constexpr double kFreeToll = 1e-3;         // in spreads; smaller ones count as ties
constexpr double kIdleChange = 1e-9;       // in spreads; a move that changes no score by more is of no use

// Chosen on layered networks, where the final gap depends little on any of them.
constexpr double kTollWeight = 2;  // in a move's size, beside its drift
constexpr double kClosedArcWeight = 0.2;
constexpr double kCycleShare = 0.35;  // the other moves are sums and differences
constexpr std::int32_t kDrawsPerMove = 3;
constexpr std::int32_t kGenerations = 4;

void keep_smallest(std::vector<Move>& moves, std::int32_t count) {
  std::ranges::sort(moves, {}, [](const Move& move) { return std::pair(move.size, move.hash); });
  moves.resize(std::min(count_of(moves), count));
}

class MoveMaker {
 public:
  explicit MoveMaker(Turn& turn) : turn_(turn), core_(turn.core), budget_(turn.budget), random_(turn.random) {
    const std::vector<double> scores = core_.scores(core_.relaxed);
    const double worst = std::ranges::max(scores);
    double total = 0;
    for (std::int32_t scenario = 0; scenario < count_of(scores); ++scenario) {
      const double importance = decay((worst - scores[scenario]) / (turn.gap() + core_.spread));
      if (importance < kLeastImportance) continue;
      binding_.push_back({scenario, importance});
      total += importance;
    }
    for (Binding& binding : binding_) binding.share /= total;
  }

  /// Each closes an arc by a shortest path, under the tolls plus noise, along ways that the flows leave open.
  std::vector<Move> cycles(std::int32_t tries) {
    const Digraph ways = both_ways(core_.graph);
    const std::vector<Arc> seeds = open_ways();
    Flows lengths(ways.arc_count(), kInfinity);
    Dijkstra<double> search(ways, lengths);
    std::vector<Move> moves;
    const std::int32_t between_draws = std::max(1, std::min(tries / 4, count_of(seeds) / 16));
    for (std::int32_t tried = 0; tried < tries && !seeds.empty() && !budget_.spent(); ++tried) {
      if (tried % between_draws == 0) {
        const double noise = core_.spread * random_.uniform(0.1, 1);
        for (const Arc way : seeds) lengths[way] = core_.tolls[arc_of(way)] + noise * random_.uniform();
        budget_.charge(count_of(seeds));
      }
      const double draw = random_.uniform();  // its square favours the small tolls
      const Arc seed = seeds[static_cast<std::size_t>(draw * draw * count_of(seeds))];
      const Arc reverse{to_int(seed) ^ 1};
      const double reverse_length = std::exchange(lengths[reverse], kInfinity);
      const std::int64_t work_before = search.work();
      std::optional<Path<double>> path = search.find(ways.head(seed), ways.tail(seed));
      budget_.charge(4 * (search.work() - work_before));
      lengths[reverse] = reverse_length;
      if (!path) continue;
      path->arcs.push_back(seed);
      add_cycle(std::move(path->arcs), moves);
    }
    return moves;
  }

  /// The sums and differences of two moves that promise to be smallest.
  std::vector<Move> combinations(const std::vector<Move>& moves, std::int32_t count) {
    std::vector<Move> made;
    for (const auto& [size, first, second, sign] : best_pairs(moves, count)) {
      const std::uint64_t hash = moves[first].hash + sign * moves[second].hash;
      if (!is_new(hash)) continue;
      Move move{merged(moves[first].steps, moves[second].steps, sign), moves[first].change, hash};
      add_multiple(move.change, sign, moves[second].change);
      keep_if_useful(std::move(move), made);
    }
    return made;
  }

 private:
  struct Binding {
    std::int32_t scenario;
    double share;
  };

  struct Pair {
    float size;
    std::int32_t first;
    std::int32_t second;
    std::int32_t sign;

    auto operator<=>(const Pair&) const = default;
  };

  // Of the arcs of `both_ways`.
  static Arc arc_of(Arc way) { return Arc{to_int(way) / 2}; }
  static std::int32_t sign_of(Arc way) { return to_int(way) % 2 == 0 ? 1 : -1; }

  /// Whether the relaxed flow or the best one has room for a step.
  bool has_room(Arc arc, std::int32_t amount) const {
    const auto [low, high] = std::minmax(core_.relaxed[arc], turn_.best[arc]);
    return amount > 0 ? std::floor(low + kWholeFlowTolerance) + amount <= core_.capacities[arc]
                      : std::ceil(high - kWholeFlowTolerance) + amount >= 0;
  }

  /// By rising toll.
  std::vector<Arc> open_ways() {
    std::vector<Arc> ways;
    for (const Arc way : IndexRange<Arc>(2 * core_.graph.arc_count())) {
      if (core_.tolls[arc_of(way)] <= turn_.gap() && has_room(arc_of(way), sign_of(way))) ways.push_back(way);
    }
    random_.shuffle(ways);
    std::ranges::stable_sort(ways, {},
                             [&](Arc way) { return std::max(core_.tolls[arc_of(way)], kFreeToll * core_.spread); });
    return ways;
  }

  bool is_new(std::uint64_t hash) { return hash != 0 && known_.insert(std::min(hash, -hash)).second; }

  void add_cycle(std::vector<Arc> ways, std::vector<Move>& moves) {
    std::ranges::sort(ways);
    Move move;
    for (const Arc way : ways) {
      move.steps.push_back({arc_of(way), sign_of(way)});
      move.hash += sign_of(way) * arc_key(arc_of(way));
    }
    if (!is_new(move.hash)) return;
    move.change.resize(core_.scenario_count());
    for (const auto [arc, amount] : move.steps) add_multiple(move.change, amount, core_.slopes(arc));
    budget_.charge(count_of(ways) * std::int64_t{core_.scenario_count()});
    keep_if_useful(std::move(move), moves);
  }

  static std::vector<Move::Step> merged(const std::vector<Move::Step>& first, const std::vector<Move::Step>& second,
                                        std::int32_t sign) {
    std::vector<Move::Step> steps;
    steps.reserve(first.size() + second.size());
    auto next = first.begin();
    for (const auto [arc, amount] : second) {
      for (; next != first.end() && next->arc < arc; ++next) steps.push_back(*next);
      const std::int32_t sum = sign * amount + (next != first.end() && next->arc == arc ? (next++)->amount : 0);
      if (sum != 0) steps.push_back({arc, sum});
    }
    steps.insert(steps.end(), next, first.end());
    return steps;
  }

  /// The changes of the binding scenarios about their mean, weighted so that the length is their standard deviation.
  void set_drift(const Move& move) {
    double mean = 0;
    for (const auto [scenario, share] : binding_) mean += share * move.change[scenario];
    drift_.clear();
    for (const auto [scenario, share] : binding_) {
      drift_.push_back(
          {count_of(drift_), static_cast<float>(std::sqrt(share) * (move.change[scenario] - mean) / core_.spread)});
    }
  }

  float squared_drift() const {
    float sum = 0;
    for (const MoveTable::Term& term : drift_) sum += term.weight * term.weight;
    return sum;
  }

  // A move that lacks room in both directions must wait for others to make some, so it counts as larger.
  void keep_if_useful(Move move, std::vector<Move>& moves) {
    std::int32_t closed_forward = 0;
    std::int32_t closed_backward = 0;
    for (const auto [arc, amount] : move.steps) {
      if (std::abs(amount) > core_.capacities[arc]) return;
      move.toll += std::abs(amount) * core_.tolls[arc] / core_.spread;
      closed_forward += !has_room(arc, amount);
      closed_backward += !has_room(arc, -amount);
    }
    set_drift(move);
    const double drift = std::sqrt(squared_drift());
    budget_.charge(100 + 4 * (count_of(move.steps) + std::int64_t{core_.scenario_count()}));
    if (is_idle(move)) return;
    move.size = (drift + kTollWeight * move.toll) * (1 + kClosedArcWeight * std::min(closed_forward, closed_backward));
    moves.push_back(std::move(move));
  }

  bool is_idle(const Move& move) const {
    return std::ranges::all_of(move.change,
                               [&](double change) { return std::abs(change) < kIdleChange * core_.spread; });
  }

  /// From the dot products of the drifts. It takes the tolls to add up, which they do unless arcs cancel.
  std::vector<Pair> best_pairs(const std::vector<Move>& moves, std::int32_t count) {
    MoveTable table(count_of(binding_), count_of(moves), turn_.run.options.text("vector_target"));
    std::vector<float> dots(table.width());
    std::vector<float> squares;
    std::vector<float> tolls;
    std::vector<Pair> pairs;
    float bar = std::numeric_limits<float>::max();
    const auto trim = [&] {
      std::ranges::nth_element(pairs, pairs.begin() + count);
      bar = pairs[count].size;
      pairs.resize(count);
    };
    for (std::int32_t first = 0; first < count_of(moves) && !budget_.spent(); ++first) {
      set_drift(moves[first]);
      squares.push_back(squared_drift());
      tolls.push_back(static_cast<float>(kTollWeight * moves[first].toll));
      table.multiply(drift_, first, dots.data());
      for (std::int32_t second = 0; second < first; ++second) {
        const float square = squares[first] + squares[second] - 2 * std::abs(dots[second]);
        const float room = bar - tolls[first] - tolls[second];
        if (square >= room * std::abs(room)) continue;
        pairs.push_back({std::sqrt(std::max(0.0F, square)) + tolls[first] + tolls[second], first, second,
                         dots[second] > 0 ? -1 : 1});
      }
      if (count_of(pairs) > 2 * count) trim();
      for (const auto [row, weight] : drift_) table.at(row, first) = weight;
      budget_.charge(first * (1 + std::int64_t{count_of(binding_)} / 16));
    }
    std::ranges::sort(pairs);
    pairs.resize(std::min(count_of(pairs), count));
    return pairs;
  }

  const Turn& turn_;
  const Core& core_;
  Budget& budget_;
  Random& random_;
  std::vector<Binding> binding_;
  std::vector<MoveTable::Term> drift_;
  std::unordered_set<std::uint64_t> known_;
};

}  // namespace

std::vector<Move> small_moves(Turn& turn, std::int32_t count) {
  const ScopedTimer timer(turn.budget, "moves");
  MoveMaker maker(turn);
  const auto wanted = static_cast<std::int32_t>(count * kCycleShare);
  std::vector<Move> moves = maker.cycles(kDrawsPerMove * wanted);
  keep_smallest(moves, wanted);
  const std::int32_t cycle_count = count_of(moves);
  for (int generation = 0; generation < kGenerations; ++generation) {
    std::vector<Move> sums = maker.combinations(moves, kDrawsPerMove * count);
    std::move(moves.begin() + cycle_count, moves.end(), std::back_inserter(sums));
    keep_smallest(sums, count - cycle_count);
    moves.resize(cycle_count);
    std::ranges::move(sums, std::back_inserter(moves));
  }
  return moves;
}

}  // namespace weir::robust_flow
