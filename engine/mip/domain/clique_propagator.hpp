#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/budget.hpp"
#include "engine/mip/domain/propagator.hpp"
#include "engine/presolve/clique_table.hpp"

namespace weir {

constexpr BoundLiteral bound_of(Literal literal) {
  const std::int32_t column = to_int(column_of(literal));
  return value_of(literal) ? BoundLiteral{plus(column), 1} : BoundLiteral{minus(column), 0};
}
/// The literal that a change to a binary column makes true.
constexpr Literal literal_of(Signed variable) { return literal(Col{column_index(variable)}, sign_of(variable) > 0); }

/// A true literal makes the others of its cliques false. It reads only the cliques that no single row implies: those
/// from probing and from conflicts. Rows can deduce "a implies b" without being able to deduce "not b implies not a".
class CliquePropagator final : public Propagator {
 public:
  CliquePropagator(const CliqueTable& table, Domain& domain, Budget& budget)
      : table_(table), domain_(domain), budget_(budget) {}

  bool propagate() override;
  void backtrack(std::int32_t trail_size) override { seen_ = std::min(seen_, trail_size); }
  void commit() override { seen_ = 0; }
  void explain(std::int32_t position, ConflictSet& conflict) override {
    conflict.insert(bound_of(Literal{domain_.change(position).reason.index}));
  }
  bool explain_conflict(ConflictSet& conflict) override {
    for (const Literal member : violated_) conflict.insert(bound_of(member));
    return true;
  }

 private:
  bool exclude_others(Literal cause, Clique clique);

  const CliqueTable& table_;
  Domain& domain_;
  Budget& budget_;
  std::int32_t seen_ = 0;  ///< changes of the trail
  std::array<Literal, 2> violated_{};
};

}  // namespace weir
