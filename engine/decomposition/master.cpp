#include "engine/decomposition/master.hpp"

#include <algorithm>
#include <cmath>

#include <weir/error.hpp>

#include "core/nested_solve.hpp"
#include "core/scoped_timer.hpp"
#include "core/text/format.hpp"
#include "engine/linalg/sparse/growth.hpp"

namespace weir {
namespace {

constexpr double kArtificialTolerance = 1e-8;  // relative to the row's bound, if that exceeds 1
constexpr double kDualNoise = 1e-7;            // a smaller reduced cost is 0 to the simplex method
constexpr double kMinValue = 1e-12;            // a smaller value in a solution is rounding
constexpr double kFallbackPenalty = 10;        // for estimates, if the rounds use no penalty
constexpr std::int64_t kBytesPerEntry = 48;    // the matrix by rows and by columns, and the factors
constexpr std::int64_t kBytesPerVariable = 200;

}  // namespace

std::int64_t MasterBasis::bytes() const {
  if (!statuses_) return 0;
  return 8 * (std::ssize(statuses_->columns) + std::ssize(statuses_->rows) + std::ssize(statuses_->basic_artificials));
}

Master::Master(const Options& options)
    : lp_(inner_options(options)), parameters_(options), penalty_factor_(options.real("colgen.penalty")) {}

Master::Member& Master::member(Col number) {
  if (!members_.indices().contains(number)) throw InputError(fmt::format("there is no column {}", to_int(number)));
  return members_[number];
}

Row Master::position_of(Row row) const {
  if (!row_position_.indices().contains(row)) throw InputError(fmt::format("there is no row {}", to_int(row)));
  return row_position_[row];
}

Row Master::add_row(double lower, double upper, std::span<const Col> columns, std::span<const double> coefficients) {
  if (columns.size() != coefficients.size()) throw InputError("a row needs one coefficient for each of its columns");
  SparseVector<Col> entries;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Col position = member(columns[k]).position;
    if (position != kNo<Col>) append_entry(entries, position, coefficients[k]);
  }
  const Row row = row_position_.push_back(lp_.add_row(lower, upper, entries.indices, entries.values));
  row_number_at_.push_back(row);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const std::int32_t variable = members_[columns[k]].variable;
    if (variable >= 0) append_entry(variables_[variable].entries, row, coefficients[k]);
  }
  covered_sides_.push_back(0);
  entry_count_ += count_of(entries.indices);
  base_point_checked_ = false;
  return row;
}

Col Master::add_member(double cost, double lower, double upper, std::span<const Row> rows,
                       std::span<const double> coefficients) {
  if (!std::isfinite(cost)) throw InputError("the cost of a column must be finite");
  SparseVector<Row> held;
  if (lp_.row_count() < row_count() && rows.size() == coefficients.size()) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (position_of(rows[k]) != kNo<Row>) append_entry(held, row_position_[rows[k]], coefficients[k]);
    }
    rows = held.indices;
    coefficients = held.values;
  }
  const Col position = lp_.add_column(cost_weight() * cost, lower, upper, rows, coefficients);
  const Col number = members_.push_back({.cost = cost, .position = position});
  number_at_.push_back(number);
  max_cost_ = std::max(max_cost_, std::abs(cost));
  entry_count_ += count_of(rows);
  return number;
}

Col Master::add_variable(double cost, double lower, double upper, std::span<const Row> rows,
                         std::span<const double> coefficients) {
  if (lower > upper) throw InputError("the bounds of a variable must not cross");
  const Col number = add_member(cost, lower, upper, rows, coefficients);
  members_[number].variable = count_of(variables_);
  variables_.push_back({number, {{rows.begin(), rows.end()}, {coefficients.begin(), coefficients.end()}}});
  base_point_checked_ = false;
  return number;
}

Col Master::add_column(double cost, std::span<const Row> rows, std::span<const double> coefficients) {
  const Col number = add_member(cost, 0, kInfinity, rows, coefficients);
  ++column_count_;
  return number;
}

