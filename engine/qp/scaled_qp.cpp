#include "engine/qp/scaled_qp.hpp"

#include <algorithm>
#include <cmath>

#include "engine/linalg/sparse/growth.hpp"
#include "engine/lp/model/scaling.hpp"

namespace weir {

ScaledQp::ScaledQp(const ProblemArrays& problem, QpScaling scaling, double infinity, Sense users_sense)
    : problem_(problem),
      hessian_(problem.quadratic, 1, problem.column_count()),
      column_scale_(problem.column_count(), 1),
      row_factor_(problem.row_count(), 1) {
  if (scaling != QpScaling::kNone) {
    equilibrate(scaling == QpScaling::kAll);
    scale_objective();
  }
  form_.objective_unit = static_cast<double>(users_sense) / objective_factor_;
  form_.rhs.resize(problem.row_count());
  for (const double factor : row_factor_) form_.rhs_unit.push_back(StandardForm::unit_of(factor));
  add_columns(infinity);
  add_slacks(infinity);
  form_.by_rows = transposed(form_.matrix, form_.row_count());

  std::vector<QuadraticTerm> terms;
  for (const auto [first, second, coefficient] : problem.quadratic) {
    const QuadraticTerm term{form_column_[to_int(first)], form_column_[to_int(second)],
                             coefficient * column_scale_[to_int(first)] * column_scale_[to_int(second)]};
    if (term.first != kNo<Col> && term.second != kNo<Col>) terms.push_back(term);
  }
  form_.hessian = SymmetricMatrix(terms, objective_factor_, form_.column_count());
}

/// Ruiz's method (2001): each pass divides every row and column by the root of its largest entry.
void ScaledQp::equilibrate(bool with_hessian) {
  constexpr int kMaxPasses = 10;
  constexpr double kBalanced = 2;
  std::vector<double> in_column(column_scale_.size());
  std::vector<double> in_row(row_factor_.size());
  double spread = kInfinity;
  for (int pass = 0; pass < kMaxPasses && spread > kBalanced; ++pass) {
    std::ranges::fill(in_row, 0);
    for (std::int32_t column = 0; column < count_of(in_column); ++column) {
      const double scale = column_scale_[column];
      // No entry of a semidefinite matrix exceeds the geometric mean of its two diagonal ones.
      double largest = with_hessian ? hessian_.diagonal[column] * scale * scale : 0;
      for (const auto [row, entry] : line_of(problem_.matrix, column)) {
        const double size = std::abs(entry) * scale * row_factor_[row];
        largest = std::max(largest, size);
        in_row[row] = std::max(in_row[row], size);
      }
      in_column[column] = largest;
    }
    spread = 1;
    const auto divide = [&](std::vector<double>& factors, const std::vector<double>& largest) {
      for (std::size_t at = 0; at < factors.size(); ++at) {
        if (largest[at] == 0) continue;
        factors[at] /= std::sqrt(largest[at]);
        spread = std::max({spread, largest[at], 1 / largest[at]});
      }
    };
    divide(column_scale_, in_column);
    divide(row_factor_, in_row);
  }
  for (double& scale : column_scale_) scale = nearest_scale(scale);
  for (double& factor : row_factor_) factor = nearest_scale(factor);
}

/// A tiny objective would be lost in the tolerances, which are absolute below 1.
void ScaledQp::scale_objective() {
  double largest = 0;
  for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
    const double scale = column_scale_[column];
    largest = std::max({largest, std::abs(problem_.cost[column]) * scale, hessian_.diagonal[column] * scale * scale});
  }
  if (largest > 0 && largest < 1) objective_factor_ = nearest_scale(1 / largest);
}

void ScaledQp::add_bounds(double lower, double upper, double scale, double infinity) {
  if (lower > -infinity) form_.bounds.push_back({form_.column_count(), 1, lower / scale});
  if (upper < infinity) form_.bounds.push_back({form_.column_count(), -1, upper / scale});
}

void ScaledQp::add_columns(double infinity) {
  std::vector<double> fixed(problem_.column_count());
  for (std::int32_t column = 0; column < count_of(fixed); ++column) {
    if (problem_.column_lower[column] == problem_.column_upper[column]) fixed[column] = problem_.column_lower[column];
  }
  form_.offset = objective_factor_ * problem_.offset;
  for (std::int32_t column = 0; column < count_of(fixed); ++column) {
    const double lower = problem_.column_lower[column];
    const double upper = problem_.column_upper[column];
    const double curvature = hessian_.product(column, fixed);
    if (lower == upper) {
      form_column_.push_back(kNo<Col>);
      form_.offset += objective_factor_ * (problem_.cost[column] + curvature / 2) * lower;
      for (const auto [row, entry] : line_of(problem_.matrix, column))
        form_.rhs[row] -= row_factor_[row] * entry * lower;
      continue;
    }
    const double scale = column_scale_[column];
    form_column_.push_back(Col{form_.column_count()});
    add_bounds(lower, upper, scale, infinity);
    for (const auto [row, entry] : line_of(problem_.matrix, column)) {
      if (entry != 0) append_entry(form_.matrix, row, row_factor_[row] * entry * scale);
    }
    form_.matrix.starts.push_back(form_.matrix.entry_count());
    form_.cost.push_back(objective_factor_ * (problem_.cost[column] + curvature) * scale);
    form_.cost_unit.push_back(StandardForm::unit_of(scale));
  }
}

/// A row with only fixed columns gets a free slack. Otherwise its rounding error would make its dual value explode.
void ScaledQp::add_slacks(double infinity) {
  std::vector<bool> has_entries(problem_.row_count());
  for (const std::int32_t row : form_.matrix.indices) has_entries[row] = true;
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    const double lower = problem_.row_lower[row];
    const double upper = problem_.row_upper[row];
    if (lower == upper && has_entries[row]) {
      form_.rhs[row] += row_factor_[row] * lower;
      continue;
    }
    if (has_entries[row]) add_bounds(lower, upper, 1 / row_factor_[row], infinity);
    append_entry(form_.matrix, row, -1);
    form_.matrix.starts.push_back(form_.matrix.entry_count());
    form_.cost.push_back(0);
    form_.cost_unit.push_back(StandardForm::unit_of(1 / row_factor_[row]));
  }
}

LpResult ScaledQp::unscaled(const InteriorPoint& point) const {
  LpResult result;
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    const double side = point.y[row] > 0 ? problem_.row_lower[row] : problem_.row_upper[row];
    result.duals.push_back(std::isinf(side) ? 0 : point.y[row] * row_factor_[row] / objective_factor_);
  }
  for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
    const Col own = form_column_[column];
    const double value = own == kNo<Col> ? 0 : point.x[to_int(own)] * column_scale_[column];
    result.values.push_back(std::clamp(value, problem_.column_lower[column], problem_.column_upper[column]));
  }
  for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
    result.reduced_costs.push_back(problem_.cost[column] + hessian_.product(column, result.values) -
                                   dot(line_of(problem_.matrix, column), result.duals));
  }
  return result;
}

}  // namespace weir
