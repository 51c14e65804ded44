#pragma once

#include <weir/problem.hpp>

namespace weir::exact {

/// Throws `InputError` unless a certificate in the format VIPR can state the problem.
void require_certifiable(const Problem& problem);

}  // namespace weir::exact
