// The two heuristics that consist of a `WeightedWalk`.

#include <optional>

#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"
#include "engine/mip/heuristics/weighted_walk.hpp"

namespace weir {
namespace {

/// A shorter walk would not repay its start.
constexpr std::int64_t kMinWalkPasses = 20;
constexpr std::int64_t kMinWalkWork = 1'000'000;

/// A short walk from 0 guards against a first LP that never ends. A longer one follows a root without a solution.
class FeasibilityJump final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void search(NodeView& node, HeuristicTools& tools) override {
    const bool before_lp = tools.timing() == HeuristicTiming::kBeforeLp;
    if (node.cutoff() < kInfinity || (!before_lp && tools.timing() != HeuristicTiming::kAfterCuts)) return;
    const std::int64_t passes = before_lp ? parameters_.jump_passes : parameters_.late_jump_passes;
    WeightedWalk walk(node, node.values(), tolerances_, random_);
    if (!walk.run(passes * node.problem().rows.entry_count())) return;
    tools.submit(walk.best());
    if (!before_lp) tools.complete(walk.best());
  }
};

/// One long walk that goes on from call to call. It starts anew from each incumbent that others find. Without one, it
/// starts anew from the LP solution each time that its work has doubled.
class LocalSearch final : public BuiltinHeuristic {
 public:
  using BuiltinHeuristic::BuiltinHeuristic;

  void start(const WorkingProblem& /*problem*/) override { walk_.reset(); }

  void search(NodeView& node, HeuristicTools& tools) override {
    effort_.earn(node, tools);
    const std::int64_t slice = kMinWalkWork + kMinWalkPasses * node.problem().rows.entry_count();
    if (tools.timing() == HeuristicTiming::kBeforeLp) {
      const std::int64_t work_limit = node.work() + work_before_lp(node, tools, parameters_);
      // With a solution in hand, the walk goes on only while it improves.
      while (node.work() + slice < work_limit && !node.spent() && (walk(node, tools, slice) || !has_incumbent(node)))
        continue;
    } else if (is_warmed_up(node, tools, parameters_)) {
      while (effort_.is_due() && !node.spent()) effort_.run(node, [&] { walk(node, tools, slice); });
    }
  }

 private:
  bool walk(NodeView& node, HeuristicTools& tools, std::int64_t work) {
    const bool is_stale = has_incumbent(node) ? node.cutoff() < own_cutoff_ : node.work() > 2 * start_work_;
    if (!walk_ || (is_stale && !(node.values().empty() && !has_incumbent(node)))) begin(node);
    const bool found = walk_->run(work);
    const bool improved = found && tools.submit(walk_->best());
    own_cutoff_ = node.cutoff();
    if (improved) complete_by_sub_mip(node, tools, walk_->best());
    if (found && !improved) walk_.reset();  // its sums have drifted, or a lazy constraint is violated
    return improved;
  }

  void begin(NodeView& node) {
    walk_.emplace(node, has_incumbent(node) ? node.incumbent() : node.values(), tolerances_, random_);
    start_work_ = node.work();
  }

  EffortBudget effort_{emphasis_ * parameters_.local_search_share,
                       {.failures_per_success = 20, .most = 8, .full_share_work = full_share_work()}};
  std::optional<WeightedWalk> walk_;
  double own_cutoff_ = kInfinity;  ///< at the end of its last call
  std::int64_t start_work_ = 0;
};

}  // namespace

std::shared_ptr<Heuristic> make_feasibility_jump_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<FeasibilityJump>(setup);
}

std::shared_ptr<Heuristic> make_local_search_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<LocalSearch>(setup);
}

}  // namespace weir
