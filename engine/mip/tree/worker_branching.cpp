// The worker once a node has its LP point: accepting it, or splitting the node.

#include <algorithm>
#include <cmath>
#include <utility>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/branching/builtin.hpp"
#include "engine/mip/branching/enforcement.hpp"
#include "engine/mip/branching/strong_branching.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {
namespace {

/// The pseudocost estimate of rounding a column the cheaper way.
double rounding_cost(const NodeContext& context, Col column) {
  const double fraction = context.values()[to_int(column)] - std::floor(context.values()[to_int(column)]);
  return std::min(fraction * context.pseudocost(column, Direction::kDown),
                  (1 - fraction) * context.pseudocost(column, Direction::kUp));
}

std::vector<BoundLiteral> literals_of(const Child& child) {
  std::vector<BoundLiteral> bounds(child.changes.size());
  std::ranges::transform(child.changes, bounds.begin(), [](const BoundChange& change) { return literal_of(change); });
  return bounds;
}

/// If the known optimum lies in the node, it must lie in a child.
void check_cover(const Branching& children, NodeContext& context) {
  const KnownOptimum& optimum = context.known_optimum();
  if (!optimum.lies_in(context.domain())) return;
  const auto holds_it = [&](const Child& child) {
    for (const BoundChange& change : child.changes) require_valid(change, context.problem());
    return std::ranges::all_of(literals_of(child),
                               [&](const BoundLiteral& literal) { return optimum.satisfies(literal); });
  };
  if (std::ranges::none_of(children, holds_it)) optimum.report_loss("the branching rule");
}

}  // namespace

Worker::Result Worker::judge_lp_point() {
  if (context_.restore_lazy_constraints()) return Result::kChanged;
  if (run_.task.disjunctions != nullptr) {
    const std::optional<Branching> children = branch_on_disjunction(context_, context_.original_values());
    if (children) return children->size() < 2 ? apply(*children) : Result::kOpen;
  }
  if (!context_.fractional().empty()) return Result::kOpen;

  const SubmitResult submitted = context_.submit(context_.values(), "relaxation");
  if (context_.take_lazy_constraints()) return Result::kChanged;
  const double offset = context_.problem().arrays.offset;
  const double noise = context_.tolerances().feasibility + 1e-9 * std::abs(context_.objective()) +
                       1e-12 * std::abs(context_.objective() - offset);
  if (run_.search.prunes(current_.bound) || submitted.objective <= context_.objective() + noise) return Result::kDone;
  // Rounding made the point worse, so the LP has used the integrality tolerance, and the node must be split further.
  // If all integer columns are fixed, the solution pool finds the best point with those values. That settles the
  // node, unless presolve has chosen some of them by the same inexact rows.
  const bool is_settled = submitted.verdict != SubmitResult::Verdict::kRejected &&
                          (submitted.is_solution() || run_.settings.presolve.is_off());
  if (!is_settled || branch_on_any_integer(context_)) return split_or_give_up();
  const bool is_inexact = context_.relaxation().objective_error() > 0;
  if (submitted.is_solution() || is_inexact)
    run_.solutions.complete(run_.reformulation.restore(context_.values()), "relaxation");
  // The errors of the row bounds may mislead the solution pool just as well.
  return is_inexact && !run_.search.prunes(current_.bound) ? split_or_give_up() : Result::kDone;
}

Worker::Result Worker::split_or_give_up() {
  current_.is_interrupted = run_.budget.spent();
  if (current_.is_interrupted || context_.proof() != nullptr) return Result::kDone;
  if (const std::optional<Branching> children = branch_on_any_integer(context_)) return apply(*children);
  run_.search.abandon(current_.bound, StopReason::kNumerics);
  return Result::kDone;
}

