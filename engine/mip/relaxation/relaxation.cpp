#include "engine/mip/relaxation/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"
#include "engine/lp/driver/native_link.hpp"

namespace weir {
namespace {

constexpr std::int64_t kRowCost = 8;   // what a row adds to a pivot besides its entries, counted in entries
constexpr double kIdleShare = 0.1;     // of the LP
constexpr std::int32_t kLazyAge = 50;  // solves; a lazy constraint is likelier to bind again than a cut
constexpr std::int64_t kWorkPerBoundChange = 15;

}  // namespace

Relaxation::Relaxation(const WorkingProblem& problem, Domain& domain, const Options& options, Budget& budget)
    : problem_(problem),
      domain_(domain),
      options_(options),
      budget_(budget),
      lp_(problem.arrays, options),
      error_estimator_(problem, domain.tolerances()),
      followed_(problem.arrays.cost.size()) {
  begin_stage(budget);
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    followed_[column] = domain.is_integral(column) ? 1 : 0;
  }
  proof_sum_.resize(problem.column_count());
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
  objective_error_ = error_estimator_.estimate(lp_, budget_);
  if (outcome != LpOutcome::kCutOff || objective_error_ == 0) return outcome;
  // Only the optimum tells whether the LP lies above the cutoff by more than its error.
  const LpOutcome unlimited = run_simplex(kInfinity, iteration_limit);
  objective_error_ = error_estimator_.estimate(lp_, budget_);
  return unlimited == LpOutcome::kOptimal && lp_.objective() - objective_error_ > cutoff ? LpOutcome::kCutOff
                                                                                         : unlimited;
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
  objective_error_ = error_estimator_.estimate(lp_, budget_);
  for (const std::int32_t column : passed_) domain_.mark_changed(column);
  passed_.clear();
}

void Relaxation::forget_save() {
  is_saved_ = false;
  passed_.clear();
  ++save_number_;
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

void Relaxation::retire(std::span<const std::shared_ptr<Cut>> cuts) {
  for (const std::shared_ptr<Cut>& cut : cuts) cut->retired = true;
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
  constexpr std::int32_t kNeeded = -1;  // an age that marks the nonbasic cuts, until their statuses are set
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
    const bool is_nonbasic = cuts_[k]->age == kNeeded;
    if (is_nonbasic) cuts_[k]->age = 0;
    unpacked_.rows[Row{problem_.row_count() + k}] = is_nonbasic ? BasisStatus::kAtUpper : BasisStatus::kBasic;
  }
  lp_.set_basis(unpacked_);
  budget_.charge(columns + row_count());
}

}  // namespace weir