void Master::delete_positions(std::span<const Col> positions) {
  for (const Col position : positions) entry_count_ -= count_of(lp_.entries(position).indices);
  lp_.delete_columns(positions);
  Array<Col, std::uint8_t> is_deleted(number_at_.size(), 0);
  for (const Col position : positions) is_deleted[position] = 1;
  Array<Col, Col> kept;
  for (const Col position : number_at_.indices()) {
    const Col number = number_at_[position];
    const Col new_position = is_deleted[position] != 0 ? kNo<Col> : kept.push_back(number);
    if (number == kNo<Col>) continue;
    members_[number].position = new_position;
    column_count_ -= is_deleted[position];
  }
  number_at_ = std::move(kept);
}

void Master::remove_columns(std::span<const Col> columns) {
  std::vector<Col> positions;
  for (const Col column : columns) {
    if (member(column).variable >= 0) throw InputError("only a column can be removed; a variable stays");
    if (holds(column)) positions.push_back(members_[column].position);
  }
  if (!positions.empty()) delete_positions(positions);
}

void Master::remove_rows(std::span<const Row> rows) {
  std::vector<Row> positions;
  for (const Row row : rows) {
    if (position_of(row) != kNo<Row>) positions.push_back(row_position_[row]);
  }
  if (positions.empty()) return;
  for (const Row position : positions) entry_count_ -= count_of(lp_.entries(position).indices);
  lp_.delete_rows(positions);
  for (const Row row : rows) row_position_[row] = kNo<Row>;
  const auto is_removed = [&](Row row) { return row_position_[row] == kNo<Row>; };
  std::erase_if(row_number_at_.vector(), is_removed);
  for (const Row position : row_number_at_.indices()) row_position_[row_number_at_[position]] = position;

  std::vector<Col> orphans;
  for (const Artificial& artificial : artificials_) {
    if (is_removed(artificial.row)) orphans.push_back(*lp_.find(artificial.handle));
  }
  std::erase_if(artificials_, [&](const Artificial& artificial) { return is_removed(artificial.row); });
  if (!orphans.empty()) delete_positions(orphans);
}

MasterBasis Master::basis() {
  const auto statuses = std::make_shared<MasterBasis::Statuses>();
  const Basis present = lp_.basis();
  for (const Col position : number_at_.indices()) {
    const BasisStatus status = present.columns[position];
    const Col number = number_at_[position];
    if (number == kNo<Col>) {
      if (status == BasisStatus::kBasic) statuses->basic_artificials.push_back(lp_.handle(position));
    } else if (status == BasisStatus::kBasic || (status != BasisStatus::kAtLower && members_[number].variable >= 0)) {
      statuses->columns.emplace_back(number, status);
    }
  }
  for (const Row position : row_number_at_.indices()) {
    const BasisStatus status = present.rows[position];
    if (status != BasisStatus::kBasic) statuses->rows.emplace_back(row_number_at_[position], status);
  }
  if (saved_bases_.size() == saved_bases_.capacity()) {
    std::erase_if(saved_bases_, [](const auto& saved) { return saved.expired(); });
  }
  saved_bases_.push_back(statuses);
  MasterBasis saved;
  saved.statuses_ = statuses;
  return saved;
}

void Master::set_basis(const MasterBasis& basis) {
  if (basis.statuses_) set_basis(*basis.statuses_);
}

Array<Row, BasisStatus> Master::row_statuses() const {
  Array<Row, BasisStatus> statuses(row_count(), BasisStatus::kBasic);
  for (const Row position : row_number_at_.indices()) statuses[row_number_at_[position]] = lp_.basis_status(position);
  for (const Artificial& artificial : artificials_) {
    if (lp_.basis_status(*lp_.find(artificial.handle)) == BasisStatus::kBasic)
      statuses[artificial.row] = BasisStatus::kBasic;
  }
  return statuses;
}

void Master::set_basis(const BasisStatuses& statuses) {
  Basis start{Array<Col, BasisStatus>(lp_.column_count(), BasisStatus::kAtLower),
              Array<Row, BasisStatus>(lp_.row_count(), BasisStatus::kBasic)};
  for (const auto& [number, status] : statuses.columns) {
    if (member(number).position != kNo<Col>) start.columns[members_[number].position] = status;
  }
  for (const auto& [number, status] : statuses.rows) {
    if (position_of(number) != kNo<Row>) start.rows[row_position_[number]] = status;
  }
  for (const ColumnHandle handle : statuses.basic_artificials) {
    if (const std::optional<Col> position = lp_.find(handle)) start.columns[*position] = BasisStatus::kBasic;
  }
  lp_.set_basis(start);
}

