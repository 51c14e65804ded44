// Diving (Berthold, 2006): rounds a few fractional columns, propagates and solves the LP again, until the solution is
// integral. A rounding that fails is reversed once. The rules for choosing the column take turns.

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

/// A dive that has begun may overdraw its effort budget by this share of the run's work: half a dive is worth nothing.
constexpr double kOverdraft = 0.5;
constexpr double kMinCost = 1e-6;  // keeps the scores apart where costs or pseudocosts are 0
constexpr std::int64_t kWorkPerChoice = 30;
/// One LP for each rounding is too slow where many columns are fractional, so this share of them goes at once.
constexpr double kBatchShare = 0.1;

/// The column of least score is rounded.
struct Choice {
  bool up = false;
  double score = kInfinity;
  Col column = kNo<Col>;
  double value = 0;
};
/// Sees a column whose value is `value`, which is `fraction` above an integer.
using DivingRule = Choice (*)(const NodeView& node, Col column, double value, double fraction);

/// Vector length diving: the rounding of least cost per row that it touches. Made for covering and partitioning.
Choice by_vector_length(const NodeView& node, Col column, double /*value*/, double fraction) {
  const double cost = node.problem().cost(column);
  const bool up = cost >= 0;
  return {up,
          (up ? 1 - fraction : fraction) * (std::abs(cost) + kMinCost) / (entries_of(node.problem(), column).size + 1)};
}

/// Pseudocost diving: the rounding that is most clearly cheaper than its opposite.
Choice by_pseudocost(const NodeView& node, Col column, double /*value*/, double fraction) {
  const double down = fraction * node.pseudocost(column, Direction::kDown) + kMinCost;
  const double up = (1 - fraction) * node.pseudocost(column, Direction::kUp) + kMinCost;
  const bool goes_up = fraction > 0.7 || (fraction > 0.3 && up < down);
  return {goes_up, goes_up ? up / down : down / up};
}

/// Coefficient diving: the rounding with the fewest locks.
Choice by_locks(const NodeView& node, Col column, double /*value*/, double fraction) {
  const std::int32_t down = node.problem().down_locks[column];
  const std::int32_t up = node.problem().up_locks[column];
  // A column without locks on one side can always be rounded that way in the end, so the dive tries the other.
  const bool goes_up = down == up ? fraction > 0.5 : (up < down) == (std::min(down, up) > 0);
  return {goes_up, goes_up ? up + 1 - fraction : down + fraction};
}

/// The column nearest to its ceiling. Raising a column decides more than lowering one, so these dives are short.
Choice by_fraction_up(const NodeView& /*node*/, Col /*column*/, double /*value*/, double fraction) {
  return {true, 1 - fraction};
}

/// Guided diving: the shortest step toward the incumbent or, without one, to the nearest integer.
Choice by_guide(const NodeView& node, Col column, double value, double fraction) {
  const bool up = has_incumbent(node) ? node.incumbent()[to_int(column)] > value : fraction > 0.5;
  return {up, up ? 1 - fraction : fraction};
}

constexpr std::array<DivingRule, 5> kRules{by_fraction_up, by_vector_length, by_pseudocost, by_guide, by_locks};

class Diving final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& problem) override {
    integers_ = integer_columns(problem);
    random_.shuffle(integers_);  // breaks ties
  }

  void search(NodeView& node, HeuristicTools& tools) override {
    effort_.earn(node, tools);
    const bool is_first =
        tools.timing() == HeuristicTiming::kFirstLp && tools.restarts() == 0 && !context_of(node).has_partner();
    const bool at_root = tools.timing() == HeuristicTiming::kAfterCuts;
    if (node.fractional().empty() || !(is_first || at_root || tools.timing() == HeuristicTiming::kNode)) return;
    for (std::size_t dives = 0; dives < (at_root ? kRules.size() : 1) && !node.spent(); ++dives) {
      if (!effort_.is_due() && !is_first && !(at_root && dives == 0 && tools.restarts() == 0)) return;
      const auto overdraft = static_cast<std::int64_t>(kOverdraft * static_cast<double>(node.work()));
      work_limit_ = node.work() + parameters_.dive_work + overdraft;
      // A rule that succeeds keeps its turn.
      if (effort_.run(node, [&] { dive(node, tools, kRules[turn_]); }) == 0) turn_ = (turn_ + 1) % kRules.size();
      tools.dive().backtrack(0);
    }
  }

 private:
  void dive(NodeView& node, HeuristicTools& tools, DivingRule rule) {
    Dive& dive = tools.dive();
    std::span<const double> values = node.values();
    double batch_share = kBatchShare;
    while (node.work() < work_limit_ && !node.spent()) {
      rate_columns(node, rule, values);
      if (choices_.empty()) {
        tools.submit(values);
        return;
      }
      const auto batch = static_cast<std::size_t>(batch_share * count_of(choices_));
      if (batch < 2 || !descend(node, dive, std::span(choices_).first(batch))) {
        if (batch >= 2) batch_share /= 2;
        Choice& best = choices_.front();
        if (!descend(node, dive, {&best, 1})) {
          best.up = !best.up;
          if (!descend(node, dive, {&best, 1})) return;
        }
      }
      values = dive.values();
    }
  }

  void rate_columns(NodeView& node, DivingRule rule, std::span<const double> values) {
    choices_.clear();
    for (const Col column : integers_) {
      const double value = values[to_int(column)];
      if (!tolerances_.is_fractional(value)) continue;
      const Choice choice = rule(node, column, value, value - std::floor(value));
      choices_.push_back({choice.up, choice.score, column, value});
    }
    std::ranges::stable_sort(choices_, {}, &Choice::score);
    node.charge(2 * count_of(integers_) + kWorkPerChoice * count_of(choices_));
  }

  /// Makes the first rounding and those of the others that propagation allows, and solves the LP.
  bool descend(NodeView& node, Dive& dive, std::span<const Choice> choices) const {
    const std::int32_t level = dive.level();
    for (const Choice& choice : choices) {
      const bool consistent = choice.up ? try_narrow(dive, choice.column, std::ceil(choice.value), kInfinity)
                                        : try_narrow(dive, choice.column, -kInfinity, std::floor(choice.value));
      if (!consistent && dive.level() == level) return false;
    }
    if (solve(node, dive) == Status::kOptimal) return true;
    dive.backtrack(level);
    return false;
  }

  /// A long LP counts as a failure, unless there is no solution yet: in a large model, every batch takes long.
  Status solve(NodeView& node, Dive& dive) const {
    while (true) {
      const Status status = dive.solve(parameters_.dive_iterations);
      const bool is_unfinished = status == Status::kUnknown && node.lp().stop_reason() == StopReason::kIterations;
      if (!is_unfinished || node.cutoff() < kInfinity || node.work() >= work_limit_ || node.spent()) return status;
    }
  }

  EffortBudget effort_{emphasis_ * parameters_.diving_share};
  std::size_t turn_ = 0;
  std::int64_t work_limit_ = 0;  ///< of the current dive
  std::vector<Col> integers_;
  std::vector<Choice> choices_;
};

}  // namespace

std::shared_ptr<Heuristic> make_diving_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<Diving>(setup);
}

}  // namespace weir
