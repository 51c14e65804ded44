#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <weir/lp_result.hpp>

#include "core/budget.hpp"
#include "engine/lp/model/scaled_model.hpp"
#include "engine/lp/simplex/factors.hpp"
#include "engine/lp/simplex/pivot_row.hpp"
#include "engine/lp/simplex/settings.hpp"
#include "engine/lp/simplex/vertex.hpp"
#include "engine/lp/simplex/work_weights.hpp"

namespace weir {

enum class ActiveBound : std::uint8_t { kLower, kUpper };

/// An exchange of two variables. The pivot element is computed twice, by BTRAN and by FTRAN, which tests the factors.
struct Pivot {
  Position position;
  Var entering;
  double by_row;
  double by_column;

  double disagreement() const { return std::abs(by_row - by_column) / std::abs(by_column); }
};

/// The simplex tableau, held implicitly: the model, a vertex, and the factors of its basis. It computes rows and
/// columns on demand, and keeps the vertex consistent under moves and exchanges; the primal and dual methods decide
/// which to make.
///
/// Changes of values and costs stay *pending* until one solve applies them all. After `make_current`, the invariants of
/// `Vertex` hold and both merit tables are current.
class Tableau {
 public:
  /// Starts from the slack basis.
  Tableau(ScaledModel scaled_model, const SimplexSettings& simplex_settings);

  // The basis (tableau_basis.cpp).

  /// Starts again from any statuses, with the model's bounds and costs. Relies on no other state.
  void start_from(const Array<Var, BasisStatus>& statuses);
  /// Frees the vertex and the factors. Only the model and the settings may be used until `start_from`.
  void forget_basis();
  /// Changes to other statuses, and keeps the factors if the same variables are basic.
  void change_basis(const Array<Var, BasisStatus>& statuses);
  BasisStatus status(Var var) const;
  Array<Var, BasisStatus> statuses() const;
  /// The slack basis: all logicals are basic, and each column is at its bound nearest to zero.
  Array<Var, BasisStatus> slack_basis() const;
  /// Factorises the basis, after repairing it with logicals if need be. Fails only if the budget runs out.
  bool factorize(Budget& budget);
  bool wants_factorization() const { return factors.refactorization_trigger(model.matrix.entry_count()) >= 1; }
  /// Extends the vertex by the model's newest variable.
  void append_variable();
  /// Changes to `rest`, which is `model.without(deleted)`. The factors survive if only nonbasic columns go.
  void remove(const Array<Var, std::uint8_t>& deleted, ScaledModel rest);
  /// Scales the model, if that is wanted and not yet done.
  void scale_once();
  void set_settings(const SimplexSettings& new_settings);

  class Snapshot;
  /// The tableau must be current. Until `restore`, the model may change only in its bounds.
  void save(Snapshot& snapshot) const;
  /// The factors are rolled back too, unless there was a factorisation in between.
  void restore(const Snapshot& snapshot);

  // The primal and dual solution (tableau_values.cpp).

  /// Brings the factors and the solution up to date. Fails only if the budget runs out.
  bool make_current(Budget& budget);
  bool is_current() const;
  /// Refactorises, and improves the solution by iterative refinement.
  bool rebuild(Budget& budget);
  void refine_primal();
  void refine_duals();
  void recompute_objective();
  /// Puts a nonbasic variable at that bound, or at the other if it is infinite.
  void move_to(Var var, ActiveBound side);
  void apply_moves();
  /// Sets an entry of the matrix, in scaled units.
  void set_entry(Row at, Var var, double entry);
  void set_working_bounds(Var var, double lower, double upper);
  void set_working_cost(Var var, double cost);
  /// Changes the cost of a nonbasic variable so that it has this reduced cost.
  void shift_cost(Var var, double reduced_cost);
  /// Gives a variable other bounds than the model's.
  void shift_bounds(Var var, double lower, double upper);
  /// Sets all working costs to zero. Until `make_current`, the caller may then write to `vertex.cost`.
  void clear_costs();
  /// Negates the model's costs, for a change of sense.
  void negate_costs();
  /// Widens the tolerance of a basic variable so that it counts as feasible, and requests a check.
  void tolerate_violation(Position position);
  /// These return to the model's bounds, costs and tolerances.
  void restore_bounds();
  void restore_costs();
  void restore_tolerances();
  /// These recompute the merits of pricing: of one variable, of all, or of those in a pivot column or row.
  void update_merit(Var var);
  void update_row_merits();
  void update_row_merits(const WorkVector<Position>& changed);
  void update_column_merits();
  void update_column_merits(const PivotRow& changed);
  bool is_primal_feasible() { return !vertex.basic.merit.best(kernels()); }
  bool is_dual_feasible() { return !vertex.column_merit.best(kernels()); }

