#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include <weir/control.hpp>
#include <weir/lp_result.hpp>
#include <weir/options.hpp>
#include <weir/problem_arrays.hpp>

namespace weir {

class Problem;

/// Names for a row and a column that stay valid when others are deleted and positions shift.
enum class RowHandle : std::int64_t {};
enum class ColumnHandle : std::int64_t {};

/// The nonzeros of a vector, in no particular order.
template <StrongIndex Index>
struct SparseVector {
  std::vector<Index> indices;
  std::vector<double> values;
};

/// The revised simplex method on a linear program that it owns. The basis and its factors survive every change, so the
/// next `solve` is a warm start: by the dual method after new rows or bounds, by the primal after new columns or costs.
/// It never presolves, and ignores integrality.
///
/// All numbers are those of the model as given, unscaled. A bad argument throws `InputError` and changes nothing. Spans
/// that it returns last until the next change or solve. One thread at a time may use a solver, even through const
/// methods. A copy is independent, and has the same warm start.
class LpSolver {
 public:
  /// An empty model that minimises.
  explicit LpSolver(const Options& options = {});
  /// These copy the problem, and drop its names, integrality and disjunctions. They refuse a quadratic objective, and
  /// several objectives.
  explicit LpSolver(const Problem& problem, const Options& options = {});
  explicit LpSolver(const ProblemArrays& arrays, const Options& options = {});
  LpSolver(const LpSolver& other);
  LpSolver(LpSolver&& other) noexcept;
  LpSolver& operator=(const LpSolver& other);
  LpSolver& operator=(LpSolver&& other) noexcept;
  ~LpSolver();

  /// Takes the `lp.` options, `seed`, and `method`: auto, dual-simplex, primal-simplex, barrier or pdhg. The last two
  /// serve only a first solve with no basis given, and end with crossover whatever `barrier.crossover` says.
  void set_options(const Options& options);

  // Changing the model. An edited model must meet the rules of `validate`.

  /// The new column is nonbasic. Each row may occur once.
  Col add_column(double cost, double lower, double upper, std::span<const Row> rows = {},
                 std::span<const double> coefficients = {});
  /// The new row is basic. Each column may occur once.
  Row add_row(double lower, double upper, std::span<const Col> columns = {}, std::span<const double> coefficients = {});
  Row add_row(const Constraint& constraint);
  /// The others keep their order and are renumbered. One call costs a pass over the matrix, so delete in batches.
  void delete_columns(std::span<const Col> columns);
  void delete_rows(std::span<const Row> rows);
  void set_bounds(Col column, double lower, double upper);
  void set_bounds(Row row, double lower, double upper);
  void set_cost(Col column, double cost);
  /// 0 removes the entry.
  void set_coefficient(Row row, Col column, double coefficient);
  void set_sense(Sense sense);
  void set_offset(double offset);
  /// The dual method stops with `StopReason::kCutoff` once it has proved that no solution is better than this.
  void set_cutoff(std::optional<double> cutoff);

  // Reading the model back, with all changes so far.

  std::int32_t column_count() const;
  std::int32_t row_count() const;
  double lower(Col column) const;
  double upper(Col column) const;
  double lower(Row row) const;
  double upper(Row row) const;
  double cost(Col column) const;
  double coefficient(Row row, Col column) const;
  SparseVector<Row> entries(Col column) const;
  SparseVector<Col> entries(Row row) const;
  ProblemArrays arrays() const;

  /// The stable handle of what is now at this position.
  ColumnHandle handle(Col column) const;
  RowHandle handle(Row row) const;
  /// The present position, or nothing if it was deleted.
  std::optional<Col> find(ColumnHandle handle) const;
  std::optional<Row> find(RowHandle handle) const;

  // Solving, and the answer of the last solve. `LpResult` gives the meaning and signs.

  /// Warm-starts from the present basis, also after a limit or an exception.
  LpResult solve(const Control& control = {});
  /// The same without the copy of the answer, for loops. The queries below read it.
  Status solve_in_place(const Control& control = {});
  /// Unknown before the first solve.
  Status status() const;
  StopReason stop_reason() const;
  /// The objective at the present basic solution.
  double objective() const;
  /// No solution is better than this; infinite if nothing is proved.
  double bound() const;
  /// Of the last solve alone.
  std::int64_t iterations() const;
  std::int64_t work() const;
  /// The present basic solution with its dual values (shadow prices), one entry or all. It is feasible, or optimal,
  /// only if the status says so.
  double value(Col column) const;
  double activity(Row row) const;
  double dual(Row row) const;
  double reduced_cost(Col column) const;
  std::span<const double> values() const;
  std::span<const double> activities() const;
  std::span<const double> duals() const;
  std::span<const double> reduced_costs() const;
  /// The certificates of infeasibility and of unboundedness. Each is empty under any other status.
  std::span<const double> farkas() const;
  std::span<const double> ray() const;
  /// A copy of all of the above, as `solve` returns it.
  LpResult result() const;

  // The basis. With r = Ax for the row activities, the system is [A  -I] (x, r) = 0: a basic row has the column -e_i
  // in the basis matrix B. The m columns of B are numbered by *position*, which any solve or change may reorder.

  /// The present basis; before the first solve, the slack basis.
  BasisStatus basis_status(Col column) const;
  BasisStatus basis_status(Row row) const;
  Basis basis() const;
  /// Sets the warm start of the next solve. Costs one pass over the statuses, and keeps the factors if the same
  /// variables are basic. A basis that is singular, or has too many or too few basic variables, is repaired.
  void set_basis(const Basis& basis);
  /// The column or row that is basic at a position.
  std::variant<Col, Row> basic_at(std::int32_t position);
  /// Overwrites b, indexed by row, with B^-1 b, indexed by position.
  void ftran(std::span<double> vector);
  /// Overwrites c, indexed by position, with B^-T c, indexed by row.
  void btran(std::span<double> vector);
  /// The equation that gives a basic variable by the nonbasic ones: basic + columns'x + rows'r = 0.
  struct TableauRow {
    SparseVector<Col> columns;
    SparseVector<Row> rows;
  };
  /// The result lasts until the next call.
  const TableauRow& tableau_row(std::int32_t position);
  /// B^-1 times the variable's column, by position: the rate at which the basic variables fall as it rises.
  std::vector<double> tableau_column(std::variant<Col, Row> variable);

 private:
  friend class NativeLink;
  struct Parts;

  std::unique_ptr<Parts> parts_;
};

}  // namespace weir
