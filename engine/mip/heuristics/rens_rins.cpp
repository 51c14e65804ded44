// Large neighbourhood search (LNS) by a sub-MIP. It fixes integer columns, with propagation, until a target share is
// fixed. The target falls when a sub-MIP is solved without a better solution, and rises when one meets its limits.
//
// RENS (Berthold, 2014) fixes the integer columns that are integral in the LP solution, and RINS (Danna, Rothberg and
// Le Pape, 2005) those on which it agrees with the incumbent. Others are fixed, the nearest first, if the target needs
// more.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/model/working_problem.hpp"

namespace weir {
namespace {

constexpr std::int64_t kWorkPerFixing = 50;
/// With fewer columns fixed, the sub-MIP is about as hard as the problem.
constexpr double kMinFixedShare = 0.25;
constexpr double kTargetStep = 0.25;  // of the share that is left free
/// While the target is not reached, this share of the other columns is fixed between two LP solves.
constexpr double kShareBetweenLps = 0.2;
// Beyond a short run only a part of the work counts, since adaptive LNS then looks for solutions too.
constexpr double kShortRun = 1e8;
constexpr double kLongRunShare = 0.1;
/// If so many fixings fail in a row, the earlier ones are to blame. Each further failure would only learn a clause.
constexpr int kMaxFailures = 100;
constexpr int kMaxLps = 10;
constexpr std::int64_t kIterationsPerLp = 1000;

/// The point at whose values the columns are fixed.
enum class Centre : std::uint8_t { kRoundedLp, kIncumbent };

class NeighbourhoodSearch final : public BuiltinHeuristic {
 public:
  NeighbourhoodSearch(const HeuristicSetup& setup, Centre centre, double work_share)
      : BuiltinHeuristic(setup), centre_(centre), effort_(emphasis_ * work_share) {}

  void start(const WorkingProblem& problem) override { integers_ = integer_columns(problem); }

  void search(NodeView& node, HeuristicTools& tools) override {
    effort_.earn(node, tools);
    const bool at_root = tools.timing() == HeuristicTiming::kAfterCuts;
    if (tools.nesting() >= parameters_.nesting || (!at_root && tools.timing() != HeuristicTiming::kNode)) return;
    if (node.fractional().empty() || (centre_ == Centre::kIncumbent && !has_incumbent(node))) return;
    if (!effort_.is_due() && !(at_root && tools.restarts() == 0 && tools.nesting() == 0)) return;
    // The root is worth more: a good solution there lets reduced costs fix columns for the whole search.
    const double share = at_root ? parameters_.lns_root_share : parameters_.lns_tree_share;
    const auto so_far = static_cast<double>(node.work());
    const std::int64_t work =
        parameters_.lns_work + std::llround(share * std::min(so_far, kShortRun + kLongRunShare * so_far));
    effort_.run(node, [&] { attempt(node, tools, work); });
  }

 private:
  struct Fixing {
    Col column;
    double value;
    double distance;  ///< from the LP solution; 0 if within the integrality tolerance
  };

  void attempt(NodeView& node, HeuristicTools& tools, std::int64_t work) {
    Dive& dive = tools.dive();
    const bool built = build(node, dive);
    std::vector<double> lower(dive.lower().begin(), dive.lower().end());
    std::vector<double> upper(dive.upper().begin(), dive.upper().end());
    dive.backtrack(0);
    if (!built) return;
    const SubMipResult result = tools.solve(SubMip{lower, upper, parameters_.lns_nodes, work});
    if (!result.exhausted) {
      target_ += (1 - target_) * kTargetStep;
    } else if (!result.improved) {
      target_ = std::max(kMinFixedShare, target_ - (1 - target_) * kTargetStep);
    }
  }

  bool build(NodeView& node, Dive& dive) {
    std::span<const double> values = node.values();
    int failures = 0;  // in a row
    for (int lps = 0; lps < kMaxLps; ++lps) {
      const std::int32_t level = dive.level();
      rank(node, dive, values);
      auto next = fixings_.begin();
      for (; next != fixings_.end() && next->distance == 0 && !node.spent(); ++next) {
        const std::int32_t j = to_int(next->column);
        if (dive.lower()[j] == dive.upper()[j]) continue;
        failures = try_narrow(dive, next->column, next->value, next->value) ? 0 : failures + 1;
        if (failures == kMaxFailures) return false;
      }
      if (fixed_share(node, dive) >= target_ || next == fixings_.end() || node.spent()) break;
      const auto batch = static_cast<std::ptrdiff_t>(kShareBetweenLps * static_cast<double>(fixings_.end() - next));
      for (const auto last = next + batch + 1; next != last; ++next)
        try_narrow(dive, next->column, next->value, next->value);
      if (dive.solve(kIterationsPerLp) != Status::kOptimal) {
        if (lps > 0) dive.backtrack(level);
        return lps > 0 && fixed_share(node, dive) >= kMinFixedShare;
      }
      values = dive.values();
    }
    return fixed_share(node, dive) >= kMinFixedShare;
  }

  void rank(NodeView& node, const Dive& dive, std::span<const double> values) {
    fixings_.clear();
    for (const Col column : integers_) {
      const std::int32_t j = to_int(column);
      if (dive.lower()[j] >= dive.upper()[j]) continue;
      const double value = std::rint(centre_ == Centre::kIncumbent ? node.incumbent()[j] : values[j]);
      const double distance = std::abs(values[j] - value);
      fixings_.push_back({column, value, distance > tolerances_.integrality ? distance : 0});
    }
    random_.shuffle(fixings_);
    std::ranges::stable_sort(fixings_, {}, &Fixing::distance);
    node.charge(kWorkPerFixing * count_of(fixings_));
  }

  double fixed_share(NodeView& node, const Dive& dive) const {
    double open = 0;
    double fixed = 0;
    for (const Col column : integers_) {
      const std::int32_t j = to_int(column);
      if (node.global_lower()[j] == node.global_upper()[j]) continue;
      ++open;
      if (dive.lower()[j] == dive.upper()[j]) ++fixed;
    }
    node.charge(count_of(integers_));
    return fixed / std::max(open, 1.0);
  }

  Centre centre_;
  EffortBudget effort_;
  double target_ = 0.6;
  std::vector<Col> integers_;
  std::vector<Fixing> fixings_;
};

}  // namespace

std::shared_ptr<Heuristic> make_rens_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<NeighbourhoodSearch>(setup, Centre::kRoundedLp, setup.settings.heuristics.rens_share);
}

std::shared_ptr<Heuristic> make_rins_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<NeighbourhoodSearch>(setup, Centre::kIncumbent, setup.settings.heuristics.rins_share);
}

}  // namespace weir
