#pragma once

#include <weir/extend/branching_rule.hpp>

namespace weir {

/// Throws `InputError` unless a plug-in's bound change names a working column and a number.
void require_valid(const BoundChange& change, const WorkingProblem& problem);

}  // namespace weir
