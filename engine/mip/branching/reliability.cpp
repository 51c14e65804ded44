#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/random.hpp"
#include "engine/mip/branching/builtin.hpp"

namespace weir {
namespace {

// A trial that moves neither bound, as on a degenerate LP, teaches nothing. Its work counts so many times.
constexpr std::int64_t kZeroGainFactor = 4;
constexpr double kMinGain = 1e-6;
constexpr double kTieBreak = 1e-9;  // relative noise in the scores
constexpr std::int64_t kCallsPerDegeneracy = 8;

/// From 1 on, how little the LP's bound can say about a branch (Berthold, Gamrath and Salvagnin, 2019). It grows with
/// the share of the nonbasic variables whose reduced cost is 0, and with the dimension of the optimal face.
double degeneracy_of(NodeView& node) {
  constexpr double kZero = 1e-9;
  const std::span<const double> reduced_costs = node.lp().reduced_costs();
  const std::span<const double> duals = node.lp().duals();
  const double rows = node.row_count();
  // Both count nonbasic variables: the basic ones, one for each row, are taken off in advance.
  double free = -rows;
  double degenerate = -rows;
  const auto count = [&](bool is_fixed, double reduced_cost) {
    free += is_fixed ? 0 : 1;
    degenerate += !is_fixed && std::abs(reduced_cost) <= kZero ? 1 : 0;
  };
  const std::span<const double> lower = node.lower();
  const std::span<const double> upper = node.upper();
  const ProblemArrays& problem = node.problem().arrays;
  for (std::size_t j = 0; j < reduced_costs.size(); ++j) count(lower[j] == upper[j], reduced_costs[j]);
  for (std::int32_t i = 0; i < count_of(duals); ++i)
    count(i < problem.row_count() && problem.row_lower[i] == problem.row_upper[i], duals[i]);
  node.charge(std::ssize(reduced_costs) + std::ssize(duals));
  if (degenerate <= 0) return 1;
  const double share = degenerate / free;
  const double ratio = 1 + degenerate / std::max(rows, 1.0);  // of the optimal face's variables to its rows
  return (share >= 0.8 ? 10 + 900 * (share - 0.8) : 1) * (ratio >= 2 ? 10 * ratio : 1);
}

bool is_cut_off(double bound, const NodeView& node) { return bound == kInfinity || bound > node.cutoff(); }

/// Reliability branching (Achterberg, Koch and Martin, 2005): scores the fractional columns by their pseudocosts, and
/// does strong branching on the best while their pseudocosts rest on few samples. Pseudocost branching asks for no
/// samples, and strong branching never has enough.
class ReliabilityBranching final : public BranchingRule {
 public:
  enum class Method : std::uint8_t { kReliability, kPseudocost, kStrong };

  ReliabilityBranching(const NodeContext& context, Method method) : context_(context), method_(method) {}

  std::optional<Branching> branch(NodeView& node, Lookahead& lookahead) override {
    if (node.depth() > 0) {
      ++node_count_;
      node_iterations_ += node.lp().iterations();
    }
    update_degeneracy(node);
    rate_candidates(node);
    const std::int32_t samples = wanted_samples();
    const auto unreliable =
        std::ranges::partition(candidates_, [&](const Candidate& c) { return is_reliable(c, samples); });
    const auto best_reliable = std::ranges::max_element(candidates_.begin(), unreliable.begin(), {}, &Candidate::score);
    const Candidate* best = best_reliable != unreliable.begin() ? &*best_reliable : nullptr;

    std::ranges::sort(unreliable, std::greater<>(), &Candidate::score);
    std::int32_t since_best = 0;
    for (Candidate& candidate :
         std::span(unreliable.begin(), std::min<std::size_t>(unreliable.size(), parameters_.candidates))) {
      try_children(candidate, node, lookahead);
      if (is_cut_off(std::max(candidate.down_bound, candidate.up_bound), node)) return children_of(candidate, node);
      if (best == nullptr || candidate.score > best->score) {
        best = &candidate;
        since_best = 0;
      } else if (++since_best >= parameters_.lookahead && method_ != Method::kStrong) {
        break;
      }
      if (node.spent() || wanted_samples() == 0) break;
    }
    return children_of(*best, node);
  }

 private:
  struct Candidate {
    Col column;
    double score;
    double down_bound = -kInfinity;
    double up_bound = -kInfinity;
  };

  /// Many reduced costs of 0 do no harm if they belong to columns on which the branches do not depend.
  void update_degeneracy(NodeView& node) {
    if (method_ != Method::kReliability || pseudocosts_.zero_gain_share() < parameters_.min_zero_gain_share) {
      degeneracy_ = 1;
    } else if (calls_++ % kCallsPerDegeneracy == 0) {
      degeneracy_ = degeneracy_of(node);
    }
  }

