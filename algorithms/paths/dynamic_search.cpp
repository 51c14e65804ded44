#include <weir/dynamic_paths.hpp>
#include <weir/error.hpp>

#include "algorithms/paths/search_labels.hpp"
#include "algorithms/paths/timed_moves.hpp"

namespace weir {

/// A* on the copies of the nodes. The key of a copy is its cost so far plus the guide's cost from there on.
class DynamicSearch::Impl {
 public:
  explicit Impl(const TimeExpansion& network) : network_(network), labels_(network.node_count()) {}

  std::optional<TimedPath> find(Node source, StepWindow window, const TimedCosts& costs, const DynamicPaths& guide,
                                double cutoff) {
    check_timed_query(network_, source, window, costs);
    if (guide.network_ != &network_ || guide.forward_ || guide.window_.first > window.first ||
        guide.window_.last < window.last) {
      throw InputError("guide", "must hold a backward sweep of the same network over at least this window");
    }
    labels_.clear();
    const Query query{window.last, costs, guide, cutoff};
    for (std::int32_t step = window.first; step <= window.last; ++step) offer(query, {source, step}, 0, kNoMove);
    while (!labels_.queue().empty()) {
      const auto [key, number] = labels_.queue().pop();
      const double cost = labels_.distances()[number];
      if (key > cost + guide.cost_[number]) continue;
      const TimedNode copy = network_.timed_node(number);
      if (copy.node == guide.root_) return TimedPath{cost, trace_moves(network_, labels_.steps(), copy, true)};
      expand(query, copy, cost);
    }
    return std::nullopt;
  }

  std::int64_t work() const { return work_; }

 private:
  struct Query {
    std::int32_t deadline;
    const TimedCosts& costs;
    const DynamicPaths& guide;
    double cutoff;
  };

  void expand(const Query& query, TimedNode from, double cost) {
    const Digraph& graph = network_.graph();
    offer(query, {from.node, from.step + 1}, cost + priced_cost(query.costs, from), kWaitMove);
    for (const Arc arc : graph.out_arcs(from.node)) {
      const TimedArc copy{arc, from.step};
      offer(query, network_.head(copy), cost + priced_cost(query.costs, copy), arc_move(graph, copy));
    }
  }

  void offer(const Query& query, TimedNode copy, double cost, std::int32_t move) {
    ++work_;
    if (copy.step > query.deadline) return;
    const Node number = network_.number(copy);
    const double key = cost + query.guide.cost_[number];
    if (key < query.cutoff && cost < labels_.distances()[number]) labels_.improve(number, cost, move, key);
  }

  const TimeExpansion& network_;
  SearchLabels<double, std::int32_t> labels_;
  std::int64_t work_ = 0;
};

DynamicSearch::DynamicSearch(const TimeExpansion& network) : impl_(std::make_unique<Impl>(network)) {}
DynamicSearch::DynamicSearch(DynamicSearch&& other) noexcept = default;
DynamicSearch& DynamicSearch::operator=(DynamicSearch&& other) noexcept = default;
DynamicSearch::~DynamicSearch() = default;

std::optional<TimedPath> DynamicSearch::find(Node source, StepWindow window, const TimedCosts& costs,
                                             const DynamicPaths& guide, double cutoff) {
  return impl_->find(source, window, costs, guide, cutoff);
}

std::int64_t DynamicSearch::work() const { return impl_->work(); }

}  // namespace weir
