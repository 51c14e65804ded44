#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <weir/lp_result.hpp>
#include <weir/problem_arrays.hpp>

#include "core/budget.hpp"
#include "engine/presolve/clique_table.hpp"
#include "engine/presolve/settings.hpp"

namespace weir {

namespace reduction {
class UndoStack;
}

enum class PresolveStatus : std::uint8_t {
  kReduced,     ///< perhaps to no rows or columns at all
  kInfeasible,  ///< by more than the tolerances; there is no reduced problem
};

/// A smaller problem with the same optimum, and its postsolve. It is infeasible or unbounded if the original is: a
/// column that proves unboundedness stays in it, for the simplex method to decide.
struct Presolved {
  /// Postsolve: turns a feasible point of `reduced` into an equally good one of the original, in one pass over the
  /// reductions.
  void restore(std::span<const double> reduced_values, std::vector<double>& values) const;
  std::vector<double> restore(std::span<const double> reduced_values) const;
  /// Maps a point to the reduced columns. It may violate bounds and rows, if presolve has cut the point off.
  std::vector<double> reduce(std::span<const double> values) const;
  /// By original column: the reduced column that has the same value at every point, or `kNo<Col>`.
  Array<Col, Col> unchanged_columns() const;
  /// Rewrites the left side of a valid inequality, such as a cut, as coefficients'x + constant in the reduced columns.
  /// Returns false if it cannot be expressed in them. Costs a pass over the reductions.
  bool reduce_row(std::vector<Col>& columns, std::vector<double>& coefficients, double& constant) const;
  /// If the original has no integer columns: turns an optimal basic solution of `reduced` into one of the original.
  /// Reads and gives the values, duals, reduced costs and basis; the duals are those of the minimised objective.
  LpResult restore(const LpResult& reduced_solution) const;
  /// The same without a basis, for any point and duals. It keeps their objective and their Lagrangian bound.
  /// `slopes` is empty, or has for each column what quadratic terms add to its cost at the point. Such a column must be
  /// locked.
  LpResult restore_point(const LpResult& reduced_solution, std::span<const double> slopes = {}) const;

  PresolveStatus status = PresolveStatus::kReduced;
  /// Always minimised: its objective, offset included, is the original's times the sense. It has `types` if the
  /// original has. The bounds of integer columns are integral.
  ProblemArrays reduced;
  Array<Col, Col> original_column;  ///< by reduced column, rising; the two differ in value only if it is `kFree`
  Array<Col, Col> reduced_column;   ///< by original column, or `kNo<Col>`
  Array<Row, Row> original_row;     ///< by reduced row, rising: the row that it stems from, perhaps much changed
  Array<Row, Row> reduced_row;      ///< by original row, or `kNo<Row>`

  /// If the status is `kInfeasible`: the rows that were removed, and the row that then could not hold. Together with
  /// the column bounds they are infeasible, unless the proof rests on the costs or on probing.
  std::vector<Row> suspect_rows;

  // These three are in reduced columns, and have their sizes only if the original has integer columns.

  /// 1 for an implied integer: a continuous column that cuts and propagation may treat as integer, since some optimum
  /// is integral in all such columns. Its bounds are integral. A solution need not be, so it needs no branching.
  std::vector<std::uint8_t> implied_integer;
  /// From the rows and from probing. All literals are of integer columns with the bounds 0 and 1.
  CliqueTable cliques;
  Implications implications;

  /// With `PresolveSettings::known_optimum`: that point in the reduced columns, moved to an equally good one where a
  /// rule chose among optima. If a rule cut it off, `lost_optimum` names the rule and what the point then violated.
  std::vector<double> known_optimum;
  std::string lost_optimum;

  Statistics statistics;  ///< "presolve.NAME": the reductions by each rule that made any
  std::shared_ptr<const reduction::UndoStack> undo;
};

/// Takes valid arrays. At a limit on work, it returns the reductions made so far. If the run is halted (see
/// `is_halted`), it throws `Interrupted`.
Presolved presolve(const ProblemArrays& problem, const PresolveSettings& settings, Budget& budget);

}  // namespace weir
