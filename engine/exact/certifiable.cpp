#include "engine/exact/certifiable.hpp"

#include <weir/error.hpp>

#include "core/text/format.hpp"

namespace weir::exact {

void require_certifiable(const Problem& problem) {
  const char* const extra = problem.has_disjunctions()          ? "SOS, indicator or semi-continuous constraints"
                            : problem.has_quadratic_objective() ? "a quadratic objective"
                            : !problem.objectives().empty()     ? "several objectives"
                                                                : nullptr;
  if (extra != nullptr) throw InputError(fmt::format("a VIPR certificate cannot state a problem with {}", extra));
}

}  // namespace weir::exact
