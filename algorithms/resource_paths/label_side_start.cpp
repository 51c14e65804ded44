// LabelSide: the tables of a run. The labelling is in label_side.cpp.
#include <algorithm>
#include <numeric>

#include "algorithms/resource_paths/label_side.hpp"

namespace weir {
namespace {

constexpr std::int32_t kClassBits = 4;

}  // namespace

void LabelSide::start(const LabelRules& rules, bool forward, Control limits) {
  const LabelGraph& graph = rules.task.graph;
  rules_ = &rules;
  forward_ = forward;
  root_ = forward ? graph.source() : graph.sink();
  far_end_ = forward ? graph.sink() : graph.source();
  origin_ = forward ? rules.origin : 1 - rules.origin - (rules.levels << rules.shift);
  level_ = 0;
  is_cycling_ = false;
  limits_ = std::move(limits);
  budget_.emplace(limits_);
  work_ = 4 * std::ssize(graph.open_arcs()) + 20 * std::int64_t{graph.node_count()};
  opposite_ = nullptr;
  labels_.reset(rules.shape);
  drafts_.reset(rules.shape);
  sets_.resize(graph.node_count());
  for (LabelSet& set : sets_) set.reset(rules.shape);
  waiting_.resize(std::max(count_of(waiting_), rules.levels + 1));
  for (std::vector<Candidate>& candidates : waiting_) candidates.clear();
  waiting_count_ = 0;
  bucket_end_.assign(graph.node_count(), 0);
  query_keys_.resize(rules.shape.keys);
  query_state_.resize(rules.shape.words);
  build_steps();
  if (rules.effort.arcs_per_node > 0) keep_best_steps(rules.effort.arcs_per_node);
  build_cost_limits();
  build_unreachable();
  if (!graph.open_arcs().empty()) add_root();
}

LabelSide::Move LabelSide::move_over(Arc arc, std::int32_t resource) const {
  const LabelGraph& graph = rules_->task.graph;
  const auto& [uses, windows] = graph.resource(resource);
  const std::int32_t use = uses[arc];
  const ResourceWindow head = resource == 0 ? graph.arrival(arc) : windows[graph.head(arc)];
  if (forward_) return {use, head.upper - use, head.lower};
  const ResourceWindow tail = windows[graph.tail(arc)];
  return {use, -std::max(head.lower, tail.lower + use), -std::min(head.upper - use, tail.upper)};
}

void LabelSide::build_steps() {
  const LabelTask& task = rules_->task;
  const LabelGraph& graph = task.graph;
  const auto start_of = [&](Arc arc) { return to_int(forward_ ? graph.tail(arc) : graph.head(arc)); };
  first_step_.assign(graph.node_count() + 2, 0);
  for (const Arc arc : graph.open_arcs()) ++first_step_[start_of(arc) + 2];
  std::partial_sum(first_step_.begin(), first_step_.end(), first_step_.begin());
  steps_.resize(graph.open_arcs().size());
  const std::int32_t words = task.penalties.words();
  carried_.assign(static_cast<std::size_t>(graph.node_count()) * words, 0);
  for (const Arc arc : graph.open_arcs()) {
    const Move second = rules_->resources.size() > 1 ? move_over(arc, rules_->resources[1]) : Move{};
    steps_[first_step_[start_of(arc) + 1]++] = {task.costs[arc], move_over(arc, 0), second, end_of(arc), arc};
    for (std::int32_t word = 0; word < words; ++word) {
      carried_[static_cast<std::size_t>(start_of(arc)) * words + word] |= task.penalties.memory(arc)[word];
    }
  }
}

// The prize for a node is mostly part of the cost of the arcs into it. So backward, a step is judged together with the
// cheapest one after it.
void LabelSide::keep_best_steps(std::int32_t most) {
  const std::int32_t node_count = rules_->task.graph.node_count();
  Array<Node, double> next_cost(node_count, forward_ ? 0 : kInfinity);
  for (std::int32_t node = 0; node < node_count && !forward_; ++node) {
    for (std::int32_t k = first_step_[node]; k < first_step_[node + 1]; ++k)
      next_cost[Node{node}] = std::min(next_cost[Node{node}], steps_[k].cost);
  }
  const auto rank = [&](const Step& step) { return step.to == far_end_ ? -kInfinity : step.cost + next_cost[step.to]; };
  std::vector<double> ranks;
  std::int32_t kept = 0;
  for (std::int32_t node = 0; node < node_count; ++node) {
    const std::int32_t first = std::exchange(first_step_[node], kept);
    const std::span<const Step> own(steps_.data() + first, steps_.data() + first_step_[node + 1]);
    double worst = kInfinity;
    if (count_of(own) > most && Node{node} != root_) {
      ranks.resize(own.size());
      std::ranges::transform(own, ranks.begin(), rank);
      std::ranges::nth_element(ranks, ranks.begin() + most);
      worst = ranks[most];
    }
    for (const Step& step : own) {
      if (rank(step) <= worst) steps_[kept++] = step;
    }
  }
  first_step_[node_count] = kept;
  work_ += 8 * std::ssize(steps_);
  steps_.resize(kept);
}

void LabelSide::build_cost_limits() {
  const LabelTask& task = rules_->task;
  class_bits_ = 0;
  class_origin_ = -kMaxResource;
  class_shift_ = 30;
  if (rules_->compared_resources == 2) {
    const Resource& second = task.graph.resource(rules_->resources[1]);
    const std::int32_t least = second.windows[task.graph.source()].lower;
    const std::int32_t most = second.windows[task.graph.sink()].upper;
    class_bits_ = kClassBits;
    class_origin_ = forward_ ? least : -most;
    for (class_shift_ = 0; ((most - least) >> class_shift_) >= 1 << kClassBits;) ++class_shift_;
  }
  const std::span<const double> rest = forward_ ? task.cost_to_sink : task.cost_from_source;
  cost_limits_.resize(static_cast<std::size_t>(task.graph.node_count()) << class_bits_);
  for (std::size_t slot = 0; slot < cost_limits_.size(); ++slot) {
    const std::size_t node = slot >> class_bits_;
    if (node == static_cast<std::size_t>(far_end_)) {
      cost_limits_[slot] = task.threshold;
    } else if (rest.empty()) {
      cost_limits_[slot] = kInfinity;
    } else {
      cost_limits_[slot] = rest[node] == kInfinity ? -kInfinity : task.threshold - rest[node];
    }
  }
  next_cost_limits_.clear();
}

void LabelSide::build_unreachable() {
  const std::int32_t words = rules_->shape.memory_words;
  unreachable_.assign(static_cast<std::size_t>(rules_->levels) * words, 0);
  if (words == 0 || rules_->effort.elementary) return;
  Array<Node, std::int32_t> last(rules_->task.graph.node_count(), origin_ - 1);
  for (const Step& step : steps_) last[step.to] = std::max(last[step.to], step.main.last);
  for (const Node node : last.indices()) {
    if (rules_->bit[node] < 0) continue;
    for (std::int32_t level = level_of(last[node]) + 1; level < rules_->levels; ++level) {
      set_bit(&unreachable_[static_cast<std::size_t>(level) * words], rules_->bit[node]);
    }
  }
}

void LabelSide::add_root() {
  drafts_.reserve_one();
  drafts_.origin(0) = {0, -1, kNo<Arc>};
  std::int32_t* keys = drafts_.keys(0);
  std::fill_n(keys, kResourceKeys, 0);
  for (std::size_t k = 0; k < rules_->resources.size(); ++k) {
    const ResourceWindow window = rules_->task.graph.resource(rules_->resources[k]).windows[root_];
    keys[kResourceKeys + k] = forward_ ? window.lower : -window.upper;
  }
  std::fill_n(drafts_.state(0), rules_->shape.words, 0);
  keep(root_, 0);
  sets_[to_int(root_)].append(0, labels_.keys(0), labels_.state(0));
}

void LabelSide::bound_by(const LabelSide& opposite) {
  opposite_ = &opposite;
  const std::int32_t levels = rules_->levels;
  completions_.assign(sets_.size() * levels, kInfinity);
  for (std::size_t node = 0; node < sets_.size(); ++node) {
    const LabelSet& set = opposite.sets_[node];
    double* least = &completions_[node * levels];
    std::int32_t level = 0;  // those below it have their bound, from a cheaper label
    for (std::int32_t at = 0; at < set.size(); ++at) {
      for (; level <= level_of(-set.keys(kResourceKeys)[at]); ++level) least[level] = set.costs()[at];
    }
  }
  work_ += std::ssize(completions_) + opposite.label_count();
}

}  // namespace weir
