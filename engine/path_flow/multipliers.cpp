#include "engine/path_flow/multipliers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/scoped_timer.hpp"

namespace weir::path_flow {
namespace {

// Tuned on grids, planar graphs, roads and grids over time.
constexpr double kFirstRho = 0.05;  // in usual path costs, at an overload of 100%
constexpr double kRhoRange = 1e9;
constexpr double kMaxDistanceRatio = 5;
constexpr double kMaxErrorRatio = 3;
constexpr double kRhoExponent = 0.3;
constexpr double kFirstPasses = 4;
constexpr double kMinPasses = 16;  // after the first rounds
constexpr double kMaxPasses = 20'000;
constexpr double kPassGrowth = 1.3;  // after a run that leaves more than the next share of the error
constexpr double kSlowDecay = 0.7;
constexpr double kNearlyFull = 0.97;
constexpr std::int32_t kActiveRuns = 6;
constexpr std::int32_t kRoundsPerFurtherRun = 4;  // the first paths seldom fit, and long runs would only inflate prices
constexpr double kMinRunWork = 0.5;               // of a round, in pricings
constexpr double kMaxRunWork = 4;
constexpr std::int32_t kMaxIdleRounds = 4;
constexpr std::int64_t kLargePool = 20'000'000;  // entries; it keeps no idle path
constexpr double kIgnoredShare = 0.1;  // of the gain; where demands differ widely, most new paths carry next to nothing
constexpr double kMaxMinGainFactor = 4;
constexpr double kMarginShare = 0.3;  // of the mean overload
constexpr double kMaxOverloadForPlan = 0.05;
constexpr double kMaxMargin = 0.01;
constexpr double kMinPlanPasses = 50;
constexpr std::int32_t kPlanAttempts = 6;
constexpr std::int32_t kRoundsPerFarkasTest = 3;
constexpr double kOutlierShare = 0.3;

/// 1 for the values near the maximum, and 0 for the rest. A slight overload is usually due to one cut, and this
/// separates its certificate from the oscillation of the other prices.
Prices outliers(Prices values) {
  const double least = values.empty() ? 0 : kOutlierShare * std::ranges::max(values);
  for (double& value : values) value = value > least ? 1 : 0;
  return values;
}

}  // namespace

Multipliers::Multipliers(PathPool& pool, std::uint64_t seed, Budget& budget)
    : pool_(pool),
      budget_(budget),
      random_(seed),
      prices_(pool.best_prices()),
      rho_(kFirstRho),
      passes_(kFirstPasses),
      min_gain_factor_(kIgnoredShare) {
  double sent = 0;
  double cost = 0;
  double paths = 0;
  for (const Commodity commodity : pool.commodities()) {
    for (const PoolPath& path : pool.paths(commodity)) {
      if (path.amount == 0) continue;
      sent += path.amount;
      cost += path.amount * path.route.cost;
      ++paths;
    }
  }
  if (cost > 0) usual_cost_ = cost / sent;
  if (sent > 0) usual_amount_ = sent / paths;
  scale_ = usual_cost_ * usual_amount_ * std::max(1.0, paths);
}

std::int32_t Multipliers::tight_count() const {
  return static_cast<std::int32_t>(std::ranges::count_if(prices_, [](double price) { return price > 0; }));
}

/// Those that have been priced or nearly full in one of the last runs.
std::vector<ActiveCapacity> Multipliers::active_capacities() {
  prices_.resize(pool_.capacities().size(), 0.0);
  active_until_.resize(prices_.size(), -1);
  std::vector<ActiveCapacity> active;
  for (const Capacity capacity : pool_.capacities()) {
    const double load = pool_.load(capacity);
    if (prices_[capacity] > 0 || (load > 0 && load > kNearlyFull * pool_.limit(capacity).value))
      active_until_[capacity] = runs_ + kActiveRuns;
    if (active_until_[capacity] < runs_) continue;
    const double rho = rho_ * usual_cost_ / std::max(pool_.limit(capacity).value, usual_amount_);
    active.push_back({capacity, rho, prices_[capacity]});
  }
  return active;
}

/// The worth of the overloads, and of the slack in priced capacities.
double Multipliers::imbalance() const {
  double total = 0;
  double sum = 0;
  for (const double price : prices_) sum += price;
  const double mean_price = sum > 0 ? sum / tight_count() : usual_cost_;
  for (const Capacity capacity : prices_.indices()) {
    const double price = prices_[capacity];
    if (price == 0 && pool_.load(capacity) <= 0) continue;
    const Requirement& limit = pool_.limit(capacity);
    const double over = pool_.load(capacity) - limit.value;
    if (limit.is_soft()) {
      double best = 0;
      for (const Piece& piece : limit.pieces) {
        if (price > piece.slope && piece.width < kInfinity) best += piece.width * (price - piece.slope);
      }
      total += std::abs(limit.penalty(over) - price * over + best);
    } else if (over > 0) {
      total += over * std::max(price, mean_price);
    } else if (price > 0) {
      total -= over * price;
    }
  }
  return total;
}

// Rho is right if flows and prices move equally far. But where prices differ by orders of magnitude, flows may move far
// for little gain. So rho does not fall while most of the error is in the loads, and rises while nearly all is.
bool Multipliers::adapt_rho(const AugmentedLagrangian::Progress& progress, double imbalance) {
  double ratio = std::sqrt(progress.price_distance / progress.flow_distance);
  if (std::isnan(ratio)) return true;
  const double dual_error = progress.excess + gain_;
  if (imbalance > dual_error) ratio = std::max(ratio, imbalance > kMaxErrorRatio * dual_error ? 2.0 : 1.0);
  const double limited = std::clamp(ratio, 1 / kMaxDistanceRatio, kMaxDistanceRatio);
  const double before =
      std::exchange(rho_, std::clamp(rho_ * std::pow(limited, kRhoExponent), 1 / kRhoRange, kRhoRange));
  return limited == ratio || rho_ == before;
}

void Multipliers::run_once() {
  const ScopedTimer timer(budget_, "multipliers");
  AugmentedLagrangian run(pool_, active_capacities(), AugmentedLagrangian::Aim::kOptimum, budget_);
  const AugmentedLagrangian::Progress progress = run.optimize(static_cast<std::int32_t>(passes_), random_);
  if (budget_.spent()) return;
  for (const ActiveCapacity& active : run.active()) prices_[active.capacity] = active.multiplier;
  ++runs_;
  budget_.count_iterations();
  budget_.charge(4 * std::int64_t{prices_.size()});
  const double primal_error = imbalance();
  const double before = std::exchange(error_, primal_error + progress.excess);
  if (adapt_rho(progress, primal_error) && error_ > gain_ && error_ > kSlowDecay * before)
    passes_ = std::min(kMaxPasses, kPassGrowth * passes_);
  pool_.log_progress("multipliers");
}

/// Relative to the capacity, over the tight ones.
double Multipliers::mean_overload() const {
  double sum = 0;
  double count = 0;
  for (const Capacity capacity : pool_.capacities()) {
    if (pool_.load(capacity) <= 0) continue;
    const Requirement& limit = pool_.limit(capacity);
    if (limit.is_soft() || pool_.load(capacity) <= limit.value) continue;
    sum += 1 - limit.value / pool_.load(capacity);
    ++count;
  }
  return count > 0 ? sum / count : 0;
}

/// Moves a copy of the flow just inside the capacities. That may overload others, which the next attempt takes in.
void Multipliers::seek_plan() {
  const ScopedTimer timer(budget_, "plans");
  const double overload = mean_overload();
  if (overload > kMaxOverloadForPlan) return;
  next_plan_work_ = 2 * budget_.work();
  const std::vector<double> amounts = pool_.amounts();
  const double margin = std::clamp(kMarginShare * overload, 1e-12, kMaxMargin);
  const auto passes = static_cast<std::int32_t>(std::max(kMinPlanPasses, passes_));
  using enum AugmentedLagrangian::Aim;
  auto aim = kFeasibility;
  const double loss = error_ / std::max(1, tight_count());  // that the margin of a capacity may cause
  for (std::int32_t attempt = 0; attempt < kPlanAttempts; ++attempt) {
    std::vector<ActiveCapacity> active = active_capacities();
    std::erase_if(active, [&](const ActiveCapacity& entry) { return pool_.limit(entry.capacity).is_soft(); });
    for (ActiveCapacity& entry : active) {
      entry.margin = margin * pool_.limit(entry.capacity).value;
      if (const double price = std::exchange(entry.multiplier, 0); price > 0)
        entry.margin = std::min(entry.margin, loss / price);
    }
    const bool fits = AugmentedLagrangian(pool_, std::move(active), aim, budget_).make_feasible(passes, random_);
    if (fits ? pool_.offer_plan()
             : std::exchange(aim, kFeasibilityByShortfalls) != kFeasibility || !pool_.allows_shortfalls())
      break;
  }
  pool_.set_amounts(amounts);
}

void Multipliers::seek_farkas_ray() {
  Prices growth = prices_;
  earlier_prices_.resize(growth.size(), 0.0);
  for (const Capacity capacity : growth.indices()) {
    const double earlier = std::exchange(earlier_prices_[capacity], growth[capacity]);
    growth[capacity] = growth[capacity] > earlier && !pool_.limit(capacity).is_soft() ? growth[capacity] - earlier : 0;
  }
  pool_.try_farkas(growth);
  if (!pool_.is_over()) pool_.try_farkas(outliers(std::move(growth)));
}

void Multipliers::price() {
  pool_.drop_idle_paths(pool_.entry_count() > kLargePool ? 0 : kMaxIdleRounds);
  const double expected = std::min({error_, gain_, std::max(scale_, pool_.bound())}) / pool_.commodities().size();
  const Pricing pricing = pool_.price(prices_, true, min_gain_factor_ * expected);
  gain_ = pricing.gain;
  if (gain_ <= 0) return;
  const double change = std::sqrt(std::clamp(kIgnoredShare * gain_ / pricing.ignored_gain, 0.1, 4.0));
  min_gain_factor_ = std::min(kMaxMinGainFactor, change * min_gain_factor_);
}

void Multipliers::run_round() {
  const std::int64_t start = budget_.work();
  const double pricing_work = static_cast<double>(pool_.pricing_work());
  for (std::int32_t run = 0; run <= rounds_ / kRoundsPerFurtherRun; ++run) {
    run_once();
    if (budget_.spent()) return;
    const double spent = static_cast<double>(budget_.work() - start) / pricing_work;
    if (spent > kMaxRunWork || (spent > kMinRunWork && error_ < gain_)) break;
    if (10 * error_ < std::min(gain_, pool_.allowed_gap())) break;
  }
  price();
  passes_ = std::max(passes_, std::min(kMinPasses, 2 * passes_));
  if (pool_.is_over()) return;
  if (budget_.work() >= next_plan_work_ || error_ + gain_ < 2 * pool_.allowed_gap()) seek_plan();
  if (++rounds_ % kRoundsPerFarkasTest == 0 && pool_.plan_cost() == kInfinity) seek_farkas_ray();
}

}  // namespace weir::path_flow
