#include "engine/mip/relaxation/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/interruption.hpp"
#include "engine/lp/driver/native_link.hpp"

namespace weir {
namespace {

constexpr double kNegligibleMultiplier = 1e-10;  // relative to the largest
constexpr double kNegligibleCoefficient = 1e-7;  // likewise; such a term is relaxed to its global bound
constexpr std::int64_t kRowCost = 8;             // what a row adds to a pivot besides its entries, counted in entries
constexpr double kIdleShare = 0.1;               // of the LP
constexpr std::int32_t kLazyAge = 50;            // solves; a lazy constraint is likelier to bind again than a cut
constexpr double kMinBoundError = 1e-12;         // after division by a small coefficient
constexpr std::int64_t kWorkPerBoundChange = 15;
// Over a range between these two, a dual value below the tolerance but above roundoff can change the objective.
constexpr double kMinWideRange = 1e6;
constexpr double kMaxWideRange = 1e12;
constexpr double kDualRoundoff = 1e-14;

}  // namespace

Relaxation::Relaxation(const WorkingProblem& problem, Domain& domain, const Options& options, Budget& budget)
    : problem_(problem),
      domain_(domain),
      options_(options),
      budget_(budget),
      lp_(problem.arrays, options),
      followed_(problem.arrays.cost.size()) {
  begin_stage(budget);
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    followed_[column] = domain.is_integral(column) ? 1 : 0;
  }
  sum_.resize(problem.column_count());
  find_wide_ranges();
  for (std::int32_t row = 0; row < problem.row_count(); ++row) {
    const double error = std::max(representation_error(problem.arrays.row_lower[row]),
                                  representation_error(problem.arrays.row_upper[row]));
    double divisor = 1;
    for (const double coefficient : row_of(problem, row).coefficients)
      divisor = std::min(divisor, std::abs(coefficient));
    if (error > kMinBoundError * divisor) inexact_rows_.emplace_back(Row{row}, error);
  }
}

void Relaxation::find_wide_ranges() {
  const ProblemArrays& arrays = problem_.arrays;
  std::vector<std::uint8_t> is_wide(problem_.row_count());
  for (const Col column : problem_.columns()) {
    const double range = arrays.column_upper[to_int(column)] - arrays.column_lower[to_int(column)];
    if (range >= kMaxWideRange) continue;
    if (range >= kMinWideRange) wide_columns_.push_back(column);
    for (const auto [row, coefficient] : entries_of(problem_, column)) {
      if (std::abs(coefficient) * range >= kMinWideRange) is_wide[row] = 1;
    }
  }
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    if (is_wide[row] != 0 && arrays.row_lower[row] < arrays.row_upper[row]) wide_rows_.push_back(Row{row});
  }
}

void Relaxation::follow(std::int32_t column) {
  if (followed_[column] != 0) return;
  followed_[column] = 1;
  domain_.mark_changed(column);
}

void Relaxation::pass_bounds() {
  for (const std::int32_t index : domain_.changed()) {
    const bool local = followed_[index] != 0 || domain_.lower()[index] == domain_.upper()[index];
    const double lower = (local ? domain_.lower() : domain_.global_lower())[index];
    const double upper = (local ? domain_.upper() : domain_.global_upper())[index];
    const Col column{index};
    if (lower == lp_.lower(column) && upper == lp_.upper(column)) continue;
    lp_.set_bounds(column, lower, upper);
    if (is_saved_) passed_.push_back(index);
  }
  budget_.charge(kWorkPerBoundChange * std::ssize(domain_.changed()));
  domain_.clear_changed();
}

LpOutcome Relaxation::solve(double cutoff, std::int64_t iteration_limit) {
  pass_bounds();
  const LpOutcome outcome = run_simplex(cutoff, iteration_limit);
  objective_error_ = estimate_objective_error();
  if (outcome != LpOutcome::kCutOff || objective_error_ == 0) return outcome;
  // Only the optimum tells whether the LP lies above the cutoff by more than its error.
  const LpOutcome unlimited = run_simplex(kInfinity, iteration_limit);
  objective_error_ = estimate_objective_error();
  return unlimited == LpOutcome::kOptimal && lp_.objective() - objective_error_ > cutoff ? LpOutcome::kCutOff
                                                                                         : unlimited;
}

double Relaxation::estimate_objective_error() const {
  if (lp_.status() != Status::kOptimal && lp_.stop_reason() != StopReason::kCutoff) return 0;
  double error = error_from_dual_tolerance();
  for (const auto& [row, bound_error] : inexact_rows_) error += std::abs(lp_.dual(row)) * bound_error;
  budget_.charge(4 * std::ssize(inexact_rows_));
  return error > domain_.tolerances().feasibility * std::max(1.0, std::abs(lp_.objective())) ? error : 0;
}

