#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/propagation/clause_store.hpp"
#include "engine/mip/propagation/row_store.hpp"

namespace weir {

/// Traces a contradiction back along the trail to a few steps that cause it (Achterberg, 2007).
///
/// It keeps a set of steps that together contradict the constraints, and replaces the latest by the steps that implied
/// it until only one is left since the last choice: the first unique implication point. Steps of continuous columns are
/// replaced wherever they stand, since their negation is weak.
class ConflictAnalysis {
 public:
  ConflictAnalysis(const Domain& domain, const RowStore& rows, const ClauseStore& clauses, Budget& budget);

  /// These find the clause for a violated row or clause, and return false if it would have over `longest` members.
  bool analyse_row(std::span<const RowStore::Term> terms, double limit, std::int32_t longest);
  bool analyse_clause(std::int32_t clause, std::int32_t longest);
  /// The members that were reached last come first. With none, the root itself is contradictory.
  std::span<const Floor> clause() const { return clause_; }

 private:
  struct Candidate {
    std::int32_t position;
    double rise;  ///< of its term since the root
  };

  void include(std::int32_t position);
  bool explain_violation(std::span<const RowStore::Term> terms, double limit, std::int32_t before, Signed skipped);
  void explain_step(std::int32_t position);
  bool resolve(std::int32_t longest);
  void reset();

  const Domain& domain_;
  const RowStore& rows_;
  const ClauseStore& clauses_;
  Budget& budget_;
  std::vector<std::int32_t> heap_;      ///< positions on the trail, latest first
  std::vector<std::uint8_t> included_;  ///< by position: whether it is in the heap
  std::vector<Candidate> candidates_;
  std::vector<Floor> clause_;
};

}  // namespace weir
