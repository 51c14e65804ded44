#include "engine/path_flow/augmented_lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::path_flow {
namespace {

constexpr std::int32_t kPassesPerWorkingSet = 16;
constexpr std::int32_t kMaxIdlePasses = 32;
constexpr std::int32_t kStride = 4;  // columns are padded to a multiple of this
constexpr std::int32_t kEndOfPath = -1;
constexpr std::size_t kPrefetchDistance = 3;
constexpr double kMinCurvatureShare = 0.02;
constexpr std::int64_t kWorkPerColumn = 10;

/// The price of a soft capacity follows the slopes of its penalty: overload takes the rest of the raw price.
double soft_raw_price(double raw_price, double rho, const Requirement& limit) {
  double floor = -kInfinity;
  for (const Piece& piece : limit.pieces) {
    if (raw_price <= piece.slope) break;
    floor = piece.slope;
    raw_price -= rho * piece.width;
  }
  return std::max(floor, raw_price);
}

}  // namespace

AugmentedLagrangian::AugmentedLagrangian(PathPool& pool, std::vector<ActiveCapacity> active, Aim aim, Budget& budget)
    : pool_(pool), budget_(budget), aim_(aim), active_(std::move(active)), marks_(active_.size() + kStride) {
  Array<Capacity, std::int32_t> row_of(pool.capacities().size(), -1);
  for (const auto& [capacity, rho, multiplier, margin] : active_) {
    const Requirement& limit = pool.limit(capacity);
    row_of[capacity] = count_of(rows_);
    Row& row = rows_.emplace_back(Row{multiplier + rho * (pool.load(capacity) - limit.value + margin), rho});
    if (rows_.size() == 1 || kMinCurvatureShare * rho < min_curvature_) min_curvature_ = kMinCurvatureShare * rho;
    if (!limit.is_soft()) continue;
    const double raw_price = std::exchange(row.raw_price, soft_raw_price(row.raw_price, rho, limit));
    soft_rows_.push_back({row_of[capacity], (raw_price - row.raw_price) / rho});
  }
  rows_.resize(rows_.size() + kStride);
  for (const Commodity commodity : pool.commodities()) {
    if (pool.paths(commodity).size() > 1) add_block(commodity, row_of);
  }
  budget_.charge(std::exchange(work_, 0) + row_of.size() + pool.commodities().size());
}

void AugmentedLagrangian::add_block(Commodity commodity, const Array<Capacity, std::int32_t>& row_of) {
  std::span<const PoolPath> paths = pool_.paths(commodity);
  const bool bars_shortfall = aim_ == Aim::kFeasibility && paths.front().is_shortfall && paths.front().amount == 0;
  if (bars_shortfall) paths = paths.subspan(1);
  // The rows of all paths in turn, without a branch: most capacities have none.
  std::size_t size = 0;
  for (const PoolPath& path : paths) size += path.route.capacities.size() + 1;
  if (found_rows_.size() < size) found_rows_.resize(size);
  std::int32_t* end = found_rows_.data();
  for (const PoolPath& path : paths) {
    for (const Capacity capacity : path.route.capacities) {
      *end = row_of[capacity];
      end += *end >= 0;
    }
    *end++ = kEndOfPath;
  }
  const std::span<const std::int32_t> found(found_rows_.data(), end);
  for (const std::int32_t row : found) {
    if (row != kEndOfPath) ++marks_[row];
  }
  auto next = found.begin();
  const std::int32_t first = count_of(columns_);
  for (const PoolPath& path : paths) {
    Column column{.cost = aim_ == Aim::kOptimum ? path.route.cost : 0,
                  .amount = path.amount,
                  .average = path.amount,
                  .first = count_of(entries_),
                  .position = count_of(columns_) - first + bars_shortfall,
                  .last_move = -kMaxIdlePasses};
    for (std::int32_t row = *next++; row != kEndOfPath; row = *next++) {
      if (marks_[row] < count_of(paths)) entries_.push_back(row);
    }
    while (entries_.size() % kStride != 0) entries_.push_back(count_of(active_) + count_of(entries_) % kStride);
    column.last = count_of(entries_);
    columns_.push_back(column);
    work_ += kWorkPerColumn + 2 * std::ssize(path.route.capacities);
  }
  for (const std::int32_t row : found) {
    if (row != kEndOfPath) marks_[row] = 0;
  }
  blocks_.push_back({pool_.demand(commodity), commodity, first, count_of(columns_), count_of(columns_)});
}