/// A dual value or reduced cost within the tolerance may have the wrong sign. The objective could then still fall by
/// that much times the way that its row or column can go.
double Relaxation::error_from_dual_tolerance() const {
  const auto is_tolerated = [this](double dual) {
    return std::abs(dual) > kDualRoundoff && std::abs(dual) <= domain_.tolerances().feasibility;
  };
  const auto fall = [](double dual, double value, double end) {
    return std::abs(value - end) < kMaxWideRange ? std::max(0.0, dual * (value - end)) : 0;
  };
  const auto cheaper_bound = [this](Col column, double cost) {
    return cost > 0 ? lp_.lower(column) : lp_.upper(column);
  };
  double error = 0;
  for (const Col column : wide_columns_) {
    const double reduced_cost = lp_.reduced_costs()[to_int(column)];
    if (is_tolerated(reduced_cost))
      error += fall(reduced_cost, lp_.values()[to_int(column)], cheaper_bound(column, reduced_cost));
  }
  for (const Row index : wide_rows_) {
    const double dual = lp_.dual(index);
    if (!is_tolerated(dual)) continue;
    const RowView view = row(to_int(index));
    double end = 0;
    for (std::size_t k = 0; k < view.columns.size(); ++k)
      end += view.coefficients[k] * cheaper_bound(Col{view.columns[k]}, dual * view.coefficients[k]);
    error += fall(dual, activity(view, lp_.values()), std::clamp(end, view.lower, view.upper));
  }
  budget_.charge(std::ssize(wide_columns_) + std::ssize(wide_rows_));
  return error;
}

LpOutcome Relaxation::run_simplex(double cutoff, std::int64_t iteration_limit) {
  lp_.set_cutoff(cutoff < kInfinity ? std::optional(cutoff) : std::nullopt);
  switch (NativeLink::solve(lp_, budget_, iteration_limit, shows_progress_)) {
    case Status::kOptimal: return lp_.objective() > cutoff ? LpOutcome::kCutOff : LpOutcome::kOptimal;
    case Status::kInfeasible: return LpOutcome::kCutOff;
    case Status::kUnbounded: return LpOutcome::kUnbounded;
    default: return lp_.stop_reason() == StopReason::kCutoff ? LpOutcome::kCutOff : LpOutcome::kUnknown;
  }
}

LpOutcome Relaxation::solve_afresh(double cutoff, bool with_scaling) {
  std::erase_if(cuts_, [](const std::shared_ptr<Cut>& cut) {
    cut->in_lp = cut->lazy;
    return !cut->lazy;
  });
  forget_save();
  lp_ = LpSolver(problem_.arrays, with_scaling ? options_ : Options(options_).set("lp.scaling", "off"));
  cut_entries_ = 0;
  for (std::shared_ptr<Cut>& cut : std::exchange(cuts_, {})) add(std::move(cut));
  for (std::int32_t column = 0; column < problem_.column_count(); ++column) domain_.mark_changed(column);
  return solve(cutoff);
}

void Relaxation::save() {
  forget_save();
  NativeLink::save(lp_);
  is_saved_ = true;
}

void Relaxation::restore() {
  NativeLink::restore(lp_);
  NativeLink::renew_factors(lp_, budget_);
  objective_error_ = estimate_objective_error();
  for (const std::int32_t column : passed_) domain_.mark_changed(column);
  passed_.clear();
}

void Relaxation::forget_save() {
  is_saved_ = false;
  passed_.clear();
  ++save_number_;
}

bool Relaxation::build_proof(double cutoff, Inequality& proof) {
  const bool infeasible = lp_.status() == Status::kInfeasible;
  const std::span<const double> multipliers = infeasible ? lp_.farkas() : lp_.duals();
  proof.clear();
  sum_.clear();
  if (!infeasible) {
    proof.rhs = cutoff - problem_.arrays.offset;
    for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
      sum_.add(column, problem_.arrays.cost[column]);
    }
  }
  const double negligible = kNegligibleMultiplier * largest_magnitude(multipliers);
  for (std::int32_t index = 0; index < count_of(multipliers); ++index) {
    const double multiplier = multipliers[index];
    if (std::abs(multiplier) <= negligible) continue;
    const RowView view = row(index);
    const double side = multiplier > 0 ? view.lower : view.upper;
    if (std::isinf(side)) continue;
    sum_.add(view, -multiplier);
    proof.rhs -= multiplier * side;
    budget_.charge(std::ssize(view.columns));
  }
  budget_.charge(3 * std::ssize(sum_.support()) + std::ssize(multipliers));

  double largest = 0;
  for (const std::int32_t column : sum_.support()) largest = std::max(largest, std::abs(sum_[column]));
  if (largest == 0) return false;
  const double scale = std::exp2(-std::min(0, std::ilogb(largest)));  // tolerances would swallow a tiny row
  for (const std::int32_t column : sum_.support()) {
    const double coefficient = sum_[column];
    if (coefficient == 0) continue;
    // A term whose bound is still the global one says nothing about this node.
    const Signed variable = signed_like(column, coefficient);
    const double global = domain_.global_lower(variable);
    if (domain_.lower(variable) == global || std::abs(coefficient) <= kNegligibleCoefficient * largest) {
      proof.rhs -= std::abs(coefficient) * global;
    } else {
      proof.push(column, scale * coefficient);
    }
  }
  proof.rhs *= scale;
  return proof.rhs < kInfinity;
}

