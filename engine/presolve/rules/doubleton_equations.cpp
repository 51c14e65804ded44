// A doubleton equation a x + b y = c expresses x by y. After its elimination from the other rows, x is the row's slack.
// Removing that leaves a singleton row, which gives bounds on y. If both columns are integer, y may first need the
// stride that gcd.cpp gives it.

#include "engine/presolve/operations.hpp"
#include "engine/presolve/rules.hpp"

namespace weir::reduction {
namespace {

/// The eliminated column's errors are at most this many times those of the other.
constexpr double kMaxRatio = 1e3;

bool can_leave(const Model& model, Row row, const Nonzero<Col>& entry, const Nonzero<Col>& other) {
  // Between two integer columns there is no error to magnify.
  const bool stable = model[entry.index].integer || (std::abs(other.value) <= kMaxRatio * std::abs(entry.value) &&
                                                     model.is_accurate(row, entry.value));
  return model[entry.index].is_removable() && stable && stays_integral(model, row, entry.index, entry.value);
}

}  // namespace

void doubleton_equation(Model& model, Row row) {
  if (model.size(row) != 2 || !model[row].is_equation()) return;
  Nonzero<Col> leaving = model.entries(row)[0];
  Nonzero<Col> staying = model.entries(row)[1];
  // Moving the shorter column keeps a chain of such equations from costing quadratic time.
  if (model.size(leaving.index) > model.size(staying.index)) std::swap(leaving, staying);
  if (!can_leave(model, row, leaving, staying)) {
    std::swap(leaving, staying);
    if (!can_leave(model, row, leaving, staying)) return;
  }
  eliminate(model, row, leaving.index);
  // The row's tolerance, with which an integer bound is rounded, must not be magnified for the eliminated column.
  if (model.tracks_errors() && std::abs(leaving.value) < 1) scale_row(model, row, 1 / std::abs(leaving.value));
  absorb_slack(model, leaving.index, model[leaving.index].bounds);
  model.count_reduction();
}

}  // namespace weir::reduction