void Master::set_bounds(Row row, double lower, double upper) {
  if (position_of(row) == kNo<Row>) throw InputError(fmt::format("row {} was removed", to_int(row)));
  lp_.set_bounds(row_position_[row], lower, upper);
  base_point_checked_ = false;
}

void Master::set_bounds(Col variable, double lower, double upper) {
  if (member(variable).variable < 0) throw InputError("only a variable has bounds; a column is switched off instead");
  if (lower > upper) throw InputError("the bounds of a variable must not cross");
  lp_.set_bounds(members_[variable].position, lower, upper);
  base_point_checked_ = false;
}

void Master::set_enabled(Col column, bool enabled) {
  const Member& target = member(column);
  if (target.variable >= 0) throw InputError("only a column can be switched off; a variable has bounds instead");
  if (target.position != kNo<Col>) lp_.set_bounds(target.position, 0, enabled ? kInfinity : 0);
}

std::vector<Col> Master::columns() const {
  std::vector<Col> numbers;
  for (const Col number : number_at_) {
    if (number != kNo<Col> && members_[number].variable < 0) numbers.push_back(number);
  }
  return numbers;
}

std::int64_t Master::bytes() const {
  return kBytesPerEntry * entry_count_ + kBytesPerVariable * (lp_.row_count() + lp_.column_count());
}

double Master::artificial_cost() const {
  if (phase_ == MasterPhase::kPenalty) return penalty_;
  return phase_ == MasterPhase::kFeasibility ? 1 : 0;
}

void Master::set_phase(MasterPhase phase) {
  // An artificial is bounded by its present value, not by 0, so that the LP stays feasible.
  std::vector<double> uppers;
  for (const Artificial& artificial : artificials_) {
    const bool is_bounded = phase == MasterPhase::kOptimality;
    uppers.push_back(is_bounded ? std::max(0.0, lp_.value(*lp_.find(artificial.handle))) : kInfinity);
  }
  const double old_weight = cost_weight();
  phase_ = phase;
  penalty_ = (has_penalty() ? penalty_factor_ : kFallbackPenalty) * (max_cost_ > 0 ? max_cost_ : 1);
  for (std::size_t k = 0; k < artificials_.size(); ++k) {
    const Col position = *lp_.find(artificials_[k].handle);
    lp_.set_cost(position, artificial_cost());
    lp_.set_bounds(position, 0, uppers[k]);
  }
  if (cost_weight() == old_weight) return;
  for (const Col position : number_at_.indices()) {
    if (number_at_[position] != kNo<Col>) lp_.set_cost(position, cost_weight() * members_[number_at_[position]].cost);
  }
}

void Master::add_artificial(Row row, RowSide side, double rhs) {
  if ((covered_sides_[row] & side) != 0) return;
  covered_sides_[row] |= side;
  const double coefficient = side == kBelow ? 1 : -1;
  const double upper = phase_ == MasterPhase::kOptimality ? 0 : kInfinity;
  const Col position = lp_.add_column(artificial_cost(), 0, upper, {&row_position_[row], 1}, {&coefficient, 1});
  number_at_.push_back(kNo<Col>);
  artificials_.push_back({row, lp_.handle(position), kArtificialTolerance * std::max(1.0, std::abs(rhs))});
}

void Master::add_missing_artificials() {
  Array<Row, double> activity(row_count(), 0.0);
  for (const auto& [number, entries] : variables_) {
    const Col position = members_[number].position;
    const double base = std::clamp(0.0, lp_.lower(position), lp_.upper(position));
    for (std::size_t k = 0; k < entries.indices.size(); ++k) activity[entries.indices[k]] += base * entries.values[k];
  }
  for (const Row position : row_number_at_.indices()) {
    const Row row = row_number_at_[position];
    if (activity[row] < lp_.lower(position)) add_artificial(row, kBelow, lp_.lower(position));
    if (activity[row] > lp_.upper(position)) add_artificial(row, kAbove, lp_.upper(position));
  }
  base_point_checked_ = true;
}

Status Master::solve(Budget& budget) {
  const ScopedTimer timer(budget, "master");
  if (!base_point_checked_) add_missing_artificials();
  const Status status = lp_.solve_in_place(counted_control(budget));
  budget.charge(lp_.work());
  budget.count_iterations(lp_.iterations());
  if (lp_.stop_reason() != StopReason::kNone) budget.stop(lp_.stop_reason());
  return status;
}