void Relaxation::add(std::shared_ptr<Cut> cut) {
  forget_save();
  cut->in_lp = cut->was_in_lp = true;
  cut->retired = false;
  cut->age = 0;
  cut_entries_ += cut->size();
  append_row(lp_, cut->view());
  cuts_.push_back(std::move(cut));
}

std::vector<Inequality> Relaxation::copy_of_cuts(bool with_lazy) const {
  std::vector<Inequality> copies;
  for (const std::shared_ptr<Cut>& cut : cuts_) {
    if (with_lazy || !cut->lazy) copies.push_back(*cut);
  }
  return copies;
}

void Relaxation::age_cuts() {
  const std::span<const double> duals = lp_.duals().subspan(problem_.row_count());
  for (std::size_t k = 0; k < cuts_.size(); ++k) cuts_[k]->age = duals[k] == 0 ? cuts_[k]->age + 1 : 0;
}

bool Relaxation::is_idle(std::int32_t cut, std::int32_t age) const {
  return cuts_[cut]->age >= (cuts_[cut]->lazy ? std::max(age, kLazyAge) : age) &&
         lp_.basis_status(Row{problem_.row_count() + cut}) == BasisStatus::kBasic;
}

void Relaxation::remove_cuts(std::int32_t age) {
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) cuts_[k]->in_lp = !is_idle(k, age);
  delete_marked_cuts();
}

void Relaxation::prune_cuts(std::int32_t age) {
  std::int64_t idle = 0;
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) idle += is_idle(k, age) ? cuts_[k]->size() + kRowCost : 0;
  if (static_cast<double>(idle) > kIdleShare * static_cast<double>(entry_count() + kRowCost * row_count()))
    remove_cuts(age);
}

void Relaxation::remove_retired_cuts() {
  for (const std::shared_ptr<Cut>& cut : cuts_) cut->in_lp = !cut->retired;
  delete_marked_cuts();
}

void Relaxation::delete_marked_cuts() {
  std::vector<Row> rows;
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) {
    Cut& cut = *cuts_[k];
    if (cut.in_lp) continue;
    rows.push_back(Row{problem_.row_count() + k});
    cut.age = 0;
    cut_entries_ -= cut.size();
  }
  if (rows.empty()) return;
  forget_save();
  lp_.delete_rows(rows);
  std::erase_if(cuts_, [](const std::shared_ptr<Cut>& cut) { return !cut->in_lp; });
  budget_.charge(4 * entry_count());
}

PackedBasis Relaxation::basis() const {
  const Basis basis = lp_.basis();
  const std::int32_t columns = problem_.column_count();
  PackedBasis packed{.statuses = std::vector<std::uint8_t>((columns + problem_.row_count() + 3) / 4)};
  const auto pack = [&](std::int32_t k, BasisStatus status) {
    packed.statuses[k / 4] |= static_cast<std::uint8_t>(static_cast<int>(status) << (2 * (k % 4)));
  };
  for (const Col column : basis.columns.indices()) pack(to_int(column), basis.columns[column]);
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) pack(columns + row, basis.rows[Row{row}]);
  const auto cut_statuses = std::span(basis.rows.vector()).subspan(problem_.row_count());
  packed.nonbasic_cuts.reserve(cuts_.size() - std::ranges::count(cut_statuses, BasisStatus::kBasic));
  for (std::size_t k = 0; k < cuts_.size(); ++k) {
    if (cut_statuses[k] != BasisStatus::kBasic) packed.nonbasic_cuts.push_back(cuts_[k]);
  }
  budget_.charge(2 * (columns + row_count()));
  return packed;
}

void Relaxation::set_basis(const PackedBasis& packed) {
  constexpr std::int32_t kNeeded = -1;  // as an age
  forget_save();
  for (const std::shared_ptr<Cut>& cut : packed.nonbasic_cuts) {
    if (!cut->in_lp && !cut->retired) add(cut);
    if (cut->in_lp) cut->age = kNeeded;
  }
  const std::int32_t columns = problem_.column_count();
  const auto unpack = [&](std::int32_t k) {
    return static_cast<BasisStatus>(packed.statuses[k / 4] >> (2 * (k % 4)) & 3);
  };
  unpacked_.columns.resize(columns);
  unpacked_.rows.resize(row_count());
  for (const Col column : unpacked_.columns.indices()) unpacked_.columns[column] = unpack(to_int(column));
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) unpacked_.rows[Row{row}] = unpack(columns + row);
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) {
    const bool bound = cuts_[k]->age == kNeeded;
    if (bound) cuts_[k]->age = 0;
    unpacked_.rows[Row{problem_.row_count() + k}] = bound ? BasisStatus::kAtUpper : BasisStatus::kBasic;
  }
  lp_.set_basis(unpacked_);
  budget_.charge(columns + row_count());
}

}  // namespace weir
