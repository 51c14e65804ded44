#include "engine/mip/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/simplex/native_link.hpp"

namespace weir {
namespace {

constexpr double kNegligibleMultiplier = 1e-10;  // relative to the largest
constexpr double kNegligibleCoefficient = 1e-7;  // likewise; it is traded for a bound

double largest_size(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

void add_row(LpSolver& lp, const RowView& row) {
  std::vector<Col> columns(row.columns.size());
  std::ranges::transform(row.columns, columns.begin(), [](std::int32_t column) { return Col{column}; });
  lp.add_row(row.lower, row.upper, columns, row.coefficients);
}

Relaxation::Relaxation(const WorkingProblem& problem, Domain& domain, const Options& options, Budget& budget)
    : problem_(problem),
      domain_(domain),
      options_(options),
      budget_(budget),
      lp_(problem.arrays, options),
      followed_(problem.arrays.cost.size()) {
  for (std::int32_t column = 0; column < problem.column_count(); ++column) {
    followed_[column] = domain.is_whole(column) ? 1 : 0;
  }
  sum_.resize(problem.column_count());
}

void Relaxation::follow(std::int32_t column) {
  if (followed_[column] != 0) return;
  followed_[column] = 1;
  domain_.mark_changed(column);
}

void Relaxation::pass_bounds() {
  for (const std::int32_t index : domain_.changed()) {
    const bool local = followed_[index] != 0 || domain_.lower()[index] == domain_.upper()[index];
    const double lower = (local ? domain_.lower() : domain_.root_lower())[index];
    const double upper = (local ? domain_.upper() : domain_.root_upper())[index];
    const Col column{index};
    if (lower != lp_.lower(column) || upper != lp_.upper(column)) lp_.set_bounds(column, lower, upper);
  }
  budget_.charge(4 * std::ssize(domain_.changed()));
  domain_.clear_changed();
}

LpVerdict Relaxation::solve(double cutoff, std::int64_t iteration_limit) {
  pass_bounds();
  lp_.set_cutoff(cutoff < kInfinity ? std::optional(cutoff) : std::nullopt);
  switch (NativeLink::solve(lp_, budget_, iteration_limit)) {
    case Status::kOptimal: return lp_.objective() > cutoff ? LpVerdict::kClosed : LpVerdict::kOptimal;
    case Status::kInfeasible: return LpVerdict::kClosed;
    case Status::kUnbounded: return LpVerdict::kUnbounded;
    default: return lp_.stop_reason() == StopReason::kCutoff ? LpVerdict::kClosed : LpVerdict::kUnknown;
  }
}

LpVerdict Relaxation::solve_afresh(double cutoff) {
  std::erase_if(cuts_, [](const std::shared_ptr<Cut>& cut) {
    cut->in_lp = cut->lazy;
    return !cut->lazy;
  });
  lp_ = LpSolver(problem_.arrays, options_);
  cut_entries_ = 0;
  for (std::shared_ptr<Cut>& cut : std::exchange(cuts_, {})) add(std::move(cut));
  for (std::int32_t column = 0; column < problem_.column_count(); ++column) domain_.mark_changed(column);
  return solve(cutoff);
}

void Relaxation::save() {
  due_at_save_.assign(domain_.changed().begin(), domain_.changed().end());
  NativeLink::save(lp_);
}

void Relaxation::restore() {
  NativeLink::restore(lp_);
  for (const std::int32_t column : due_at_save_) domain_.mark_changed(column);
}

bool Relaxation::build_proof(double cutoff, Inequality& proof) {
  const bool infeasible = lp_.status() == Status::kInfeasible;
  const std::span<const double> multipliers = infeasible ? lp_.farkas() : lp_.duals();
  proof.clear();
  sum_.clear();
  if (!infeasible) {
    proof.limit = cutoff - problem_.arrays.offset;
    for (std::int32_t column = 0; column < problem_.column_count(); ++column) {
      sum_.add(column, problem_.arrays.cost[column]);
    }
  }
  const double negligible = kNegligibleMultiplier * largest_size(multipliers);
  for (std::int32_t index = 0; index < count_of(multipliers); ++index) {
    const double multiplier = multipliers[index];
    if (std::abs(multiplier) <= negligible) continue;
    const RowView view = row(index);
    const double side = multiplier > 0 ? view.lower : view.upper;
    if (std::isinf(side)) continue;
    sum_.add(view, -multiplier);
    proof.limit -= multiplier * side;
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
    // Terms that are no higher here than at the root prove nothing about this node.
    const Signed variable = signed_like(column, coefficient);
    const double floor = domain_.root_floor(variable);
    if (domain_.floor(variable) == floor || std::abs(coefficient) <= kNegligibleCoefficient * largest) {
      proof.limit -= std::abs(coefficient) * floor;
    } else {
      proof.push(column, scale * coefficient);
    }
  }
  proof.limit *= scale;
  return proof.limit < kInfinity;
}

void Relaxation::add(std::shared_ptr<Cut> cut) {
  if (cut->id < 0) cut->id = next_id_++;
  cut->in_lp = true;
  cut->age = 0;
  cut_entries_ += cut->size();
  add_row(lp_, cut->view());
  cuts_.push_back(std::move(cut));
}

void Relaxation::age_cuts() {
  const std::span<const double> duals = lp_.duals().subspan(problem_.row_count());
  for (std::size_t k = 0; k < cuts_.size(); ++k) cuts_[k]->age = duals[k] == 0 ? cuts_[k]->age + 1 : 0;
}

void Relaxation::remove_cuts(std::int32_t age) {
  std::vector<Row> rows;
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) {
    Cut& cut = *cuts_[k];
    const Row row{problem_.row_count() + k};
    if (cut.lazy || cut.age < age || lp_.basis_status(row) != BasisStatus::kBasic) continue;
    rows.push_back(row);
    cut.in_lp = false;
    cut.age = 0;
    cut_entries_ -= cut.size();
  }
  if (rows.empty()) return;
  lp_.delete_rows(rows);
  std::erase_if(cuts_, [](const std::shared_ptr<Cut>& cut) { return !cut->in_lp; });
  budget_.charge(entry_count());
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
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) {
    if (basis.rows[Row{problem_.row_count() + k}] != BasisStatus::kBasic) packed.bound_cuts.push_back(cuts_[k]->id);
  }
  std::ranges::sort(packed.bound_cuts);
  return packed;
}

void Relaxation::set_basis(const PackedBasis& packed) {
  const std::int32_t columns = problem_.column_count();
  const auto unpack = [&](std::int32_t k) {
    return static_cast<BasisStatus>(packed.statuses[k / 4] >> (2 * (k % 4)) & 3);
  };
  unpacked_.columns.resize(columns);
  unpacked_.rows.resize(row_count());
  for (const Col column : unpacked_.columns.indices()) unpacked_.columns[column] = unpack(to_int(column));
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) unpacked_.rows[Row{row}] = unpack(columns + row);
  for (std::int32_t k = 0; k < count_of(cuts_); ++k) {
    const bool bound = std::ranges::binary_search(packed.bound_cuts, cuts_[k]->id);
    unpacked_.rows[Row{problem_.row_count() + k}] = bound ? BasisStatus::kAtUpper : BasisStatus::kBasic;
  }
  lp_.set_basis(unpacked_);
  budget_.charge(columns + row_count());
}

}  // namespace weir