  void rate_candidates(const NodeView& node) {
    const std::span<const double> values = node.values();
    candidates_.clear();
    for (const Col column : node.fractional()) {
      const std::int32_t j = to_int(column);
      const double fraction = fraction_of(values[j]);
      const double score = pseudocosts_.score(j, fraction * pseudocosts_.cost(minus(j)),
                                              (1 - fraction) * pseudocosts_.cost(plus(j)), degeneracy_);
      // Before any sample, the fraction is all there is to go by.
      candidates_.push_back({column, score * (1 + kTieBreak * (random_.uniform() + 100 * fraction * (1 - fraction)))});
    }
  }

  /// The samples in each direction that make a pseudocost reliable, for now.
  std::int32_t wanted_samples() const {
    if (method_ == Method::kStrong) return std::numeric_limits<std::int32_t>::max();
    if (method_ == Method::kPseudocost || degeneracy_ >= parameters_.max_degeneracy) return 0;
    // Beyond its allowance, and up to twice that, strong branching goes only to columns without any sample.
    const bool is_sub_mip = context_.task().nesting > 0;
    const double allowance = parameters_.strong_share * static_cast<double>(context_.work_with_root()) +
                             static_cast<double>(is_sub_mip ? 0 : parameters_.strong_work);
    const auto used = static_cast<double>(trial_work_);
    if (used > 2 * allowance) return 0;
    return used > allowance || is_sub_mip ? 1 : parameters_.reliability;
  }

  bool is_reliable(const Candidate& candidate, std::int32_t samples) const {
    const std::int32_t column = to_int(candidate.column);
    return std::min(pseudocosts_.samples(minus(column)), pseudocosts_.samples(plus(column))) >= samples;
  }

  void try_children(Candidate& candidate, NodeView& node, Lookahead& lookahead) {
    const std::int64_t start = node.work();
    const std::int64_t typical = node_count_ > 0 ? node_iterations_ / node_count_ : parameters_.max_iterations;
    const auto iterations = std::min<std::int64_t>(std::max<std::int64_t>(2 * typical, parameters_.min_iterations),
                                                   parameters_.max_iterations);
    const double below = std::floor(node.values()[to_int(candidate.column)]);
    const Lookahead::Trial up = lookahead.try_child({candidate.column, Side::kLower, below + 1}, iterations);
    candidate.up_bound = up.bound;
    double estimate = up.estimate;
    if (up.bound < kInfinity) {
      const Lookahead::Trial down = lookahead.try_child({candidate.column, Side::kUpper, below}, iterations);
      candidate.down_bound = down.bound;
      estimate = std::max(estimate, down.estimate);
      candidate.score = pseudocosts_.score(to_int(candidate.column), down.estimate - node.objective(),
                                           up.estimate - node.objective(), degeneracy_);
    }
    const bool has_zero_gain = estimate <= node.objective() + kMinGain;
    trial_work_ += (has_zero_gain ? kZeroGainFactor : 1) * (node.work() - start);
  }

  Branching children_of(const Candidate& candidate, const NodeView& node) const {
    const std::int32_t column = to_int(candidate.column);
    const double value = node.values()[column];
    Branching children = split_at(candidate.column, value, Direction::kUp);
    children[0].bound = candidate.up_bound;
    children[1].bound = candidate.down_bound;
    // A plunge gets furthest by the branch that leads to the most inferences.
    const double preference_for_up = (1 + pseudocosts_.inferences(plus(column))) * (0.2 + fraction_of(value)) -
                                     (1 + pseudocosts_.inferences(minus(column))) * (1 - fraction_of(value));
    if (preference_for_up < 0) std::swap(children[0], children[1]);
    std::erase_if(children, [&](const Child& child) { return is_cut_off(child.bound, node); });
    return children;
  }

  const NodeContext& context_;
  const BranchingParameters& parameters_ = context_.settings().branching;
  const Pseudocosts& pseudocosts_ = context_.knowledge().pseudocosts;
  Method method_;
  Random random_{context_.settings().seed};
  std::vector<Candidate> candidates_;
  double degeneracy_ = 1;
  std::int64_t calls_ = 0;
  std::int64_t trial_work_ = 0;
  std::int64_t node_count_ = 0;
  std::int64_t node_iterations_ = 0;
};

}  // namespace

std::shared_ptr<BranchingRule> make_reliability_branching(const NodeContext& context) {
  return std::make_shared<ReliabilityBranching>(context, ReliabilityBranching::Method::kReliability);
}

std::shared_ptr<BranchingRule> make_pseudocost_branching(const NodeContext& context) {
  return std::make_shared<ReliabilityBranching>(context, ReliabilityBranching::Method::kPseudocost);
}

std::shared_ptr<BranchingRule> make_strong_branching(const NodeContext& context) {
  return std::make_shared<ReliabilityBranching>(context, ReliabilityBranching::Method::kStrong);
}

}  // namespace weir
