// The worker once a node has its LP point: accepting it, or splitting the node.

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/scoped_timer.hpp"
#include "engine/mip/branching/enforcement.hpp"
#include "engine/mip/branching/strong_branching.hpp"
#include "engine/mip/lazy_rows.hpp"
#include "engine/mip/tree/worker.hpp"

namespace weir {
namespace {

constexpr double kFar = 1e12;              // along a ray: past every bend of postsolve, and every lazy row of sane size
constexpr double kPastAllBounds = 1e32;    // even at the least rate that counts
constexpr double kNegligibleRate = 1e-11;  // relative to the largest; noise that so far a step would magnify

/// The point at a distance along the LP's ray, in original columns.
std::vector<double> along_ray(NodeState& state, double distance) {
  const std::span<const double> ray = state.lp().ray();
  const double largest = largest_size(ray);
  std::vector<double> point(state.values().begin(), state.values().end());
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (std::abs(ray[j]) > kNegligibleRate * largest) point[j] += distance * ray[j] / largest;
    if (state.problem().arrays.types[j] == VariableType::kInteger) point[j] = std::round(point[j]);
  }
  return state.run().reformulation.restore(point);
}

/// What it costs by the pseudocosts to make a column whole the cheaper way.
double rounding_cost(const NodeState& state, Col column) {
  const double fraction = state.values()[to_int(column)] - std::floor(state.values()[to_int(column)]);
  return std::min(fraction * state.pseudocost(column, Direction::kDown),
                  (1 - fraction) * state.pseudocost(column, Direction::kUp));
}

std::vector<Floor> floors_of(const Child& child) {
  std::vector<Floor> floors(child.changes.size());
  std::ranges::transform(child.changes, floors.begin(), floor_of);
  return floors;
}

/// If the known optimum lies in the node, it must lie in a child.
void check_cover(const Branching& children, NodeState& state) {
  const KnownOptimum& optimum = state.known_optimum();
  if (!optimum.lies_in(state.domain())) return;
  const auto holds_it = [&](const Child& child) {
    for (const BoundChange& change : child.changes) require_valid(change, state.problem());
    return std::ranges::all_of(floors_of(child), [&](const Floor& floor) { return optimum.satisfies(floor); });
  };
  if (std::ranges::none_of(children, holds_it)) optimum.report_loss("the branching rule");
}

}  // namespace

Worker::Result Worker::judge_lp_point() {
  if (run_.task.disjunctions != nullptr) {
    const std::optional<Branching> children = branch_on_disjunction(state_, state_.original_values());
    if (children) return children->size() < 2 ? apply(*children) : Result::kOpen;
  }
  if (!state_.fractional().empty()) return Result::kOpen;

  const Incumbents::Receipt receipt = state_.offer(state_.values(), "relaxation");
  if (state_.take_lazy_rows()) return Result::kChanged;
  const double noise = kRowTolerance + 1e-9 * std::abs(state_.objective());
  if (run_.search.prunes(node_bound_) || receipt.objective <= state_.objective() + noise) return Result::kDone;
  // Rounding has cost something, so the LP has leaked through a tolerance. With all integers fixed, the gate was exact.
  if (receipt.reception != Incumbents::Reception::kRejected && !branch_on_any_integer(state_)) return Result::kDone;
  return split_or_give_up();
}

/// The problem is unbounded if the LP's point is a solution, and the ray from it breaks no lazy row or disjunction.
Worker::Result Worker::judge_ray() {
  const bool only_linear = run_.task.disjunctions == nullptr && run_.task.lazy_rows == nullptr;
  const std::vector<double> far = along_ray(state_, kFar);
  if (!only_linear || run_.incumbents.pool().empty()) {
    if (!state_.fractional().empty()) return apply(branch_most_fractional(state_));
    if (run_.task.disjunctions != nullptr) {
      const std::vector<double> endless = along_ray(state_, kPastAllBounds);
      for (const std::span<const double> point : {state_.original_values(), std::span(far), std::span(endless)}) {
        if (const std::optional<Branching> children = branch_on_disjunction(state_, point)) return apply(*children);
      }
    }
    const Incumbents::Receipt receipt = state_.offer(state_.values(), "relaxation");
    if (state_.take_lazy_rows()) return Result::kChanged;
    if (receipt.objective == kInfinity) return split_or_give_up();
    for (const double distance : {1e3, 1e6, kFar}) {
      if (run_.task.lazy_rows != nullptr && !run_.task.lazy_rows->accept(along_ray(state_, distance)))
        return Result::kChanged;
    }
    run_.ray_start.assign(state_.original_values().begin(), state_.original_values().end());
  }
  run_.ray = along_ray(state_, 2 * kFar);
  for (std::size_t j = 0; j < far.size(); ++j) run_.ray[j] = (run_.ray[j] - far[j]) / kFar;
  return Result::kDone;
}

