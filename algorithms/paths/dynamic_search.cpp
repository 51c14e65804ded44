#include <weir/dynamic_paths.hpp>
#include <weir/error.hpp>

#include "algorithms/paths/node_queue.hpp"
#include "algorithms/paths/timed_moves.hpp"

namespace weir {

/// A* on the copies of the nodes. The key of a copy is its cost so far plus the guide's cost from there on.
class DynamicSearch::Impl {
 public:
  explicit Impl(const TimeExpansion& network)
      : network_(network), cost_(network.node_count(), kInfinity), move_(network.node_count()) {}

  std::optional<TimedPath> find(Node source, StepWindow window, const TimedCosts& costs, const DynamicPaths& guide,
                                double cutoff) {
    check_timed_query(network_, source, window, costs);
    if (guide.network_ != &network_ || guide.forward_ || guide.window_.first > window.first ||
        guide.window_.last < window.last) {
      throw InputError("guide", "must hold a backward sweep of the same network over at least this window");
    }
    reset();
    const Query query{window.last, costs, guide, cutoff};
    for (std::int32_t step = window.first; step <= window.last; ++step) offer(query, {source, step}, 0, kNoMove);
    while (!queue_.empty()) {
      const auto [key, number] = queue_.pop();
      const TimedNode copy = network_.timed_node(number);
      if (key > cost_[number] + guide.cost_[number]) continue;
      if (copy.node == guide.root_) return TimedPath{cost_[number], trace_moves(network_, move_, copy, true)};
      expand(query, copy, cost_[number]);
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

  void reset() {
    for (const Node number : touched_) cost_[number] = kInfinity;
    touched_.clear();
    queue_.clear();
  }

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
    if (key >= query.cutoff || cost >= cost_[number]) return;
    if (cost_[number] == kInfinity) touched_.push_back(number);
    cost_[number] = cost;
    move_[number] = move;
    queue_.push(key, number);
  }

  const TimeExpansion& network_;
  Array<Node, double> cost_;
  Array<Node, std::int32_t> move_;
  std::vector<Node> touched_;
  NodeQueue<double> queue_;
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
