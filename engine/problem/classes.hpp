#pragma once

#include <weir/options.hpp>
#include <weir/problem.hpp>

// The classes of problems by which a solver decides what it can take.
namespace weir {

/// Whether it has integer columns or disjunctions, and the option `relax` does not drop them.
inline bool is_discrete(const Problem& problem, const Options& options) {
  return (problem.has_integers() || problem.has_disjunctions()) && !options.is_on("relax");
}

/// Whether it is an LP or a MIP with one linear objective, and without disjunctions.
inline bool is_plain(const Problem& problem) {
  return !problem.has_disjunctions() && !problem.has_quadratic_objective() && problem.objectives().empty();
}

}  // namespace weir
