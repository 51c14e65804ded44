#pragma once

#include <weir/options.hpp>

#include "core/budget.hpp"

// What a solver passes to another solver that it calls. `Budget::remaining` serves for one whose iterations are its own
// affair, and `job_control` for one on another thread.
namespace weir {

/// The same options, but with the `method` auto, since that option names the caller's method.
Options inner_options(Options options);

/// For a solver whose iterations count as the caller's: `Budget::remaining`, with the iterations that are left.
Control counted_control(const Budget& budget);
/// The same with the full log, for the solver that does a method's main work.
Control main_control(const Budget& budget);
/// Charges the work and the iterations of a solver that was given one of these two.
void absorb_counted(Budget& budget, const Outcome& inner);

/// For a solver that takes the whole job over: the caller's `Control`, less the time and the work that are spent.
Control successor_control(const Budget& budget);

}  // namespace weir
