#include "engine/mip/heuristics/weighted_walk.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/mip/model/working_problem.hpp"
#include "engine/problem/huge_bounds.hpp"

namespace weir {
namespace {

constexpr std::int32_t kSampledRows = 6;
constexpr std::int32_t kManyViolatedRows = 40;  // with more, the first row that has a good move decides
constexpr std::int32_t kMovesPerRow = 40;
constexpr std::int32_t kObjectiveMoves = 20;
constexpr std::int64_t kMinTenure = 3;
constexpr std::int64_t kMaxTenure = 12;
constexpr double kMaxObjectiveScore = 8;  // in mean costs; a long step of a continuous column would outweigh all rows
constexpr double kMinStep = 1e-9;
constexpr std::int64_t kWorkPerMove = 8;

}  // namespace

WeightedWalk::WeightedWalk(NodeView& node, std::span<const double> start, const Tolerances& tolerances, Random& random)
    : node_(node),
      problem_(node.problem()),
      tolerances_(tolerances),
      random_(random),
      lower_(node.global_lower()),
      upper_(node.global_upper()),
      values_(problem_.column_count()),
      columns_(problem_.column_count()),
      violated_(problem_.row_count()),
      costly_(problem_.column_count()),
      objective_(problem_.arrays.offset) {
  const double margin = tolerances.feasibility / 2;
  for (std::int32_t row = 0; row < problem_.row_count(); ++row) {
    rows_.push_back({0, problem_.arrays.row_lower[row] - margin, problem_.arrays.row_upper[row] + margin});
    violated_.set(row, rows_.back().violation(0) > 0);
  }
  double sum = 0;
  double count = 0;
  for (std::int32_t j = 0; j < problem_.column_count(); ++j) {
    const double value = start.empty() ? 0 : problem_.is_integer(Col{j}) ? std::rint(start[j]) : start[j];
    apply(j, std::min(std::max(value, lower_[j]), upper_[j]));
    sum += std::abs(problem_.arrays.cost[j]);
    count += problem_.arrays.cost[j] != 0 ? 1 : 0;
  }
  if (count > 0) cost_unit_ = sum / count;
}

bool WeightedWalk::run(std::int64_t work) {
  const std::int64_t work_limit = node_.work() + work;
  target_ = node_.cutoff();
  objective_weight_ = target_ < kInfinity ? std::max(objective_weight_, 1.0) : 0;
  best_.clear();
  for (; node_.work() < work_limit && !node_.spent(); node_.charge(std::exchange(work_, 0))) {
    if (violated_.empty() && objective_ <= target_) {
      best_ = values_;
      work_ += count_of(values_) / 8;
      if (target_ == kInfinity || costly_.empty()) break;
      target_ = objective_ - tolerances_.feasibility * std::max(1.0, std::abs(objective_));
    }
    take_step();
  }
  return !best_.empty();
}

void WeightedWalk::take_step() {
  ++steps_;
  work_ += kWorkPerMove;
  Move best;
  const std::span<const std::int32_t> violated = violated_.members();
  for (std::int32_t k = 0; k < std::min(kSampledRows, count_of(violated)); ++k) {
    offer_row_moves(count_of(violated) <= kSampledRows ? violated[k] : violated_.sample(random_), best);
    if (best.score > 0 && count_of(violated) > kManyViolatedRows) break;
  }
  if (objective_ > target_) offer_objective_moves(best);
  if (best.score <= 0) {
    for (const std::int32_t row : violated) ++rows_[row].weight;
    work_ += count_of(violated);
    if (violated.empty()) {
      ++objective_weight_;
    } else {
      best = {};
      offer_row_moves(violated_.sample(random_), best);
    }
  }
  if (best.column < 0) return;
  ColumnState& state = columns_[best.column];
  state.last_move = steps_;
  (best.step > 0 ? state.may_fall : state.may_rise) = steps_ + random_.between(kMinTenure, kMaxTenure);
  apply(best.column, best.step);
}

/// Reads a long row from a random place on, until it has seen enough columns that can move.
void WeightedWalk::offer_row_moves(std::int32_t row, Move& best) {
  const RowView view = row_of(problem_, row);
  const double activity = rows_[row].activity;
  const double change = (activity > view.upper ? view.upper : view.lower) - activity;
  const std::int32_t length = count_of(view.columns);
  std::int32_t at = length > kMovesPerRow ? random_.below(length) : 0;
  for (std::int32_t seen = 0, offered = 0; seen < length && offered < kMovesPerRow; ++seen, ++at, ++work_) {
    if (at == length) at = 0;
    const std::int32_t j = view.columns[at];
    const bool rises = change * view.coefficients[at] > 0;
    const double room = rises ? upper_[j] - values_[j] : values_[j] - lower_[j];
    if (room <= 0) continue;
    double size = std::abs(change / view.coefficients[at]);
    if (problem_.is_integer(Col{j})) size = std::max(1.0, tolerances_.ceil(size));
    offer(j, rises ? std::min(size, room) : -std::min(size, room), best);
    ++offered;
  }
}

void WeightedWalk::offer_objective_moves(Move& best) {
  const std::span<const std::int32_t> costly = costly_.members();
  for (std::int32_t k = 0; k < std::min(kObjectiveMoves, count_of(costly)); ++k) {
    const std::int32_t j = count_of(costly) <= kObjectiveMoves ? costly[k] : costly_.sample(random_);
    const double direction = problem_.arrays.cost[j] > 0 ? -1 : 1;
    offer(j, direction * objective_step(j, direction), best);
  }
}

/// As far as the satisfied rows allow. If they allow nothing, as far as the target needs.
double WeightedWalk::objective_step(std::int32_t column, double direction) const {
  const bool is_integer = problem_.is_integer(Col{column});
  const double to_bound = direction > 0 ? upper_[column] - values_[column] : values_[column] - lower_[column];
  if (is_integer && to_bound <= 1) return std::max(to_bound, 0.0);
  double room = to_bound;
  for (const auto [row, coefficient] : entries_of(problem_, Col{column})) {
    const RowState& state = rows_[row];
    const double slack = direction * coefficient > 0 ? state.upper - state.activity : state.activity - state.lower;
    room = std::min(room, (slack - tolerances_.feasibility / 2) / std::abs(coefficient));
  }
  if (is_integer) room = tolerances_.floor(room);
  if (room > tolerances_.feasibility) return room;
  const double needed = (objective_ - target_) / std::abs(problem_.arrays.cost[column]);
  return std::min(to_bound, std::ceil(needed));
}

void WeightedWalk::offer(std::int32_t column, double step, Move& best) {
  const ColumnState& state = columns_[column];
  work_ += kWorkPerMove;
  if (steps_ < (step > 0 ? state.may_rise : state.may_fall)) return;
  if (std::abs(step) < kMinStep || !(std::abs(values_[column] + step) < kHugeValue)) return;
  const double cost = problem_.arrays.cost[column] * step / cost_unit_;
  double score = -objective_weight_ * std::clamp(cost, -kMaxObjectiveScore, kMaxObjectiveScore);
  const auto entries = entries_of(problem_, Col{column});
  for (const auto [index, coefficient] : entries) {
    const RowState& row = rows_[index];
    const double change = coefficient * step;
    const double before = std::max(row.violation(0), 0.0);
    const double after = std::max(row.violation(change), 0.0);
    if (before == after) continue;
    const double repaired = after == 0 ? 1 : before == 0 ? -1 : 0;
    score += row.weight / 2 * (repaired + (before - after) / std::abs(change));
  }
  work_ += 2 * entries.size;
  if (score > best.score || (score == best.score && state.last_move < columns_[best.column].last_move)) {
    best = {column, step, score};
  }
}

void WeightedWalk::apply(std::int32_t column, double step) {
  values_[column] += step;
  note_cost(column);
  if (step == 0) return;
  objective_ += problem_.arrays.cost[column] * step;
  const auto entries = entries_of(problem_, Col{column});
  for (const auto [row, coefficient] : entries) {
    rows_[row].activity += coefficient * step;
    violated_.set(row, rows_[row].violation(0) > 0);
  }
  work_ += 3 * entries.size;
}

void WeightedWalk::note_cost(std::int32_t column) {
  const double cost = problem_.arrays.cost[column];
  costly_.set(column, cost > 0 ? values_[column] > lower_[column] : cost < 0 && values_[column] < upper_[column]);
}

}  // namespace weir