Worker::Result Worker::split_or_give_up() {
  is_interrupted_ = run_.budget.spent();
  if (is_interrupted_) return Result::kDone;
  if (const std::optional<Branching> children = branch_on_any_integer(state_)) return apply(*children);
  run_.search.abandon(node_bound_, StopReason::kNumerics);
  return Result::kDone;
}

Worker::Result Worker::branch() {
  const ScopedTimer timer(run_.budget, "branch");
  if (state_.fractional().empty()) return apply(*branch_on_disjunction(state_, state_.original_values()));
  StrongBranching lookahead(state_);
  std::optional<Branching> children;
  if (run_.task.extensions.branching_rule) children = run_.task.extensions.branching_rule->branch(state_, lookahead);
  if (children) check_cover(*children, state_);
  if (!children) {
    const bool by_fraction = run_.settings.branching == BranchingMethod::kMostFractional;
    children = by_fraction ? branch_most_fractional(state_) : reliability_.branch(state_, lookahead);
  }
  trial_count_ += lookahead.trial_count();
  return apply(*children);
}

Worker::Result Worker::apply(const Branching& children) {
  const Domain& domain = state_.domain();
  for (const Child& child : children) {
    for (const BoundChange& change : child.changes) require_valid(change, state_.problem());
    const auto narrows = [&](const BoundChange& change) {
      const Floor floor = floor_of(change);
      return floor.value > domain.floor(floor.variable) + (domain.is_whole(floor.variable) ? kIntegralityTolerance : 0);
    };
    if (std::ranges::any_of(child.changes, narrows)) continue;
    if (!state_.fractional().empty() && run_.task.disjunctions == nullptr) {
      throw InputError("a branching rule", "a child is no narrower than its parent");
    }
    // The bounds of a disjunction hold in the domain already, and the LP has yet to follow them.
    for (const BoundChange& change : child.changes) state_.relaxation().follow(to_int(change.column));
    if (!domain.changed().empty()) return Result::kChanged;
    run_.search.abandon(node_bound_, StopReason::kNumerics);
    return Result::kDone;
  }
  if (children.size() == 1) return cursor_.tighten(floors_of(children.front())) ? Result::kChanged : Result::kDone;
  if (!children.empty()) push_children(children);
  return Result::kDone;
}

void Worker::push_children(const Branching& children) {
  double estimate = state_.objective();
  for (const Col column : state_.fractional()) estimate += rounding_cost(state_, column);
  last_fork_ = cursor_.fork();
  const std::shared_ptr<const PackedBasis> basis = shelf_.keep(state_.relaxation());
  state_.relaxation().save();
  saved_fork_ = last_fork_;
  save_number_ = state_.relaxation().save_number();

  for (const Child& child : children) {
    TreeNode node{.fork = last_fork_, .basis = basis, .parent_objective = state_.objective()};
    double own_estimate = estimate;
    if (child.changes.size() != 1) {
      node.fork = std::make_shared<Fork>(last_fork_, floors_of(child), run_.search);
    } else {
      const Col column = child.changes.front().column;
      node.branch = floor_of(child.changes.front());
      if (!state_.fractional().empty()) {
        node.distance = node.branch.value - sign_of(node.branch.variable) * state_.values()[to_int(column)];
        own_estimate += node.distance * state_.pseudocosts().cost(node.branch.variable) - rounding_cost(state_, column);
      }
    }
    run_.search.push(std::move(node), std::max(child.bound, node_bound_), own_estimate);
  }
}

}  // namespace weir
