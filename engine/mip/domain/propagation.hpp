#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/mip/domain/clause_propagator.hpp"
#include "engine/mip/domain/clique_propagator.hpp"
#include "engine/mip/domain/known_optimum.hpp"
#include "engine/mip/domain/row_propagator.hpp"

namespace weir {

/// A domain with its propagators, which it runs to a fixpoint, and the learning from its conflicts.
class Propagation {
 public:
  Propagation(const WorkingProblem& problem, std::span<const std::uint8_t> integrality, const MipSettings& settings,
              const KnownOptimum& optimum, Budget& budget);
  Propagation(const Propagation&) = delete;
  Propagation& operator=(const Propagation&) = delete;

  const Domain& domain() const { return domain_; }
  Domain& domain() { return domain_; }
  /// It runs once those before it have reached their fixpoint, so the cheap ones come first. It must outlive this.
  void add_propagator(Propagator& propagator) { propagators_.push_back(&propagator); }

  /// From now on it propagates these cliques, and adds each conflict of two binary columns to them.
  void use_cliques(CliqueTable& table);
  /// Adds an edge to their conflict graph: no point within the cutoff has both literals. Returns whether it is new.
  bool add_conflict_edge(Literal first, Literal second);

  /// Applies a bound as a decision, without propagating it. Returns false if it crosses the opposite bound.
  bool decide(BoundLiteral literal);
  /// Returns false on a contradiction, after which the caller must backtrack.
  bool propagate();
  void backtrack(std::int32_t trail_size);

  /// From now on, points with a greater objective count as infeasible.
  void set_cutoff(double cutoff);
  /// Adds a row that holds in the whole tree.
  void add_row(const RowView& row, RowOrigin origin, RowTag tag = {});
  const RowPropagator& rows() const { return rows_; }
  /// The row on which `propagate` has just failed, if it was one.
  const RowTag* violated_row() const { return failed_ == &rows_ ? rows_.violated_tag() : nullptr; }

  /// These learn a clause from the contradiction that `propagate` has just met, or from a dual proof that the present
  /// bounds violate. They return the literals of the conflict, or none if it is too long.
  std::span<const BoundLiteral> learn_from_contradiction();
  std::span<const BoundLiteral> learn_from_proof(const Inequality& proof, RowTag tag = {});
  /// The trail positions that took part in the last conflict.
  std::span<const std::int32_t> conflict_history() const { return conflict_.history(); }
  /// Takes bounds of distinct variables that no point within the cutoff satisfies together, the latest first.
  void add_clause(std::span<const BoundLiteral> conflict);
  /// From now on it logs the short clauses, for other workers. `adopt_clause` takes theirs, and logs nothing.
  void start_logging() { is_logging_ = true; }
  std::vector<std::vector<BoundLiteral>> take_log() { return std::exchange(log_, {}); }
  void adopt_clause(std::span<const BoundLiteral> conflict);
  /// The conflicts of the clause pool and the learned edges, without the literals that hold globally.
  std::vector<std::vector<BoundLiteral>> learned_clauses() const;
  void protect_last_clause() { clauses_.protect_last(); }
  /// Whether it is known that no point within the cutoff is left in the whole tree.
  bool is_infeasible() const { return is_infeasible_; }

  /// Notes a bound that holds in the whole tree, for the next `propagate_root`.
  void tighten_globally(const BoundLiteral& literal);
  /// Whether `propagate_root` has work to do.
  bool has_global_changes() const;
  /// Backtracks to the root, applies and propagates the noted bounds and the cutoff, and makes the result global. It
  /// also reduces the pools of clauses and proofs. Returns false if no point within the cutoff is left.
  bool propagate_root();
  /// How often that has changed the global bounds.
  std::int64_t global_version() const { return global_version_; }

  std::int64_t conflict_count() const { return conflict_count_; }
  std::int64_t memory() const { return rows_.memory(); }
  void check_invariants() const;

 private:
  bool has_room_for_edge() const;
  void commit();
  std::span<const BoundLiteral> learn_clause();

  const WorkingProblem& problem_;
  const MipSettings& settings_;
  Budget& budget_;
  const KnownOptimum& optimum_;
  Domain domain_;
  ClausePropagator clauses_;
  RowPropagator rows_;
  CliqueTable* table_ = nullptr;
  std::optional<CliquePropagator> cliques_;
  std::int32_t first_learned_clique_ = 0;
  std::vector<Propagator*> propagators_{&clauses_, &rows_};
  Propagator* failed_ = nullptr;  ///< the one that found the last contradiction, if any did
  ConflictSet conflict_{domain_};
  std::vector<BoundLiteral> clause_;
  std::vector<BoundLiteral> global_changes_;
  std::vector<std::vector<BoundLiteral>> log_;
  bool is_logging_ = false;
  double objective_offset_;
  std::int32_t max_clause_length_;
  bool cutoff_is_new_ = false;
  bool is_infeasible_ = false;  ///< globally
  std::int64_t conflict_count_ = 0;
  std::int64_t global_version_ = 0;
};

}  // namespace weir
