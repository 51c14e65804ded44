#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/inequality.hpp"
#include "engine/mip/known_optimum.hpp"
#include "engine/mip/propagation/conflict_analysis.hpp"
#include "engine/mip/settings.hpp"

namespace weir {

/// A domain with all that narrows it: the rows, the objective cutoff, and what was learned from closed nodes.
class Propagator {
 public:
  Propagator(const WorkingProblem& problem, std::span<const std::uint8_t> whole, const MipSettings& settings,
             const KnownOptimum& optimum, Budget& budget);

  const Domain& domain() const { return domain_; }
  Domain& domain() { return domain_; }
  /// Assumes a floor, without propagating it. Returns false if it lies above the ceiling.
  bool choose(Floor statement);
  /// Returns false on a contradiction, after which the caller must backtrack.
  bool propagate();
  void backtrack(std::int32_t trail_size);
  /// From now on only points with an objective of at most this are wanted.
  void set_cutoff(double cutoff);
  /// Adds a row that holds in the whole tree.
  void add_row(const RowView& row, RowStore::Origin origin);

  /// These learn from the contradiction that `propagate` has just met, or from a row that holds in the whole tree and
  /// that the present bounds violate. They return the members of the conflict, if they found a short one.
  std::span<const Floor> learn_from_contradiction();
  std::span<const Floor> learn_from_proof(const Inequality& proof);

  /// Notes a floor that holds in the whole tree, for the next `settle_root`.
  void raise_at_root(const Floor& statement);
  /// Whether `settle_root` has work to do.
  bool wants_root() const;
  /// Backtracks to the root and tightens it by all that is known. Returns false if no wanted point is left.
  bool settle_root();
  /// How often that has changed the root.
  std::int64_t root_version() const { return root_version_; }

  std::int64_t conflict_count() const { return conflict_count_; }
  std::int64_t memory() const { return rows_.memory(); }

 private:
  /// Makes the present bounds, which must hold in the whole tree, those of the root.
  void commit();
  void update_rows();
  bool update_clauses();
  void forget_clauses();
  bool fail(Reason reason);
  std::span<const Floor> keep_conflict();

  const MipSettings& settings_;
  const KnownOptimum& optimum_;
  Budget& budget_;
  Domain domain_;
  RowStore rows_;
  ClauseStore clauses_;
  ConflictAnalysis analysis_;
  double objective_offset_;
  std::int32_t clause_room_;
  std::int64_t clause_work_ = 0;  ///< since they were last forgotten, at this point of the run's work
  std::int64_t work_at_forgetting_ = 0;
  std::int32_t longest_clause_;
  std::int32_t rows_seen_ = 0;  ///< steps of the trail
  std::int32_t clauses_seen_ = 0;
  Reason contradiction_;
  std::vector<Floor> root_floors_;
  std::vector<RowStore::Term> proof_terms_;
  bool cutoff_is_new_ = false;
  bool exhausted_ = false;
  std::int64_t conflict_count_ = 0;
  std::int64_t root_version_ = 0;
};

}  // namespace weir
