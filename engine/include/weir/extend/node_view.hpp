#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include <weir/lp_solver.hpp>
#include <weir/problem_arrays.hpp>

namespace weir {

class Problem;
class Profile;

/// The presolved problem that branch-and-cut works on, always minimised. Plug-ins refer to its rows and columns. A
/// column named in `MipSolver::keep` has the same value in both problems, and is either here or fixed.
struct WorkingProblem {
  ProblemArrays arrays;                 ///< with a type for every column, and the bounds as presolve left them
  SparseMatrix rows;                    ///< the same matrix by rows
  Array<Col, Col> original;             ///< the user's column that each one stems from
  Array<Col, Col> working;              ///< by the user's column: its place here, or `kNo<Col>`
  Array<Col, std::int32_t> down_locks;  ///< rows that lowering the column can violate
  Array<Col, std::int32_t> up_locks;

  std::int32_t column_count() const { return arrays.column_count(); }
  std::int32_t row_count() const { return arrays.row_count(); }
  IndexRange<Col> columns() const { return IndexRange<Col>(column_count()); }
  bool is_integer(Col column) const { return arrays.types[static_cast<std::size_t>(column)] == VariableType::kInteger; }
  double cost(Col column) const { return arrays.cost[static_cast<std::size_t>(column)]; }
};

/// lower <= coefficients'x <= upper.
struct RowView {
  std::span<const std::int32_t> columns;
  std::span<const double> coefficients;
  double lower = -kInfinity;
  double upper = kInfinity;
};

/// The way in which a branch moves a column.
enum class Direction : std::uint8_t { kDown, kUp };

/// The statement that a binary column is 1, or that it is 0.
struct BinaryValue {
  Col column = kNo<Col>;
  bool value = true;

  bool operator==(const BinaryValue&) const = default;
};

/// lower <= column <= upper.
struct ImpliedRange {
  Col column = kNo<Col>;
  double lower = -kInfinity;
  double upper = kInfinity;
};

/// What every plug-in sees of the current node. Spans are indexed by working column or LP row, and last for the call.
class NodeView {
 public:
  /// The one last announced to `MipPlugin::start`.
  virtual const WorkingProblem& problem() const = 0;
  /// 0 at the root.
  virtual std::int32_t depth() const = 0;
  /// Nodes taken so far, this one included.
  virtual std::int64_t node_count() const = 0;
  /// The node's bounds.
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  /// Bounds that hold in the whole tree.
  virtual std::span<const double> global_lower() const = 0;
  virtual std::span<const double> global_upper() const = 0;

  /// The node's LP optimum. It is empty before the first LP, and then nothing else of the LP may be asked for.
  virtual std::span<const double> values() const = 0;
  /// `values()` in the user's columns.
  virtual std::span<const double> original_values() = 0;
  /// The integer columns whose value is fractional.
  virtual std::span<const Col> fractional() const = 0;
  /// Of the LP optimum, minimised.
  virtual double objective() const = 0;
  /// The LP has the problem's rows, then cuts and lazy constraints. All are globally valid.
  virtual std::int32_t row_count() const = 0;
  virtual RowView row(Row row) const = 0;
  /// For dual values, reduced costs, activities and the basis, or to copy. A dive changes it until the dive ends.
  virtual const LpSolver& lp() const = 0;
  /// As in `LpSolver`.
  virtual std::variant<Col, Row> basic_at(std::int32_t position) = 0;
  virtual const LpSolver::TableauRow& tableau_row(std::int32_t position) = 0;

  /// The incumbent, mapped to the working columns, or empty. After a restart it may violate rows or bounds.
  virtual std::span<const double> incumbent() const = 0;
  /// Only solutions with an objective at or below this are wanted.
  virtual double cutoff() const = 0;
  /// The dual bound of the whole search.
  virtual double global_bound() const = 0;
  /// The mean gain of the LP bound per unit that branching has moved the column; an estimate if it never has.
  virtual double pseudocost(Col column, Direction direction) const = 0;

  /// The solutions of the pool in working columns, the best at rank 0. Each call maps one through presolve.
  virtual std::int32_t solution_count() const { return 0; }
  virtual std::vector<double> solution(std::int32_t /*rank*/) const { return {}; }
  /// Sets of statements of which at most one holds, from the rows, from probing and from conflicts. They may rest on
  /// the cutoff: a solution above it need not obey them.
  virtual std::int32_t clique_count() const { return 0; }
  virtual std::vector<BinaryValue> clique(std::int32_t /*index*/) const { return {}; }
  /// The variable bounds that probing has found: the ranges of other columns, none binary, that a statement implies.
  /// They too may rest on the cutoff.
  virtual std::vector<ImpliedRange> implied_ranges(BinaryValue /*cause*/) const { return {}; }

  /// For a `PhaseTimer`; null unless the run is profiled on this thread.
  virtual Profile* profile() const { return nullptr; }
  /// Adds to the run's work: one unit for each nonzero visited.
  virtual void charge(std::int64_t work) = 0;
  /// The run's work so far.
  virtual std::int64_t work() const = 0;
  /// Whether a limit is met; the plug-in should then return at once.
  virtual bool spent() = 0;

 protected:
  ~NodeView() = default;
};

/// What separators, branching rules, heuristics and propagation rules have in common.
class MipPlugin {
 public:
  virtual ~MipPlugin() = default;
  /// Shows the user's problem, with its names, before presolve. Returns columns to protect as `MipSolver::keep` does.
  virtual std::vector<Col> columns_to_keep(const Problem& /*problem*/) { return {}; }
  /// A new instance of the same kind, for another thread of the search. A plug-in that returns null confines the search
  /// to the thread that solves. `columns_to_keep` is not called on the copy.
  virtual std::shared_ptr<MipPlugin> copy_for_thread() const { return nullptr; }
  /// Announces a working problem, at the start and after each restart. It lasts until the next one or the run's end.
  virtual void start(const WorkingProblem& /*problem*/) {}
};

}  // namespace weir
