// Fix, propagate and repair (Salvagnin, Roberti and Fischetti, 2025): dives without an LP, for a first solution. Each
// fixes the integer columns in another order and by another rule. A column that fails at both of its nearest values is
// passed over, and local search then repairs the point.

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/moving_point.hpp"
#include "engine/mip/heuristics/weighted_walk.hpp"

namespace weir {
namespace {

constexpr std::int64_t kRepairPasses = 30;
constexpr std::int64_t kDivePasses = 60;  // beyond these, the rest is left to the repair
constexpr std::int64_t kWorkPerOrderedColumn = 30;
// A linking column is continuous, and lies in so many rows, and in this share of all.
constexpr double kMinLinkedRows = 100;
constexpr double kLinkingShare = 0.1;
constexpr double kLinkingNoise = 0.2;   // of its range; a vertex of the LP is full of ties
constexpr double kLinkingTurns = 0.75;  // of all tries, since these cost less than a dive and its repair
constexpr std::int64_t kLinkingPasses = 300;

enum class FixingOrder : std::uint8_t { kMostLocks, kCheapest, kForward, kBackward, kRandom };
enum class FixingValue : std::uint8_t {
  kFewerLocks,
  kCheaper,
  kShift,  ///< the least violation at the point so far: shift-and-propagate (Berthold and Hendel, 2015)
  kUp,
  kLp,  ///< rounded at random
};
struct FixingStrategy {
  FixingOrder order;
  FixingValue value;
};

constexpr std::array<FixingStrategy, 9> kStrategies{{{FixingOrder::kCheapest, FixingValue::kShift},
                                                     {FixingOrder::kMostLocks, FixingValue::kFewerLocks},
                                                     {FixingOrder::kForward, FixingValue::kShift},
                                                     {FixingOrder::kRandom, FixingValue::kLp},
                                                     {FixingOrder::kForward, FixingValue::kUp},
                                                     {FixingOrder::kForward, FixingValue::kLp},
                                                     {FixingOrder::kBackward, FixingValue::kCheaper},
                                                     {FixingOrder::kRandom, FixingValue::kShift},
                                                     {FixingOrder::kMostLocks, FixingValue::kUp}}};

class FixingDive {
 public:
  FixingDive(NodeContext& node, Dive& dive, Random& random)
      : node_(node),
        problem_(node.problem()),
        dive_(dive),
        random_(random),
        point_(node, std::vector<double>(problem_.column_count())),
        seen_(node.domain().trail_size()) {
    for (const Col column : problem_.columns()) clamp(column);
  }

  std::span<const double> values() const { return point_.values(); }

  /// Returns whether propagation has accepted a value for every column.
  bool run(FixingStrategy strategy) {
    const std::int64_t work_limit = node_.work() + kDivePasses * problem_.rows.entry_count();
    bool is_consistent = true;
    for (const Col column : ordered(strategy.order)) {
      const double lower = dive_.lower()[to_int(column)];
      const double upper = dive_.upper()[to_int(column)];
      if (lower == upper) continue;
      if (node_.spent() || (!is_consistent && node_.work() > work_limit)) return false;
      double value = std::clamp(wanted(column, strategy.value), lower, upper);
      if (std::isinf(value)) value = point_[column];
      const double other = value < upper ? value + 1 : value - 1;
      is_consistent &= try_narrow(dive_, column, value, value) || try_narrow(dive_, column, other, other);
      const Domain& domain = node_.domain();
      for (; seen_ < domain.trail_size(); ++seen_) clamp(Col{column_index(domain.change(seen_).variable)});
    }
    return is_consistent;
  }

 private:
  void clamp(Col column) {
    const double value = std::clamp(point_[column], dive_.lower()[to_int(column)], dive_.upper()[to_int(column)]);
    if (value != point_[column]) point_.move(column, value);
  }

  std::vector<Col> ordered(FixingOrder order) {
    std::vector<Col> columns = integer_columns(problem_);
    node_.charge(kWorkPerOrderedColumn * count_of(columns));
    if (order == FixingOrder::kBackward) std::ranges::reverse(columns);
    if (order == FixingOrder::kForward || order == FixingOrder::kBackward) return columns;
    random_.shuffle(columns);
    if (order == FixingOrder::kMostLocks) {
      std::ranges::stable_sort(columns, {}, [&](Col j) { return -problem_.down_locks[j] - problem_.up_locks[j]; });
    } else if (order == FixingOrder::kCheapest) {
      std::ranges::stable_sort(columns, {}, [&](Col j) { return problem_.cost(j) / (1 + problem_.down_locks[j]); });
    }
    return columns;
  }

  /// An infinite value stands for the bound on that side.
  double wanted(Col column, FixingValue rule) {
    const double cheaper = problem_.cost(column) < 0 ? kInfinity : -kInfinity;
    const std::int32_t excess = problem_.down_locks[column] - problem_.up_locks[column];
    switch (rule) {
      case FixingValue::kFewerLocks: return excess != 0 ? excess * kInfinity : cheaper;
      case FixingValue::kCheaper: return cheaper;
      case FixingValue::kUp: return kInfinity;
      case FixingValue::kLp: return std::floor(node_.values()[to_int(column)] + random_.uniform(0.1, 0.9));
      case FixingValue::kShift: break;
    }
    return least_violating(column);
  }

