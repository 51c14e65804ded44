#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "engine/mip/node/node_context.hpp"

namespace weir {

/// The work that a heuristic without an LP may take before the first LP, which may be slow.
std::int64_t work_before_lp(NodeView& node, const HeuristicTools& tools, const HeuristicParameters& parameters);

/// Whether the costly heuristics may run: in the main search once it has proved long, or sooner while it has no
/// solution, and unless another thread is at it.
bool is_warmed_up(NodeView& node, const HeuristicTools& tools, const HeuristicParameters& parameters);

/// How a heuristic's record scales its share of the work.
struct EffortScale {
  double failures_per_success = 6;  ///< at this ratio the factor is 1
  double least = 0.15;
  double most = 3;
  double without_solution = 3;  ///< the least factor then
  /// Once there is a solution, the share grows with the run's work up to this, except just after a success.
  double full_share_work = 0;
};

/// Keeps a heuristic within a share of the search's work, which is all but the heuristics'. It earns
/// credit at a rate that grows with its recent successes and shrinks with its recent failures.
class EffortBudget {
 public:
  explicit EffortBudget(double share, EffortScale scale = {}) : share_(share), scale_(scale) {}

  /// Adds the credit for the search's work since the last call, with a factor of at least `floor`. Call it first at
  /// each chance to run. Work beside a partner earns nothing, since that thread has run the heuristics meanwhile.
  void earn(NodeView& node, const HeuristicTools& tools, double floor = 0) {
    constexpr double kPrior = 4;
    const double record = (kPrior + scale_.failures_per_success * successes_) / (kPrior + failures_);
    const double factor =
        std::clamp(record, node.cutoff() == kInfinity ? scale_.without_solution : scale_.least, scale_.most);
    const std::int64_t search_work = node.work() - tools.heuristic_work();
    const auto work = static_cast<double>(search_work - std::exchange(counted_work_, search_work));
    if (!context_of(node).has_partner()) credit_ += share_ * phase_in(node) * std::max(factor, floor) * work;
  }
  bool is_due() const { return credit_ > 0; }

  /// Calls `attempt`, and records its work and success. Returns the latter: 0 without a better solution, and up to 1
  /// for one that closes a fair share of the gap.
  template <class Attempt>
  double run(const NodeView& node, const Attempt& attempt) {
    constexpr double kFairShare = 0.01;
    constexpr double kMemory = 0.97;
    const std::int64_t start = node.work();
    const double cutoff = node.cutoff();
    const double gap = std::min(cutoff - node.global_bound(), 1 + std::abs(cutoff));
    attempt();
    credit_ -= static_cast<double>(node.work() - start);
    double success = node.cutoff() < cutoff ? 1 : 0;
    if (success > 0 && gap > 0 && gap < kInfinity)
      success = std::min(1.0, (cutoff - node.cutoff()) / (kFairShare * gap));
    last_success_ = success;
    successes_ = kMemory * successes_ + success;
    failures_ = kMemory * failures_ + 1 - success;
    return success;
  }
  /// Counts this part of the last failure as a success, for progress of another kind than a solution.
  void reward(double success) {
    successes_ += success;
    failures_ -= success;
  }

 private:
  double phase_in(const NodeView& node) const {
    const auto work = static_cast<double>(node.work());
    if (node.cutoff() == kInfinity || work >= scale_.full_share_work) return 1;
    return std::max(work / scale_.full_share_work, last_success_);
  }

  double share_;
  EffortScale scale_;
  double successes_ = 0;
  double failures_ = 0;
  double last_success_ = 0;
  double credit_ = 0;
  std::int64_t counted_work_ = 0;
};

}  // namespace weir