std::vector<ColumnValue> Master::solution() const {
  std::vector<ColumnValue> nonzeros;
  const std::span<const double> values = lp_.values();
  for (const Col position : number_at_.indices()) {
    const Col number = number_at_[position];
    const double value = values[to_int(position)];
    if (number == kNo<Col>) continue;
    if (members_[number].variable >= 0 ? value != 0 : value > kMinValue) nonzeros.push_back({number, value});
  }
  return nonzeros;
}

double Master::cost_of(std::span<const ColumnValue> solution) const {
  double total = 0;
  for (const auto& [number, value] : solution) total += members_[number].cost * value;
  return total;
}

bool Master::needs_artificials() const {
  return std::ranges::any_of(artificials_, [&](const Artificial& artificial) {
    return lp_.value(*lp_.find(artificial.handle)) > artificial.tolerance;
  });
}

double Master::active_bound(Row row, double dual) const {
  const Row position = row_position_[row];
  if (position == kNo<Row>) return dual > 0 ? -kInfinity : kInfinity;
  return dual > 0 ? lp_.lower(position) : lp_.upper(position);
}

void Master::repair_signs(Array<Row, double>& duals) const {
  for (const Row row : duals.indices()) {
    if (duals[row] != 0 && std::isinf(active_bound(row, duals[row]))) duals[row] = 0;
  }
}

void Master::expect_duals(Array<Row, double>& duals) {
  repair_signs(duals);
  for (const double dual : duals) max_cost_ = std::max(max_cost_, std::abs(dual));
}

Array<Row, double> Master::duals() const {
  const std::span<const double> raw = lp_.duals();
  Array<Row, double> duals(row_count(), 0.0);
  for (const Row position : row_number_at_.indices()) duals[row_number_at_[position]] = raw[to_int(position)];
  repair_signs(duals);
  return duals;
}

double Master::dual_objective(const Array<Row, double>& duals, double weight) const {
  double total = 0;
  for (const Row row : duals.indices()) {
    if (duals[row] != 0) total += duals[row] * active_bound(row, duals[row]);
  }
  for (const auto& [number, entries] : variables_) {
    double reduced_cost = weight * members_[number].cost;
    for (std::size_t k = 0; k < entries.indices.size(); ++k) {
      if (duals.indices().contains(entries.indices[k])) reduced_cost -= duals[entries.indices[k]] * entries.values[k];
    }
    const Col position = members_[number].position;
    const double best = reduced_cost > 0 ? lp_.lower(position) : lp_.upper(position);
    if (std::isfinite(best) || std::abs(reduced_cost) > kDualNoise) total += reduced_cost * best;
  }
  return total;
}

double Master::infeasibility_margin(const Array<Row, double>& duals) const {
  double margin = 0;
  for (const Artificial& artificial : artificials_) margin += artificial.tolerance * std::abs(duals[artificial.row]);
  return margin;
}

void Master::keep_saved_columns() {
  for (const auto& saved : saved_bases_) {
    const auto statuses = saved.lock();
    if (!statuses) continue;
    for (const auto& entry : statuses->columns) members_[entry.first].idle_rounds = 0;
  }
}

std::int32_t Master::remove_idle_columns(std::int32_t idle_rounds, std::span<const ColumnValue> keep) {
  for (const ColumnValue& kept : keep) members_[kept.column].idle_rounds = -1;
  const std::span<const double> reduced_costs = lp_.reduced_costs();
  std::vector<Col> old;
  for (const Col position : number_at_.indices()) {
    if (number_at_[position] == kNo<Col>) continue;
    Member& column = members_[number_at_[position]];
    const bool idle = column.variable < 0 && reduced_costs[to_int(position)] > kDualNoise && lp_.upper(position) > 0;
    column.idle_rounds = idle ? column.idle_rounds + 1 : 0;
    if (column.idle_rounds >= idle_rounds) old.push_back(position);
  }
  if (old.empty() || std::ssize(old) * parameters_.columns_per_removal < column_count_) return 0;

  keep_saved_columns();
  std::erase_if(old, [&](Col position) { return members_[number_at_[position]].idle_rounds == 0; });
  if (!old.empty()) delete_positions(old);
  return count_of(old);
}

}  // namespace weir
