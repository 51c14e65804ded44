#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "algorithms/resource_paths/label_side.hpp"

namespace weir {

/// Bidirectional labelling (Righini and Salani, 2006). The side that has done less work settles its next level, until
/// the two meet. Each path then has one first arc that leads beyond the forward levels, where its halves are joined.
///
/// One object serves many runs, and keeps its memory between them. A run returns nothing or false if it gave up.
class Labeller {
 public:
  using PathSink = std::function<void(std::span<const Arc> path, double cost)>;

  /// Up to `most` paths below the threshold, by rising cost. If the effort is exact, the first is a cheapest one, and
  /// they may break resources that are not enforced.
  std::optional<std::vector<Path<double>>> best_paths(const LabelTask& task, const LabelEffort& effort,
                                                      std::int32_t most, Budget& budget);

  /// Arc fixing: for `LabelGraph::set_arrivals`, windows that keep all paths below the threshold. The task must live
  /// until any call of `enumerate` that follows.
  std::optional<Array<Arc, ResourceWindow>> fix_arcs(const LabelTask& task, Budget& budget);

  /// After `fix_arcs`: reports the feasible elementary paths below its threshold (Baldacci, Christofides and Mingozzi,
  /// 2008), unless that takes over `max_labels` or gives over as many paths. With `true_costs`, it may leave out a
  /// path if by those another through the same nodes is cheaper.
  bool enumerate(const Array<Arc, double>* true_costs, std::int32_t max_labels, const PathSink& sink, Budget& budget);

  /// Of the last run.
  std::int64_t label_count() const { return forward_.label_count() + backward_.label_count(); }

 private:
  bool meet(const LabelTask& task, const LabelEffort& effort, bool remembers_all, Budget& budget);
  /// Goes on from `meet` until both sides have settled all levels.
  bool complete(Budget& budget);
  /// Calls run(task) until it succeeds, or gives up for another reason than cycling.
  bool run_without_cycling(const LabelTask& task, Budget& budget, const auto& run);
  /// Charges what the sides have done since the last call. False if one has given up.
  bool account(Budget& budget);

  std::optional<LabelGraph> stricter_graph_;
  std::optional<LabelTask> stricter_task_;
  std::optional<LabelRules> rules_;
  LabelSide forward_;
  LabelSide backward_;
  std::int64_t charged_ = 0;
};

}  // namespace weir
