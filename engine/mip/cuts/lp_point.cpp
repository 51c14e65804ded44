#include "engine/mip/cuts/lp_point.hpp"

#include <algorithm>
#include <cmath>

#include "engine/mip/model/working_problem.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr std::int64_t kWorkPerVariable = 6;

}  // namespace

LpPoint::LpPoint(const WorkingProblem& problem, std::span<const std::uint8_t> integrality,
                 const Implications& implications, const Tolerances& tolerances)
    : problem_(problem),
      tolerances_(tolerances),
      is_variable_bound_(problem.arrays.row_lower.size()),
      integrality_(integrality.begin(), integrality.end()) {
  for (std::int32_t index = 0; index < problem.row_count(); ++index) {
    const RowView row = row_of(problem, index);
    integrality_.push_back(has_integral_activity(row) ? 1 : 0);
    row_scales_.push_back(largest_magnitude(row.coefficients));
    if (row.columns.size() != 2) continue;
    const std::size_t old_count = candidates_.size();
    add_candidates_of_row(index, 1, row.upper);
    add_candidates_of_row(index, -1, -row.lower);
    is_variable_bound_[index] = candidates_.size() > old_count ? 1 : 0;
  }
  for (const Literal literal : IndexRange<Literal>(implications.list_count())) {
    for (const ImpliedBound& implied : implications[literal]) add_implication(literal, implied);
  }
}

void LpPoint::add_implication(Literal cause, const ImpliedBound& implied) {
  const BoundLiteral bound =
      literal_of({implied.column, implied.is_upper ? Side::kUpper : Side::kLower, implied.value});
  Candidate candidate{bound.variable, to_int(column_of(cause)), -kInfinity, -kInfinity};
  (value_of(cause) ? candidate.at_one : candidate.at_zero) = bound.value;
  candidates_.push_back(candidate);
}

/// a x + b y <= rhs gives -sign(a) x >= (b y - rhs) / |a|.
void LpPoint::add_candidates_of_row(std::int32_t index, double sign, double rhs) {
  if (rhs == kInfinity) return;
  const RowView row = row_of(problem_, index);
  const auto range = [&](std::int32_t j) { return problem_.arrays.column_upper[j] - problem_.arrays.column_lower[j]; };
  for (const std::size_t k : {0U, 1U}) {
    const std::int32_t column = row.columns[k];
    const std::int32_t controller = row.columns[1 - k];
    if (!is_integral(controller) || (is_integral(column) && range(column) <= range(controller))) continue;
    const double weight = std::abs(row.coefficients[k]);
    candidates_.push_back({signed_like(column, -sign * row.coefficients[k]), controller, -rhs / weight,
                           (sign * row.coefficients[1 - k] - rhs) / weight, index, -sign / weight});
  }
}

bool LpPoint::has_integral_activity(const RowView& row) const {
  for (std::size_t k = 0; k < row.columns.size(); ++k) {
    if (!is_integral(row.columns[k]) || row.coefficients[k] != std::floor(row.coefficients[k])) return false;
  }
  return true;
}

void LpPoint::update(NodeView& node) {
  const std::span<const double> values = node.values();
  const std::span<const double> lower = node.global_lower();
  const std::span<const double> upper = node.global_upper();
  integrality_.resize(column_count() + node.row_count());
  lower_.resize(2 * variable_count());
  magnitudes_.resize(variable_count());
  rows_.resize(node.row_count());
  for (std::int32_t column = 0; column < column_count(); ++column)
    set_variable(column, values[column], lower[column], upper[column]);
  for (const Candidate& candidate : candidates_) take_if_nearest(candidate, values);

  const std::span<const double> activities = node.lp().activities();
  for (std::int32_t index = 0; index < node.row_count(); ++index) {
    const RowView& row = rows_[index] = node.row(Row{index});
    const std::int32_t variable = variable_of_row(index);
    if (index >= problem_.row_count()) integrality_[variable] = has_integral_activity(row) ? 1 : 0;
    if (is_integral(variable)) {
      set_variable(variable, activities[index], std::ceil(row.lower - tolerances_.feasibility),
                   std::floor(row.upper + tolerances_.feasibility));
    } else {
      set_variable(variable, activities[index], row.lower, row.upper);
    }
  }
  node.charge(kWorkPerVariable * (variable_count() + std::ssize(candidates_)));
}

/// A huge bound counts as none, since measuring from it would round away the fractions that a cut rests on.
void LpPoint::set_variable(std::int32_t variable, double value, double lower, double upper) {
  const double least = near_lower(lower, upper);
  const double most = near_upper(lower, upper);
  lower_[plus(variable)] = {least, value - least};
  lower_[minus(variable)] = {-most, most - value};
  magnitudes_[variable] = std::abs(value) + std::min(most - least, kAssumedRange);
}

double LpPoint::error_of(const RowSum& sum) const {
  double error = 0;
  for (const std::int32_t variable : sum.support()) error += sum.error(variable) * magnitude(variable);
  return error;
}

/// If the variable bound reaches the variable's upper bound at one end of its controller's range, it holds it there.
void LpPoint::note_indicator(Signed variable, const VariableBound& bound) {
  const Signed indicator = signed_like(bound.controller, -bound.slope);
  const Lower& end = lower_[indicator];
  Lower& held = lower_[opposite(variable)];
  const bool holds = bound.intercept + bound.slope * sign_of(indicator) * end.bound >= -held.bound;
  const bool is_nearest = held.indicator == kNo<Signed> || end.distance < lower_[held.indicator].distance;
  if (holds && end.bound > -kInfinity && is_nearest) held.indicator = indicator;
}

/// With a binary controller, each end of the line is first raised to the variable's simple bound.
void LpPoint::take_if_nearest(const Candidate& candidate, std::span<const double> values) {
  Lower& lower = lower_[candidate.variable];
  const bool binary =
      tightens_variable_bounds_ && lower_[plus(candidate.controller)].bound == 0 && range(candidate.controller) == 1;
  const double at_zero = binary ? std::max(candidate.at_zero, lower.bound) : candidate.at_zero;
  const double slope = (binary ? std::max(candidate.at_one, lower.bound) : candidate.at_one) - at_zero;
  if (!std::isfinite(slope) || is_huge(at_zero) || slope == 0 || range(candidate.controller) == 0) return;
  note_indicator(candidate.variable, {candidate.controller, at_zero, slope});
  const double value = sign_of(candidate.variable) * values[column_index(candidate.variable)];
  const double distance = value - at_zero - slope * values[candidate.controller];
  // Among equally near ones, the flattest gives the smallest coefficients.
  const bool better = std::abs(distance - lower.variable_distance) > kAtBound
                          ? distance < lower.variable_distance
                          : std::abs(slope) < std::abs(lower.variable_bound.slope);
  if (!better || distance > lower.distance + kAtBound) return;
  lower.variable_bound = {candidate.controller, at_zero, slope, candidate.row, candidate.multiplier};
  lower.variable_distance = distance;
}

}  // namespace weir
