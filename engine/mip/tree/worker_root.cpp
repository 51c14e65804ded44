// The worker at the root: the first LP, rounds of cuts, and the decision to restart.

#include <algorithm>
#include <cmath>

#include "core/text/format.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {
namespace {

// Shares of the integer columns that must be fixed for a restart: during the rounds of cuts, and after them.
constexpr double kEarlyRestartShare = 0.3;
constexpr double kRestartShare = 0.1;
// The rounds end when the last few together add this share of what all have gained, or close this share of the gap.
constexpr std::int32_t kStallRounds = 3;
constexpr double kStallShare = 0.02;
constexpr double kStallGapShare = 0.01;
constexpr double kLargestGap = 10;     // times the rounds' gain; a wider gap only shows that the incumbent is poor
constexpr double kClosingShare = 0.1;  // of the gap; rounds that close so much may yet spare the whole tree

/// Whether the last few rounds have added little to what all of them gained, or closed little of the gap.
bool has_stalled(std::span<const double> bounds, double cutoff) {
  if (count_of(bounds) <= kStallRounds) return false;
  const double gain = bounds.back() - bounds[bounds.size() - 1 - kStallRounds];
  const double gap = cutoff < kInfinity ? cutoff - bounds.back() : 0;
  const double noise = 1e-9 * std::max(1.0, std::abs(bounds.back()));
  const double total = bounds.back() - bounds.front();
  if (cutoff < kInfinity && gain > kClosingShare * gap + noise) return false;
  return gain <= std::max(kStallShare * total, kStallGapShare * std::min(gap, kLargestGap * total)) + noise;
}

}  // namespace

Worker::Result Worker::work_at_root() {
  if (run_heuristics(HeuristicTiming::kBeforeLp) == Result::kDone) return Result::kDone;
  const auto with_heuristics = [this](HeuristicTiming timing) {
    const Result result = run_heuristics(timing);
    return result == Result::kChanged ? bound() : result;
  };
  const auto note_bound = [this](std::string_view name) {
    if (node_bound_ > -kInfinity) run_.statistics.set(name, static_cast<double>(run_.task.problem.sense) * node_bound_);
  };

  Result result = bound();
  if (run_.first_bound == -kInfinity) {
    run_.first_bound = node_bound_;
    note_bound("first_lp_bound");
  }
  if (result == Result::kOpen) result = with_heuristics(HeuristicTiming::kFirstLp);
  if (result == Result::kOpen) result = cut_at_root();
  if (result == Result::kOpen) result = with_heuristics(HeuristicTiming::kAfterCuts);
  note_bound("root_bound");
  if (result != Result::kOpen || restart_is_due(kRestartShare)) return Result::kDone;
  restart_cutoff_ = state_.cutoff();
  separation_.leave_root();
  return Result::kChanged;
}

Worker::Result Worker::cut_at_root() {
  std::vector<double> bounds{state_.objective()};
  for (std::int32_t round = 0; round < run_.settings.cuts.root_rounds; ++round) {
    if (restart_is_due(kEarlyRestartShare)) return Result::kDone;
    if (!separation_.separate_at_root(round)) break;
    if (bound() == Result::kDone) return Result::kDone;
    const Result result = run_heuristics(HeuristicTiming::kCutRound);
    if (result == Result::kDone || (result == Result::kChanged && bound() == Result::kDone)) return Result::kDone;

    bounds.push_back(state_.objective());
    if (run_.budget.logs(LogLevel::kDetail)) {
      run_.budget.log(
          LogLevel::kDetail,
          fmt::format("cut round {}: bound {:.10g}, {} cuts, {} nonzeros, {} fractional, work {}", round + 1,
                      static_cast<double>(run_.task.problem.sense) * bounds.back(), state_.relaxation().cuts().size(),
                      state_.relaxation().entry_count(), state_.fractional().size(), state_.work()));
    }
    if (has_stalled(bounds, state_.cutoff())) break;
  }
  return Result::kOpen;
}

}  // namespace weir
