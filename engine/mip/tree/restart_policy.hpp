#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/mip/node/node_context.hpp"

namespace weir {

/// Decides when starting again beats going on: when many integer columns are fixed globally, so that presolve will find
/// more, and when the tree has proved so large that it repays a stronger root and branching by trained scores.
class RestartPolicy {
 public:
  explicit RestartPolicy(const NodeContext& context) : context_(context) {}

  bool is_due() const { return is_due_; }
  /// Makes a restart due if more than this share of the integer columns is fixed. Returns `is_due()`.
  bool check(double fixed_share) {
    const MipSettings& settings = context_.settings();
    // Only this rule removes the rows that the fixed columns satisfy.
    if (!settings.restarts || !settings.presolve.runs("redundant_rows")) return false;
    const auto share_of = [this](const auto& columns) {
      const auto fixed = std::ranges::count_if(columns, [this](Col column) {
        return context_.global_lower()[to_int(column)] == context_.global_upper()[to_int(column)];
      });
      return static_cast<double>(fixed) / std::max(1.0, static_cast<double>(columns.size()));
    };
    // If the integer columns are a small part of the LP, fixing them does not repay solving it again.
    constexpr double kShareOfAllColumns = 0.25;
    return is_due_ = share_of(integer_columns(context_.problem())) > fixed_share &&
                     share_of(context_.problem().columns()) > kShareOfAllColumns * fixed_share;
  }
  /// All work here is without the heuristics'.
  void leave_root(std::int64_t work) {
    last_cutoff_ = context_.cutoff();
    root_work_ = work;
    if (!context_.fractional().empty()) review_work_ = std::max(work, context_.settings().tree.review_work) / 2;
  }
  /// A tree is checked only while it is small, and only after a new incumbent, which may have fixed many columns.
  bool check_in_tree(std::int64_t nodes) {
    const TreeParameters& parameters = context_.settings().tree;
    if (nodes > parameters.tree_restart_nodes) return false;
    return context_.cutoff() < std::exchange(last_cutoff_, context_.cutoff()) && check(parameters.tree_restart_share);
  }

  /// The tree is reviewed each time that its work has doubled.
  bool wants_review(std::int64_t work) const {
    return context_.settings().restarts && !is_due_ && work - root_work_ >= review_work_;
  }
  /// A tree is far from done if its open nodes still multiply. After a first such restart, its closed leaves must also
  /// weigh little, at 2^-depth each (Kilby et al., 2006).
  bool review(std::int64_t work, std::int64_t open_nodes, double open_weight, std::int64_t last_restart_work) {
    const TreeParameters& parameters = context_.settings().tree;
    review_work_ = 2 * (work - root_work_);
    const auto before = static_cast<double>(std::exchange(open_nodes_, open_nodes));
    const bool grows = before > 0 && static_cast<double>(open_nodes) >= parameters.review_growth * before;
    const bool may_repeat =
        1 - open_weight < parameters.review_share &&
        static_cast<double>(work) >= parameters.review_period * static_cast<double>(last_restart_work);
    return is_due_ = grows && open_nodes >= parameters.review_nodes && (last_restart_work == 0 || may_repeat);
  }

 private:
  const NodeContext& context_;
  double last_cutoff_ = kInfinity;
  std::int64_t root_work_ = 0;
  std::int64_t review_work_ = kUnlimited;  ///< in the tree
  std::int64_t open_nodes_ = 0;            ///< at the last review
  bool is_due_ = false;
};

}  // namespace weir
