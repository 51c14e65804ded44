#pragma once

#include <cstdint>
#include <vector>

#include <weir/lp_result.hpp>
#include <weir/problem_arrays.hpp>

#include "engine/lp/barrier/interior_point.hpp"
#include "engine/lp/barrier/standard_form.hpp"

namespace weir {

enum class QpScaling : std::uint8_t {
  kNone,
  kConstraints,  ///< balances A alone
  kAll,          ///< balances the augmented matrix [Q A'; A 0]
};

/// A QP as the barrier method sees it: scaled by powers of two, without fixed columns, and with a slack column for
/// each inequality.
class ScaledQp {
 public:
  /// The problem is minimised, has no crossed bounds, and must outlive this. Bounds of `infinity` or more are left out.
  ScaledQp(const ProblemArrays& problem, QpScaling scaling, double infinity, Sense users_sense = Sense::kMinimize);

  const StandardForm& form() const { return form_; }
  /// The values, duals and reduced costs of the problem at a point of the form.
  LpResult unscaled(const InteriorPoint& point) const;

 private:
  void equilibrate(bool with_hessian);
  void scale_objective();
  void add_bounds(double lower, double upper, double scale, double infinity);
  void add_columns(double infinity);
  void add_slacks(double infinity);

  const ProblemArrays& problem_;
  SymmetricMatrix hessian_;
  std::vector<double> column_scale_;  ///< a column's value is this times that in the form
  std::vector<double> row_factor_;    ///< multiplies a row
  double objective_factor_ = 1;
  std::vector<Col> form_column_;  ///< or `kNo<Col>` if it is fixed
  StandardForm form_;
};

}  // namespace weir
