#pragma once

#include <optional>
#include <span>

#include <weir/lp_result.hpp>
#include <weir/mip_result.hpp>
#include <weir/outcome.hpp>
#include <weir/problem.hpp>

namespace weir {

// These share no code with the solvers, and sum in extended precision. A bound or a row may be missed by 1e-6 times
// the size of its largest term, or by 1e-6 if that is more; an integer by 1e-6.

/// Verifies the witness of the result's status on the problem's relaxation: the point and the duals of an optimum, the
/// Farkas proof of infeasibility, or the point and the ray of unboundedness. It also verifies the objective.
Verdict check(const Problem& problem, const LpResult& result);

/// Verifies the point as `check_point` does. If the status is unbounded, it verifies that the objective improves
/// without end along the ray, on which all constraints continue to hold. The bound and the status infeasible have no
/// witness.
Verdict check(const Problem& problem, const MipResult& result);

/// Verifies that the point meets every constraint, integrality and disjunctions included, and has this objective.
Verdict check_point(const Problem& problem, std::span<const double> values, std::optional<double> objective = {});

}  // namespace weir