  // The state.

  bool has_factors() const { return state_.factors_valid; }
  /// Whether the working bounds, or costs, may differ from the model's.
  bool has_shifted_bounds() const { return state_.bounds_changed; }
  bool has_shifted_costs() const { return state_.costs_changed; }
  /// Makes `make_current` compute the basic values, or the reduced costs, from scratch.
  void invalidate_primal() { state_.primal_valid = false; }
  void invalidate_duals() { state_.duals_valid = false; }
  /// Whether accuracy is in doubt since the last check, as after a new basis or a small or inexact pivot.
  bool needs_check() const { return state_.needs_check; }
  std::int64_t work_since_check() const { return state_.unchecked_work; }
  void request_check() { state_.needs_check = true; }
  void mark_checked() {
    state_.needs_check = false;
    state_.unchecked_work = 0;
  }
  /// Asserts that the vertex, the model and the factors agree in structure. Needs valid factors.
  void check_invariants() const;

  // The steps of an iteration (tableau_pivot.cpp).

  /// `rho` = B^-T e_r.
  void compute_inverse_row(Position position);
  /// `row` = rho'N.
  void compute_row();
  /// `alpha` = B^-1 a_q, and with `with_tau` also `tau` = B^-1 rho wherever alpha is nonzero.
  void compute_column(Var var, bool with_tau = false);
  /// z_B -= step * alpha.
  void step_primal(double step);
  /// d -= step * row.
  void step_duals(double step);
  /// Takes the primal and dual steps that bring the leaving variable to its bound and the entering variable's reduced
  /// cost to zero, and swaps the two. Needs `row` and `alpha`; the caller keeps the weights and merits.
  void exchange(const Pivot& pivot, ActiveBound leaving_side);

  const Kernels& kernels() const { return *settings.kernels; }
  /// Charges the work done since the last call.
  void charge(Budget& budget);
  std::int64_t bytes() const;

  ScaledModel model;
  SimplexSettings settings;
  Vertex vertex;
  Factors factors;

  WorkVector<Row> rho;
  PivotRow row;
  WorkVector<Position> alpha;
  Array<Position, double> tau;
  /// A sum with its largest term, which gives the scale of its rounding error.
  struct Sum {
    double total = 0;
    double largest = 0;
    void add(double term) {
      total += term;
      largest = std::max(largest, std::abs(term));
    }
  };
  Array<Row, Sum> row_sums;  ///< scratch

  std::int64_t work = 0;  ///< not yet charged
  /// Of the last `compute_inverse_row`, `compute_row` and `compute_column`.
  struct StepWork {
    std::int64_t inverse_row = 0;
    std::int64_t row = 0;
    std::int64_t column = 0;
  } last_work;
  /// What `DualPricing` knows of the cost of steepest edge, from one solve to the next. These are running means.
  struct TauCost {
    double ftran_work = 0;  ///< with tau
    double other_work = 0;  ///< of an iteration
    bool is_too_high = false;
  } tau_cost;

 private:
  /// What is out of date, or differs from the model.
  struct State {
    bool factors_valid = false;
    bool primal_valid = false;  ///< except for the pending moves
    bool duals_valid = false;   ///< except for the pending cost changes
    bool bounds_changed = false;
    bool costs_changed = false;
    bool tolerances_changed = false;
    bool needs_check = true;
    std::int64_t unchecked_work = 0;
  };

  bool scale_model();
  void fit_workspace();
  void place(Var var, ActiveBound side);
  void enter_basis(Var var, Position position);
  void repair_basis(const Deficiency& deficiency);
  void append_new_rows();
  void apply_cost_changes();
  double correct_primal();
  double correct_duals();

  State state_;
  WorkVector<Row> moves_;               // N times the pending changes of z_N
  WorkVector<Position> cost_changes_;   // the pending changes of cost_B
  WorkVector<Position> by_position_;    // scratch
  std::vector<LineView<Row>> columns_;  // scratch
  Array<Row, double> by_row_;           // scratch
};

class Tableau::Snapshot {
 public:
  /// For when the tableau's factors are replaced by a new object.
  void forget_factors() { mark_ = {}; }

 private:
  friend class Tableau;

  Vertex vertex_;
  SparseLu::Mark mark_;
  State state_;
  Array<Var, ScaledModel::Bounds> user_bounds_;
  std::int32_t crossed_bounds_ = 0;
};

}  // namespace weir
