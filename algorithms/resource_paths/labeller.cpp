#include "algorithms/resource_paths/labeller.hpp"

#include <algorithm>
#include <limits>

#include "algorithms/resource_paths/enumeration.hpp"
#include "core/parallel/jobs.hpp"
#include "core/scoped_timer.hpp"

namespace weir {
namespace {

struct JoinedPath {
  double cost;
  std::int32_t forward_label;
  Arc arc;
  std::int32_t backward_label;

  auto operator<=>(const JoinedPath&) const = default;
};

/// The cheapest joins below a limit, with at most one for each candidate.
std::vector<JoinedPath> best_joins(LabelSide& forward, double limit, std::int32_t most) {
  std::vector<JoinedPath> heap;
  for (const std::vector<LabelSide::Candidate>& candidates : forward.waiting()) {
    for (const LabelSide::Candidate& candidate : candidates) {
      if (forward.must_stop()) return {};
      const std::optional<LabelSide::Join> join = forward.best_join(candidate, limit);
      if (!join) continue;
      if (count_of(heap) == most) {
        std::ranges::pop_heap(heap);
        heap.pop_back();
      }
      heap.push_back({join->cost, candidate.parent, forward.step(candidate).arc, join->label});
      std::ranges::push_heap(heap);
      if (count_of(heap) == most) limit = heap.front().cost;
    }
  }
  std::ranges::sort_heap(heap);
  return heap;
}

}  // namespace

bool Labeller::account(Budget& budget) {
  const std::int64_t work = forward_.work() + backward_.work();
  budget.charge(work - std::exchange(charged_, work));
  for (LabelSide* side : {&forward_, &backward_}) {
    if (!side->gave_up()) continue;
    budget.stop(side->stop_reason());
    return false;
  }
  return !budget.spent();
}

bool Labeller::meet(const LabelTask& task, const LabelEffort& effort, bool remembers_all, Budget& budget) {
  rules_.emplace(task, effort, remembers_all);
  charged_ = 0;
  Control limits = job_control(budget);
  if (limits.limits.memory < kUnlimited) limits.limits.memory /= 2;
  forward_.start(*rules_, true, limits);
  backward_.start(*rules_, false, limits);
  while (account(budget)) {
    const std::int32_t left = rules_->levels - forward_.settled_levels() - backward_.settled_levels();
    if (left == 0) return true;
    const auto [less, more] = std::minmax({forward_.work(), backward_.work()});
    // The order of the steps does not depend on the threads, so neither does the answer.
    if (left > 1 && less > kWorkWorthAThread && more < less + less / 4) {
      run_jobs(2, task.threads, [&](std::int32_t job) { (job == 0 ? forward_ : backward_).settle_next_level(); });
    } else {
      (forward_.work() == less ? forward_ : backward_).settle_next_level();
    }
  }
  return false;
}

bool Labeller::complete(Budget& budget) {
  for (const auto& [side, opposite] : {std::pair(&forward_, &backward_), std::pair(&backward_, &forward_)}) {
    side->bound_by(*opposite);
    while (side->settled_levels() < rules_->levels) {
      side->settle_next_level();
      if (!account(budget)) return false;
    }
  }
  return true;
}

// Labels would go round a negative cycle that uses little of the main resource up to millions of times. So a copy of
// the graph forbids it, and the run starts again.
bool Labeller::run_without_cycling(const LabelTask& task, Budget& budget, const auto& run) {
  if (run(task)) return true;
  const auto is_cycling = [&] { return !budget.spent() && (forward_.is_cycling() || backward_.is_cycling()); };
  if (!is_cycling()) return false;
  stricter_graph_ = task.graph;
  stricter_task_.emplace(LabelTask{*stricter_graph_, task.costs, task.penalties, task.threshold, task.cost_from_source,
                                   task.cost_to_sink, task.max_labels, task.threads, task.may_forbid_cycles});
  while (is_cycling()) {
    const LabelSide& side = forward_.is_cycling() ? forward_ : backward_;
    std::vector<Arc> arcs;
    side.trace(side.label_count() - 1, arcs);
    if (forward_.is_cycling()) std::ranges::reverse(arcs);
    stricter_graph_->forbid_cycles(arcs, std::numeric_limits<std::int32_t>::max());
    if (run(*stricter_task_)) return true;
  }
  return false;
}

std::optional<std::vector<Path<double>>> Labeller::best_paths(const LabelTask& task, const LabelEffort& effort,
                                                              std::int32_t most, Budget& budget) {
  const auto run = [&](const LabelTask& current) { return meet(current, effort, false, budget); };
  if (!run_without_cycling(task, budget, run)) return std::nullopt;
  const ScopedTimer timer(budget, "join");
  forward_.bound_by(backward_);
  const std::vector<JoinedPath> joins = best_joins(forward_, task.threshold, most);
  if (!account(budget)) return std::nullopt;
  std::vector<Path<double>> paths;
  for (const JoinedPath& join : joins) {
    Path<double>& path = paths.emplace_back(Path<double>{join.cost, {join.arc}});
    forward_.trace(join.forward_label, path.arcs);
    std::ranges::reverse(path.arcs);
    backward_.trace(join.backward_label, path.arcs);
  }
  return paths;
}

// Beyond the meeting level, each side keeps only the labels that the other can complete. A path below the threshold
// comes by an arc no earlier than a forward label that dominates its first part, and no later than a backward one that
// dominates the rest.
std::optional<Array<Arc, ResourceWindow>> Labeller::fix_arcs(const LabelTask& task, Budget& budget) {
  const ScopedTimer timer(budget, "arc fixing");
  const auto run = [&](const LabelTask& current) { return meet(current, {}, true, budget) && complete(budget); };
  if (!run_without_cycling(task, budget, run)) return std::nullopt;
  forward_.bound_by(backward_);
  const Array<Arc, std::int32_t> earliest = forward_.least_amounts(nullptr);
  const Array<Arc, std::int32_t> negated_latest = backward_.least_amounts(&earliest);
  if (!account(budget)) return std::nullopt;
  Array<Arc, ResourceWindow> arrivals(task.graph.arc_count(), LabelGraph::kClosed);
  for (const Arc arc : task.graph.open_arcs()) {
    if (earliest[arc] == LabelSide::kNoAmount || negated_latest[arc] == LabelSide::kNoAmount) continue;
    arrivals[arc] = {earliest[arc], std::min(-negated_latest[arc], task.graph.arrival(arc).upper)};
  }
  return arrivals;
}

bool Labeller::enumerate(const Array<Arc, double>* true_costs, std::int32_t max_labels, const PathSink& sink,
                         Budget& budget) {
  const ScopedTimer timer(budget, "enumeration");
  LabelTask task = rules_->task;
  task.max_labels = max_labels;
  const LabelRules rules(task, {.elementary = true}, true);
  Enumeration enumeration(true_costs);
  const bool is_complete = enumeration.run(rules, backward_, job_control(budget), sink);
  budget.charge(enumeration.work());
  budget.stop(enumeration.stop_reason());
  return is_complete;
}

}  // namespace weir
