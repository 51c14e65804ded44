#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "engine/mip/model/task.hpp"
#include "engine/problem/objective.hpp"

namespace weir {

inline double minimised_objective(const ProblemArrays& problem, std::span<const double> values) {
  return static_cast<double>(problem.sense) * objective_value(problem, values);
}

enum class RepairOutcome : std::uint8_t {
  kFeasible,
  kInfeasible,  ///< no solution has these integer values
  kFailed,      ///< on a disjunction or the tolerances, which proves nothing
};

/// Turns a candidate into a solution of the original problem. Its integer columns are rounded first. If it then
/// violates a row, as when a big M has multiplied a value within the integrality tolerance, an LP recomputes the
/// continuous columns.
class SolutionRepair {
 public:
  SolutionRepair(const MipTask& task, Budget& budget, Statistics& statistics)
      : task_(task), budget_(budget), statistics_(statistics) {}

  /// For the bounds, the rows, the disjunctions and the lazy constraints known so far.
  RepairOutcome make_feasible(std::vector<double>& values);
  /// Rounds the integer columns, and gives the continuous ones their best values. It checks nothing.
  void complete(std::vector<double>& values);

 private:
  RepairOutcome meet_rows(std::vector<double>& values);
  void round_into_bounds(std::vector<double>& values) const;
  void remove_noise(std::vector<double>& values);
  bool is_feasible(std::span<const double> values);
  bool repair_by_presolve(std::vector<double>& values);
  bool breaks_disjunction(std::span<const double> values) const;
  bool repair_within_alternatives(std::vector<double>& values);
  Status solve_for_continuous(std::vector<double>& values);

  const MipTask& task_;
  Budget& budget_;
  Statistics& statistics_;
  std::optional<LpSolver> lp_;  ///< of the original problem; it is kept for warm starts
};

}  // namespace weir
