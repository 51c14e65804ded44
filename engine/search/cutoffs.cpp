#include "engine/search/cutoffs.hpp"

#include <cmath>

namespace weir {
namespace {

constexpr double kRoundingError = 1e-9;  // relative, in an objective or a bound
constexpr double kStepSlack = 1e-4;      // share of an objective step by which a computed bound may be too high
constexpr double kFinestStep = 1e-12;    // relative to the origin; a finer one is lost in rounding
constexpr double kGapMargin = 0.999;     // keeps the reported gap below the one asked for, whatever the rounding

double rounding_error(double objective) { return kRoundingError * std::max(1.0, std::abs(objective)); }

}  // namespace

void Cutoffs::set_step(double step, double origin) {
  step_ = step > kFinestStep * std::abs(origin) ? step : 0;
  origin_ = origin;
  update();
}

void Cutoffs::set_limit(double limit) {
  limit_ = std::min(limit_, limit);
  update();
}

void Cutoffs::set_incumbent(double objective) {
  incumbent_ = objective;
  update();
}

void Cutoffs::concede_gap() {
  is_gap_conceded_ = true;
  update();
}

void Cutoffs::prune(double bound) {
  if (bound <= cutoff_) pruned_bound_ = std::min(pruned_bound_, rounded_up(bound));
}

double Cutoffs::rounded_up(double bound) const {
  if (step_ == 0 || !std::isfinite(bound)) return bound;
  return origin_ + step_ * std::ceil((bound - step_slack(bound) - origin_) / step_);
}

/// The greatest computed bound that leaves room for an objective of at most `objective`.
double Cutoffs::rounded_down(double objective) const {
  if (step_ == 0 || !std::isfinite(objective)) return objective;
  return origin_ + step_ * std::floor((objective - origin_) / step_) + step_slack(objective);
}

double Cutoffs::step_slack(double objective) const {
  return std::min(step_ / 2, kStepSlack * step_ + 2 * rounding_error(objective));
}

void Cutoffs::update() {
  const double known = primal_bound();
  if (known == kInfinity) return;
  // However large the objective, a solution that is better by one step is wanted.
  const double margin = step_ > 0 ? std::min(rounding_error(known), step_ / 2) : rounding_error(known);
  gap_cutoff_ = cutoff_ = rounded_down(known - margin);
  if (incumbent_ == kInfinity) return;
  const double gap = kGapMargin * std::max(absolute_gap_, relative_gap_ * std::abs(incumbent_));
  gap_cutoff_ = std::min(cutoff_, rounded_down(incumbent_ - gap));
  if (!is_gap_conceded_ || gap_cutoff_ == cutoff_) return;
  // The caller may discard the very next objective above the gap's cutoff.
  const double next = step_ > 0 ? rounded_up(gap_cutoff_ + step_ / 2) : std::nextafter(gap_cutoff_, kInfinity);
  pruned_bound_ = std::min(pruned_bound_, next);
}

}  // namespace weir
