#pragma once

#include <optional>

#include <weir/exact.hpp>

namespace weir {

/// If roundoff could have decided the result of an LP or a MIP, solves it in rational arithmetic, with limited work.
/// Returns that answer if it differs. Only an LP gets an exact certificate. Its time and work include those of `first`,
/// for which `control` has the limits.
std::optional<ExactResult> exact_fallback(const Problem& problem, const LpResult& first, const Options& options,
                                          Control control);

}  // namespace weir
