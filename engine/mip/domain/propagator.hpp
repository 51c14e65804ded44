#pragma once

#include <cstdint>

#include "engine/mip/domain/conflict_set.hpp"
#include "engine/mip/domain/domain.hpp"

namespace weir {

/// Deduces bounds from constraints that hold in the whole tree, and explains each deduction on demand. It follows the
/// domain by reading the trail from where it last stopped.
class Propagator {
 public:
  virtual ~Propagator() = default;

  /// Tightens bounds, with itself as their reason, and returns false on a violated constraint. It is called again until
  /// it changes nothing, so it may return after any change to let cheaper propagators react.
  virtual bool propagate() = 0;
  /// Called before the domain undoes the changes from this position on.
  virtual void backtrack(std::int32_t trail_size) = 0;
  /// Called before the domain makes its bounds global and empties the trail.
  virtual void commit() = 0;

  /// Inserts earlier changes that imply the change at this position, which it made.
  virtual void explain(std::int32_t position, ConflictSet& conflict) = 0;
  /// After `propagate` has failed: inserts changes that violate the constraint. Returns false if roundoff leaves that
  /// in doubt.
  virtual bool explain_conflict(ConflictSet& conflict) = 0;

  /// Asserts what its own state must satisfy, if it has any.
  virtual void check_invariants() const {}
};

}  // namespace weir
