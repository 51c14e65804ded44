#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/mip/domain/propagator.hpp"
#include "engine/mip/model/reformulation.hpp"

namespace weir {

/// Learned clauses. Each is kept as its conflict: literals that cannot all be true, so that when all but one are, the
/// last must be false. A clause watches its first two literals, which are not true unless it has propagated
/// (Moskewicz et al., 2001), so backtracking costs nothing.
class ClausePropagator final : public Propagator {
 public:
  ClausePropagator(Domain& domain, const ConflictParameters& parameters, Budget& budget);

  /// Takes two or more literals of distinct variables, the latest first.
  void add(std::span<const BoundLiteral> conflict);
  /// Has `reduce` prefer the clause added last to all clauses that are not protected.
  void protect_last() { clauses_.back().is_protected = true; }
  std::int32_t size() const { return count_of(clauses_); }
  std::span<const BoundLiteral> literals(std::int32_t clause) const {
    return std::span(literals_).subspan(clauses_[clause].start, clauses_[clause].length);
  }
  bool is_full() const { return size() > capacity_; }
  /// With an empty trail: keeps the clauses that were used last. The capacity shrinks if propagating the clauses has
  /// taken more than its share of the work, and grows otherwise.
  void reduce();

  bool propagate() override;
  void backtrack(std::int32_t trail_size) override { seen_ = std::min(seen_, trail_size); }
  void commit() override { seen_ = 0; }
  void explain(std::int32_t position, ConflictSet& conflict) override;
  bool explain_conflict(ConflictSet& conflict) override;
  void check_invariants() const override;

 private:
  struct Clause {
    std::int32_t start;
    std::int32_t length;
    std::int64_t last_use;  ///< the work count at that time
    bool is_protected = false;
  };
  struct Watch {
    std::int32_t clause;
    /// Another literal of the clause. While it is false, the clause need not be read.
    Signed blocker;
    double blocker_value;
    double value;  ///< of the watched literal
  };
  enum class Visit : std::uint8_t { kWatchMoved, kWatchStays, kViolated };

  void watch(std::int32_t clause, const BoundLiteral& literal, const BoundLiteral& blocker) {
    watches_[literal.variable].push_back({clause, blocker.variable, blocker.value, literal.value});
  }
  // These two return a violated clause, or -1.
  std::int32_t propagate_new_clauses();
  std::int32_t visit_watches(Domain::Change change);
  Visit visit(Watch& woken, Signed tightened);
  void make_false(const BoundLiteral& literal, std::int32_t clause);
  void keep_last_used(std::int32_t count);

  Domain& domain_;
  const ConflictParameters& parameters_;
  Budget& budget_;
  std::vector<BoundLiteral> literals_;
  std::vector<Clause> clauses_;
  Array<Signed, std::vector<Watch>> watches_;
  std::int32_t first_new_ = 0;  ///< the clauses from here on have not been propagated yet
  std::int32_t seen_ = 0;       ///< changes of the trail
  std::int32_t violated_ = -1;
  std::int32_t capacity_;
  std::int64_t work_ = 0;  ///< of propagation, since the last `reduce`
  std::int64_t work_at_reduction_ = 0;
};

}  // namespace weir
