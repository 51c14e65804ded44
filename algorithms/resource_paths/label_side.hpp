#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/resource_paths/label_rules.hpp"
#include "core/budget.hpp"

namespace weir {

/// Labels in the order of their creation.
class LabelList {
 public:
  struct Origin {
    double cost;
    std::int32_t parent;  ///< -1 for the root
    Arc arc;
  };

  void reset(const LabelShape& shape) {
    shape_ = shape;
    size_ = 0;
  }
  std::int32_t size() const { return size_; }
  /// Makes room for a label at `size()`, which `keep` then adds.
  void reserve_one();
  void keep() { ++size_; }
  Origin& origin(std::int32_t label) { return origins_[label]; }
  const Origin& origin(std::int32_t label) const { return origins_[label]; }
  std::int32_t* keys(std::int32_t label) { return keys_.data() + static_cast<std::size_t>(label) * shape_.keys; }
  BitWord* state(std::int32_t label) { return states_.data() + static_cast<std::size_t>(label) * shape_.words; }

 private:
  LabelShape shape_;
  std::int32_t size_ = 0;
  std::vector<Origin> origins_;
  std::vector<std::int32_t> keys_;
  std::vector<BitWord> states_;
};

/// Labelling in one direction, level by level (after Sadykov, Uchoa and Pessoa, 2021). Backward, the amount of a label
/// is minus the most with which the rest of the path can start, so that less is better in both directions.
///
/// The extension of a label waits as a small *candidate* until its level is settled. The candidates of a bucket are
/// then taken by rising cost, so a label, once kept, is never removed. A *draft* is the full label of a candidate,
/// before the test of dominance.
class LabelSide {
 public:
  /// Over an arc, the amount q becomes max(q + use, floor), provided that q <= last.
  struct Move {
    std::int32_t use = 0;
    std::int32_t last = 0;
    std::int32_t floor = 0;
  };
  /// An arc in the direction of travel, with the moves of the first two resources.
  struct Step {
    double cost;
    Move main;
    Move second;
    Node to;
    Arc arc;
  };
  struct Candidate {
    double cost;  ///< without the penalties at its node
    std::int32_t parent;
    std::int32_t step;
    std::int32_t slot;  ///< in `cost_limits_`
    std::int32_t amount;
  };
  struct Join {
    double cost;
    std::int32_t label;  ///< of the opposite side
  };

  virtual ~LabelSide() = default;

  /// Makes and extends the root. The rules must outlive the run; `limits` is what the side may spend.
  void start(const LabelRules& rules, bool forward, Control limits);
  /// From now on, drops what cannot be joined with `opposite` below the threshold. That side must have settled all the
  /// levels that this one has not.
  void bound_by(const LabelSide& opposite);
  void settle_next_level();
  std::int32_t settled_levels() const { return level_; }

  /// Whether a limit has ended the run. The stop reason is none if that was `LabelTask::max_labels` or cycling.
  bool gave_up() { return is_cycling_ || budget_->spent() || labels_.size() > rules_->task.max_labels; }
  /// The same, but only now and then, so that an inner loop can ask.
  bool must_stop() {
    if (work_ < kWorkBetweenCharges) return false;
    charge();
    return gave_up();
  }
  /// Whether it gave up since its newest label has gone round cycles within one level.
  bool is_cycling() const { return is_cycling_; }
  StopReason stop_reason() const { return budget_->stop_reason(); }
  std::int64_t work() const { return budget_->work() + work_; }
  std::int32_t label_count() const { return labels_.size(); }

  /// The candidates of the levels that are not settled. The last list has those that have reached the far end.
  std::span<const std::vector<Candidate>> waiting() const {
    return std::span(waiting_).subspan(level_, rules_->levels + 1 - level_);
  }
  /// The cheapest join of a candidate with a label of the opposite side, if one costs less than `limit`.
  std::optional<Join> best_join(const Candidate& candidate, double limit);
  /// For each arc, the least amount at its head, over the paths below the threshold. Skips
  /// the arcs that have no amount on the opposite side. Both sides must be complete.
  Array<Arc, std::int32_t> least_amounts(const Array<Arc, std::int32_t>* opposite_amounts);
  static constexpr std::int32_t kNoAmount = kMaxResource + 1;

