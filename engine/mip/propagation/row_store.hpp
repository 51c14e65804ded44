#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/propagation/domain.hpp"
#include "engine/presolve/list_pool.hpp"

namespace weir {

/// Inequalities sum w_k v_k <= limit with w_k > 0, and the bounds that follow from them: with the *slack*
/// s = limit - sum w_k floor(v_k), each v_k <= floor(v_k) + s / w_k.
///
/// Slacks are updated step by step and drift, so they only say which rows to look at. A row is summed afresh before
/// anything is concluded from it.
class RowStore {
 public:
  struct Term {
    Signed variable;
    float reach;  ///< the term gives no bound while the slack is at least this; a row's terms fall by it
    double weight;
  };
  enum class Origin : std::uint8_t {
    kModel,    ///< exact
    kDerived,  ///< computed in floating point, so given a margin
    kLearned,  ///< the same, and forgotten unless it is of use
  };

  RowStore(Domain& domain, Budget& budget);

  /// Adds sign * row <= limit, and returns its index. All steps of the trail must have been seen.
  std::int32_t add(const RowView& row, double sign, double limit, Origin origin);
  void lower_limit(std::int32_t row, double limit);
  void enqueue(std::int32_t row);

  /// Updates the slacks for a step of the trail, and queues the rows that it makes tight.
  void see(const Domain::Step& step);
  void unsee(const Domain::Step& step);
  /// The next row of the queue, or -1.
  std::int32_t dequeue();
  void clear_queue();
  /// Raises the floors that the row implies. Returns false if it is violated. All steps must have been seen.
  bool propagate(std::int32_t row);

  std::span<const Term> terms(std::int32_t row) const {
    return {terms_.data() + rows_[row].start, static_cast<std::size_t>(rows_[row].length)};
  }
  double limit(std::int32_t row) const { return rows_[row].limit; }
  std::int32_t learned_count() const { return learned_count_; }
  /// With an empty trail: keeps the most useful learned rows, drops fixed terms, and renumbers all rows but the first.
  void rebuild(std::int32_t learned_kept);
  std::int64_t memory() const;

 private:
  struct Extent {
    std::int64_t start;
    std::int32_t length;
    Origin origin;
    double limit;
    std::int64_t last_use;
  };
  struct Activity {
    double slack = 0;  ///< without the terms that have no floor
    float reach = 0;
    std::int32_t floorless = 0;
  };
  struct Watch {
    std::int32_t row;
    double weight;
  };

  std::int32_t finish_row(std::int64_t start, double limit, Origin origin, std::int64_t last_use);
  bool is_tight(const Activity& activity) const {
    return activity.floorless == 0 ? activity.slack < activity.reach : activity.floorless == 1;
  }
  /// Returns the sum of the sizes of the terms.
  double sum_afresh(std::int32_t row);
  bool promises_bound(std::int32_t row);
  void bound_floorless_term(std::int32_t row, double margin);
  /// The ceiling for a term that may rise by `room` above its floor, or infinity if it is not worth a step.
  double new_ceiling(const Term& term, double room, double whole_room) const;
  void lower_ceiling(Signed variable, double ceiling, std::int32_t row);

  Domain& domain_;
  Budget& budget_;
  std::vector<Term> terms_;
  std::vector<Extent> rows_;
  std::vector<Activity> activities_;
  ListPool<Signed, Watch> watches_;
  std::vector<std::int32_t> queue_;
  std::size_t queue_head_ = 0;
  std::vector<std::uint8_t> queued_;
  std::int32_t learned_count_ = 0;
};

/// The least violation of a row that is trusted, given the sum of the sizes of its terms.
double trusted_violation(double size);

}  // namespace weir
