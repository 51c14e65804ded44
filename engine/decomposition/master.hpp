#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <weir/column_generation.hpp>
#include <weir/lp_solver.hpp>

#include "core/budget.hpp"
#include "engine/decomposition/parameters.hpp"

namespace weir {

/// What the master minimises. Artificial columns absorb the violations of the rows.
enum class MasterPhase : std::uint8_t {
  kPenalty,      ///< the costs and a big-M penalty on the artificials: finds good columns early, but proves nothing
  kFeasibility,  ///< the artificials alone: the true phase 1
  kOptimality,   ///< the costs alone, with the artificials bounded near 0
};

/// By lasting numbers. Columns that are not listed are at their lower bounds, and rows that are not listed are basic.
struct BasisStatuses {
  std::vector<std::pair<Col, BasisStatus>> columns;
  std::vector<std::pair<Row, BasisStatus>> rows;
  std::vector<ColumnHandle> basic_artificials;
};

struct MasterBasis::Statuses : BasisStatuses {};

/// The restricted master LP of column generation. It maps the caller's lasting numbers to LP positions.
///
/// Invariant: outside `kOptimality` the LP is feasible, because each row that the *base point* violates has an
/// artificial. At the base point all columns are 0 and each variable is as near to 0 as its bounds allow.
class Master {
 public:
  explicit Master(const Options& options);

  Row add_row(double lower, double upper, std::span<const Col> columns, std::span<const double> coefficients);
  Col add_variable(double cost, double lower, double upper, std::span<const Row> rows,
                   std::span<const double> coefficients);
  Col add_column(double cost, std::span<const Row> rows, std::span<const double> coefficients);
  void remove_rows(std::span<const Row> rows);
  void remove_columns(std::span<const Col> columns);
  void set_bounds(Row row, double lower, double upper);
  void set_bounds(Col variable, double lower, double upper);
  void set_enabled(Col column, bool enabled);

  MasterBasis basis();
  void set_basis(const MasterBasis& basis);
  void set_basis(const BasisStatuses& statuses);
  /// A row counts as basic also if its artificial is.
  Array<Row, BasisStatus> row_statuses() const;
  bool is_basic(Col column) const {
    return holds(column) && lp_.basis_status(members_[column].position) == BasisStatus::kBasic;
  }

  /// Removed rows included.
  std::int32_t row_count() const { return row_position_.size(); }
  bool holds(Col column) const { return members_[column].position != kNo<Col>; }
  std::vector<Col> columns() const;
  bool has_columns() const { return column_count_ > 0; }
  /// An estimate, for the memory limit.
  std::int64_t bytes() const;

  MasterPhase phase() const { return phase_; }
  bool has_penalty() const { return penalty_factor_ > 0; }
  double cost_weight() const { return phase_ == MasterPhase::kFeasibility ? 0 : 1; }
  /// `kOptimality` may only follow a solve that left the artificials within their tolerance.
  void set_phase(MasterPhase phase);
  /// Takes a guess at the duals: sets those of the wrong sign to 0, and keeps the penalty above the others.
  void expect_duals(Array<Row, double>& duals);
  /// Keeps the penalty above a cost of this size, before any column has one.
  void expect_cost(double cost) { max_cost_ = std::max(max_cost_, cost); }
  Status solve(Budget& budget);

  // The answer of the last solve.

  double objective() const { return lp_.objective(); }
  std::vector<ColumnValue> solution() const;
  double activity(Row row) const { return lp_.activity(row_position_[row]); }
  double cost_of(std::span<const ColumnValue> solution) const;
  bool needs_artificials() const;
  /// Those that have the wrong sign from rounding are set to 0.
  Array<Row, double> duals() const;

  /// The part of the Lagrangian bound that comes from the rows and variables: the minimum of y'r + (weight c - A'y)'x
  /// over their bounds.
  double dual_objective(const Array<Row, double>& duals, double weight) const;
  /// The Lagrangian bound under the cost weight 0 proves infeasibility only above this, which the tolerance on the
  /// artificials could explain.
  double infeasibility_margin(const Array<Row, double>& duals) const;
  /// Ages the columns that have a positive reduced cost, and removes the old ones that are not in `keep` or in a saved
  /// basis. Returns how many it removed.
  std::int32_t remove_idle_columns(std::int32_t idle_rounds, std::span<const ColumnValue> keep);

 private:
  /// A variable or column, by the caller's number.
  struct Member {
    double cost = 0;
    Col position = kNo<Col>;     ///< in the LP; none once removed
    std::int32_t variable = -1;  ///< in `variables_`, if it is one
    std::int32_t idle_rounds = 0;
  };
  struct ListedVariable {
    Col number;
    SparseVector<Row> entries;
  };
  struct Artificial {
    Row row;
    ColumnHandle handle;
    double tolerance;
  };
  enum RowSide : std::uint8_t { kBelow = 1, kAbove = 2 };

  Member& member(Col number);
  /// In the LP; none once removed.
  Row position_of(Row row) const;
  /// The bound of a row that is active under a dual value of this sign.
  double active_bound(Row row, double dual) const;
  void delete_positions(std::span<const Col> positions);
  void keep_saved_columns();
  Col add_member(double cost, double lower, double upper, std::span<const Row> rows,
                 std::span<const double> coefficients);
  void add_missing_artificials();
  void add_artificial(Row row, RowSide side, double rhs);
  double artificial_cost() const;
  void repair_signs(Array<Row, double>& duals) const;

  LpSolver lp_;
  ColumnGenerationParameters parameters_;
  Array<Col, Member> members_;
  Array<Col, Col> number_at_;  ///< by LP position; none for an artificial
  Array<Row, Row> row_position_;
  Array<Row, Row> row_number_at_;
  std::vector<std::weak_ptr<const MasterBasis::Statuses>> saved_bases_;
  std::vector<ListedVariable> variables_;
  std::vector<Artificial> artificials_;
  Array<Row, std::uint8_t> covered_sides_;
  MasterPhase phase_ = MasterPhase::kPenalty;
  double penalty_factor_;
  double max_cost_ = 0;
  double penalty_ = 0;
  std::int32_t column_count_ = 0;
  std::int64_t entry_count_ = 0;
  bool base_point_checked_ = true;
};

}  // namespace weir
