#pragma once

#include <weir/control.hpp>
#include <weir/lp_result.hpp>
#include <weir/options.hpp>
#include <weir/problem_arrays.hpp>

namespace weir {

/// Presolves, solves the reduced problem with an `LpSolver`, and postsolves. No verdict rests on presolve: an optimum
/// is checked on the original problem, and any other answer is found again there, from the postsolved basis.
LpResult solve_with_presolve(const ProblemArrays& problem, const Options& options, const Control& control);

}  // namespace weir
