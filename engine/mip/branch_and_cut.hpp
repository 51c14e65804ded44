#pragma once

#include "core/budget.hpp"
#include "engine/mip/task.hpp"

namespace weir {

/// Tries the starts, presolves, and searches; presolves and searches again for as long as the worker asks for it.
/// The result has a value for each of the task's columns.
MipResult branch_and_cut(const MipTask& task, Budget& budget);

}  // namespace weir
