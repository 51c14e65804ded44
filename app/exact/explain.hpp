#pragma once

#include <weir/conflict.hpp>

#include "app/catalogue/catalogue.hpp"

namespace weir {

/// Finds an IIS of the input's formulation, and for an LP proves it in rational arithmetic. With `always_exact`
/// even an LP that seems feasible is decided exactly.
Conflict explain(const Input& input, const TextFile& file, const Problem& formulation, bool always_exact,
                 const Options& options, Control control);

}  // namespace weir
