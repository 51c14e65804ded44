// The feasibility pump (Fischetti, Glover and Lodi, 2005) alternates between rounding and the LP solution nearest to
// the rounded point. The objective fades out on the way (Achterberg and Berthold, 2007), and the rounding propagates
// (Fischetti and Salvagnin, 2009). It runs only if the first root has found no solution.

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

constexpr double kObjectiveDecay = 0.8;
constexpr std::int32_t kMeanFlips = 20;
constexpr std::int64_t kWorkPerRoundedColumn = 10;
constexpr std::int64_t kIterationsPerStep = 1000;  // an LP goes on in such steps, up to the pump's work limit

class Pump {
 public:
  Pump(NodeView& node, HeuristicTools& tools, Random& random)
      : node_(node),
        tools_(tools),
        random_(random),
        lp_(node.lp()),
        integers_(integer_columns(node.problem())),
        relaxed_(node.values().begin(), node.values().end()) {
    lp_.set_cutoff(std::nullopt);
    double squares = 0;
    for (const double cost : node.problem().arrays.cost) squares += cost * cost;
    objective_weight_ = squares > 0 ? std::sqrt(count_of(integers_) / squares) : 0;
  }

  void run(const HeuristicParameters& parameters) {
    const std::int64_t work_limit = node_.work() + parameters.pump_work + (node_.work() - tools_.heuristic_work()) / 2;
    std::vector<std::uint64_t> visited;
    for (int round = 0; round < parameters.pump_rounds && node_.work() < work_limit && !node_.spent(); ++round) {
      if (round_point()) return;
      if (std::ranges::count(visited, fingerprint()) > 0) flip();
      visited.push_back(fingerprint());
      objective_weight_ *= kObjectiveDecay;
      if (!project(work_limit)) return;
    }
  }

 private:
  double distance(Col column) const { return std::abs(relaxed_[to_int(column)] - rounded_[to_int(column)]); }

  bool round_point() {
    rounded_ = relaxed_;
    for (const Col column : integers_)
      rounded_[to_int(column)] = std::rint(relaxed_[to_int(column)] + random_.uniform(-0.1, 0.1));
    // The surest values go first.
    std::ranges::sort(integers_, {}, [&](Col column) { return std::pair(distance(column), column); });
    node_.charge(kWorkPerRoundedColumn * count_of(integers_));
    return round_with_propagation(node_, tools_, integers_, rounded_);
  }

  std::uint64_t fingerprint() const {
    std::uint64_t sum = 0;
    for (const Col column : integers_) {
      sum += Random(static_cast<std::uint64_t>(column)).bits() *
             static_cast<std::uint64_t>(std::llround(rounded_[to_int(column)]));
    }
    return sum;
  }

  /// Breaks a cycle by rounding the least sure columns the other way.
  void flip() {
    const std::int32_t flips = std::min(count_of(integers_), random_.between(kMeanFlips / 2, 3 * kMeanFlips / 2));
    for (const Col column : std::span(integers_).last(flips)) {
      const std::int32_t j = to_int(column);
      if (random_.chance(0.25)) continue;
      const bool up = relaxed_[j] > rounded_[j] || rounded_[j] == node_.lower()[j];
      rounded_[j] = std::clamp(rounded_[j] + (up ? 1 : -1), node_.lower()[j], node_.upper()[j]);
    }
  }

  /// The distance to a value at a bound is linear. For any other value, the tangent of the squared distance is used.
  bool project(std::int64_t work_limit) {
    const WorkingProblem& problem = node_.problem();
    for (const Col column : problem.columns()) {
      const std::int32_t j = to_int(column);
      double pull = 0;
      if (problem.is_integer(column)) {
        const bool inside = rounded_[j] > node_.lower()[j] && rounded_[j] < node_.upper()[j];
        pull = inside ? std::clamp(relaxed_[j] - rounded_[j], -1.0, 1.0) : rounded_[j] <= node_.lower()[j] ? 1 : -1;
      }
      lp_.set_cost(column, pull + objective_weight_ * problem.cost(column));
    }
    node_.charge(problem.column_count());
    do tools_.solve(lp_, kIterationsPerStep);
    while (lp_.stop_reason() == StopReason::kIterations && node_.work() < work_limit && !node_.spent());
    if (lp_.status() != Status::kOptimal) return false;
    relaxed_.assign(lp_.values().begin(), lp_.values().end());
    return true;
  }

  NodeView& node_;
  HeuristicTools& tools_;
  Random& random_;
  LpSolver lp_;
  std::vector<Col> integers_;
  std::vector<double> relaxed_;
  std::vector<double> rounded_;
  double objective_weight_ = 0;
};

class FeasibilityPump final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void search(NodeView& node, HeuristicTools& tools) override {
    if (tools.timing() == HeuristicTiming::kAfterCuts && tools.restarts() == 0 && node.cutoff() == kInfinity)
      Pump(node, tools, random_).run(parameters_);
  }
};

}  // namespace

std::shared_ptr<Heuristic> make_feasibility_pump_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<FeasibilityPump>(setup);
}

}  // namespace weir
