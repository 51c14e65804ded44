// How `Relaxation` builds a dual proof. Let y be the dual values, and b_i the side of row i that y_i prices. Every
// point with c'x <= cutoff satisfies
//     (c - A'y)'x <= cutoff - y'b.
// For an infeasible LP, y is the Farkas ray, and c and the cutoff are 0. The row is valid for any y, so a multiplier
// may be left out.

#include <algorithm>
#include <cmath>

#include "engine/mip/relaxation/relaxation.hpp"

namespace weir {
namespace {

constexpr double kNegligibleMultiplier = 1e-10;  // relative to the largest
constexpr double kNegligibleCoefficient = 1e-7;  // likewise; such a term is relaxed to its global bound

}  // namespace

double Relaxation::aggregate_proof(double cutoff) {
  const bool infeasible = lp_.status() == Status::kInfeasible;
  const std::span<const double> multipliers = infeasible ? lp_.farkas() : lp_.duals();
  double rhs = 0;
  proof_sum_.clear();
  if (!infeasible) {
    rhs = cutoff - problem_.arrays.offset;
    for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
      proof_sum_.add(column, problem_.arrays.cost[column]);
    }
  }
  const double negligible = kNegligibleMultiplier * largest_magnitude(multipliers);
  for (std::int32_t index = 0; index < count_of(multipliers); ++index) {
    const double multiplier = multipliers[index];
    if (std::abs(multiplier) <= negligible) continue;
    const RowView view = row(index);
    const double side = multiplier > 0 ? view.lower : view.upper;
    if (std::isinf(side)) continue;
    proof_sum_.add(view, -multiplier);
    rhs -= multiplier * side;
    budget_.charge(std::ssize(view.columns));
  }
  budget_.charge(3 * std::ssize(proof_sum_.support()) + std::ssize(multipliers));
  return rhs;
}

bool Relaxation::build_proof(double cutoff, Inequality& proof) {
  proof.clear();
  proof.rhs = aggregate_proof(cutoff);
  double largest = 0;
  for (const std::int32_t column : proof_sum_.support()) largest = std::max(largest, std::abs(proof_sum_[column]));
  if (largest == 0) return false;
  const double scale = std::exp2(-std::min(0, std::ilogb(largest)));  // tolerances would swallow a tiny row
  for (const std::int32_t column : proof_sum_.support()) {
    const double coefficient = proof_sum_[column];
    if (coefficient == 0) continue;
    // A term whose bound is still the global one says nothing about this node.
    const Signed variable = signed_like(column, coefficient);
    const double global = domain_.global_lower(variable);
    if (domain_.lower(variable) == global || std::abs(coefficient) <= kNegligibleCoefficient * largest) {
      proof.rhs -= std::abs(coefficient) * global;
    } else {
      proof.push(column, scale * coefficient);
    }
  }
  proof.rhs *= scale;
  return proof.rhs < kInfinity;
}

}  // namespace weir
