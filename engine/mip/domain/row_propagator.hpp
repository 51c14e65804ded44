#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/domain/propagator.hpp"
#include "engine/mip/model/proof_listener.hpp"
#include "engine/presolve/list_pool.hpp"

namespace weir {

enum class RowOrigin : std::uint8_t {
  kModel,    ///< exact
  kDerived,  ///< computed in floating point, so its deductions get a margin
  kLearned,  ///< the same, and dropped unless it is used
};

/// Names a propagated row for a `ProofListener`. The objective has neither an index nor a proof.
struct RowTag {
  std::int32_t index = -1;  ///< of a row of the problem
  bool is_lower = false;    ///< its side
  std::shared_ptr<RowProof> proof;
};

/// Activity-based bound tightening. Each row is kept as sum w_k v_k <= rhs with w_k > 0. With the slack
/// s = rhs - sum w_k lower(v_k), it implies v_k <= lower(v_k) + s / w_k.
///
/// Slacks are updated change by change and drift, so they only say which rows to look at. A row's slack is recomputed
/// before anything is deduced from it.
class RowPropagator final : public Propagator {
 public:
  /// The objective is row 0. It has no right-hand side yet. A wide range must shrink by the share `min_shrink`, since
  /// smaller changes could go on for ever.
  RowPropagator(std::span<const double> cost, double min_shrink, Domain& domain, Budget& budget);

  void add(const RowView& row, RowOrigin origin, RowTag tag = {});
  /// Lowers the right-hand side of the objective. Returns false if it is that low already.
  bool limit_objective(double rhs);
  /// Has the next `propagate` look at the objective again.
  void enqueue_objective() { enqueue(kObjectiveRow); }
  std::int32_t learned_count() const { return learned_count_; }
  /// With an empty trail: keeps so many learned rows, those used last. It drops fixed terms and renumbers the rows.
  void reduce(std::int32_t learned_kept);
  std::int64_t memory() const;
  /// Of the row that is the index of a `Reason`.
  const RowTag& tag(std::int32_t row) const { return tags_[row]; }
  /// Of the row on which `propagate` last failed, or null if the rows have been renumbered since.
  const RowTag* violated_tag() const { return violated_ < 0 ? nullptr : &tags_[violated_]; }

  bool propagate() override;
  void backtrack(std::int32_t trail_size) override;
  void commit() override;
  void explain(std::int32_t position, ConflictSet& conflict) override;
  bool explain_conflict(ConflictSet& conflict) override;
  /// The same for a violated row that need not be stored, such as a dual proof.
  bool explain_conflict(const Inequality& row, ConflictSet& conflict);
  void check_invariants() const override;

 private:
  struct Term {
    Signed variable;
    float threshold;  ///< the term gives no bound while the slack is at least this; a row is sorted by it, falling
    double weight;
  };
  struct StoredRow {
    std::int64_t start;
    std::int32_t length;
    RowOrigin origin;
    double rhs;
    std::int64_t last_use;  ///< the work count at that time
  };
  /// The part of a row that changes with the bounds.
  struct RowState {
    double slack = 0;            ///< without the unbounded terms
    float threshold = 0;         ///< the greatest of its terms
    std::int32_t unbounded = 0;  ///< the number of terms without a lower bound
  };
  struct Watch {
    std::int32_t row;
    double weight;
  };
  /// A change that an explanation may include.
  struct Candidate {
    std::int32_t position;
    double rise;  ///< of its term above the term's global bound
  };

  static constexpr std::int32_t kObjectiveRow = 0;

  std::span<const Term> terms(std::int32_t row) const {
    return {terms_.data() + rows_[row].start, static_cast<std::size_t>(rows_[row].length)};
  }
  void add_side(const RowView& row, double sign, double rhs, RowOrigin origin, RowTag tag);
  void finish_row(std::int64_t start, double rhs, RowOrigin origin, std::int64_t last_use);

  /// With one unbounded term, a row bounds only that term. With more it implies nothing.
  bool may_propagate(const RowState& state) const {
    return state.unbounded == 0 ? state.slack < state.threshold : state.unbounded == 1;
  }
  void enqueue(std::int32_t row);
  void clear_queue();
  /// Updates the slacks for the new changes of the trail, and queues the rows that may now propagate.
  void update_slacks();
  /// Returns the sum of the magnitudes of the terms.
  double recompute_slack(std::int32_t row);
  bool is_exact(std::int32_t row) const;
  /// The least violation that proves a row infeasible, given the sum of the magnitudes of its terms.
  double trusted_violation(double magnitude) const;

  /// Returns false if the row is violated.
  bool propagate_row(std::int32_t row);
  bool is_worthwhile(double lower, double old_upper, double upper, bool integral) const;
  bool has_worthwhile_bound(std::int32_t row);
  void bound_unbounded_term(std::int32_t row, double margin);
  /// The upper bound of a variable whose term may rise by `room`, or by `integral_room` if it is integral. It is
  /// infinity if that is not worth a change.
  double implied_upper(const Term& term, double room, double integral_room) const;
  void tighten_upper(Signed variable, double upper, std::int32_t row);
  bool explain_violation(std::span<const Term> terms, double rhs, std::int32_t before, Signed skipped,
                         ConflictSet& conflict);

  double min_shrink_;
  Domain& domain_;
  Budget& budget_;
  std::vector<Term> terms_;
  std::vector<StoredRow> rows_;
  std::vector<RowTag> tags_;
  std::vector<RowState> states_;
  ListPool<Signed, Watch> watches_;
  std::vector<std::int32_t> queue_;
  std::size_t queue_head_ = 0;
  std::vector<std::uint8_t> queued_;
  std::int32_t seen_ = 0;  ///< changes of the trail that the slacks include
  std::int32_t violated_ = -1;
  std::int32_t learned_count_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<Term> proof_terms_;
};

}  // namespace weir
