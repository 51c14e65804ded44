#pragma once

#include <weir/lp_result.hpp>
#include <weir/problem.hpp>

#include "models/common/kind.hpp"

namespace weir {

/// The point and certificates in a claim. A missing one stays empty, and fails any check that needs it.
LpResult certificates_in(const Claim& claim, const Problem& problem);
/// The column or row that is the key of a member.
Col column_of(JsonValue member, const Problem& problem);
Row row_of(JsonValue member, const Problem& problem);

/// Verifies what a `LinearAnswer` wrote.
Verdict check_claim(const Problem& problem, const Claim& claim);

}  // namespace weir
