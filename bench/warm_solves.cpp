// Re-solves after one new bound that cuts off the optimum, against solving the same changed LP from cold.
//
//     bench-warm-solves FILE...
//
// Each trial starts from the optimum, and lowers the upper bound of a random basic column to half-way between its lower
// bound and its value. The cold solve is `solve_lp`, with presolve and the automatic choice of method.
#include <cmath>
#include <filesystem>
#include <stdexcept>

#include <weir/lp_solver.hpp>
#include <weir/problem_files.hpp>
#include <weir/solve_lp.hpp>

#include "bench/support/seconds_of.hpp"
#include "core/random.hpp"
#include "core/text/format.hpp"

namespace weir {
namespace {

constexpr int kTrials = 20;

std::vector<Col> columns_off_their_lower_bound(const LpSolver& solver) {
  std::vector<Col> columns;
  for (const Col column : IndexRange<Col>(solver.column_count())) {
    const double room = solver.value(column) - solver.lower(column);
    if (solver.basis_status(column) == BasisStatus::kBasic && room > 1e-3 && room < kInfinity)
      columns.push_back(column);
  }
  if (columns.empty()) throw std::runtime_error("no basic column can be cut off");
  return columns;
}

void measure(const char* path) {
  LpSolver optimal(read_problem(path));
  if (optimal.solve_in_place() != Status::kOptimal) throw std::runtime_error("the LP has no optimum");
  const std::vector<Col> columns = columns_off_their_lower_bound(optimal);
  Random random(1);
  double warm_seconds = 0;
  double cold_seconds = 0;
  std::int64_t pivots = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Col column = columns[random.below(count_of(columns))];
    LpSolver solver = optimal;
    warm_seconds += bench::seconds_of([&] {
      solver.set_bounds(column, solver.lower(column), (solver.lower(column) + solver.value(column)) / 2);
      solver.solve_in_place();
    });
    pivots += solver.iterations();
    const Problem changed(solver.arrays());
    LpResult cold;
    cold_seconds += bench::seconds_of([&] { cold = solve_lp(changed); });
    const double error = cold.objective ? *cold.objective - solver.objective() : 0;
    if (cold.status != solver.status() || std::abs(error) > 1e-6 * (1 + std::abs(solver.objective()))) {
      throw std::runtime_error("the warm and the cold solve disagree");
    }
  }
  fmt::print("{:<16} warm {:8.3f} ms  {:6.1f} pivots   cold {:8.2f} ms   {:6.1f} times faster\n",
             std::filesystem::path(path).filename().string(), 1e3 * warm_seconds / kTrials,
             static_cast<double>(pivots) / kTrials, 1e3 * cold_seconds / kTrials, cold_seconds / warm_seconds);
}

}  // namespace
}  // namespace weir

int main(int count, char** arguments) {
  for (const char* path : std::span(arguments, count).subspan(1)) weir::measure(path);
  return count > 1 ? 0 : 2;
}
