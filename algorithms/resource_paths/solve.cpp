#include <algorithm>
#include <cmath>
#include <limits>

#include <weir/error.hpp>
#include <weir/resource_paths.hpp>

#include "algorithms/resource_paths/labeller.hpp"
#include "core/scoped_timer.hpp"

namespace weir {
namespace {

constexpr std::int32_t kAnySize = std::numeric_limits<std::int32_t>::max();
constexpr std::int32_t kPathsPerPass = 4;
constexpr double kCostRounding = 1e-12;  // relative to the sum of the absolute costs along a path

/// Decremental state-space relaxation (Righini and Salani, 2008): each pass solves a relaxation, and the next one also
/// heeds the cycles and resources by which the best paths failed.
class ResourcePathSolver {
 public:
  ResourcePathSolver(const ResourcePathProblem& problem, const Array<Arc, double>& costs, bool elementary,
                     const Options& options, const Control& control)
      : budget_(control),
        elementary_(elementary),
        graph_(problem, costs, elementary),
        task_{.graph = graph_, .costs = costs, .penalties = no_penalties_, .may_forbid_cycles = elementary} {
    task_.threads = static_cast<std::int32_t>(options.integer("threads"));
    budget_.charge(std::int64_t{8} * graph_.arc_count() * graph_.resource_count());
    has_negative_cost_ = std::ranges::any_of(costs, [](double cost) { return cost < 0; });
    if (has_negative_cost_ || !elementary) graph_.forbid_free_cycles();
    if (!has_negative_cost_) bound_costs(problem);
  }

  ResourcePathsResult solve() {
    const ScopedTimer timer(budget_, "labelling");
    if (has_negative_cost_ && graph_.node_count() <= kMaxElementaryNodes)
      take(labeller_.best_paths(task_, {.labels_per_bucket = 1, .elementary = true}, 1, budget_));
    while (result_.status == Status::kUnknown && !budget_.spent()) run_pass();
    if (result_.status == Status::kUnknown && result_.objective) result_.status = Status::kFeasible;
    return finish();
  }

  ResourcePathsResult enumerate(double limit) {
    double size = 0;
    for (const Arc arc : graph_.open_arcs()) size = std::max(size, std::abs(task_.costs[arc]));
    task_.threshold = std::nextafter(limit + kCostRounding * size * graph_.node_count(), kInfinity);
    for (std::int32_t resource = 1; resource < graph_.resource_count(); ++resource) graph_.enforce(resource);
    const auto add = [&](std::span<const Arc> arcs, double cost) {
      if (cost <= limit) result_.paths.push_back({cost, {arcs.begin(), arcs.end()}});
    };
    if (labeller_.fix_arcs(task_, budget_) && labeller_.enumerate(nullptr, kAnySize, add, budget_)) {
      std::ranges::stable_sort(result_.paths, {}, &Path<double>::length);
      result_.status = result_.paths.empty() ? Status::kInfeasible : Status::kOptimal;
      if (!result_.paths.empty()) result_.objective = result_.bound = result_.paths[0].length;
    } else {
      result_.paths.clear();
    }
    passes_ = 1;
    labels_ = labeller_.label_count();
    return finish();
  }

 private:
  /// Completion bounds from the shortest paths without resources.
  void bound_costs(const ResourcePathProblem& problem) {
    Array<Arc, double> lengths(graph_.arc_count(), kInfinity);
    for (const Arc arc : graph_.open_arcs()) lengths[arc] = task_.costs[arc];
    const auto distances = [&](PathDirection direction, Node root) {
      Dijkstra<double> search(problem.graph, lengths, direction);
      search.run(root);
      std::vector<double> found(graph_.node_count(), 0.0);
      for (const Node node : problem.graph.nodes())
        found[to_int(node)] = search.distances()[node] * (1 - kCostRounding);
      return found;
    };
    from_source_ = distances(PathDirection::kFromRoots, problem.source);
    to_sink_ = distances(PathDirection::kToRoots, problem.sink);
    task_.cost_from_source = from_source_;
    task_.cost_to_sink = to_sink_;
  }

  /// Keeps the first feasible path, and tightens the relaxation against those before it.
  void take(const std::optional<std::vector<Path<double>>>& paths) {
    ++passes_;
    labels_ += labeller_.label_count();
    if (!paths) return;
    for (const Path<double>& path : *paths) {
      const std::int32_t violated = graph_.violated_resource(path.arcs);
      if (violated >= 0) graph_.enforce(violated);
      if (elementary_) graph_.forbid_cycles(path.arcs, kAnySize);
      if (violated >= 0 || (elementary_ && !graph_.is_elementary(path.arcs))) continue;
      task_.threshold = path.length;
      double cost = 0;
      for (const Arc arc : path.arcs) cost += task_.costs[arc];
      result_.paths = {{cost, path.arcs}};
      result_.objective = cost;
      return;
    }
  }

  void run_pass() {
    const std::optional<std::vector<Path<double>>> paths = labeller_.best_paths(task_, {}, kPathsPerPass, budget_);
    take(paths);
    if (!paths) return;
    if (!paths->empty() && paths->front().length < task_.threshold) {
      result_.bound = paths->front().length;
    } else {
      result_.status = result_.objective ? Status::kOptimal : Status::kInfeasible;
      result_.bound = result_.objective;
    }
  }

  ResourcePathsResult finish() {
    result_.method = "labelling";
    result_.statistics.set("labels", labels_);
    result_.statistics.set("passes", passes_);
    budget_.report(result_);
    return std::move(result_);
  }

  Budget budget_;
  bool elementary_;
  bool has_negative_cost_ = false;
  LabelGraph graph_;
  VisitPenalties no_penalties_;
  std::vector<double> from_source_;
  std::vector<double> to_sink_;
  LabelTask task_;
  Labeller labeller_;
  ResourcePathsResult result_;
  std::int64_t labels_ = 0;
  std::int32_t passes_ = 0;
};

}  // namespace

ResourcePathsResult solve_resource_paths(const ResourcePathProblem& problem, const Array<Arc, double>& costs,
                                         const Options& options, const Control& control) {
  validate(problem, costs);
  return ResourcePathSolver(problem, costs, !problem.neighbourhoods, options, control).solve();
}

ResourcePathsResult enumerate_paths(const ResourcePathProblem& problem, const Array<Arc, double>& costs, double limit,
                                    const Options& options, const Control& control) {
  validate(problem, costs);
  if (std::isnan(limit)) throw InputError("limit", "it is not a number");
  return ResourcePathSolver(problem, costs, true, options, control).enumerate(limit);
}

}  // namespace weir
