#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/numerics/tolerances.hpp"
#include "engine/mip/model/bound_literal.hpp"
#include "engine/mip/model/row_sum.hpp"
#include "engine/presolve/clique_table.hpp"

namespace weir {

/// A value within this of a bound counts as at it.
inline constexpr double kAtBound = 1e-6;
/// The error of a coefficient is multiplied by the value of its variable. That is taken to stay this near the LP's.
inline constexpr double kAssumedRange = 1e4;

/// variable >= intercept + slope * controller, for an integer controller.
struct VariableBound {
  std::int32_t controller = -1;
  double intercept = 0;
  double slope = 0;
  /// Unless it was tightened, it is this multiple of this row, signed like a dual value.
  std::int32_t row = -1;
  double multiplier = 0;
};

/// The LP optimum as the separators see it. Its *variables* are the n columns and, numbered from n, the activities of
/// the LP's rows. Each has its distances to the global bounds, and a column also to its nearest variable bounds.
class LpPoint {
 public:
  /// The lower bounds of a signed variable, simple and variable, and its distances to them.
  struct Lower {
    double bound = -kInfinity;
    double distance = kInfinity;
    VariableBound variable_bound;
    double variable_distance = kInfinity;  ///< negative if the LP violates it
    /// An integer that holds the variable at its bound while it is at its own, as y does x in x <= M y. Of several,
    /// the nearest to its bound.
    Signed indicator = kNo<Signed>;

    double nearest() const { return distance < variable_distance ? distance : variable_distance; }
  };

  /// Collects variable bounds from the rows of two terms and from the implications.
  LpPoint(const WorkingProblem& problem, std::span<const std::uint8_t> integrality, const Implications& implications,
          const Tolerances& tolerances);

  /// From now on each variable bound is a row as it stands, not tightened by the simple bounds.
  void keep_rows_untightened() { tightens_variable_bounds_ = false; }
  void add_implication(Literal cause, const ImpliedBound& implied);
  void update(NodeView& node);

  std::int32_t column_count() const { return problem_.column_count(); }
  std::int32_t variable_count() const { return count_of(integrality_); }
  std::int32_t variable_of_row(std::int32_t row) const { return column_count() + row; }
  const RowView& row(std::int32_t index) const { return rows_[index]; }
  /// About the size of the row's largest coefficient.
  double row_scale(std::int32_t row) const { return row < problem_.row_count() ? row_scales_[row] : 1; }
  const Lower& lower(Signed variable) const { return lower_[variable]; }
  bool is_integral(std::int32_t variable) const { return integrality_[variable] != 0; }
  double range(std::int32_t variable) const { return -lower_[minus(variable)].bound - lower_[plus(variable)].bound; }
  bool is_binary(std::int32_t variable) const { return is_integral(variable) && range(variable) == 1; }
  /// The side of the variable whose simple bound is nearer.
  Signed nearer_side(std::int32_t variable) const {
    return lower_[plus(variable)].distance <= lower_[minus(variable)].distance ? plus(variable) : minus(variable);
  }
  /// To the nearest bound of either kind.
  double bound_distance(std::int32_t variable) const {
    return std::min(lower_[plus(variable)].nearest(), lower_[minus(variable)].nearest());
  }
  bool is_tight(std::int32_t row) const { return bound_distance(variable_of_row(row)) <= kAtBound; }
  bool has_variable_bounds() const { return !candidates_.empty(); }
  /// Whether one of the problem's rows is no more than a variable bound.
  bool is_variable_bound(std::int32_t row) const { return is_variable_bound_[row] != 0; }

  /// Bounds the variable's absolute value, given `kAssumedRange`.
  double magnitude(std::int32_t variable) const { return magnitudes_[variable]; }
  /// Bounds what the errors of its coefficients add to a sum over the variables.
  double error_of(const RowSum& sum) const;

  /// Adds a multiple of the identity "row less its activity = 0" to a sum over the variables.
  void add_row(RowSum& sum, std::int32_t index, double multiplier) const {
    sum.add(rows_[index], multiplier);
    sum.add(variable_of_row(index), -multiplier);
  }

 private:
  /// A candidate for a variable bound: the lower bounds of a variable when its controller is 0 and 1. If the
  /// controller is not binary, the line through the two holds at all its values.
  struct Candidate {
    Signed variable;
    std::int32_t controller;
    double at_zero;
    double at_one;
    std::int32_t row = -1;
    double multiplier = 0;
  };

  void add_candidates_of_row(std::int32_t index, double sign, double rhs);
  void set_variable(std::int32_t variable, double value, double lower, double upper);
  void note_indicator(Signed variable, const VariableBound& bound);
  void take_if_nearest(const Candidate& candidate, std::span<const double> values);
  bool has_integral_activity(const RowView& row) const;

  const WorkingProblem& problem_;
  Tolerances tolerances_;
  std::vector<Candidate> candidates_;
  bool tightens_variable_bounds_ = true;
  std::vector<std::uint8_t> is_variable_bound_;
  std::vector<std::uint8_t> integrality_;
  std::vector<double> row_scales_;
  std::vector<double> magnitudes_;
  std::vector<RowView> rows_;
  Array<Signed, Lower> lower_;
};

}  // namespace weir
