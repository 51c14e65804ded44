#include <weir/error.hpp>
#include <weir/lp_solver.hpp>
#include <weir/solve_lp.hpp>

namespace weir {

LpResult solve_lp(const Problem& problem, const Options& options, const Control& control) {
  if ((problem.has_integers() || problem.has_disjunctions()) && !options.is_on("relax")) {
    throw InputError("the problem is not a linear program; the option 'relax' solves its relaxation");
  }
  LpSolver solver(problem.arrays(), options);
  solver.solve(control);
  return solver.result();
}

}  // namespace weir