  /// Appends the arcs of a label, from its node to the root.
  void trace(std::int32_t label, std::vector<Arc>& arcs) const;
  const Step& step(const Candidate& candidate) const { return steps_[candidate.step]; }

 protected:
  /// Keeps those candidates of a bucket that are not dominated.
  virtual void settle(Node node, std::span<Candidate> bucket);
  /// Drafts the label of a candidate, at `drafts_.size()`. False if it is infeasible, or fails the opposite bound.
  bool draft(const Candidate& candidate);
  /// Makes a label of a draft, and extends it.
  std::int32_t keep(Node node, std::int32_t draft);

  const LabelRules* rules_ = nullptr;
  LabelList labels_;
  LabelList drafts_;
  std::vector<std::pair<double, std::int32_t>> order_;  ///< of the drafts
  std::int64_t work_ = 0;                               ///< not yet charged

 private:
  static constexpr std::int64_t kWorkBetweenCharges = 100'000;

  Move move_over(Arc arc, std::int32_t resource) const;
  void build_steps();
  void keep_best_steps(std::int32_t most);
  void build_cost_limits();
  void build_unreachable();
  void add_root();
  std::int32_t level_of(std::int32_t amount) const { return (amount - origin_) >> rules_->shift; }
  Node end_of(Arc arc) const { return forward_ ? rules_->task.graph.head(arc) : rules_->task.graph.tail(arc); }
  Node node_of(std::int32_t label) const { return label == 0 ? root_ : end_of(labels_.origin(label).arc); }
  const BitWord* unreachable(std::int32_t amount) const;
  /// A lower bound on the cost of the rest of a path.
  double completion(Node node, std::int32_t amount) const {
    return completions_[static_cast<std::size_t>(node) * rules_->levels + level_of(amount)];
  }

  bool is_pruned(const Candidate& candidate, double limit) const;
  void for_each_extension(std::int32_t label, const auto& take);
  void extend(std::int32_t label);
  void settle_batch();
  /// Drafts the label before its visit to the node counts for the penalties. False if it is infeasible.
  bool arrive(const Candidate& candidate);
  void sort_drafts();
  /// Counts the visit of the newest draft to its node for the penalties.
  void visit(Node node);
  LabelQuery dominance_query(Node node, std::int32_t draft);
  LabelQuery join_query(double limit);
  bool joins(Node node);
  void lower_cost_limit(Node node, std::int32_t draft);
  void charge();

  bool forward_ = true;
  Node root_{};
  Node far_end_{};
  std::int32_t origin_ = 0;
  std::int32_t level_ = 0;
  bool is_cycling_ = false;
  Control limits_;
  std::optional<Budget> budget_;

  std::vector<Step> steps_;
  std::vector<std::int32_t> first_step_;  ///< by node
  std::vector<BitWord> carried_;          ///< by node: the penalties that some step from it remembers
  std::vector<BitWord> unreachable_;      ///< by level: the nodes that can no longer be reached

  /// By node and class of the second resource: a candidate that costs this much is dominated, or misses the threshold.
  std::vector<double> cost_limits_;
  std::vector<std::pair<std::int32_t, double>> next_cost_limits_;  ///< they hold from the next level on
  std::int32_t class_bits_ = 0;
  std::int32_t class_origin_ = 0;
  std::int32_t class_shift_ = 0;

  const LabelSide* opposite_ = nullptr;
  std::vector<double> completions_;  ///< by node and level

  std::vector<LabelSet> sets_;  ///< by node
  LabelSet fresh_;              ///< of the bucket that is being settled
  std::vector<std::vector<Candidate>> waiting_;
  std::int64_t waiting_count_ = 0;
  std::vector<Candidate> batch_;
  std::vector<std::int32_t> bucket_end_;  ///< by node, in `batch_`; 0 between batches
  std::vector<Node> batch_nodes_;
  std::vector<std::int32_t> query_keys_;
  std::vector<BitWord> query_state_;
};

}  // namespace weir
