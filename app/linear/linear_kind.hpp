#pragma once

#include "models/common/kind.hpp"

namespace weir {

/// LPs and MIPs, in MPS or CPLEX LP files.
Kind linear_kind();

std::unique_ptr<Instance> linear_instance(Problem problem);

/// Throws `InputError` unless the option `method` is one for this LP or MIP. The QP solver checks its own.
void require_method_for(const Problem& problem, const Options& options);

}  // namespace weir
