#include "engine/piecewise/chance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include <weir/error.hpp>
#include <weir/problem.hpp>

#include "engine/piecewise/regions.hpp"

namespace weir {
namespace {

constexpr double kProductTolerance = 1e-9;
constexpr double kLogarithmError = 1e-12;  // covers the rounding in a sum of thousands of logarithms

void require_valid(const RandomRow& row, std::size_t position, std::int32_t column_count) {
  const auto refuse = [&](const char* field, const char* cause) {
    throw InputError("rows[" + std::to_string(position) + "]." + field, cause);
  };
  const auto is_finite = [](double number) { return std::isfinite(number); };
  const auto is_valid = [&](const Expression::Term& term) {
    return IndexRange<Col>(column_count).contains(term.column) && is_finite(term.coefficient);
  };
  if (!is_finite(row.supply.constant) || !std::ranges::all_of(row.supply.terms, is_valid)) {
    refuse("supply", "has an unknown column, or a number that is not finite");
  }
  if (row.samples.empty() || !std::ranges::all_of(row.samples, is_finite)) refuse("samples", "must be finite numbers");
  if (row.weights.empty()) return;
  if (row.weights.size() != row.samples.size()) refuse("weights", "must have one number for each sample");
  const double sum = std::accumulate(row.weights.begin(), row.weights.end(), 0.0);
  if (!(sum > 0 && sum < kInfinity) || std::ranges::min(row.weights) < 0) {
    refuse("weights", "must not be negative, and must have a positive, finite sum");
  }
}

}  // namespace

double required_probability(double epsilon) { return (1 - epsilon) * (1 - kProductTolerance); }

Levels levels_of(std::span<const double> samples, std::span<const double> weights, double epsilon) {
  std::vector<std::pair<double, double>> steps;  // a sample, and the weight of all up to it
  for (std::size_t at = 0; at < samples.size(); ++at) {
    if (weights.empty() || weights[at] > 0) steps.emplace_back(samples[at], weights.empty() ? 1 : weights[at]);
  }
  std::ranges::sort(steps);
  for (std::size_t at = 1; at < steps.size(); ++at) steps[at].second += steps[at - 1].second;

  const double required = required_probability(epsilon);
  const double budget = kLogarithmError - std::log(required);
  Levels levels;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const double probability = steps[at].second / steps.back().second;
    if (probability < required || (at + 1 < steps.size() && steps[at + 1].first == steps[at].first)) continue;
    if (!levels.empty() && levels.back().probability == probability) continue;
    levels.push_back({steps[at].first, probability, 0 - std::log(probability) / budget});
  }
  return levels;
}

PiecewiseLinear risk_function(const Levels& levels) {
  std::vector<Piece> points;
  for (const Level& level : levels) points.push_back({level.amount, level.amount, level.risk, 0});
  return PiecewiseLinear(std::move(points));
}

PiecewiseTerm ChanceBuilder::add(const Expression& supply, const Levels& levels, std::span<const PieceRange> regions) {
  PiecewiseTerm term = add_multiple_choice(problem_, risk_function(levels), regions);
  risk_ += term.value;
  if (!row_for_each_region_) problem_.add_row(supply >= term.argument);
  std::vector<Option>& options = options_.emplace_back();
  for (std::size_t number = 0; number < term.regions.size(); ++number) {
    const PiecewiseTerm::Region& region = term.regions[number];
    if (row_for_each_region_) problem_.add_row(supply >= region.argument);
    options.push_back({region.chosen, levels[regions.empty() ? number : regions[number].last].probability});
  }
  return term;
}

ChanceConstraint ChanceBuilder::finish() && {
  problem_.add_row(risk_ <= 1);
  ChanceConstraint constraint;
  Expression all;
  for (const std::vector<Option>& options : options_) {
    for (const Option& option : options) {
      for (const Expression::Term& term : option.chosen.terms) all += Variable{term.column};
    }
  }
  all.combine_terms();
  for (const Expression::Term& term : all.terms) constraint.columns.push_back(term.column);

  // If the product is too small, some demand must get more than it has.
  constraint.exact_test = [demands = std::move(options_),
                           required = required_probability(epsilon_)](const Array<Col, double>& values) {
    double product = 1;
    Expression higher;
    for (const std::vector<Option>& options : demands) {
      const auto weight = [&](const Option& option) { return value_of(option.chosen, values); };
      auto option = std::ranges::max_element(options, {}, weight);
      product *= option->probability;
      while (++option != options.end()) higher += option->chosen;
    }
    return product >= required ? std::vector<Constraint>() : std::vector{higher >= 1};
  };
  return constraint;
}

ChanceConstraint add_chance_constraint(Problem& problem, std::span<const RandomRow> rows, double epsilon) {
  if (!(epsilon >= 0 && epsilon < 1)) throw InputError("epsilon", "must be at least 0 and below 1");
  for (std::size_t at = 0; at < rows.size(); ++at) require_valid(rows[at], at, problem.column_count());
  ChanceBuilder builder(problem, epsilon, false);
  for (const RandomRow& row : rows) builder.add(row.supply, levels_of(row.samples, row.weights, epsilon));
  return std::move(builder).finish();
}

}  // namespace weir
