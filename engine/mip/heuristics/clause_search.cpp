// Gives `ClauseSearch` its share of the work. That is large where the LP says little: while there is no solution, most
// of all if the LP's bound is no better than that of the columns alone, and where the search learns clauses that span
// few decision levels.

#include "engine/mip/clause_search/clause_search.hpp"

#include <algorithm>
#include <optional>

#include "core/interruption.hpp"
#include "engine/mip/heuristics/builtin.hpp"
#include "engine/mip/heuristics/effort_budget.hpp"
#include "engine/mip/heuristics/fixing.hpp"

namespace weir {
namespace {

constexpr std::int64_t kMinSearchPasses = 30;
constexpr std::int64_t kMinSearchWork = 2'000'000;
constexpr double kWithoutSolution = 4;  // the least factor of its share then

/// From 0 to 1.
double promise_of(const ClauseSearch& search) {
  constexpr std::int64_t kMinConflicts = 200;
  constexpr double kPoorGlue = 0.05;
  constexpr double kGoodGlue = 0.35;
  if (search.conflict_count() < kMinConflicts) return 0;
  return std::clamp((search.glue_share() - kPoorGlue) / (kGoodGlue - kPoorGlue), 0.0, 1.0);
}

/// The least objective within the columns' bounds.
double trivial_bound(const ProblemArrays& problem) {
  double bound = problem.offset;
  for (std::int32_t j = 0; j < problem.column_count(); ++j) {
    const double cost = problem.cost[j];
    if (cost != 0) bound += cost * (cost > 0 ? problem.column_lower[j] : problem.column_upper[j]);
  }
  return bound;
}

class ClauseSearchHeuristic final : public BuiltinHeuristic {
 public:
  explicit ClauseSearchHeuristic(const HeuristicSetup& setup)
      : BuiltinHeuristic(setup),
        effort_(setup.settings.clause_search.share, {.failures_per_success = 20,
                                                     .most = 25,
                                                     .without_solution = kWithoutSolution,
                                                     .full_share_work = full_share_work()}) {}

  void start(const WorkingProblem& problem) override {
    search_.reset();
    trivial_bound_ = trivial_bound(problem.arrays);
  }

  void search(NodeView& node, HeuristicTools& tools) override {
    NodeContext& context = context_of(node);
    const bool is_bound_trivial =
        node.cutoff() == kInfinity && node.global_bound() <= trivial_bound_ + tolerances_.feasibility;
    const double floor =
        context.settings().clause_search.trivial_bound_factor * (1 + (search_ ? 4 * promise_of(*search_) : 0));
    effort_.earn(node, tools, is_bound_trivial ? kWithoutSolution * floor : 0);
    // It could learn nothing from a point that only these reject.
    if (context.task().lazy_constraints != nullptr || context.task().disjunctions != nullptr) return;
    const std::int64_t slice = kMinSearchWork + kMinSearchPasses * node.problem().rows.entry_count();
    const auto goes_on = [&] { return !(search_ && search_->is_over()) && !node.spent(); };
    if (tools.timing() == HeuristicTiming::kBeforeLp) {
      const std::int64_t last_start = node.work() + work_before_lp(node, tools, parameters_) - slice;
      while (node.cutoff() == kInfinity && node.work() < last_start && goes_on()) run(context, slice);
    } else if (is_warmed_up(node, tools, parameters_)) {
      while (effort_.is_due() && goes_on()) {
        if (effort_.run(node, [&] { run(context, slice); }) == 0 && search_) effort_.reward(promise_of(*search_));
      }
    }
  }

 private:
  void run(NodeContext& context, std::int64_t work) try {
    if (!search_) search_.emplace(context);
    const std::int64_t conflicts = search_->conflict_count();
    search_->run(work);
    context.statistics().add("clause_search_conflicts", search_->conflict_count() - conflicts);
  } catch (const Interrupted&) {
    search_.reset();
  }

  EffortBudget effort_;
  std::optional<ClauseSearch> search_;
  double trivial_bound_ = -kInfinity;
};

}  // namespace

std::shared_ptr<Heuristic> make_clause_search_heuristic(const HeuristicSetup& setup) {
  return std::make_shared<ClauseSearchHeuristic>(setup);
}

}  // namespace weir
