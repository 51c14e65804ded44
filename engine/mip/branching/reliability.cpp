#include "engine/mip/branching/reliability.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace weir {
namespace {

constexpr std::int32_t kReliableSamples = 4;  // in each direction
constexpr std::int32_t kLookahead = 8;        // trials in a row that find no better column
constexpr std::int32_t kMostTrials = 100;     // at one node
// Trials may take this share of all work, and this much more. Up to twice that, they go to columns with no sample.
constexpr double kTrialShare = 0.3;
constexpr double kTrialAllowance = 2e7;
// A trial that moves neither bound, as on a degenerate LP, teaches nothing. Its work counts so many times.
constexpr std::int64_t kIdleTrialFactor = 4;
// A trial gets twice the iterations of a typical node, within these limits.
constexpr std::int32_t kLeastIterations = 20;
constexpr std::int32_t kMostIterations = 200;
constexpr double kTieBreak = 1e-9;  // relative noise in the scores

double fraction_of(double value) { return value - std::floor(value); }

}  // namespace

ReliabilityBranching::ReliabilityBranching(const Pseudocosts& pseudocosts, BranchingMethod method, std::int32_t nesting,
                                           std::uint64_t seed)
    : pseudocosts_(pseudocosts), method_(method), nesting_(nesting), random_(seed) {}

std::optional<Branching> ReliabilityBranching::branch(NodeView& node, Lookahead& lookahead) {
  if (node.depth() > 0) {
    ++node_count_;
    node_iterations_ += node.lp().iterations();
  }
  rate_candidates(node);
  const std::int32_t samples = wanted_samples(node);
  const auto unreliable =
      std::ranges::partition(candidates_, [&](const Candidate& c) { return is_reliable(c, samples); });
  const auto best_reliable = std::ranges::max_element(candidates_.begin(), unreliable.begin(), {}, &Candidate::score);
  const Candidate* best = best_reliable != unreliable.begin() ? &*best_reliable : nullptr;

  std::ranges::sort(unreliable, std::greater<>(), &Candidate::score);
  std::int32_t fruitless = 0;
  for (Candidate& candidate : std::span(unreliable.begin(), std::min<std::size_t>(unreliable.size(), kMostTrials))) {
    try_children(candidate, node, lookahead);
    if (std::max(candidate.down_bound, candidate.up_bound) > node.cutoff() ||
        std::max(candidate.down_bound, candidate.up_bound) == kInfinity) {
      return children_of(candidate, node);
    }
    if (best == nullptr || candidate.score > best->score) {
      best = &candidate;
      fruitless = 0;
    } else if (++fruitless >= kLookahead && method_ != BranchingMethod::kStrong) {
      break;
    }
    if (node.spent() || wanted_samples(node) == 0) break;
  }
  return children_of(*best, node);
}

void ReliabilityBranching::rate_candidates(const NodeView& node) {
  const std::span<const double> values = node.values();
  candidates_.clear();
  for (const Col column : node.fractional()) {
    const std::int32_t j = to_int(column);
    const double fraction = fraction_of(values[j]);
    const double score =
        pseudocosts_.score(j, fraction * pseudocosts_.cost(minus(j)), (1 - fraction) * pseudocosts_.cost(plus(j)));
    // Before any sample, the fraction is all there is to go by.
    candidates_.push_back({column, score * (1 + kTieBreak * (random_.uniform() + 100 * fraction * (1 - fraction)))});
  }
}

std::int32_t ReliabilityBranching::wanted_samples(const NodeView& node) const {
  if (method_ == BranchingMethod::kStrong) return std::numeric_limits<std::int32_t>::max();
  if (method_ == BranchingMethod::kPseudocost) return 0;
  const double allowance =
      kTrialShare * static_cast<double>(credited_work_ + node.work()) + (nesting_ == 0 ? kTrialAllowance : 0);
  const auto used = static_cast<double>(trial_work_);
  if (used > 2 * allowance) return 0;
  return used > allowance || nesting_ > 0 ? 1 : kReliableSamples;
}

bool ReliabilityBranching::is_reliable(const Candidate& candidate, std::int32_t samples) const {
  const std::int32_t column = to_int(candidate.column);
  return std::min(pseudocosts_.samples(minus(column)), pseudocosts_.samples(plus(column))) >= samples;
}

void ReliabilityBranching::try_children(Candidate& candidate, NodeView& node, Lookahead& lookahead) {
  const std::int64_t start = node.work();
  const std::int64_t typical = node_count_ > 0 ? node_iterations_ / node_count_ : kMostIterations;
  const auto iterations = std::clamp<std::int64_t>(2 * typical, kLeastIterations, kMostIterations);
  const double below = std::floor(node.values()[to_int(candidate.column)]);
  const Lookahead::Trial up = lookahead.try_child({candidate.column, Side::kLower, below + 1}, iterations);
  candidate.up_bound = up.bound;
  double estimate = up.estimate;
  if (up.bound < kInfinity) {
    const Lookahead::Trial down = lookahead.try_child({candidate.column, Side::kUpper, below}, iterations);
    candidate.down_bound = down.bound;
    estimate = std::max(estimate, down.estimate);
    candidate.score =
        pseudocosts_.score(to_int(candidate.column), down.estimate - node.objective(), up.estimate - node.objective());
  }
  const bool is_idle = estimate <= node.objective() + kRowTolerance;
  trial_work_ += (is_idle ? kIdleTrialFactor : 1) * (node.work() - start);
}

Branching ReliabilityBranching::children_of(const Candidate& candidate, const NodeView& node) const {
  const std::int32_t column = to_int(candidate.column);
  const double value = node.values()[column];
  Branching children = split_at(candidate.column, value, Direction::kUp);
  children[0].bound = candidate.up_bound;
  children[1].bound = candidate.down_bound;
  // A plunge gets furthest by the branch that settles most.
  const double lean = (1 + pseudocosts_.inferences(plus(column))) * (0.2 + fraction_of(value)) -
                      (1 + pseudocosts_.inferences(minus(column))) * (1 - fraction_of(value));
  if (lean < 0) std::swap(children[0], children[1]);
  std::erase_if(children, [&](const Child& child) { return child.bound == kInfinity || child.bound > node.cutoff(); });
  return children;
}

Branching branch_most_fractional(const NodeView& node) {
  const auto closeness = [&](Col column) { return std::abs(fraction_of(node.values()[to_int(column)]) - 0.5); };
  const Col column = *std::ranges::min_element(node.fractional(), {}, closeness);
  const double value = node.values()[to_int(column)];
  return split_at(column, value, fraction_of(value) < 0.5 ? Direction::kDown : Direction::kUp);
}

}  // namespace weir
