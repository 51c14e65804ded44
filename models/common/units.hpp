#pragma once

#include <cstdint>
#include <string_view>

#include <weir/model_parts.hpp>
#include <weir/options.hpp>
#include <weir/outcome.hpp>

#include "core/budget.hpp"

namespace weir {

/// The tolerances of an LP are absolute, and would treat tiny costs as zero. So tiny costs or amounts are scaled up for
/// the solve, by powers of 2, which is exact.
struct UnitScaling {
  double costs = 1;
  double amounts = 1;

  bool is_needed() const { return costs != 1 || amounts != 1; }
  /// The size of a typical amount and of what it costs, or 1 if that is more.
  double amount_unit() const { return 1 / amounts; }
  double objective_unit() const { return 1 / (costs * amounts); }
  Options options_for(Options options) const;
  /// Scales the objective and the bound back.
  void undo(Outcome& outcome) const;
};

/// Collects the magnitudes of all numbers that have one unit.
class Magnitudes {
 public:
  void add(const Series& series);
  /// The factor that brings their geometric mean up to 1, capped by their maximum; or 1 if they are not tiny.
  double scale_factor() const;

 private:
  std::int64_t exponent_sum_ = 0;
  std::int64_t count_ = 0;
  double greatest_ = 0;
};

/// The same for one number.
double scale_factor_for(double magnitude);

void multiply(Series& series, double factor);

/// Runs a model's `solve_by`, on a scaled copy if its numbers are tiny, and completes the result. The model's
/// namespace has the functions `scaling_of`, `scaled` and `unscaled`.
template <class Model>
auto solve_scaled(const auto& solve_by, std::string_view method, const Model& model, const Options& options,
                  Budget& budget) {
  const UnitScaling by = scaling_of(model);
  auto result = by.is_needed() ? unscaled(solve_by(method, scaled(model, by), by.options_for(options), budget), by)
                               : solve_by(method, model, options, budget);
  result.method = method;
  budget.report(result);
  return result;
}

/// The option `absolute_gap`. Its default counts in units of the objective, since a tiny one would always be within it.
double absolute_gap(const Options& options, double objective_unit);

}  // namespace weir