Worker::Result Worker::branch() {
  const ScopedTimer timer(run_.budget, "branch");
  if (context_.fractional().empty()) return apply(*branch_on_disjunction(context_, context_.original_values()));
  context_.keep_highest_priority();
  StrongBranching lookahead(context_);
  std::optional<Branching> children;
  if (run_.task.extensions.branching_rule) {
    const ScopedTimer plugin(run_.budget, "branching rule");
    children = run_.task.extensions.branching_rule->branch(context_, lookahead);
  }
  if (children) check_cover(*children, context_);
  if (!children) children = branching_rule_->branch(context_, lookahead);
  trial_count_ += lookahead.trial_count();
  return apply(*children);
}

Worker::Result Worker::apply(const Branching& children) {
  const Domain& domain = context_.domain();
  for (const Child& child : children) {
    for (const BoundChange& change : child.changes) require_valid(change, context_.problem());
    const auto narrows = [&](const BoundChange& change) {
      const BoundLiteral literal = literal_of(change);
      return literal.value > domain.lower(literal.variable) +
                                 (domain.is_integral(literal.variable) ? context_.tolerances().integrality : 0);
    };
    if (std::ranges::any_of(child.changes, narrows)) continue;
    if (!context_.fractional().empty() && run_.task.disjunctions == nullptr) {
      throw InputError("a branching rule", "a child is no narrower than its parent");
    }
    // The bounds of a disjunction hold in the domain already, but the LP has not been given them yet.
    for (const BoundChange& change : child.changes) context_.relaxation().follow(to_int(change.column));
    if (!domain.changed().empty()) return Result::kChanged;
    run_.search.abandon(current_.bound, StopReason::kNumerics);
    return Result::kDone;
  }
  if (children.size() == 1) return path_.tighten(literals_of(children.front())) ? Result::kChanged : Result::kDone;
  if (!children.empty()) push_children(children);
  return Result::kDone;
}

void Worker::push_children(const Branching& children) {
  double estimate = context_.objective();
  for (const Col column : context_.fractional()) estimate += rounding_cost(context_, column);
  current_.has_children = true;
  ProofListener* const proof = context_.proof();
  const std::shared_ptr<Fork> fork =
      path_.fork(run_.search, proof != nullptr ? proof->split(literal_of(children.front().changes.front())) : -1);
  const std::shared_ptr<const PackedBasis> basis = bases_.save(fork);

  for (const Child& child : children) {
    TreeNode node{.fork = fork, .basis = basis, .parent_objective = context_.objective()};
    double own_estimate = estimate;
    if (child.changes.size() != 1) {
      node.fork = std::make_shared<Fork>(fork, literals_of(child), run_.search);
    } else {
      const Col column = child.changes.front().column;
      node.branch = literal_of(child.changes.front());
      if (!context_.fractional().empty()) {
        node.distance = node.branch.value - sign_of(node.branch.variable) * context_.values()[to_int(column)];
        own_estimate += node.distance * context_.knowledge().pseudocosts.cost(node.branch.variable) -
                        rounding_cost(context_, column);
      }
    }
    run_.search.push(std::move(node), std::max(child.bound, current_.bound), own_estimate);
  }
}

/// If exact arithmetic does not confirm that the node is done, it gets children after all. The domain may be
/// contradictory by now, so they start from the bounds with which the node was pushed.
void Worker::close_in_proof(const TreeNode& node) {
  if (current_.has_children || current_.is_interrupted || !run_.ray.empty()) return;
  if (run_.search.prunes(current_.bound)) return;
  const std::optional<BoundLiteral> branch = context_.proof()->close(current_.is_cut_off);
  current_.is_interrupted = !branch && run_.budget.stop_reason() != StopReason::kNone;
  if (!branch) return;
  const auto own = std::span(&node.branch, node.branch.variable == kNo<Signed> ? 0 : 1);
  const auto fork = std::make_shared<Fork>(node.fork, own, run_.search, context_.proof()->split(*branch));
  for (const BoundLiteral& literal : {*branch, context_.domain().negation(*branch)})
    run_.search.push({.fork = fork, .branch = literal, .parent_objective = -kInfinity}, current_.bound);
}

}  // namespace weir