inline double AugmentedLagrangian::length(const Column& column) const {
  const auto twice_price = [&](std::int32_t at) {
    return rows_[entries_[at]].raw_price + std::abs(rows_[entries_[at]].raw_price);
  };
  double sum = 0;
  for (std::int32_t at = column.first; at < column.last; at += kStride)
    sum += (twice_price(at) + twice_price(at + 1)) + (twice_price(at + 2) + twice_price(at + 3));
  return column.cost + 0.5 * sum;
}

inline void AugmentedLagrangian::load(const Column& column, double amount) {
  const auto add = [&](std::int32_t at) { rows_[entries_[at]].raw_price += rows_[entries_[at]].rho * amount; };
  for (std::int32_t at = column.first; at < column.last; at += kStride) {
    add(at);
    add(at + 1);
    add(at + 2);
    add(at + 3);
  }
}

/// A row that n paths share changes by the sum of their changes, whose square is at most n times the sum of squares.
void AugmentedLagrangian::set_steps(const Block& block) {
  const std::span<Column> columns = working_set(block);
  for (const Column& column : columns) {
    for (const std::int32_t row : rows_of(column)) ++marks_[row];
    work_ += 3 * std::ssize(rows_of(column));
  }
  double largest = 0;
  for (Column& column : columns) {
    column.curvature = 0;
    for (const std::int32_t row : rows_of(column))
      column.curvature += rows_[row].rho * (marks_[row] == count_of(columns) ? 0 : marks_[row]);
    largest = std::max(largest, column.curvature);
  }
  for (Column& column : columns) {
    for (const std::int32_t row : rows_of(column)) marks_[row] = 0;
    column.step = 1 / std::max({column.curvature, kMinCurvatureShare * largest, min_curvature_});
  }
}

void AugmentedLagrangian::choose_working_set(Block& block) {
  const std::span<Column> columns = std::span(columns_).subspan(block.first, block.last - block.first);
  double longest = 0;
  for (Column& column : columns) {
    column.length = length(column);
    if (column.amount > 0) longest = std::max(longest, column.length);
    work_ += column.last - column.first + kWorkPerColumn;
  }
  block.working_end = block.first;
  for (Column& column : columns) {
    if (column.amount > 0 || column.length < longest || pass_ - column.last_move < kMaxIdlePasses)
      std::swap(column, columns_[block.working_end++]);
  }
  if (block.working_end == block.first + 1) return;
  set_steps(block);
  working_blocks_.push_back(block);
}

/// The new amounts are max(0, amount + step * (level - length)), at the level at which they add up to the demand.
void AugmentedLagrangian::equilibrate(const Block& block) {
  const std::span<Column> columns = working_set(block);
  const double origin = length(columns.front());  // keeps the differences accurate
  double sent = 0;
  double steps = 0;
  std::int64_t work = 0;
  for (Column& column : columns) {
    column.length = &column == columns.data() ? 0 : length(column) - origin;
    sent += column.amount - column.step * column.length;
    steps += column.step;
    work += column.last - column.first + kWorkPerColumn;
  }
  // Newton's method on a convex, piecewise-linear sum.
  double level = (block.demand - sent) / steps;
  for (std::int32_t count = count_of(columns), before = count + 1; count < before;) {
    before = std::exchange(count, 0);
    sent = steps = 0;
    for (const Column& column : columns) {
      const double base = column.amount - column.step * column.length;
      const bool has_flow = base + column.step * level > 0;
      sent += base * has_flow;
      steps += column.step * has_flow;
      count += has_flow;
    }
    if (count == 0) return;
    level = (block.demand - sent) / steps;
  }
  for (Column& column : columns) {
    const double amount = std::clamp(column.amount + column.step * (level - column.length), 0.0, block.demand);
    const double more = amount - std::exchange(column.amount, amount);
    if (more == 0) continue;
    column.average += share_left_ * more;
    column.last_move = pass_;
    load(column, more);
    work += column.last - column.first;
  }
  work_ += work;
}

/// In a random order each block would miss the cache twice: for its columns, and then for their entries.
inline void AugmentedLagrangian::prefetch(const Block& later, const Block& sooner) const {
  constexpr std::int32_t kColumns = 4;
  constexpr std::int32_t kEntriesPerLine = 16;
  for (std::int32_t at = later.first; at < std::min(later.working_end, later.first + kColumns); ++at)
    __builtin_prefetch(&columns_[at]);
  for (std::int32_t at = sooner.first; at < std::min(sooner.working_end, sooner.first + kColumns); ++at) {
    __builtin_prefetch(entries_.data() + columns_[at].first);
    __builtin_prefetch(entries_.data() + std::min(columns_[at].last, columns_[at].first + kEntriesPerLine));
  }
}