  /// Tries the value that makes each violated row tight, among the first few.
  double least_violating(Col column) {
    constexpr int kMaxTrials = 4;
    const auto entries = entries_of(problem_, column);
    double best = point_[column];
    double least = violated_weight(column, best);
    int trials = 0;
    for (const auto [row, coefficient] : entries) {
      const double activity = point_.activity(row);
      const double change =
          std::clamp(activity, problem_.arrays.row_lower[row], problem_.arrays.row_upper[row]) - activity;
      if (std::abs(change) <= node_.tolerances().feasibility) continue;
      const double step = std::copysign(std::ceil(std::abs(change / coefficient)), change / coefficient);
      const double value =
          std::clamp(point_[column] + step, dive_.lower()[to_int(column)], dive_.upper()[to_int(column)]);
      if (value == best) continue;
      if (const double weight = violated_weight(column, value); weight < least) {
        least = weight;
        best = value;
      }
      if (++trials == kMaxTrials) break;
    }
    return best;
  }

  /// Each violated row counts 1, and a little more the larger its violation. An equation counts three times.
  double violated_weight(Col column, double value) {
    double weight = 0;
    for (const auto [row, coefficient] : entries_of(problem_, column)) {
      const double activity = point_.activity(row) + coefficient * (value - point_[column]);
      const double lower = problem_.arrays.row_lower[row];
      const double upper = problem_.arrays.row_upper[row];
      const double violation = std::max(lower - activity, activity - upper);
      if (violation > node_.tolerances().feasibility) weight += (lower == upper ? 3 : 1) * (2 - 1 / (1 + violation));
    }
    node_.charge(2 * entries_of(problem_, column).size);
    return weight;
  }

  NodeContext& node_;
  const WorkingProblem& problem_;
  Dive& dive_;
  Random& random_;
  MovingPoint point_;  ///< within the bounds of the dive
  std::int32_t seen_;  ///< the changes of the trail that the point has followed
};

class FixAndPropagate final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& problem) override {
    linking_.clear();
    const double length = std::max(kMinLinkedRows, kLinkingShare * problem.row_count());
    for (const Col column : problem.columns()) {
      if (!problem.is_integer(column) && entries_of(problem, column).size >= length) linking_.push_back(column);
    }
  }

  void search(NodeView& node, HeuristicTools& tools) override {
    effort_.earn(node, tools);
    const bool before_lp = tools.timing() == HeuristicTiming::kBeforeLp;
    if (tools.nesting() > 0 || (!before_lp && !is_warmed_up(node, tools, parameters_))) return;
    const std::int64_t dive_work = kDivePasses * node.problem().rows.entry_count();
    const std::int64_t last_start = node.work() + work_before_lp(node, tools, parameters_) - dive_work;
    while (node.cutoff() == kInfinity && !node.spent() && (before_lp ? node.work() < last_start : effort_.is_due())) {
      if (before_lp) {
        attempt(context_of(node), tools);
      } else {
        effort_.run(node, [&] { attempt(context_of(node), tools); });
      }
    }
  }

 private:
  void attempt(NodeContext& node, HeuristicTools& tools) {
    if (!linking_.empty() && random_.chance(kLinkingTurns)) return fix_linking_columns(node, tools);
    FixingStrategy strategy = kStrategies[tries_++ % kStrategies.size()];
    while (node.values().empty() && strategy.value == FixingValue::kLp)
      strategy = kStrategies[tries_++ % kStrategies.size()];
    dive_and_repair(node, tools, strategy);
  }

  /// Where a few continuous columns link most rows, as the weights of a classifier do, the rest falls apart once they
  /// are fixed. They get values near the LP's or else near 0, and a sub-MIP does the rest.
  void fix_linking_columns(NodeView& node, HeuristicTools& tools) {
    std::vector<double> lower(node.lower().begin(), node.lower().end());
    std::vector<double> upper(node.upper().begin(), node.upper().end());
    Dive& dive = tools.dive();
    random_.shuffle(linking_);
    for (const Col column : linking_) {
      const std::int32_t j = to_int(column);
      const double range = dive.upper()[j] - dive.lower()[j];
      if (range <= tolerances_.feasibility) continue;  // an equation gives its value
      const double centre = std::clamp(node.values().empty() ? 0 : node.values()[j], dive.lower()[j], dive.upper()[j]);
      const double reach = kLinkingNoise * std::min(range, 1 + std::abs(centre));
      const double value =
          random_.uniform(std::max(centre - reach, dive.lower()[j]), std::min(centre + reach, dive.upper()[j]));
      if (try_narrow(dive, column, value, value)) lower[j] = upper[j] = value;
    }
    dive.backtrack(0);
    const std::int64_t work = parameters_.lns_work + kLinkingPasses * node.problem().rows.entry_count();
    tools.solve(SubMip{lower, upper, parameters_.lns_nodes, work});
  }

  void dive_and_repair(NodeContext& node, HeuristicTools& tools, FixingStrategy strategy) {
    FixingDive dive(node, tools.dive(), random_);
    const bool is_consistent = dive.run(strategy);
    tools.dive().backtrack(0);
    if (is_consistent && complete_by_sub_mip(node, tools, dive.values())) return;
    // Each round through the strategies repairs for longer.
    const auto passes = kRepairPasses * static_cast<std::int64_t>(1 + tries_ / kStrategies.size());
    WeightedWalk walk(node, dive.values(), tolerances_, random_);
    if (walk.run(passes * node.problem().rows.entry_count()) && tools.submit(walk.best())) {
      complete_by_sub_mip(node, tools, walk.best());
    }
  }

  EffortBudget effort_{emphasis_ * parameters_.fixing_share};
  std::size_t tries_ = 0;
  std::vector<Col> linking_;
};

}  // namespace

std::shared_ptr<Heuristic> make_fix_and_propagate_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<FixAndPropagate>(setup);
}

}  // namespace weir
