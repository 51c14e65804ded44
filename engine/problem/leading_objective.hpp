#pragma once

#include <string_view>

#include <weir/control.hpp>
#include <weir/problem.hpp>

namespace weir {

/// Replaces several objectives by that of the highest priority, without its weight, and warns of each that is dropped.
/// Returns false and changes nothing if the problem does not have several, if the highest priority is shared, or if its
/// weight is not positive.
bool keep_leading_objective(Problem& problem, std::string_view file, const LogSink& log);

}  // namespace weir