// The order is random, since under a fixed one the multipliers spiral outwards.
void AugmentedLagrangian::run_pass(Random& random) {
  if (pass_ % kPassesPerWorkingSet == 0) {
    working_blocks_.clear();
    for (Block& block : blocks_) choose_working_set(block);
  }
  random.shuffle(working_blocks_);
  for (std::size_t at = 0; at < working_blocks_.size(); ++at) {
    if (at + 2 * kPrefetchDistance < working_blocks_.size())
      prefetch(working_blocks_[at + 2 * kPrefetchDistance], working_blocks_[at + kPrefetchDistance]);
    equilibrate(working_blocks_[at]);
  }
  ++pass_;
  update_multipliers();
  budget_.charge(std::exchange(work_, 0) + 3 * std::ssize(rows_));
}

void AugmentedLagrangian::update_multipliers() {
  for (auto& [number, overload] : soft_rows_) {
    Row& row = rows_[number];
    const double raw_price = row.raw_price + row.rho * overload;
    row.raw_price = soft_raw_price(raw_price, row.rho, pool_.limit(active_[number].capacity));
    overload = (raw_price - row.raw_price) / row.rho;
  }
  for (std::size_t row = 0; row < active_.size(); ++row) {
    double& raw_price = rows_[row].raw_price;
    const double step = 0.5 * (raw_price + std::abs(raw_price)) - active_[row].multiplier;
    active_[row].multiplier += step;
    raw_price += step;
  }
}

/// The largest amount takes the rounding errors, so that the demand holds.
void AugmentedLagrangian::store(double Column::* amount) {
  constexpr double kNoise = 1e-13;
  for (const Block& block : blocks_) {
    const auto columns = std::span(columns_).subspan(block.first, block.last - block.first);
    const Column& largest = *std::ranges::max_element(columns, {}, amount);
    const double demand = pool_.demand(block.commodity);
    double rest = demand;
    for (const Column& column : columns) {
      if (&column == &largest) continue;
      const double sent = column.*amount > kNoise * demand ? column.*amount : 0;
      pool_.set_amount(block.commodity, column.position, sent);
      rest -= sent;
    }
    pool_.set_amount(block.commodity, largest.position, rest);
  }
}

AugmentedLagrangian::Progress AugmentedLagrangian::optimize(std::int32_t passes, Random& random) {
  const std::vector<ActiveCapacity> start = active_;
  std::vector<double> sums(active_.size());
  for (std::int32_t done = 0; done < passes; ++done) {
    share_left_ = 1 - static_cast<double>(done) / passes;
    if (budget_.spent()) return {};
    run_pass(random);
    for (std::size_t row = 0; row < sums.size(); ++row) sums[row] += active_[row].multiplier;
  }
  Progress progress;
  for (std::size_t row = 0; row < sums.size(); ++row) {
    rows_[row].raw_price = active_[row].multiplier = sums[row] / passes;
    progress.price_distance += std::pow(active_[row].multiplier - start[row].multiplier, 2) / rows_[row].rho;
  }
  for (const Block& block : blocks_) {
    double least = kInfinity;
    double paid = 0;
    for (std::int32_t at = block.first; at < block.last; ++at) {
      const Column& column = columns_[at];
      const double own = length(column);
      const double moved = column.average - pool_.paths(block.commodity)[column.position].amount;
      least = std::min(least, own);
      paid += column.average * own;
      progress.flow_distance += moved * moved * column.curvature;
    }
    progress.excess += paid - least * pool_.demand(block.commodity);
  }
  store(&Column::average);
  return progress;
}

bool AugmentedLagrangian::fits() const {
  for (std::size_t row = 0; row < active_.size(); ++row) {
    const double overload = (rows_[row].raw_price - active_[row].multiplier) / rows_[row].rho;
    if (overload <= 0) continue;
    const double capacity = pool_.limit(active_[row].capacity).value;
    if (overloads(overload + capacity - active_[row].margin, capacity)) return false;
  }
  return true;
}

bool AugmentedLagrangian::make_feasible(std::int32_t max_passes, Random& random) {
  while (!fits()) {
    if (pass_ == max_passes || budget_.spent()) return false;
    run_pass(random);
  }
  store(&Column::amount);
  return true;
}

}  // namespace weir::path_flow
